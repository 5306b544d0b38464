"""Rows of cells, from delimited text or a sheet, and the comments around them."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import NamedTuple

#: The layout of a table is judged from this many rows.
SAMPLE_ROWS = 20_000
#: Titles and the header lie within this many rows.
PREAMBLE_ROWS = 20
_NUMBER = re.compile(r"[-+−]?(\d+([.,]\d+)*\.?|[.,]\d+)([eE][-+]?\d+)?")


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

    @cached_property
    def sample(self) -> list[Row]:
        return list(islice(self.rows(), SAMPLE_ROWS))


def is_number(cell: str) -> bool:
    return cell.isdecimal() or _NUMBER.fullmatch(cell) is not None


def trimmed(cells: Iterable[str]) -> list[str]:
    kept = [cell.strip() for cell in cells]
    while kept and not kept[-1]:
        kept.pop()
    return kept
