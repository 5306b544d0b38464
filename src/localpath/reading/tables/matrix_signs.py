"""Whether a table of numbers is a matrix, and not a list of links with further columns."""

from functools import cached_property
from itertools import chain

import numpy as np

from localpath.errors import LocalpathError, spell_option
from localpath.reading.numbers import to_floats
from localpath.reading.tables.frames import rows_as_text
from localpath.reading.tables.headings import find_end_columns, find_numbered_series
from localpath.reading.tables.layout import describe_columns
from localpath.reading.tables.matrix_tables import (
    BLANKS,
    Square,
    drop_titles,
    find_square,
    header_repeats_row_labels,
    parse_matrix,
)
from localpath.reading.tables.table import (
    SAMPLE_ROWS,
    MemoryColumns,
    Row,
    Table,
    cell_text,
    is_number,
)
from localpath.support.arrays import Array

#: The entries are judged from the last so many rows of the sample, and their first so many cells.
_ROWS_SEEN = 50
_COLUMNS_SEEN = 300
#: A list of links usually has up to 3 columns, often 4 or 5, and hardly ever more than 12.
_USUAL_LIST_WIDTH = 3
_WIDE_LIST_WIDTH = 4
_VERY_WIDE_LIST_WIDTH = 5
_WIDEST_LIST = 12
#: With more than this share of zeros, a table is sparse as a matrix is.
_SPARSE_SQUARE = 0.2
_SPARSE_RECTANGLE = 0.3


def is_matrix(table: Table, two_modes: bool = False) -> bool:
    """If it may be either, the user must say. Asking for `two_modes` counts as saying so."""
    rows = _outline(table.in_memory) if table.in_memory else drop_titles(table.sample)
    if len(rows) < 3:
        return False
    shape = _Shape(table, rows)
    if shape.width < 3 or not shape.is_numeric or shape.has_header_of_a_list:
        return False
    if len(rows) > 3 and header_repeats_row_labels(rows):
        return True
    square = find_square(rows, shape.width)
    if square:
        return _square_is_matrix(shape, square, two_modes)
    return _rectangle_is_matrix(shape, two_modes)


class _Shape:
    """What the first row, the first column and the last rows of a table look like."""

    def __init__(self, table: Table, rows: list[Row]) -> None:
        self.rows = rows
        self.header = rows[0].cells
        self.first_column = [row.cells[0] for row in rows[1:]]
        self.first_column_is_unique = len(set(self.first_column)) == len(self.first_column)
        last_rows = rows[1:][-_ROWS_SEEN:]
        self.width = max(len(row.cells) for row in [rows[0], *last_rows])
        n_seen = min(self.width, _COLUMNS_SEEN)
        self.block = [(row.cells + [""] * n_seen)[:n_seen] for row in last_rows]
        #: An array has no header and no labels. Its rows count from 1, and a header is row 0.
        self.is_array = table.in_memory is not None and rows[0].line > 0

    @property
    def is_numeric(self) -> bool:
        entries = set(chain.from_iterable(cells[1:] for cells in self.block))
        return all(is_number(cell) or cell in BLANKS for cell in entries)

    @property
    def has_header_of_a_list(self) -> bool:
        """Such as node1, node2, weight. But node1, node2, node3, … label a matrix."""
        if not find_end_columns(self.header):
            return False
        return len(find_numbered_series(self.header)) < self.width - 1

    @cached_property
    def has_row_labels(self) -> bool:
        if not all(map(is_number, self.first_column[-_ROWS_SEEN:])):
            return True
        return self.first_column_is_unique and not is_number(self.header[0])

    @cached_property
    def values(self) -> Array:
        entries = np.nan_to_num(to_floats(list(chain.from_iterable(self.block))))
        entries = entries.reshape(len(self.block), -1)
        return entries[:, 1:] if self.has_row_labels else entries

    @cached_property
    def is_binary(self) -> bool:
        return bool(np.isin(self.values, (0, 1)).all())

    @cached_property
    def zero_share(self) -> float:
        return float((self.values == 0).mean())

    @property
    def is_sparse_like_a_matrix(self) -> bool:
        if self.zero_share <= _SPARSE_RECTANGLE:
            return False
        # The two node columns of a list are seldom zero, whatever its further columns hold.
        if (self.values[:, :2] == 0).mean(axis=0).min() >= self.zero_share / 2:
            return True
        has_words_on_both_axes = not any(map(is_number, self.first_column[:1] + self.header[1:2]))
        return self.first_column_is_unique and has_words_on_both_axes


