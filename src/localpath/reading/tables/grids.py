"""A table that is a matrix: square for one mode, or with other labels along its top for two."""

from dataclasses import replace
from typing import Any

import numpy as np

from localpath.errors import LocalpathError, spell_option
from localpath.options.reading import ReadOptions
from localpath.reading.formats.matrices import matrix_listing
from localpath.reading.listing import Listing, numbers
from localpath.reading.tables.frames import texts
from localpath.reading.tables.headings import end_columns, numbered_series
from localpath.reading.tables.layout import listed_columns
from localpath.reading.tables.table import SAMPLE_ROWS, Row, Stored, Table, cell_text, is_number

_SEEN_ROWS, _SEEN_COLUMNS = 50, 300
_BLANKS = ("", "-", "NA")


def is_grid(table: Table, two_modes: bool = False) -> bool:
    """The one rule that tells a matrix from a list. If it may be either, the user must say."""
    rows = _outline(table.stored) if table.stored else _untitled(table.sample)
    last = rows[1:][-_SEEN_ROWS:]
    width = max((len(row.cells) for row in rows[:1] + last), default=0)
    if width < 3 or len(last) < 2:
        return False
    top, side = rows[0].cells, [row.cells[0] for row in rows[1:]]
    block = [(row.cells + [""] * width)[: min(width, _SEEN_COLUMNS)] for row in last]
    if not all(is_number(c) or c in _BLANKS for c in {c for cells in block for c in cells[1:]}):
        return False
    if end_columns(top) and len(numbered_series(top)) < width - 1:
        return False
    distinct = len(set(side)) == len(side)
    if distinct and len(side) > 2 and sorted(top[-len(side) :]) == sorted(side):
        return True
    values = np.nan_to_num(numbers([cell for cells in block for cell in cells])).reshape(
        len(block), -1
    )
    labelled = not all(map(is_number, side[-_SEEN_ROWS:])) or (distinct and not is_number(top[0]))
    values = values[:, int(labelled) :]
    binary, zeros = bool(np.isin(values, (0, 1)).all()), (values == 0).mean()
    is_array = table.stored is not None and table.stored.row_labels is None and rows[0].line > 0
    if abs(len(rows) - width) <= 1 and (parts := _square(rows, width)):
        if width > 12 or (width > 4 and zeros > 0.2) or (is_array and (binary or width > 3)):
            return True
        grid = _grid(*parts[:3]).toarray()
        if not grid.diagonal().any() and (is_array or (grid == grid.T).all()):
            return True
        return (binary or width > 4) and _ask(rows, two_modes)
    # The two ends of a list are seldom zero, whatever its further columns hold.
    evenly = (values[:, :2] == 0).mean(axis=0).min() >= zeros / 2
    worded = distinct and not any(map(is_number, side[:1] + top[1:2]))
    if width > 3 and (binary or zeros > 0.3) and (binary or evenly or worded):
        return distinct or not labelled or width > 5
    if is_array:
        return binary or (min(len(rows), width) > 4 and len(set(values[:, 0] % 1)) > 1)
    return binary and len(rows) > 3 and (distinct or not labelled) and _ask(rows, two_modes)


def _ask(rows: list[Row], two_modes: bool) -> bool:
    if two_modes:
        return True
    raise LocalpathError(
        f"line {rows[0].line}: this may be a matrix, or a list of links. Set "
        f"{spell_option('format', 'adjacency')}, or edgelist.{listed_columns(rows)}"
    )


def _outline(stored: Stored) -> list[Row]:
    """The rows as a file would have them, less the cells that `is_grid` does not look at."""
    height = min(stored.height, SAMPLE_ROWS)
    if stored.width < 3:
        return []
    start = max(0, height - _SEEN_ROWS)
    cells = [row or [""] for row in texts(stored, slice(0, start), 1)]
    cells += [row or [""] for row in texts(stored, slice(start, height), _SEEN_COLUMNS)]
    headings = [cell_text(heading).strip() for heading in stored.headings or ()]
    if stored.row_labels is not None:
        cells = [[cell_text(label).strip(), *row] for label, row in zip(stored.row_labels, cells)]
        return [Row(0, ["", *headings]), *map(Row, range(1, height + 1), cells)]
    if not all(isinstance(heading, int) for heading in stored.headings or ()):
        return [Row(0, headings), *map(Row, range(1, height + 1), cells)]
    cells[0] = texts(stored, slice(0, 1))[0] or [""]
    return list(map(Row, range(1, height + 1), cells))


def _is_labelled_within(stored: Stored) -> bool:
    """Whether a data frame's first column holds the labels of the rows."""
    if (
        not (stored.headings and isinstance(stored.headings[0], str))
        or stored.width == stored.height
    ):
        return False
    return len(set(stored.column(0).tolist())) == stored.height


def _stored_grid(stored: Stored, how: str, first: int) -> Listing:
    matrix = np.column_stack([numbers(stored.column(at)) for at in range(stored.width)])
    if stored.headings is None:
        return matrix_listing(matrix, how, first=first)
    rows, columns = stored.row_labels or list(range(stored.height)), stored.headings
    if stored.row_labels is None and len(rows) == len(columns):
        rows = columns
    side, top = ([cell_text(label).strip() for label in own] for own in (rows, columns))
    matrix = np.nan_to_num(matrix)
    if sorted(side) == sorted(top):
        order = np.argsort(top)[np.argsort(np.argsort(side))]
        return replace(matrix_listing(matrix[:, order], how, side), objects=rows)
    return replace(matrix_listing(matrix, how, side, top), objects=rows + columns)


def read_grid(table: Table, options: ReadOptions, first: int = 0) -> Listing:
    """Labels may stand along the top, down the side, or both. Rows of arrays count from `first`."""
    stored = table.stored
    numeric = stored and stored.column(0).dtype.kind in "biuf" and not _is_labelled_within(stored)
    if stored and (stored.row_labels or numeric):
        return _stored_grid(stored, f"{table.name}, as a matrix", first)
    rows = _untitled(list(table.all_rows()))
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
    headed = headed or (not is_number(top[0]) and all(map(is_number, side)))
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
        values = numbers([0 if cell in _BLANKS else cell for cell in cells[skipped:]])
        if len(values) > size or np.isnan(values).any():
            raise LocalpathError(f"line {line}: expected {size} numbers in this row of the matrix")
        columns.append(np.flatnonzero(values))
        entries.append(values[columns[-1]])
        starts.append(starts[-1] + len(columns[-1]))
    return csr_array((np.concatenate(entries), np.concatenate(columns), starts), (len(rows), size))
