"""Neighbour lists: building them, and multiplying by them."""

import numpy as np

from localpath.arrays import Array, Lists
from localpath.runtime import kernel


@kernel
def neighbour_lists(pairs: Array, weights: Array, size: int, out: bool, into: bool) -> Lists:
    """From sorted pairs, list each under its first end (`out`), its second (`into`), or both."""
    starts = np.zeros(size + 1, np.uint32)
    for link in range(len(pairs)):
        x, y = pairs[link, 0], pairs[link, 1]
        starts[x + 1] += out
        starts[y + 1] += into and not (out and x == y)
    free = np.empty(size, np.uint32)
    for node in range(size):
        free[node] = starts[node]
        starts[node + 1] += starts[node]
    neighbours = np.empty(starts[size], np.uint32)
    values = np.empty(starts[size] if len(weights) else 0)
    for link in range(len(pairs)):
        x, y = pairs[link, 0], pairs[link, 1]
        for side in range(0 if out else 1, 2 if into and not (out and x == y) else 1):
            node, other = (y, x) if side else (x, y)
            neighbours[free[node]] = other
            if len(weights):
                values[free[node]] = weights[link]
            free[node] += 1
    return Lists(starts, neighbours, values)


@kernel
def neighbour_sums(lists: Lists, values: Array, weighted: bool) -> Array:
    """The matrix of the lists times a vector of floats, with its weights or with ones."""
    starts, neighbours, weights = lists
    sums = np.zeros(len(values))
    for node in range(len(values)):
        for at in range(starts[node], starts[node + 1]):
            sums[node] += values[neighbours[at]] * (
                weights[at] if weighted and len(weights) else 1.0
            )
    return sums


@kernel
def are_linked(lists: Lists, pairs: Array) -> Array:
    starts, neighbours, _ = lists
    linked = np.zeros(len(pairs), np.bool_)
    for pair in range(len(pairs)):
        low, high = np.int64(starts[pairs[pair, 0]]), np.int64(starts[pairs[pair, 0] + 1])
        while low < high:
            middle = (low + high) // 2
            linked[pair] |= neighbours[middle] == pairs[pair, 1]
            low, high = (middle + 1, high) if neighbours[middle] < pairs[pair, 1] else (low, middle)
    return linked
