"""A table split row by row, which finds the rows of the wrong shape."""

import re
from array import array
from collections.abc import Iterator, Sequence

import numpy as np

from localpath.errors import LocalpathError, spell_option
from localpath.reading.tables.adjacency_lists import adjacency_advice
from localpath.reading.tables.table import (
    Cells,
    Layout,
    Row,
    Table,
    is_dictionary,
    is_number,
    is_total,
)
from localpath.support.progress import show_progress


def row_cells(table: Table, layout: Layout, positions: Sequence[int]) -> Cells:
    """The nodes, and the columns at these positions."""
    source, target = layout.ends
    last_end = max(layout.ends)
    node_of_cell: dict[str, int] = {}
    ends = array("i")  # Far smaller than a list.
    values: dict[int, list[str]] = {position: [] for position in positions}
    n_with_data = 0
    for _, cells in show_progress(link_rows(table, layout), "rows"):
        if len(cells) <= last_end:
            cells = cells + [""] * last_end
        ends.append(node_of_cell.setdefault(cells[source], len(node_of_cell)))
        ends.append(node_of_cell.setdefault(cells[target], len(node_of_cell)))
        if len(cells) - cells.count("") > 2:
            n_with_data += 1
        for position, column in values.items():
            column.append(cells[position] if position < len(cells) else "")
    pairs = np.frombuffer(ends, np.int32).reshape(-1, 2)
    return Cells(list(node_of_cell), pairs, values, n_with_data)


def link_rows(table: Table, layout: Layout) -> Iterator[Row]:
    """The rows below the header. One of an unusual shape is checked first."""
    unfinished_line = None
    if table.data and not table.data.endswith(b"\n"):
        unfinished_line = table.data.count(b"\n") + 1
    for row in table.all_rows():
        line, cells = row
        if line < layout.first_line:
            continue
        is_unusual = len(cells) != layout.width or is_dictionary(cells[-1])
        if is_unusual and not any(map(is_total, cells[:2])):
            if line == unfinished_line:
                _check_not_cut_off(row, layout, table)
            _check_unusual_row(row, layout, table)
        yield row


def _check_not_cut_off(row: Row, layout: Layout, table: Table) -> None:
    """The last line has no line feed. It may be short only by cells that it leaves empty."""
    if not table.separator or len(row.cells) >= layout.width:
        return
    n_separators = 0
    if table.separator != " ":
        n_separators = table.data.rpartition(b"\n")[2].count(table.separator.encode())
    lacks_an_end = len(row.cells) <= max(layout.ends)
    if lacks_an_end or n_separators < layout.width - 1:
        raise LocalpathError(f"line {row.line}: the file is cut off within {row.cells[:5]}")


def _check_unusual_row(row: Row, layout: Layout, table: Table) -> None:
    line, cells = row
    if len(cells) == 1 and table.separator and re.search(r"\S[,;|\t]\S", cells[0]):
        raise LocalpathError(
            f"line {line}: {cells} is one cell, and a link needs two. Write every row "
            f"with the same {spell_option('separator', 'NAME')}."
        )
    lacks_an_end = len(cells) <= max(layout.ends)
    if lacks_an_end or tuple(cells) == layout.header:  # Such rows are dropped later.
        return
    if is_dictionary(cells[-1]) and len(cells) > 3:
        raise LocalpathError(
            f"line {line}: in {cells[:6]} the labels hold the separator, so nothing shows "
            "where the first ends. Write the file again with a tab between them."
        )
    # Extra words may be parts of a label or more neighbours. A weight is neither.
    if not all(map(_is_surely_data, cells[max(layout.ends) + 1 :])):
        _check_width(row, layout, table)


def _is_surely_data(cell: str) -> bool:
    return is_dictionary(cell) or (is_number(cell) and not cell.isdecimal())


def _check_width(row: Row, layout: Layout, table: Table) -> None:
    line, cells = row
    # Between spaces, an empty cell leaves no trace, so it is unclear which of several is missing.
    shows_what_is_missing = table.separator != " " or layout.width == 3
    is_harmlessly_short = len(cells) < layout.width and shows_what_is_missing
    if layout.needs_equal_widths and not is_harmlessly_short:
        ends = ",".join(str(end + 1) for end in layout.ends)
        raise LocalpathError(
            f"line {line}: {cells[:6]} has {len(cells)} cells, and most rows have "
            f"{layout.width}. Quote any label that holds the separator. If the other cells are no "
            f"nodes, set {spell_option('columns', ends)}.{adjacency_advice(table)}"
        )
    is_too_wide = layout.header and len(cells) > max(len(layout.header), layout.width)
    if is_too_wide and table.separator not in (" ", None):
        raise LocalpathError(
            f"line {line}: {cells[:6]} has more cells than the header. Quote any label "
            "that holds the separator."
        )
