"""A table in which each row is a node and then its neighbours."""

import re
from dataclasses import replace

from localpath.errors import LocalpathError, spell_option
from localpath.options.reading import ReadOptions
from localpath.reading.doubts import about_labels
from localpath.reading.listing import Link, Listing, undeclared_listing
from localpath.reading.tables.headings import end_columns, numbered_series
from localpath.reading.tables.layout import listed_columns
from localpath.reading.tables.table import (
    PREAMBLE_ROWS,
    Row,
    Table,
    column,
    is_missing,
    is_number,
)


def is_adjacency_list(table: Table) -> bool:
    """Whether it plainly is one. If it only may be, the user must say."""
    columns = _survey(table)[1]
    if len(columns) > 3:
        return True
    if len(table.sample) < 4 or len({row.cells[0] for row in table.sample}) < len(table.sample):
        return False
    top, packed = table.sample[0].cells, _packed(table)
    rows = [_labels(row, packed) for row in table.sample[1:]]
    nodes = {cells[0] for cells in rows} | {top[0]}
    named = [cell for cells in rows for cell in cells[1:]]
    inside = sum(cell in nodes for cell in named) / max(len(named), 1)
    widths = {len(cells) for cells in rows}
    fractions = any(is_number(cell) and re.search(r"[.,]\d*[1-9]", cell) for cell in set(named))
    if fractions or (end_columns(top) and not columns and not packed):
        return False
    kin = inside > 0.5 or table.is_long
    repeats = sum(len(set(cells[1:])) < len(cells) - 1 for cells in rows)
    if packed or (kin and len(widths) > 2 and 4 * repeats < len(rows)):
        return True
    if (
        inside > 0.9
        and not table.stored
        and ((columns and len(nodes) <= 1.2 * len(set(named))) or min(widths) > 3)
        and not repeats
    ):
        raise LocalpathError(
            f"line {table.sample[0].line}: each row may be a node and its neighbours, or one link. "
            f"Set {spell_option('format', 'adjlist')}, or name the two {spell_option('columns', 'A,B')}."
            f"{listed_columns(table.sample)}"
        )
    return False


def adjacency_advice(table: Table) -> str:
    """Only if each node begins one row, and the further cells are more nodes."""
    heads = [row.cells[0] for row in table.sample]
    further = [cell for row in table.sample for cell in row.cells[2:] if cell]
    nodes = {*heads, *column(table.sample, 1)}
    if len(set(heads)) < len(heads) or 2 * sum(cell in nodes for cell in further) < len(further):
        return ""
    return f" If each row is a node and its neighbours, set {spell_option('format', 'adjlist')}."


def read_adjacency_list(table: Table, options: ReadOptions) -> Listing:
    packed = _packed(table)
    skipped = options.header if not isinstance(options.header, bool | None) else 0
    heading, columns = _survey(table) if options.header is not False else (0, [])
    below = [
        row for row in table.all_rows() if row.line > max(heading, skipped) or not heading + skipped
    ]
    if columns:
        below = [Row(row.line, [column([row], at)[0] for at in columns]) for row in below]
    rows = [_labels(row, packed) for row in below]
    headed = not columns and (
        options.header is True or (options.header is None and _has_header(rows))
    )
    rows = [cells for cells in rows[headed:] if cells]
    links: list[Link] = [(cells[0], other, {}) for cells in rows for other in cells[1:]]
    how = f"an adjacency list, with {'a' if headed or skipped or columns else 'no'} header"
    listing = undeclared_listing(how, [cells[0] for cells in rows], links)
    # Surveys often fill the places that a person left empty with one code.
    fillers = {b for cells in rows for a, b in zip(cells[1:], cells[2:]) if a == b}
    fillers -= {cells[0] for cells in rows}
    if fillers := {code for code in fillers if re.fullmatch("0|-1|-?9+", code)}:
        kept = [link for link in links if link[1] not in fillers]
        listing = undeclared_listing(how, [cells[0] for cells in rows], kept)
        listing = replace(
            listing, notes=(f"took {' and '.join(sorted(fillers))} for an empty place",)
        )
    return replace(listing, guessed=True, notes=(*listing.notes, *about_labels([*listing.labels])))


def _survey(table: Table) -> tuple[int, list[int]]:
    """The line with headings such as friend1, and the columns of the person and the friends."""
    for at, row in enumerate(table.sample[:PREAMBLE_ROWS]):
        if len(series := numbered_series(row.cells)) < 2:
            continue
        body = table.sample[at + 1 :]
        named = {
            cell for position in series for cell in column(body, position) if not is_missing(cell)
        }
        if len(named - {"0", "1", "2"}) < 2 or not named.isdisjoint(row.cells):
            continue
        for position in (p for p in range(min(len(row.cells), 60)) if p not in series):
            own = set(column(body, position))
            if len(own) == len(body) < 2 * len(named) and 2 * len(own & named) > len(named):
                return row.line, [position, *series]
    return 0, []


def _has_header(rows: list[list[str]]) -> bool:
    if len(rows) < 2 or len(top := rows[0]) < 2:
        return False
    later = {cell for cells in rows[1:] for cell in cells}
    worded = all(map(is_number, later)) and not any(map(is_number, top))
    listing = re.search("(?i)neighbo|friend|nominat|adjacen|contact|choice|target", top[1])
    return later.isdisjoint(top) and bool(worded or listing or len(numbered_series(top)) > 1)


def _packed(table: Table) -> bool:
    """Whether the second cell of each row is a whole list, as in `1;"2,3,4"`."""
    rows = table.sample[:2000]
    if any(len(row.cells) > 2 for row in rows):
        return False
    nodes = {row.cells[0] for row in table.sample}
    lists = [_items(row.cells[1]) for row in rows if row.cells[1:] and row.cells[1] not in nodes]
    lists = [items for items in lists if len(items) > 1]
    inside = sum(all(item in nodes for item in items) for items in lists)
    return 4 * len(lists) > len(rows) and 2 * inside > len(lists)


def _items(cell: str) -> list[str]:
    items = re.split("[,;|]" if re.search("[,;|]", cell) else " ", cell.strip("[]{}()"))
    return [item.strip(" '\"") for item in items]


def _labels(row: Row, packed: bool) -> list[str]:
    first, *rest = row.cells
    if packed and rest:
        rest = _items(rest[0])
    elif found := re.fullmatch(r"([^:]+):(?: +(.*))?", first):  # As in `1: 2, 3`.
        first, rest = found[1], [cell.strip("[],") for cell in (found[2] or "", *rest)]
    return [first, *(cell for cell in rest if not is_missing(cell) and cell not in (":", "->"))]
