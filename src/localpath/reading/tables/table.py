"""Rows of cells, from delimited text or a sheet, and the comments around them."""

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
SAMPLE_ROWS = 20_000
#: Titles and the header lie within this many rows.
PREAMBLE_ROWS = 20
SHEET_ERRORS = ("#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NULL!", "#NUM!", "#SPILL!")
_MISSING = {"", "na", "n/a", "nan", "null", "none", "-", "?", "\\n", "<na>"}
_NUMBER = re.compile(r"[-+−]?(\d++([.,]\d++)*+\.?|[.,]\d+)([eE][-+]?\d+)?")


class Row(NamedTuple):
    """`cells` are trimmed, and end with the last one that is not empty."""

    line: int
    cells: list[str]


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
    #: For a data frame: itself, so that its columns need not pass through text.
    frame: Any = None
    name: str = "a table"

    @cached_property
    def sample(self) -> list[Row]:
        return list(islice(self.rows(), SAMPLE_ROWS))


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


class Columns(NamedTuple):
    """The links of a table, the further columns that were asked for, and how many rows have any."""

    labels: Sequence[str] | Array
    pairs: Array
    values: dict[int, Sequence[Any] | Array]
    weighted: int


def column(rows: Iterable[Row], position: int) -> list[str]:
    return [row.cells[position] if position < len(row.cells) else "" for row in rows]


def is_missing(cell: str) -> bool:
    return cell.casefold() in _MISSING or cell in SHEET_ERRORS


def is_number(cell: str) -> bool:
    return cell.isdecimal() or _NUMBER.fullmatch(cell) is not None


def trimmed(cells: Iterable[str]) -> list[str]:
    kept = [cell.strip() for cell in cells]
    while kept and not kept[-1]:
        kept.pop()
    return kept


def cell_text(value: object) -> str:
    if isinstance(value, float | np.floating) and value.is_integer():
        return str(int(value))
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    return "" if value is None else str(value)
