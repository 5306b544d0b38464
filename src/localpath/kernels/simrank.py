"""One round of SimRank's iteration, a band of rows at a time."""

import numpy as np

from localpath.kernels.compiling import kernel, subroutine
from localpath.support.arrays import CSR, Array

#: Rows that are taken together, so that the inner loops are vector instructions.
BAND = 32
#: So many columns of a band stay in the cache while they are mirrored.
_TILE = 64
#: A score below this is about to leave the range of a float.
UNDERFLOW = 1e-290


@kernel
def advance_bands(
    steps: CSR,
    decay: float,
    overshoot: float,
    tolerance: float,
    current: Array,
    previous: Array,
    starts: Array,
) -> int:
    """Move `previous` towards C·PSPᵀ and past it, where P is `steps` and S is `current`.

    A band begins at each of the `starts`. The result is the number of their scores in `current`
    that are off their definition by more than the tolerance.
    """
    size = len(current)
    rows = np.zeros((BAND, size))
    columns = np.zeros((size, BAND))
    defined = np.zeros((size, BAND))
    n_unsettled = 0
    for start in starts:
        _average_rows(start, steps, decay, current, rows)
        _transpose(rows, columns)
        _average_columns(start, steps, columns, defined)
        n_unsettled += _move(start, overshoot, tolerance, defined, current, previous)
    return n_unsettled


@subroutine
def _average_rows(start: int, steps: CSR, decay: float, current: Array, rows: Array) -> None:
    """The band's rows of C·PS."""
    indptr, indices, chances = steps
    for i in range(min(BAND, len(current) - start)):
        for y in range(len(current)):
            rows[i, y] = 0
        for entry in range(indptr[start + i], indptr[start + i + 1]):
            weight = decay * chances[entry]
            neighbour = indices[entry]
            for y in range(len(current)):
                rows[i, y] += weight * current[neighbour, y]


@subroutine
def _transpose(rows: Array, columns: Array) -> None:
    for y in range(len(columns)):
        for i in range(BAND):
            columns[y, i] = rows[i, y]


@subroutine
def _average_columns(start: int, steps: CSR, columns: Array, defined: Array) -> None:
    """The band's columns of C·PSPᵀ, from the diagonal down."""
    indptr, indices, chances = steps
    for y in range(np.uint64(start), np.uint64(len(columns))):
        for i in range(BAND):
            defined[y, i] = 0
        for entry in range(indptr[y], indptr[y + np.uint64(1)]):
            weight = chances[entry]
            neighbour = indices[entry]
            for i in range(defined.shape[1]):
                defined[y, i] += weight * columns[neighbour, i]


@subroutine
def _move(
    start: int, overshoot: float, tolerance: float, defined: Array, current: Array, previous: Array
) -> int:
    """Move the scores above the diagonal, and mirror them. The diagonal keeps its ones."""
    size = len(current)
    n_unsettled = 0
    for first in range(start, size, _TILE):
        stop = min(first + _TILE, size)
        for i in range(min(BAND, size - start)):
            x = np.uint64(start + i)
            for y in range(np.uint64(max(first, start + i + 1)), np.uint64(stop)):
                score = defined[y, i]
                n_unsettled += abs(score - current[x, y]) > tolerance * max(score, UNDERFLOW)
                previous[x, y] += overshoot * (score - previous[x, y])
        for row in range(first, stop):
            for column in range(np.uint64(start), np.uint64(min(start + BAND, row))):
                previous[row, column] = previous[column, row]
    return n_unsettled
