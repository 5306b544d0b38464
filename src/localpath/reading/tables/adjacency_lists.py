"""A table in which each row is a node and then its neighbours."""

import re
from dataclasses import replace
from itertools import chain, pairwise
from typing import NamedTuple

from localpath.errors import LocalpathError, cautions, spell_option
from localpath.options.reading import ReadOptions
from localpath.reading.checks.misreadings import label_warnings
from localpath.reading.edge_list import EdgeList, Link, from_links
from localpath.reading.tables.headings import WIDEST_HEADER, find_end_columns, find_numbered_series
from localpath.reading.tables.layout import describe_columns
from localpath.reading.tables.table import (
    PREAMBLE_ROWS,
    Row,
    Table,
    column_of,
    is_missing,
    is_number,
)

_MIN_ROWS = 4
#: In an adjacency list, the later cells are nodes too, so many of them also begin a row. Above
#: the first share that is likely. Above the second, it is too likely to pass over in silence.
_LIKELY_NODE_SHARE = 0.5
_SUSPECT_NODE_SHARE = 0.9
#: No neighbour is listed twice, but a weight may equal an id. So a few rows may have repeats.
_MAX_SHARE_WITH_REPEATS = 0.25
#: In a survey, there are at most so many people to each one who is named.
_PEOPLE_PER_NAMED = 1.2
#: Cells are lists if more than this share of the rows have one.
_MIN_SHARE_WITH_LISTS = 0.25
_ROWS_SAMPLED = 2000
#: The codes with which surveys fill the places that a person left empty.
_FILLER = re.compile("0|-1|-?9+")
_HEADING_OF_NEIGHBOURS = re.compile("(?i)neighbo|friend|nominat|adjacen|contact|choice|target")


class _Survey(NamedTuple):
    """A table with headings such as id, age, friend1, friend2, friend3."""

    header_line: int
    #: The column of the person, and then those of the people whom they name.
    columns: list[int]


def is_adjacency_list(table: Table) -> bool:
    """Whether it plainly is one. If it only may be, the user must say."""
    survey = _find_survey(table)
    if survey and len(survey.columns) > 3:  # Two numbered columns could be a link's two ends.
        return True
    if len(table.sample) < _MIN_ROWS or not _each_node_begins_one_row(table):
        return False

    has_lists = _has_lists_in_cells(table)
    top = table.sample[0].cells
    rows = [_node_and_neighbours(row, has_lists) for row in table.sample[1:]]
    neighbours = list(chain.from_iterable(cells[1:] for cells in rows))
    if any(map(_is_fraction, set(neighbours))):
        return False
    if has_lists:
        return True
    if find_end_columns(top) and not survey:
        return False

    nodes = {cells[0] for cells in rows} | {top[0]}
    node_share = sum(cell in nodes for cell in neighbours) / max(len(neighbours), 1)
    widths = {len(cells) for cells in rows}
    n_with_repeats = sum(len(set(cells[1:])) < len(cells[1:]) for cells in rows)
    # The sample of a long table lacks the rows of most neighbours.
    holds_nodes = node_share > _LIKELY_NODE_SHARE or table.is_long
    is_ragged = len(widths) > 2
    if holds_nodes and is_ragged and n_with_repeats < _MAX_SHARE_WITH_REPEATS * len(rows):
        return True

    if node_share > _SUSPECT_NODE_SHARE and not n_with_repeats and not table.in_memory:
        most_are_named = len(nodes) <= _PEOPLE_PER_NAMED * len(set(neighbours))
        if (survey and most_are_named) or min(widths) > 3:
            raise LocalpathError(
                f"line {table.sample[0].line}: each row may be a node and its neighbours, or one "
                f"link. Set {spell_option('format', 'adjlist')}, or name the two "
                f"{spell_option('columns', 'A,B')}.{describe_columns(table.sample)}"
            )
    return False


def adjacency_advice(table: Table) -> str:
    """Only if each node begins one row, and at least half of the further cells are nodes."""
    nodes = {*column_of(table.sample, 0), *column_of(table.sample, 1)}
    further = list(filter(None, chain.from_iterable(row.cells[2:] for row in table.sample)))
    n_nodes = sum(cell in nodes for cell in further)
    if not _each_node_begins_one_row(table) or n_nodes < len(further) / 2:
        return ""
    return f" If each row is a node and its neighbours, set {spell_option('format', 'adjlist')}."


def read_adjacency_list(table: Table, options: ReadOptions) -> EdgeList:
    rows, has_header = _read_rows(table, options)
    fillers = _find_fillers(rows)
    links: list[Link] = []
    for node, *neighbours in rows:
        links += [(node, neighbour, {}) for neighbour in neighbours if neighbour not in fillers]

    header = "a header" if has_header else "no header"
    edge_list = from_links(f"an adjacency list, with {header}", [cells[0] for cells in rows], links)
    if fillers:
        edge_list = edge_list.add_notes(f"took {' and '.join(sorted(fillers))} for an empty place")
    edge_list = edge_list.add_notes(*cautions(label_warnings(list(edge_list.labels))))
    return replace(edge_list, is_guessed=True)


