"""A fast path for the usual large file: rows of plain numbers that begin with two integers."""

import numpy as np

from localpath.arrays import Array
from localpath.reading.listing import Listing
from localpath.reading.tables.layout import Layout
from localpath.runtime import kernel


def integer_listing(data: bytes, separator: str, layout: Layout) -> Listing | None:
    """The links, or None if any row needs the general reader."""
    ends = np.empty((data.count(b"\n") + 1, 2), np.int64)
    text = np.frombuffer(data, np.uint8)
    rows = _parse(text, layout.first_line, ord(separator), layout.width, ends)
    if rows <= 0:
        return None
    ends = ends[:rows]
    if ends.max() > 4 * ends.size:
        labels, pairs = np.unique(ends, return_inverse=True)
    else:
        used = np.zeros(ends.max() + 1, bool)
        used[ends] = True
        labels, pairs = np.flatnonzero(used), (np.cumsum(used) - 1)[ends]
    return Listing(labels, pairs, weighted=rows * (layout.width > 2))


@kernel
def _parse(text: Array, first_line: int, separator: int, width: int, ends: Array) -> int:
    """Return the number of rows, or −1. A label such as 007 is not an integer's own spelling."""
    at = rows = cell = length = value = 0
    while first_line > 1:
        first_line -= text[at] == 10
        at += 1
    for position in range(at, len(text) + 1):
        byte = text[position] if position < len(text) else 10
        if byte in (10, separator) or (separator == 32 and byte == 9):
            if length:
                if cell < 2:
                    ends[rows, cell] = value
                cell, length, value = cell + 1, 0, 0
            elif separator != 32 and (byte != 10 or cell):
                return -1
            if byte == 10 and cell:
                if cell != width:
                    return -1
                rows, cell = rows + 1, 0
        elif cell < 2:
            if not 48 <= byte <= 57 or length == 18 or (length and not value):
                return -1
            value, length = 10 * value + (byte & 15), length + 1
        elif 43 <= byte <= 57 or byte == 101:
            length += 1
        else:
            return -1
    return rows
