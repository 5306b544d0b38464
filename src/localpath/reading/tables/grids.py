"""A table that is a matrix: square for one mode, or with other labels along its top for two."""

from typing import Any

import numpy as np

from localpath.errors import LocalpathError, option
from localpath.reading.formats.matrices import matrix_listing
from localpath.reading.listing import Listing, ReadOptions, numbers
from localpath.reading.tables.headings import end_columns
from localpath.reading.tables.layout import first_rows
from localpath.reading.tables.table import SAMPLE_ROWS, Row, Table, is_number


def is_grid(table: Table, two_modes: bool = False) -> bool:
    """Whether the table is plainly a matrix. If it only may be one, the user must say."""
    rows = _untitled(table.sample)
    last = rows[1:][-50:]
    width = max((len(row.cells) for row in rows[:1] + last), default=0)
    cells = [cell for row in last for cell in (row.cells + [""] * width)[1 : min(width, 300)]]
    if width < 3 or len(last) < 2 or end_columns(rows[0].cells):
        return False
    if not all(is_number(cell) or cell in ("", "-", "NA") for cell in set(cells)):
        return False
    top, side = rows[0].cells, [row.cells[0] for row in rows[1:]]
    distinct = len(set(side)) == len(side)
    if distinct and len(side) > 2 and sorted(top[-len(side) :]) == sorted(side):
        return True
    values = np.nan_to_num(numbers(cells))
    binary, zeros = set(values.tolist()) <= {0, 1}, (values == 0).mean()
    square = abs(len(rows) - width) <= 1 and len(rows) < SAMPLE_ROWS
    if square and (parts := _square(rows, width)):
        grid = _grid(*parts[:3]).toarray() if width < 6 else None
        hollow = grid is not None and not grid.diagonal().any() and (grid == grid.T).all()
        if hollow or (width > 4 and zeros > 0.2) or width > 12:
            return True
        if not (binary or width > 4):
            return False
    elif (
        width > 3
        and distinct
        and (binary or zeros > 0.3)
        and not any(map(is_number, side[:1] + top[1:2]))
    ):
        return True
    elif not (
        (binary and len(rows) > 3) or (width > 5 and zeros > 0.5 and _sparse_start(last))
    ) or (len(set(side)) > 2 and not distinct):
        return False
    if two_modes:
        return True
    raise LocalpathError(
        f"line {rows[0].line}: this may be a matrix, or a list of links. Set "
        f"{option('format', 'adjacency')}, or edgelist.{first_rows(table)}"
    )


def _sparse_start(rows: list[Row]) -> bool:
    """A list of links may have many zeros too, but not in its second column."""
    return bool((numbers([[*row.cells, "0"][1] or "0" for row in rows]) == 0).mean() > 0.3)


def read_grid(table: Table, options: ReadOptions) -> Listing:
    """Labels may stand along the top, down the side, or both."""
    rows = _untitled(list(table.rows()))
    if len(rows) < 2:
        raise LocalpathError("it holds no matrix")
    width = max(len(row.cells) for row in rows)
    top, side = rows[0].cells, [row.cells[0] for row in rows[1:]]
    how = table.name.replace("a table", "a matrix", 1)
    if (
        len(set(side)) == len(side)
        and sorted(top[-len(side) :]) == sorted(side)
        and options.header is not False
    ):
        place = {label: at for at, label in enumerate(top[-len(side) :])}
        matrix = _grid(rows[1:], 1, len(side))[:, [place[label] for label in side]]
        return matrix_listing(matrix, how, side)
    if parts := _square(rows, width):
        return matrix_listing(_grid(*parts[:3]), how, parts[3])
    named = not all(map(is_number, side)) or not top[0] or not is_number(top[0])
    headed = (
        not top[0] or not all(map(is_number, top[1:])) or len(top) == width - 1 or options.header
    )
    named = named and not (headed and len(set(side)) < len(side))
    body, size = rows[bool(headed) :], width - named
    labels = [row.cells[0] for row in body] if named else []
    columns = top[-size:] if headed else []
    if set(labels) & set(columns) and not all(map(is_number, labels)):
        raise LocalpathError(
            f"the matrix has {len(body)} rows and {size} columns, and only some of their labels "
            "are the same; is it cut off?"
        )
    return matrix_listing(_grid(body, int(named), size), how, labels, columns)


def _untitled(rows: list[Row]) -> list[Row]:
    titles = (at for at, row in enumerate(rows) if len(row.cells) > 1 or is_number(row.cells[0]))
    return rows[next(titles, 0) :]


def _square(rows: list[Row], width: int) -> tuple[list[Row], int, int, list[str]] | None:
    """The rows of numbers, the cells to skip in each, their number, and the labels."""
    top, side = rows[0].cells, [row.cells[0] for row in rows]
    numeric_top = all(is_number(cell) or not cell for cell in top[1:])
    numeric_side = all(is_number(cell) or not cell for cell in side[1:])
    if len(rows) == width + 1 and len(set(top)) == width and numeric_side and top[0]:
        return rows[1:], 0, width, top
    if len(rows) == width - 1 and len(set(side)) == len(rows) and numeric_top and top[0]:
        return rows, 1, len(rows), side
    if len(rows) == width and numeric_top and numeric_side and (not top[0] or is_number(top[0])):
        return rows, 0, width, []
    return None


def _grid(rows: list[Row], skipped: int, size: int) -> Any:
    from scipy.sparse import csr_array

    starts, columns, entries = [0], [], []
    for line, cells in rows:
        values = numbers([0 if cell in ("", "-", "NA") else cell for cell in cells[skipped:]])
        if len(values) > size or np.isnan(values).any():
            raise LocalpathError(f"line {line}: expected {size} numbers in this row of the matrix")
        columns.append(np.flatnonzero(values))
        entries.append(values[columns[-1]])
        starts.append(starts[-1] + len(columns[-1]))
    return csr_array((np.concatenate(entries), np.concatenate(columns), starts), (len(rows), size))
