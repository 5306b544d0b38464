"""The dot products of chosen pairs of a matrix's rows, with no copy of those rows.

A sparse row is *spread* into a dense array, where it stays for the next pair if that shares it.
A node's *blend* is a weighted sum of rows. Row x of `blend` names them, and has their weights.
"""

import numpy as np

from localpath.kernels.compiling import kernel, subroutine
from localpath.support.arrays import CSR, Array


@kernel
def dense_products(rows: Array, pairs: Array) -> Array:
    products = np.empty(len(pairs), np.float32)
    for position in range(len(pairs)):
        products[position] = np.dot(rows[pairs[position, 0]], rows[pairs[position, 1]])
    return products


@kernel
def sparse_products(rows: CSR, width: int, pairs: Array) -> Array:
    products = np.zeros(len(pairs))
    spread = np.zeros(width)
    for position in range(len(pairs)):
        x = pairs[position, 0]
        if position == 0 or x != pairs[position - 1, 0]:
            _add_row(rows, x, 1.0, spread)
        products[position] = _dot(rows, pairs[position, 1], spread)
        if position == len(pairs) - 1 or x != pairs[position + 1, 0]:
            _clear_row(rows, x, spread)
    return products


@kernel
def blend_lengths(rows: CSR, width: int, blend: CSR) -> Array:
    """The length of each node's blend."""
    squares = np.zeros(len(blend.indptr) - 1)
    spread = np.zeros(width)
    for x in range(len(squares)):
        _add_blend(rows, blend, x, spread)
        for link in range(blend.indptr[x], blend.indptr[x + 1]):
            row = blend.indices[link]
            for entry in range(rows.indptr[row], rows.indptr[row + 1]):
                squares[x] += spread[rows.indices[entry]] ** 2
                spread[rows.indices[entry]] = 0  # So that it counts once.
    return np.sqrt(squares)


@kernel
def blend_products(rows: CSR, width: int, blend: CSR, pairs: Array) -> Array:
    """Three for each pair: x's row by y's blend, x's blend by y's row, and blend by blend."""
    products = np.zeros((3, len(pairs)))
    x_row = np.zeros(width)
    x_blend = np.zeros(width)
    for position in range(len(pairs)):
        x = pairs[position, 0]
        y = pairs[position, 1]
        if position == 0 or x != pairs[position - 1, 0]:
            _add_row(rows, x, 1.0, x_row)
            _add_blend(rows, blend, x, x_blend)
        products[1, position] = _dot(rows, y, x_blend)
        for link in range(blend.indptr[y], blend.indptr[y + 1]):
            products[0, position] += blend.data[link] * _dot(rows, blend.indices[link], x_row)
            products[2, position] += blend.data[link] * _dot(rows, blend.indices[link], x_blend)
        if position == len(pairs) - 1 or x != pairs[position + 1, 0]:
            _clear_row(rows, x, x_row)
            for link in range(blend.indptr[x], blend.indptr[x + 1]):
                _clear_row(rows, blend.indices[link], x_blend)
    return products


@subroutine
def _add_row(rows: CSR, row: int, weight: float, spread: Array) -> None:
    for entry in range(rows.indptr[row], rows.indptr[row + 1]):
        spread[rows.indices[entry]] += weight * rows.data[entry]


@subroutine
def _add_blend(rows: CSR, blend: CSR, node: int, spread: Array) -> None:
    for link in range(blend.indptr[node], blend.indptr[node + 1]):
        _add_row(rows, blend.indices[link], blend.data[link], spread)


@subroutine
def _clear_row(rows: CSR, row: int, spread: Array) -> None:
    for entry in range(rows.indptr[row], rows.indptr[row + 1]):
        spread[rows.indices[entry]] = 0


@subroutine
def _dot(rows: CSR, row: int, spread: Array) -> float:
    total = 0.0
    for entry in range(rows.indptr[row], rows.indptr[row + 1]):
        total += rows.data[entry] * spread[rows.indices[entry]]
    return total
