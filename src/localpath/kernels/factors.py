"""The sparse factors of an M-matrix, and entries and columns of its inverse."""

from typing import NamedTuple

import numpy as np

from localpath.kernels.compiling import kernel, subroutine
from localpath.support.arrays import CSR, Array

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

    # Put each entry of the matrix into the pattern of the factor, or into the core.
    for link in range(len(pairs)):
        x = pairs[link, 0]
        y = pairs[link, 1]
        column = min(x, y)
        row = max(x, y)
        if column >= sparse:
            if symmetric:
                x = column
                y = row
            core[x - sparse, y - sparse] = -entries[link]
        else:
            entry = starts[column]
            while rows[entry] != row:
                entry += 1
            if x < y:
                upper[entry] = entries[link]
            else:
                lower[entry] = entries[link]

    # Eliminating a column updates every two of the rows that it reaches.
    for column in range(sparse):
        for first in range(starts[column], starts[column + 1]):
            target = np.int64(rows[first])
            lower_ratio = lower[first] / pivots[column]
            upper_ratio = upper[first] / pivots[column]
            pivots[target] -= lower_ratio * upper[first]
            if target >= sparse:
                for second in range(first + 1, starts[column + 1]):
                    core[target - sparse, rows[second] - sparse] -= lower_ratio * upper[second]
                if not symmetric:
                    for second in range(first + 1, starts[column + 1]):
                        core[rows[second] - sparse, target - sparse] -= upper_ratio * lower[second]
            else:
                entry = starts[target]
                for second in range(first + 1, starts[column + 1]):
                    while rows[entry] != rows[second]:
                        entry += 1
                    upper[entry] += lower_ratio * upper[second]
                    if not symmetric:
                        lower[entry] += upper_ratio * lower[second]
            lower[first] = lower_ratio
            upper[first] = upper_ratio
    for i in range(len(core)):
        core[i, i] = pivots[sparse + i]


@kernel
def mirror(matrix: Array) -> None:
    """Copy the upper triangle to the lower, in bands that stay in the cache."""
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
    values[position] = 1
    support[0] = position
    count = 1
    while position < len(starts) - 1 and starts[position] < starts[position + 1]:
        first = starts[position]
        stop = starts[position + 1]
        for entry in range(first, stop):
            values[rows[entry]] += weights[entry] * values[position]
        position = np.int64(rows[first])  # type: ignore[assignment]
        for entry in range(first, first + 1 if position < len(starts) - 1 else stop):
            support[count] = rows[entry]
            count += 1
    return count


@kernel
def single_entries(pairs: Array, factor: Factor) -> Array:
    """Single entries, each as a product of two forward solves."""
    starts, rows, lower, upper, pivots, core = factor
    size = len(pivots)
    sparse = len(starts) - 1
    entries = np.zeros(len(pairs))
    left = np.zeros(size)
    right = np.zeros(size)
    on_left = np.empty(size, np.int64)
    on_right = np.empty(size, np.int64)
    for pair in range(len(pairs)):
        lefts = _forward(pairs[pair, 0], starts, rows, upper, left, on_left)
        rights = _forward(pairs[pair, 1], starts, rows, lower, right, on_right)
        for p in on_left[:lefts]:
            if p < sparse:
                inner = right[p] / pivots[p]
            else:
                inner = 0.0
                for q in on_right[:rights]:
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
    size = len(pivots)
    sparse = len(starts) - 1
    values = np.zeros(size)
    support = np.empty(size, np.int64)
    in_core = np.zeros((WIDTH, len(core)))
    flat = columns.reshape(-1)
    bottom = min(len(columns), sparse)
    for entry in range(np.uint64(top * WIDTH), np.uint64(bottom * WIDTH)):
        flat[entry] = 0

    # Solve forwards, which touches few rows, and multiply by the core's inverse.
    for column in range(stop - first):
        for p in support[: _forward(first + column, starts, rows, upper, values, support)]:
            if p < sparse:
                columns[p, column] = values[p] / pivots[p]
            else:
                weight = values[p]
                row = np.uint64(p - sparse)
                for i in range(np.uint64(len(core))):
                    in_core[column, i] += weight * core[row, i]
            values[p] = 0
    for i in range(len(columns) - sparse):
        for column in range(WIDTH):
            columns[sparse + i, column] = in_core[column, i]

    # Solve backwards, for all the columns at once.
    for p in range(bottom - 1, top - 1, -1):
        for entry in range(starts[p], starts[p + 1]):
            total = np.uint64(p * WIDTH)
            vector = np.uint64(rows[entry] * WIDTH)
            weight = lower[entry]
            for column in range(np.uint64(WIDTH)):
                flat[total + column] += weight * flat[vector + column]


@kernel
def zero_links(
    first: int,
    stop: int,
    columns: Array,
    order: Array,
    position: Array,
    links: CSR,
    symmetric: bool,
) -> None:
    """Zero the links, the diagonal and, in a symmetric matrix, what lies above it."""
    indptr, indices, _ = links
    for p in range(first, stop):
        for row in range(first if symmetric else p, p + 1):
            columns[row, p - first] = 0
        for entry in range(indptr[order[p]], indptr[order[p] + 1]):
            columns[position[indices[entry]], p - first] = 0


@kernel
def scale_by_sums(columns: Array, row_values: Array, column_values: Array) -> None:
    """Multiply each entry by the sum of its row's and its column's value."""
    for row in range(len(columns)):
        of_row = row_values[row]
        for column in range(WIDTH):
            columns[row, column] *= of_row + column_values[column]
