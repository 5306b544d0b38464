"""The dot products of chosen pairs of a matrix's rows, with no copy of those rows."""

import numpy as np

from localpath.arrays import Array
from localpath.kernels.compiling import kernel


@kernel
def dense_products(left: Array, right: Array, pairs: Array) -> Array:
    products = np.empty(len(pairs), np.float32)
    for position in range(len(pairs)):
        products[position] = np.dot(left[pairs[position, 0]], right[pairs[position, 1]])
    return products


@kernel
def sparse_products(indptr: Array, indices: Array, data: Array, width: int, pairs: Array) -> Array:
    """The first row of a pair is spread out, and stays so for the next pair if that shares it."""
    products = np.zeros(len(pairs))
    spread = np.zeros(width)
    spread_row = -1
    for position in range(len(pairs)):
        x = pairs[position, 0]
        y = pairs[position, 1]
        if x != spread_row:
            if spread_row >= 0:
                for entry in range(indptr[spread_row], indptr[spread_row + 1]):
                    spread[indices[entry]] = 0
            for entry in range(indptr[x], indptr[x + 1]):
                spread[indices[entry]] = data[entry]
            spread_row = x
        total = 0.0
        for entry in range(indptr[y], indptr[y + 1]):
            total += spread[indices[entry]] * data[entry]
        products[position] = total
    return products
