"""Neighbour lists: building them, and multiplying by them.

Large arrays are made by NumPy, outside the kernels, because it asks for huge pages.
"""

import numpy as np

from localpath.arrays import Array, Lists
from localpath.kernels.compiling import kernel
from localpath.kernels.prefetch import prefetch


def neighbour_lists(pairs: Array, weights: Array, size: int, out: bool, into: bool) -> Lists:
    """From sorted pairs, list each under its first end (`out`), its second (`into`), or both."""
    starts = np.zeros(size + 1, np.uint32)
    _count(pairs, out, into, starts)
    total = int(starts[-1])
    lists = Lists(starts, np.empty(total, np.uint32), np.empty(total if len(weights) else 0))
    _fill(pairs, weights, out, into, starts.copy(), lists)
    return lists


@kernel
def _count(pairs: Array, out: bool, into: bool, starts: Array) -> None:
    for link in range(len(pairs)):
        x, y = pairs[link, 0], pairs[link, 1]
        starts[x + 1] += out
        starts[y + 1] += into and not (out and x == y)
    for node in range(1, len(starts)):
        starts[node] += starts[node - 1]


@kernel
def _fill(pairs: Array, weights: Array, out: bool, into: bool, free: Array, lists: Lists) -> None:
    for link in range(len(pairs)):
        prefetch(free, pairs[min(link + 32, len(pairs) - 1), 1])
        prefetch(lists.neighbours, free[pairs[min(link + 16, len(pairs) - 1), 1]])
        x, y = pairs[link, 0], pairs[link, 1]
        for side in range(0 if out else 1, 2 if into and not (out and x == y) else 1):
            node, other = (y, x) if side else (x, y)
            lists.neighbours[free[node]] = other
            if len(weights):
                lists.weights[free[node]] = weights[link]
            free[node] += 1


def spans_above(lists: Lists, floor: int) -> Array:
    """For each node, the start and the stop of the part of its list that lies above the floor."""
    spans = np.empty((len(lists.starts) - 1, 2), np.uint32)
    _skip(lists, floor, spans)
    return spans


@kernel
def _skip(lists: Lists, floor: int, spans: Array) -> None:
    starts, neighbours, _ = lists
    for node in range(len(spans)):
        first = starts[node]
        for at in range(first, starts[node + 1] if floor >= 0 else first):
            first += np.uint32(neighbours[at] <= floor)
        spans[node, 0], spans[node, 1] = first, starts[node + 1]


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
        prefetch(starts, pairs[min(pair + 16, len(pairs) - 1), 0])
        ahead = pairs[min(pair + 8, len(pairs) - 1), 0]
        for quarter in range(1, 4):
            prefetch(neighbours, starts[ahead] + (starts[ahead + 1] - starts[ahead]) // 4 * quarter)
        low, high = np.int64(starts[pairs[pair, 0]]), np.int64(starts[pairs[pair, 0] + 1])
        while low < high:
            middle = (low + high) // 2
            linked[pair] |= neighbours[middle] == pairs[pair, 1]
            low, high = (middle + 1, high) if neighbours[middle] < pairs[pair, 1] else (low, middle)
    return linked


@kernel
def are_simple(pairs: Array, directed: bool) -> bool:
    """Whether the pairs ascend, with no repeat and no self-loop, and their lower end first."""
    previous = np.int64(-1)
    for row in range(len(pairs)):
        x, y = np.int64(pairs[row, 0]), np.int64(pairs[row, 1])
        if x << 32 | y <= previous or x == y or (x > y and not directed):
            return False
        previous = x << 32 | y
    return True
