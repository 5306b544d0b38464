"""Rows of cells, from text, a sheet, a data frame or an array."""

import datetime
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from localpath.support.arrays import Array

#: The layout of a table is judged from this many rows.
SAMPLE_ROWS = 5000
#: Titles and the header lie within this many rows.
PREAMBLE_ROWS = 20
#: An integer of up to so many digits fits 64 bits.
MAX_DIGITS = 18
SHEET_ERRORS = ("#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NULL!", "#NUM!", "#SPILL!")
_MISSING = {"", "na", "n/a", "nan", "null", "none", "-", "?", "\\n", "<na>"}
_NUMBER = re.compile(r"[-+−]?(\d++([.,]\d++)*+\.?|[.,]\d+)([eE][-+]?\d+)?")
_TOTAL = re.compile(r"(?i)((grand|sub) ?)?(totals?|sum|summe|gesamt)(:.*|\W*)")


class Row(NamedTuple):
    """`cells` are trimmed, and end with the last one that is not empty."""

    line: int
    cells: list[str]


class MemoryColumns(NamedTuple):
    """The columns of a data frame or an array, which need not pass through text."""

    column: Callable[[int], Array]
    height: int
    width: int
    #: A data frame's own headings, and its own labels for the rows.
    headings: list[Any] | None = None
    row_labels: list[Any] | None = None
    #: The headings of the columns whose type is that of categories.
    categories: Sequence[str] = ()

    @property
    def has_header(self) -> bool:
        """pandas numbers the columns that have no names."""
        return not all(isinstance(heading, int) for heading in self.headings or ())


@dataclass(frozen=True, eq=False)
class Table:
    #: Each call reads the rows from the start.
    rows: Callable[[], Iterator[Row]]
    #: The text of the comments above the first row, and the last of them as cells.
    comments: tuple[str, ...] = ()
    commented_header: tuple[str, ...] = ()
    #: For text: the separator and the UTF-8 bytes.
    separator: str | None = None
    data: bytes = b""
    #: Rows from all over a table that is longer than its sample.
    sample_throughout: Callable[[], list[Row]] = list
    in_memory: MemoryColumns | None = None
    name: str = "a table"
    sample_size: int = SAMPLE_ROWS

    @cached_property
    def sample(self) -> list[Row]:
        """The first rows."""
        return list(islice(self.rows(), self.sample_size))

    @property
    def is_long(self) -> bool:
        return len(self.sample) == self.sample_size

    def all_rows(self) -> Iterable[Row]:
        return self.rows() if self.is_long else self.sample


@dataclass(frozen=True)
class Layout:
    """Where a table's links are. Columns count from 0."""

    first_line: int
    #: The two columns that hold the nodes.
    ends: tuple[int, int]
    header: tuple[str, ...]
    #: The usual number of cells, and whether every row must have just that many.
    width: int
    needs_equal_widths: bool
    notes: tuple[str, ...]


class Cells(NamedTuple):
    """A table's rows as they were split, with nothing checked yet."""

    #: The different cells of the two node columns. Those in an array are in their final order.
    nodes: Sequence[Any] | Array
    #: For each row, the positions of its two ends among those.
    pairs: Array
    #: The further columns that were asked for, and how many rows have any further cell.
    values: dict[int, Any]
    n_with_data: int


def column_of(rows: Iterable[Row], position: int) -> list[str]:
    """The cells at this position, with "" where a row is too short."""
    return [row.cells[position] if position < len(row.cells) else "" for row in rows]


def is_missing(cell: str) -> bool:
    return cell.casefold() in _MISSING or cell in SHEET_ERRORS


def is_number(cell: str) -> bool:
    return cell.isdecimal() or _NUMBER.fullmatch(cell) is not None


def is_integer(cell: str) -> bool:
    return cell.isdecimal() and len(cell) <= MAX_DIGITS


def is_dictionary(cell: str) -> bool:
    """Whether it holds a link's attributes as NetworkX writes them: {'weight': 2}."""
    return cell.startswith("{'")


def is_total(cell: str) -> bool:
    return _TOTAL.fullmatch(cell) is not None


def drop_total(rows: list[Row]) -> list[Row]:
    """The rows without a last one such as "Total, 78"."""
    if len(rows) > 3 and any(map(is_total, rows[-1].cells[:2])):
        return rows[:-1]
    return rows


def trim(cells: Iterable[str]) -> list[str]:
    kept = [cell.strip() for cell in cells]
    while kept and not kept[-1]:
        kept.pop()
    return kept


def cell_text(value: Any) -> str:
    """What a user would see in the cell: 7 for 7.0, and nothing for a missing value."""
    if isinstance(value, str):
        return value
    if isinstance(value, float | np.floating):
        if value.is_integer():
            return str(int(value))
        return "" if np.isnan(value) else str(value)
    if value is None or type(value).__name__ in ("NAType", "NaTType"):  # pandas' missing values.
        return ""
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    return str(value)


def number_integers(pairs: Array) -> tuple[Array, Array]:
    """The different integers in order, and each one's position among them."""
    highest = int(pairs.max())
    if pairs.min() < 0 or highest > 4 * pairs.size:
        labels, positions = np.unique(pairs, return_inverse=True)
        return labels, positions.astype(np.int32)
    # The integers are dense enough for a table with a place for each, which spares a sort.
    is_used = np.zeros(highest + 1, bool)
    is_used[pairs] = True
    if is_used.all():
        return np.arange(highest + 1), np.ascontiguousarray(pairs, np.int32)
    position_of = np.cumsum(is_used, dtype=np.int32) - 1
    return np.flatnonzero(is_used), position_of.take(pairs)