def _square_is_matrix(shape: _Shape, square: Square, two_modes: bool) -> bool:
    """A small square may be a short list, as 4 links with a weight and a time are."""
    if shape.width > _WIDEST_LIST:
        return True
    if shape.width > _WIDE_LIST_WIDTH and shape.zero_share > _SPARSE_SQUARE:
        return True
    if shape.is_array and (shape.is_binary or shape.width > _USUAL_LIST_WIDTH):
        return True
    matrix = parse_matrix(square.rows, square.first_column, square.size).toarray()
    is_symmetric = (matrix == matrix.T).all()
    if not matrix.diagonal().any() and (shape.is_array or is_symmetric):
        return True
    if shape.is_binary or shape.width > _WIDE_LIST_WIDTH:
        _ask_user_unless(two_modes, shape.rows)
        return True
    return False


def _rectangle_is_matrix(shape: _Shape, two_modes: bool) -> bool:
    """A matrix of two modes, such as people by events, is mostly zeros."""
    has_one_row_per_node = shape.first_column_is_unique or not shape.has_row_labels
    if shape.width > _USUAL_LIST_WIDTH and (shape.is_binary or shape.is_sparse_like_a_matrix):
        return has_one_row_per_node or shape.width > _VERY_WIDE_LIST_WIDTH
    if shape.is_array:
        starts_with_fractions = len(set(shape.values[:, 0] % 1)) > 1  # No node's id is one.
        is_large = min(len(shape.rows), shape.width) > _WIDE_LIST_WIDTH
        return shape.is_binary or (is_large and starts_with_fractions)
    if shape.is_binary and len(shape.rows) > 3 and has_one_row_per_node:
        _ask_user_unless(two_modes, shape.rows)
        return True
    return False


def _ask_user_unless(two_modes: bool, rows: list[Row]) -> None:
    if not two_modes:
        raise LocalpathError(
            f"line {rows[0].line}: this may be a matrix, or a list of links. Set "
            f"{spell_option('format', 'adjacency')}, or edgelist.{describe_columns(rows)}"
        )


def _outline(columns: MemoryColumns) -> list[Row]:
    """The rows as a file would have them, less the cells that `_Shape` does not look at."""
    if columns.width < 3:
        return []
    height = min(columns.height, SAMPLE_ROWS)
    first_seen = max(0, height - _ROWS_SEEN)
    rows = rows_as_text(columns, slice(0, first_seen), width=1)
    rows += rows_as_text(columns, slice(first_seen, height), width=_COLUMNS_SEEN)
    rows = [cells or [""] for cells in rows]

    header = [cell_text(heading).strip() for heading in columns.headings or ()]
    if columns.row_labels is not None:
        labels = (cell_text(label).strip() for label in columns.row_labels)
        rows = [[label, *cells] for label, cells in zip(labels, rows)]
        return _number_rows([["", *header], *rows], first_line=0)
    if columns.has_header:
        return _number_rows([header, *rows], first_line=0)
    rows[0] = rows_as_text(columns, slice(0, 1))[0] or [""]  # The first row is needed in full.
    return _number_rows(rows, first_line=1)


def _number_rows(rows: list[list[str]], first_line: int) -> list[Row]:
    return [Row(line, cells) for line, cells in enumerate(rows, first_line)]