def _read_rows(table: Table, options: ReadOptions) -> tuple[list[list[str]], bool]:
    """Each node with its neighbours, and whether a header stood above them."""
    has_lists = _has_lists_in_cells(table)
    survey = None if options.header is False else _find_survey(table)
    header_line = survey.header_line if survey else 0
    if not isinstance(options.header, bool | None):
        header_line = max(header_line, options.header)

    rows = []
    for row in table.all_rows():
        if header_line and row.line <= header_line:
            continue
        if survey:
            row = Row(row.line, [column_of([row], position)[0] for position in survey.columns])
        rows.append(_node_and_neighbours(row, has_lists))

    if survey:
        return rows, True
    if options.header is True or (options.header is None and _begins_with_header(rows)):
        return rows[1:], True
    return rows, header_line != 0


def _each_node_begins_one_row(table: Table) -> bool:
    return len({row.cells[0] for row in table.sample}) == len(table.sample)


def _is_fraction(cell: str) -> bool:
    return is_number(cell) and re.search(r"[.,]\d*[1-9]", cell) is not None


def _find_fillers(rows: list[list[str]]) -> set[str]:
    """A code such as 0 or 99 that stands twice in a row, and begins none, is no node."""
    repeated = set()
    for cells in rows:
        repeated |= {left for left, right in pairwise(cells[1:]) if left == right}
    nodes = {cells[0] for cells in rows}
    return {code for code in repeated - nodes if _FILLER.fullmatch(code)}


def _find_survey(table: Table) -> _Survey | None:
    for position, row in enumerate(table.sample[:PREAMBLE_ROWS]):
        series = find_numbered_series(row.cells)
        if len(series) < 2:
            continue
        body = table.sample[position + 1 :]
        answers = chain.from_iterable(column_of(body, column) for column in series)
        named = {cell for cell in set(answers) if not is_missing(cell)}
        are_ratings = len(named - {"0", "1", "2"}) < 2
        if are_ratings or not named.isdisjoint(row.cells):  # Or the row is no header.
            continue
        for column in range(min(len(row.cells), WIDEST_HEADER)):
            if column not in series and _lists_the_people(column_of(body, column), named):
                return _Survey(row.line, [column, *series])
    return None


def _lists_the_people(cells: list[str], named: set[str]) -> bool:
    """Whether no cell repeats, and the cells are largely the people who are named."""
    people = set(cells)
    if len(people) < len(cells):
        return False
    return len(people) < 2 * len(named) and len(people & named) > len(named) / 2


def _begins_with_header(rows: list[list[str]]) -> bool:
    if len(rows) < 2 or len(rows[0]) < 2:
        return False
    top = rows[0]
    later = set(chain.from_iterable(rows[1:]))
    if not later.isdisjoint(top):
        return False
    if all(map(is_number, later)) and not any(map(is_number, top)):
        return True
    return bool(_HEADING_OF_NEIGHBOURS.search(top[1])) or len(find_numbered_series(top)) > 1


def _has_lists_in_cells(table: Table) -> bool:
    """Whether the second cell of each row is a whole list of nodes, as in `1;"2,3,4"`."""
    rows = table.sample[:_ROWS_SAMPLED]
    if any(len(row.cells) > 2 for row in rows):
        return False
    nodes = {row.cells[0] for row in table.sample}
    lists = [_split_list(cell) for cell in column_of(rows, 1) if cell not in nodes]
    lists = [items for items in lists if len(items) > 1]
    n_of_nodes = sum(nodes.issuperset(items) for items in lists)
    return len(lists) > _MIN_SHARE_WITH_LISTS * len(rows) and n_of_nodes > len(lists) / 2


def _split_list(cell: str) -> list[str]:
    separator = "[,;|]" if re.search("[,;|]", cell) else " "
    return [item.strip(" '\"") for item in re.split(separator, cell.strip("[]{}()"))]


def _node_and_neighbours(row: Row, has_lists: bool) -> list[str]:
    node, *neighbours = row.cells
    with_colon = re.fullmatch(r"([^:]+):(?: +(.*))?", node)  # As in `1: 2, 3`.
    if has_lists and neighbours:
        neighbours = _split_list(neighbours[0])
    elif with_colon:
        node, first_neighbour = with_colon.groups(default="")
        neighbours = [cell.strip("[],") for cell in (first_neighbour, *neighbours)]
    neighbours = [cell for cell in neighbours if not is_missing(cell) and cell not in (":", "->")]
    return [node, *neighbours]
