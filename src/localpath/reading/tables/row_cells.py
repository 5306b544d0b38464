"""A table split row by row, which finds the rows of the wrong shape."""

import re
from array import array
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from localpath.errors import LocalpathError, spell_option
from localpath.progress import show_progress
from localpath.reading.tables.adjacency_lists import adjacency_advice
from localpath.reading.tables.table import Cells, Layout, Row, Table, is_number, is_total


def row_cells(table: Table, layout: Layout, wanted: Sequence[int]) -> Cells:
    source, target = layout.ends
    numbers: dict[str, int] = {}
    values: dict[int, Any] = {position: [] for position in wanted}
    ends, weighted, last = array("i"), 0, max(layout.ends)
    for _, cells in show_progress(link_rows(table, layout), "rows"):
        if len(cells) <= last:
            cells = cells + [""] * last
        ends.append(numbers.setdefault(cells[source], len(numbers)))
        ends.append(numbers.setdefault(cells[target], len(numbers)))
        weighted += len(cells) - cells.count("") > 2
        for position, own in values.items():
            own.append(cells[position] if position < len(cells) else "")
    return Cells(list(numbers), np.frombuffer(ends, np.int32).reshape(-1, 2), values, weighted)


def link_rows(table: Table, layout: Layout) -> Iterator[Row]:
    last_line = table.data.rpartition(b"\n")[2]
    unfinished = table.data.count(b"\n") + 1 if last_line else None
    for row in table.all_rows():
        line, cells = row
        if line < layout.first_line:
            continue
        if (len(cells) != layout.width or cells[-1][:2] == "{'") and not any(
            map(is_total, cells[:2])
        ):
            lacking = len(cells) <= max(layout.ends)
            if line == unfinished and table.separator and len(cells) < layout.width:
                marks = 0 if table.separator == " " else last_line.count(table.separator.encode())
                if lacking or marks < layout.width - 1:
                    raise LocalpathError(f"line {line}: the file is cut off within {cells[:5]}")
            if len(cells) == 1 and table.separator and re.search(r"\S[,;|\t]\S", cells[0]):
                raise LocalpathError(
                    f"line {line}: {cells} is one cell, and a link needs two. Write every row "
                    f"with the same {spell_option('separator', 'NAME')}."
                )
            if not lacking and tuple(cells) != layout.header:
                _check_width(row, layout, table)
        yield row


def _check_width(row: Row, layout: Layout, table: Table) -> None:
    """Extra words may be parts of a label or more neighbours. A weight is neither."""
    separator = table.separator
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
            f"{layout.width}. Quote any label that holds the separator. If the other cells are no "
            f"nodes, set {spell_option('columns', ends)}.{adjacency_advice(table)}"
        )
    too_wide = layout.header and len(row.cells) > max(len(layout.header), layout.width)
    if too_wide and separator not in (" ", None) and not weights:
        raise LocalpathError(
            f"line {row.line}: {row.cells[:6]} has more cells than the header. Quote any label "
            "that holds the separator."
        )
