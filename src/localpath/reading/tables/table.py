"""Rows of cells, from text, a sheet, a data frame or an array."""

import datetime
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from localpath.arrays import Array

#: The layout of a table is judged from this many rows.
SAMPLE_ROWS = 5000
#: Titles and the header lie within this many rows.
PREAMBLE_ROWS = 20
SHEET_ERRORS = ("#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NULL!", "#NUM!", "#SPILL!")
_MISSING = {"", "na", "n/a", "nan", "null", "none", "-", "?", "\\n", "<na>"}
_NUMBER = re.compile(r"[-+−]?(\d++([.,]\d++)*+\.?|[.,]\d+)([eE][-+]?\d+)?")
_TOTAL = re.compile(r"(?i)((grand|sub) ?)?(totals?|sum|summe|gesamt)(:.*|\W*)")


class Row(NamedTuple):
    """`cells` are trimmed, and end with the last one that is not empty."""

    line: int
    cells: list[str]


class Stored(NamedTuple):
    """Columns that are in memory already, and need not pass through text."""

    column: Callable[[int], Array]
    height: int
    width: int
    #: A data frame's own headings, and its own labels for the rows.
    headings: list[Any] | None = None
    row_labels: list[Any] | None = None


@dataclass(frozen=True, eq=False)
class Table:
    rows: Callable[[], Iterator[Row]]
    #: The text of the comments above the first row, and the last of them as cells.
    comments: tuple[str, ...] = ()
    commented_header: tuple[str, ...] = ()
    #: For text: the separator and the UTF-8 bytes.
    separator: str | None = None
    data: bytes = b""
    #: Rows from all over a table that is longer than its sample.
    spread: Callable[[], list[Row]] = list
    stored: Stored | None = None
    name: str = "a table"
    sample_rows: int = SAMPLE_ROWS

    @cached_property
    def sample(self) -> list[Row]:
        return list(islice(self.rows(), self.sample_rows))

    @property
    def is_long(self) -> bool:
        return len(self.sample) == self.sample_rows

    def all_rows(self) -> Iterable[Row]:
        return self.rows() if self.is_long else self.sample


@dataclass(frozen=True)
class Layout:
    """Where a table's links are. Columns count from 0."""

    first_line: int
    ends: tuple[int, int]
    header: tuple[str, ...]
    #: The usual number of cells, and whether every row must have just that many.
    width: int
    even: bool
    notes: tuple[str, ...]


class Cells(NamedTuple):
    """A table's rows as they were split, with nothing checked yet."""

    #: The different cells of the two node columns. Those in an array are in their final order.
    nodes: Sequence[Any] | Array
    #: For each row, the positions of its two ends among those.
    pairs: Array
    #: The further columns that were asked for, and how many rows have any.
    values: dict[int, Sequence[Any] | Array]
    weighted: int


def column(rows: Iterable[Row], position: int) -> list[str]:
    return [row.cells[position] if position < len(row.cells) else "" for row in rows]


def is_missing(cell: str) -> bool:
    return cell.casefold() in _MISSING or cell in SHEET_ERRORS


def is_number(cell: str) -> bool:
    return cell.isdecimal() or _NUMBER.fullmatch(cell) is not None


def is_total(cell: str) -> bool:
    return _TOTAL.fullmatch(cell) is not None


def without_total(rows: list[Row]) -> list[Row]:
    return rows[:-1] if len(rows) > 3 and any(map(is_total, rows[-1].cells[:2])) else rows


def trimmed(cells: Iterable[str]) -> list[str]:
    kept = [cell.strip() for cell in cells]
    while kept and not kept[-1]:
        kept.pop()
    return kept


def cell_text(value: Any) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, float | np.floating) and value.is_integer():
        return str(int(value))
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return ""
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    return "" if isinstance(value, float | np.floating) and value != value else str(value)


def numbered(pairs: Array) -> tuple[Array, Array]:
    """The different integers in order, and each one's position among them."""
    low, high = int(pairs.min()), int(pairs.max())
    if low < 0 or high > 4 * pairs.size:
        labels, places = np.unique(pairs, return_inverse=True)
        return labels, places.astype(np.int32)
    used = np.zeros(high + 1, bool)
    used[pairs] = True
    if used.all():
        return np.arange(high + 1), np.ascontiguousarray(pairs, np.int32)
    return np.flatnonzero(used), (np.cumsum(used, dtype=np.int32) - 1).take(pairs)
