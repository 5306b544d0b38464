"""A table with one link in each row."""

import re
from collections.abc import Container
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from typing import Any

import numpy as np

from localpath.errors import LocalpathError, spell_option
from localpath.network.pairs import encode_pairs
from localpath.network.rows import survives_removals
from localpath.options.reading import ReadOptions
from localpath.reading.edge_list import EdgeList
from localpath.reading.numbers import to_floats
from localpath.reading.sides import sides_by_column
from localpath.reading.tables.arrow_cells import arrow_cells
from localpath.reading.tables.cleaning import clean_cells
from localpath.reading.tables.frames import memory_cells
from localpath.reading.tables.layout import describe_columns, find_column, find_layout, konect_words
from localpath.reading.tables.row_cells import link_rows, row_cells
from localpath.reading.tables.splitting import parse_attributes
from localpath.reading.tables.table import Cells, Layout, Table, column_of, is_dictionary
from localpath.reading.tables.zeros import LabelColumn, find_label_column, mark_non_links

#: Below this size, loading PyArrow takes longer than it saves.
LARGE_BYTES = 200_000
#: A longer table with only two nodes was read from the wrong columns.
_MAX_ROWS_OF_TWO_NODES = 10
_DICTIONARY_COLUMN = 2
_KONECT_SIGN_COLUMN = 2
_KONECT_TIME_COLUMN = 3


@dataclass(frozen=True)
class _ValueColumns:
    """The columns to read beside the two nodes."""

    #: Those that the caller asks for: the weight, the time or the score.
    named: dict[str, int]
    #: In KONECT's dynamic networks, the columns of ±1 and of the time.
    events: list[int]
    label_column: LabelColumn | None
    #: Whether the third cell is a NetworkX dictionary of attributes.
    has_dictionaries: bool

    @property
    def positions(self) -> list[int]:
        positions = {*self.named.values(), *self.events}
        if self.label_column:
            positions.add(self.label_column.position)
        return sorted(positions)

    def by_name(self, values: dict[int, Any]) -> dict[str, Any]:
        data = {name: values[position] for name, position in self.named.items()}
        if self.has_dictionaries:
            for name, cells in data.items():
                data[name] = [parse_attributes(str(cell)).get(name) for cell in cells]
        return data


def read_link_table(
    table: Table, options: ReadOptions, known_nodes: Container[str] = ()
) -> EdgeList:
    """Split the cells, clean them, and apply the rows that say "no link".

    `known_nodes` holds labels that are surely nodes, for pairs that go with a network.
    """
    is_pair_file = bool(known_nodes)
    layout = find_layout(table, options, known_nodes)
    columns = _find_value_columns(table, layout, options, is_pair_file=is_pair_file)
    edge_list = _read_cells(table, layout, columns.positions)
    edge_list = clean_cells(edge_list, layout, known_nodes)
    if not (options.columns or is_pair_file):
        _refuse_two_nodes(edge_list, table, layout)

    values = {position: edge_list.data[str(position)] for position in columns.positions}
    edge_list = replace(edge_list, data=columns.by_name(values))
    label_column = columns.label_column
    weight_position = columns.named.get(options.weight or "")
    konect = konect_words(table)
    if columns.events:
        edge_list = _apply_removals(edge_list, values, options)
    elif label_column and label_column.position != weight_position and len(edge_list.pairs):
        labels = to_floats(values[label_column.position])
        edge_list = mark_non_links(
            edge_list,
            labels,
            label_column,
            options.zeros,
            is_pair_file=is_pair_file,
            is_konect=bool(konect),
        )
    if konect[:1] == ["bip"]:
        return sides_by_column(edge_list)
    return edge_list


def _find_value_columns(
    table: Table, layout: Layout, options: ReadOptions, *, is_pair_file: bool
) -> _ValueColumns:
    label_column = find_label_column(table, layout)
    events = []
    if "dynamic" in konect_words(table):
        events = [_KONECT_SIGN_COLUMN, _KONECT_TIME_COLUMN]
        events = [position for position in events if position < layout.width]
    has_dictionaries = any(map(is_dictionary, column_of(table.sample[:100], _DICTIONARY_COLUMN)))

    named = {}
    for name in filter(None, (options.weight, options.time)):
        position = _DICTIONARY_COLUMN if has_dictionaries else find_column(name, layout.header)
        _check_holds_values(name, position, layout)
        named[name] = position
    after_ends = max(layout.ends) + 1
    if is_pair_file and layout.width > after_ends:
        has_heading = "score" in map(str.casefold, layout.header)
        named["score"] = find_column("score", layout.header) if has_heading else after_ends
    return _ValueColumns(named, events, label_column, has_dictionaries)


