"""The sparse factors of an M-matrix, and entries and columns of its inverse."""

from typing import NamedTuple

import numpy as np

from localpath.arrays import Array, Lists
from localpath.kernels.compiling import kernel, subroutine

#: Columns that are solved together, so that the inner loops are vector instructions.
WIDTH = 64


class Factor(NamedTuple):
    """M = L D U. `lower` and `upper` hold −L and −Uᵀ in the pattern of the elimination.

    For a symmetric M they are one array. `core` holds the inverse of the core.
    """

    starts: Array
    rows: Array
    lower: Array
    upper: Array
    pivots: Array
    core: Array


@kernel
def factorise(pairs: Array, entries: Array, symmetric: bool, factor: Factor) -> None:
    """Eliminate the sparse columns of the matrix with these entries, negated, off its diagonal.

    Their Schur complement is left in the core; if it is symmetric, in the upper triangle alone.
    """
    starts, rows, lower, upper, pivots, core = factor
    sparse = len(starts) - 1
    for link in range(len(pairs)):
        x, y = pairs[link, 0], pairs[link, 1]
        column, row = min(x, y), max(x, y)
        if column >= sparse:
            x, y = (column, row) if symmetric else (x, y)
            core[x - sparse, y - sparse] = -entries[link]
        else:
            at = starts[column]
            while rows[at] != row:
                at += 1
            (upper if x < y else lower)[at] = entries[link]
    for column in range(sparse):
        for first in range(starts[column], starts[column + 1]):
            target = np.int64(rows[first])
            down, across = lower[first] / pivots[column], upper[first] / pivots[column]
            pivots[target] -= down * upper[first]
            if target >= sparse:
                for second in range(first + 1, starts[column + 1]):
                    core[target - sparse, rows[second] - sparse] -= down * upper[second]
                for second in range(first + 1, first if symmetric else starts[column + 1]):
                    core[rows[second] - sparse, target - sparse] -= across * lower[second]
            else:
                at = starts[target]
                for second in range(first + 1, starts[column + 1]):
                    while rows[at] != rows[second]:
                        at += 1
                    upper[at] += down * upper[second]
                    if not symmetric:
                        lower[at] += across * lower[second]
            lower[first], upper[first] = down, across
    for i in range(len(core)):
        core[i, i] = pivots[sparse + i]


@kernel
def mirror(matrix: Array) -> None:
    for band in range(0, len(matrix), 16):
        for row in range(band, len(matrix)):
            for column in range(band, min(band + 16, row)):
                matrix[row, column] = matrix[column, row]


@subroutine
def _forward(
    position: int, starts: Array, rows: Array, weights: Array, values: Array, support: Array
) -> int:
    """Solve L y = e into the zeroed `values`, and list where y is not zero.

    That is a path up the elimination tree, and then the core rows of the path's last column.
    """
    values[position], support[0], count = 1, position, 1
    while position < len(starts) - 1 and starts[position] < starts[position + 1]:
        first, stop = starts[position], starts[position + 1]
        for at in range(first, stop):
            values[rows[at]] += weights[at] * values[position]
        position = np.int64(rows[first])  # type: ignore[assignment]
        for at in range(first, first + 1 if position < len(starts) - 1 else stop):
            support[count] = rows[at]
            count += 1
    return count


@kernel
def single_entries(pairs: Array, factor: Factor) -> Array:
    """Single entries, each as a product of two forward solves."""
    starts, rows, lower, upper, pivots, core = factor
    size, sparse = len(pivots), len(starts) - 1
    entries, left, right = np.zeros(len(pairs)), np.zeros(size), np.zeros(size)
    on_left, on_right = np.empty(size, np.int64), np.empty(size, np.int64)
    for pair in range(len(pairs)):
        lefts = _forward(pairs[pair, 0], starts, rows, upper, left, on_left)
        rights = _forward(pairs[pair, 1], starts, rows, lower, right, on_right)
        for p in on_left[:lefts]:
            inner = right[p] / pivots[p] if p < sparse else 0.0
            for q in on_right[: rights if p >= sparse else 0]:
                if q >= sparse:
                    inner += core[p - sparse, q - sparse] * right[q]
            entries[pair] += left[p] * inner
            left[p] = 0
        for q in on_right[:rights]:
            right[q] = 0
    return entries


@kernel
def solve_columns(first: int, stop: int, top: int, columns: Array, factor: Factor) -> None:
    """Solve the columns first … stop − 1, of the inverse's transpose, from row `top` down.

    `columns` may end early, at a row from which no path leads to these columns.
    """
    starts, rows, lower, upper, pivots, core = factor
    size, sparse = len(pivots), len(starts) - 1
    values, support = np.zeros(size), np.empty(size, np.int64)
    in_core = np.zeros((WIDTH, len(core)))
    flat, bottom = columns.reshape(-1), min(len(columns), sparse)
    for at in range(np.uint64(top * WIDTH), np.uint64(bottom * WIDTH)):
        flat[at] = 0
    for column in range(stop - first):
        for p in support[: _forward(first + column, starts, rows, upper, values, support)]:
            if p < sparse:
                columns[p, column] = values[p] / pivots[p]
            else:
                weight, row = values[p], np.uint64(p - sparse)
                for i in range(np.uint64(len(core))):
                    in_core[column, i] += weight * core[row, i]
            values[p] = 0
    for i in range(len(columns) - sparse):
        for column in range(WIDTH):
            columns[sparse + i, column] = in_core[column, i]
    for p in range(bottom - 1, top - 1, -1):
        for at in range(starts[p], starts[p + 1]):
            total, vector, weight = np.uint64(p * WIDTH), np.uint64(rows[at] * WIDTH), lower[at]
            for column in range(np.uint64(WIDTH)):
                flat[total + column] += weight * flat[vector + column]


@kernel
def blank_known(
    first: int,
    stop: int,
    columns: Array,
    order: Array,
    position: Array,
    known: Lists,
    symmetric: bool,
) -> None:
    """Zero the links, the diagonal and, in a symmetric matrix, what lies above it."""
    starts, neighbours, _ = known
    for p in range(first, stop):
        for row in range(first if symmetric else p, p + 1):
            columns[row, p - first] = 0
        for at in range(starts[order[p]], starts[order[p] + 1]):
            columns[position[neighbours[at]], p - first] = 0


@kernel
def scale_by_sums(columns: Array, down: Array, across: Array) -> None:
    """Multiply each entry by the sum of its row's and its column's value."""
    for row in range(len(columns)):
        of_row = down[row]
        for column in range(WIDTH):
            columns[row, column] *= of_row + across[column]
