"""Counting scores into the slots between sorted edges."""

from typing import NamedTuple

import numpy as np

from localpath.arrays import Array
from localpath.kernels.compiling import kernel, subroutine

_CHUNK = 1024


class Lookup(NamedTuple):
    """The edges as sortable integers, and the first slot of each bucket of their leading bits."""

    keys: Array
    firsts: Array
    origin: int
    shift: int


@subroutine
def _ordered(bits: int) -> int:
    """Turn the bits of a float into an integer that sorts as the float does. −0 is 0."""
    return -(bits & 0x7FFFFFFFFFFFFFFF) if bits < 0 else bits


@kernel
def tie_ranges(ascending: Array, tolerance: float) -> tuple[Array, Array]:
    """Merge the scores that lie within the tolerance. Return each run's two edges, and its size."""
    edges, sizes, count = np.empty(2 * len(ascending)), np.zeros(len(ascending), np.int64), 0
    for score in ascending:
        slack = abs(score) * tolerance
        if count == 0 or score - slack >= edges[2 * count - 1]:
            edges[2 * count] = score - slack
            count += 1
        edges[2 * count - 1] = np.nextafter(score + slack, np.inf)
        sizes[count - 1] += 1
    return edges[: 2 * count], sizes[:count]


@kernel
def lookup_table(edges: Array, buckets: int) -> Lookup:
    """Cut the edges' range into buckets by leading bits, and find each bucket's first slot."""
    keys = np.empty(len(edges), np.int64)
    for i in range(len(edges)):
        keys[i] = _ordered(edges[i])
    # A tie at zero is far from the rest in bits, and is left to the first bucket.
    lowest = keys[2] if keys[0] == 0 and len(keys) > 2 else keys[0]
    shift = 2
    while (keys[-1] >> shift) - (lowest >> shift) >= buckets:
        shift += 1
    origin = (lowest >> shift) - 1
    firsts = np.zeros((keys[-1] >> shift) - origin + 3, np.uint32)
    for key in keys:
        firsts[max(0, (key >> shift) - origin) + 1] += 1
    for bucket in range(1, len(firsts)):
        firsts[bucket] += firsts[bucket - 1]
    return Lookup(keys, firsts, origin, shift)


@kernel
def count_slots(
    scores: Array, pairs: Array, down: Array, across: Array, lookup: Lookup, histogram: Array
) -> None:
    """Count all but the scores from zero up to the first edge, which share the slot of zero.

    The scores are those of a matrix, row by row, whose weights are `down[row] * across[column]`.
    Most buckets hold no edge, so most scores find their slot with no search. The others are
    bisected side by side, a step at a time, which leaves no branch to mispredict.
    """
    keys, firsts, origin, shift = lookup
    last, one, least = len(firsts) - 2, np.uint64(1), np.uint64(max(keys[0], 1))
    kept, numbers = np.empty(_CHUNK, np.int64), np.empty(_CHUNK, np.int64)
    low, high = np.empty(_CHUNK, np.uint32), np.empty(_CHUNK, np.uint32)
    weights, unsettled = np.empty(_CHUNK, np.int64), np.empty(_CHUNK, np.uint32)
    row = column = np.uint64(0)
    for start in range(0, len(scores), _CHUNK):
        count = waiting = np.uint64(0)
        for at in range(np.uint64(start), np.uint64(min(start + _CHUNK, len(scores)))):
            kept[count] = scores[at]
            if len(pairs):
                numbers[count] = pairs[at]
            if len(across):
                weights[count] = down[row] * across[column]
                column += one
                if column == np.uint64(len(across)):
                    row, column = row + one, np.uint64(0)
            count += np.uint64(np.uint64(scores[at]) >= least)
        for i in range(count):
            kept[i] = _ordered(kept[i])
            low[i] = min(max((kept[i] >> shift) - origin, 0), last)
        for i in range(count):
            first, stop = firsts[low[i]], firsts[low[i] + one]
            low[i], high[i], unsettled[waiting] = first, stop, i
            waiting += np.uint64(first < stop)
        while waiting:
            round_, waiting = waiting, np.uint64(0)
            for i in range(round_):
                own = unsettled[i]
                middle = (np.uint64(low[own]) + high[own]) >> one
                below = np.uint64(keys[middle] <= kept[own])
                low[own] += below * (middle + one - low[own])
                high[own] = middle + below * (high[own] - middle)
            for i in range(round_):
                own = unsettled[waiting] = unsettled[i]
                waiting += np.uint64(low[own] < high[own])
        for i in range(count):
            histogram[0, low[i]] += numbers[i] if len(pairs) else 1
            if len(across):
                histogram[1, low[i]] += weights[i]