def _check_holds_values(name: str, position: int, layout: Layout) -> None:
    if position in layout.ends:
        raise LocalpathError(f"column {name} holds nodes, so it cannot hold weights or times")
    if position >= max(layout.width, len(layout.header)):
        raise LocalpathError(f"column {name} holds nothing, so it cannot hold weights or times")


def _read_cells(table: Table, layout: Layout, positions: list[int]) -> EdgeList:
    """The rows as they stand, with the further columns under their positions."""
    cells = _split(table, layout, positions)
    _check_declared_links(table, len(cells.pairs))
    konect = konect_words(table)
    first_comment = "".join(table.comments[:1]).lower()
    return EdgeList(
        cells.nodes,
        cells.pairs,
        _describe_layout(table, layout),
        directed=konect[:1] == ["asym"] or first_comment.startswith("directed"),
        is_undirected=konect[:1] == ["sym"],
        data={str(position): values for position, values in cells.values.items()},
        n_with_data=cells.n_with_data,
        header=layout.header,
        end_headings=tuple(layout.header[end] for end in layout.ends if end < len(layout.header)),
        has_semicolons=table.separator == ";",
        is_guessed=not konect,
        notes=layout.notes,
        locate=partial(_locate_row, table, layout),
        objects=cells.nodes if table.in_memory else None,
    )


def _split(table: Table, layout: Layout, positions: list[int]) -> Cells:
    if table.in_memory:
        return memory_cells(table.in_memory, layout, positions)
    if len(table.data) > LARGE_BYTES:
        cells = arrow_cells(table, layout, positions)
        if cells is not None:
            return cells
    return row_cells(table, layout, positions)


def _locate_row(table: Table, layout: Layout, row: int) -> str:
    """Line numbers are not kept, so the text is read again for the one that a message needs."""
    if table.in_memory:
        return f"row {row + 1}"
    return f"line {next(islice(link_rows(table, layout), row, None)).line}"


def _describe_layout(table: Table, layout: Layout) -> str:
    columns = []
    for end in layout.ends:
        if end < len(layout.header):
            columns.append(f"{end + 1} ({layout.header[end]})")
        else:
            columns.append(f"{end + 1}")
    header = "a header" if layout.header else "no header"
    return f"{table.name}, with {header} and the nodes in columns {' and '.join(columns)}"


def _refuse_two_nodes(edge_list: EdgeList, table: Table, layout: Layout) -> None:
    if len(edge_list.labels) <= 2 and len(edge_list.pairs) > _MAX_ROWS_OF_TWO_NODES:
        source, target = layout.ends
        body = table.sample[1:] if layout.header else table.sample
        raise LocalpathError(
            f"columns {source + 1} and {target + 1} give only two nodes in "
            f"{len(edge_list.pairs):,} rows. Name the nodes' {spell_option('columns', 'A,B')}."
            + describe_columns(body, layout.header)
        )


def _apply_removals(edge_list: EdgeList, values: dict[int, Any], options: ReadOptions) -> EdgeList:
    """In KONECT's dynamic networks, −1 removes a link. Without times, its last event decides."""
    is_removal = to_floats(values[_KONECT_SIGN_COLUMN]) < 0
    if options.time:
        return replace(edge_list, is_removal=is_removal)
    codes = encode_pairs(edge_list.pairs, edge_list.directed)
    times = to_floats(values.get(_KONECT_TIME_COLUMN, np.zeros(len(codes))))
    stays = survives_removals(codes, times, is_removal)
    edge_list = edge_list.select(stays)
    n_removed = len(np.unique(codes)) - len(np.unique(codes[stays]))
    if n_removed:
        return edge_list.add_notes(f"dropped {n_removed:,} links that a later −1 removes")
    return edge_list


def _check_declared_links(table: Table, n_rows: int) -> None:
    """SNAP and KONECT files say how many links follow. Some count both directions."""
    comments = "\n".join(table.comments)
    snap = re.search(r"^Nodes: \d+ Edges: (\d+)$", comments, re.MULTILINE)
    konect = re.match(r"(?:a?sym|bip) .*\n(\d+) \d+ \d+$", comments, re.MULTILINE)
    declaration = snap or konect
    if not declaration:
        return
    n_declared = int(declaration[1])
    if n_declared > n_rows and n_declared != 2 * n_rows:
        raise LocalpathError(
            f"its comment declares {n_declared:,} links and it has {n_rows:,}, so it is cut off. "
            "If you shortened it, delete that comment."
        )
