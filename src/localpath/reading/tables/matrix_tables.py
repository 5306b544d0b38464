"""A table that is a matrix: square for one mode, or with other labels along its top for two."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from localpath.errors import LocalpathError
from localpath.options.reading import ReadOptions
from localpath.reading.edge_list import EdgeList
from localpath.reading.formats.matrices import from_matrix
from localpath.reading.numbers import to_floats
from localpath.reading.tables.table import MemoryColumns, Row, Table, cell_text, is_number

#: The cells that count as zero.
BLANKS = ("", "-", "NA")


class Square(NamedTuple):
    """Where a square matrix lies in a table."""

    rows: list[Row]
    first_column: int
    size: int
    labels: list[str]


def read_matrix(table: Table, options: ReadOptions, first_label: int = 0) -> EdgeList:
    """Labels may stand along the top, down the side, or both.

    The nodes of an array, which has none, count from `first_label`.
    """
    if table.in_memory and _holds_only_entries(table.in_memory):
        return _read_from_memory(table.in_memory, f"{table.name}, as a matrix", first_label)
    rows = drop_titles(list(table.all_rows()))
    if len(rows) < 2:
        raise LocalpathError("it holds no matrix")
    description = table.name.replace("a table", "a matrix", 1)
    width = max(len(row.cells) for row in rows)

    if header_repeats_row_labels(rows) and options.header is not False:
        labels = [row.cells[0] for row in rows[1:]]
        column_of = {label: column for column, label in enumerate(rows[0].cells[-len(labels) :])}
        matrix = parse_matrix(rows[1:], 1, len(labels))
        return from_matrix(matrix[:, [column_of[label] for label in labels]], description, labels)
    square = find_square(rows, width)
    if square:
        matrix = parse_matrix(square.rows, square.first_column, square.size)
        return from_matrix(matrix, description, square.labels)
    return _read_two_modes(rows, width, description, options)


def drop_titles(rows: list[Row]) -> list[Row]:
    """A title is one cell of text."""
    for position, row in enumerate(rows):
        if len(row.cells) > 1 or is_number(row.cells[0]):
            return rows[position:]
    return rows


def header_repeats_row_labels(rows: list[Row]) -> bool:
    """Whether the top and the side have the same labels, in any order."""
    side = [row.cells[0] for row in rows[1:]]
    top = rows[0].cells[-len(side) :]
    return len(set(side)) == len(side) and sorted(top) == sorted(side)


def find_square(rows: list[Row], width: int) -> Square | None:
    """A square of numbers with labels along the top, or down the side, or with none."""
    top = rows[0].cells
    side = [row.cells[0] for row in rows]
    corner = top[0]
    top_is_numeric = all(is_number(cell) or not cell for cell in top[1:])
    side_is_numeric = all(is_number(cell) or not cell for cell in side[1:])
    if len(rows) == width + 1 and len(set(top)) == width and side_is_numeric and corner:
        return Square(rows[1:], first_column=0, size=width, labels=top)
    if len(rows) == width - 1 and len(set(side)) == len(rows) and top_is_numeric and corner:
        return Square(rows, first_column=1, size=len(rows), labels=side)
    is_all_numeric = top_is_numeric and side_is_numeric and (not corner or is_number(corner))
    if len(rows) == width and is_all_numeric:
        return Square(rows, first_column=0, size=width, labels=[])
    return None


def parse_matrix(rows: list[Row], first_column: int, width: int) -> Any:
    """The rows' numbers as a sparse matrix."""
    from scipy.sparse import csr_array

    indptr = [0]
    indices = []
    data = []
    for line, cells in rows:
        values = to_floats([0 if cell in BLANKS else cell for cell in cells[first_column:]])
        if len(values) > width or np.isnan(values).any():
            raise LocalpathError(f"line {line}: expected {width} numbers in this row of the matrix")
        nonzero = np.flatnonzero(values)
        indices.append(nonzero)
        data.append(values[nonzero])
        indptr.append(indptr[-1] + len(nonzero))
    return csr_array((np.concatenate(data), np.concatenate(indices), indptr), (len(rows), width))


def _read_two_modes(
    rows: list[Row], width: int, description: str, options: ReadOptions
) -> EdgeList:
    top = rows[0].cells
    side = [row.cells[0] for row in rows[1:]]
    has_header = bool(options.header) or _looks_like_column_labels(top, side, width)
    has_row_labels = not all(map(is_number, [top[0], *side]))
    side_is_numeric = all(map(is_number, side))
    if has_header and side_is_numeric and len(set(side)) < len(side):  # Labels would not repeat.
        has_row_labels = False

    body = rows[1:] if has_header else rows
    first_column = 1 if has_row_labels else 0
    n_columns = width - first_column
    row_labels = [row.cells[0] for row in body] if has_row_labels else []
    column_labels = top[-n_columns:] if has_header else []
    if set(row_labels) & set(column_labels) and not all(map(is_number, row_labels)):
        raise LocalpathError(
            f"the matrix has {len(body)} rows and {n_columns} columns, and only some of their "
            "labels are the same; is it cut off?"
        )
    matrix = parse_matrix(body, first_column, n_columns)
    return from_matrix(matrix, description, row_labels, column_labels)


def _looks_like_column_labels(top: list[str], side: list[str], width: int) -> bool:
    corner = top[0]
    if not corner or len(top) == width - 1:  # The corner is blank, or left out as R does.
        return True
    if not all(map(is_number, top[1:])):
        return True
    return not is_number(corner) and all(map(is_number, side))


def _holds_only_entries(columns: MemoryColumns) -> bool:
    """False if the first column holds the labels of the rows."""
    if columns.row_labels:
        return True
    if columns.column(0).dtype.kind not in "biuf":
        return False
    is_named = columns.headings and isinstance(columns.headings[0], str)
    if not is_named or columns.width == columns.height:
        return True
    return len(set(columns.column(0).tolist())) < columns.height


def _read_from_memory(columns: MemoryColumns, description: str, first_label: int) -> EdgeList:
    entries = [to_floats(columns.column(position)) for position in range(columns.width)]
    matrix = np.column_stack(entries)
    if columns.headings is None:
        return from_matrix(matrix, description, first_label=first_label)

    matrix = np.nan_to_num(matrix)  # In a data frame, a gap is no link.
    row_nodes = columns.row_labels or list(range(columns.height))
    if columns.row_labels is None and columns.height == columns.width:
        row_nodes = columns.headings
    side = [cell_text(node).strip() for node in row_nodes]
    top = [cell_text(node).strip() for node in columns.headings]
    if sorted(side) == sorted(top):
        rank_of_row = np.argsort(np.argsort(side))
        column_of_row = np.argsort(top)[rank_of_row]
        return replace(from_matrix(matrix[:, column_of_row], description, side), objects=row_nodes)
    edge_list = from_matrix(matrix, description, side, top)
    return replace(edge_list, objects=row_nodes + columns.headings)
