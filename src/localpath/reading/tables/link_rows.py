"""A table's links, row by row, each checked."""

from array import array
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from localpath.errors import LocalpathError, option
from localpath.reading.tables.table import Columns, Layout, Row, Table, is_number
from localpath.runtime import progress


def row_columns(table: Table, layout: Layout, wanted: Sequence[int]) -> Columns:
    source, target = layout.ends
    numbers: dict[str, int] = {}
    values: dict[int, Any] = {position: [] for position in wanted}
    ends, weighted = array("i"), 0
    for _, cells in progress(link_rows(table, layout), "rows"):
        ends.append(numbers.setdefault(cells[source], len(numbers)))
        ends.append(numbers.setdefault(cells[target], len(numbers)))
        weighted += len(cells) - cells.count("") > 2
        for position, own in values.items():
            own.append(cells[position] if position < len(cells) else "")
    return Columns(list(numbers), np.frombuffer(ends, np.int32).reshape(-1, 2), values, weighted)


def link_rows(table: Table, layout: Layout) -> Iterator[Row]:
    source, target = layout.ends
    header, last = list(layout.header), max(layout.ends)
    if all(map(is_number, header)):  # Such a row further down is a link, and no repeated header.
        header = []
    last_line = table.data.rpartition(b"\n")[2]
    unfinished = table.data.count(b"\n") + 1 if last_line else None
    for row in table.rows():
        line, cells = row
        if line < layout.first_line or cells == header:
            continue
        lacking = len(cells) <= last or not cells[source] or not cells[target]
        if line == unfinished and table.separator and len(cells) < layout.width:
            marks = 0 if table.separator == " " else last_line.count(table.separator.encode())
            if lacking or marks < layout.width - 1:
                raise LocalpathError(f"line {line}: the file is cut off within {cells[:5]}")
        if lacking:
            raise LocalpathError(
                f"line {line}: {cells[:5]} lacks a node in column {source + 1} or {target + 1}. "
                f"If each row is a node and its neighbours, set {option('format', 'adjlist')}. If "
                f"its cells are split wrongly, set {option('separator', 'NAME')}."
            )
        if len(cells) != layout.width or cells[-1][:2] == "{'":
            _check_width(row, layout, table.separator)
        yield row


def _check_width(row: Row, layout: Layout, separator: str | None) -> None:
    """Extra words may be parts of a label or more neighbours. A weight is neither."""
    rest = row.cells[max(layout.ends) + 1 :]
    if row.cells[-1][:2] == "{'" and len(row.cells) > 3:
        raise LocalpathError(
            f"line {row.line}: in {row.cells[:6]} the labels hold the separator, so nothing shows "
            "where the first ends. Write the file again with a tab between them."
        )
    weights = all(cell[:2] == "{'" or (is_number(cell) and not cell.isdecimal()) for cell in rest)
    short = len(row.cells) < layout.width and (separator != " " or layout.width == 3)
    if layout.even and not weights and not short:
        ends = ",".join(str(end + 1) for end in layout.ends)
        raise LocalpathError(
            f"line {row.line}: {row.cells[:6]} has {len(row.cells)} cells, and most rows have "
            f"{layout.width}. Quote any label that holds the separator. If each row is a node and "
            f"its neighbours, set {option('format', 'adjlist')}. If the other cells are no nodes, "
            f"set {option('columns', ends)}."
        )
    too_wide = layout.header and len(row.cells) > max(len(layout.header), layout.width)
    if too_wide and separator not in (" ", None) and not weights:
        raise LocalpathError(
            f"line {row.line}: {row.cells[:6]} has more cells than the header. Quote any label "
            "that holds the separator."
        )
