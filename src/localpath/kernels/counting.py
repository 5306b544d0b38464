"""Counting scores into the slots between sorted edges."""

from typing import NamedTuple

import numpy as np

from localpath.arrays import Array
from localpath.kernels.compiling import kernel

_CHUNK = 1024


class Lookup(NamedTuple):
    """The edges as sortable integers, and the first slot of each bucket of their leading bits."""

    keys: Array
    firsts: Array
    origin: int
    shift: int


@kernel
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
    scores: Array, pairs: Array, weights: Array, lookup: Lookup, histogram: Array
) -> None:
    """Most buckets hold no edge, so most scores find their slot with no search.

    The others are bisected side by side, a step at a time, which leaves no branch to mispredict.
    """
    keys, firsts, origin, shift = lookup
    last, one = len(firsts) - 2, np.uint64(1)
    low, high = np.empty(_CHUNK, np.uint32), np.empty(_CHUNK, np.uint32)
    unsettled = np.empty(_CHUNK + 1, np.uint32)
    for start in range(0, len(scores), _CHUNK):
        chunk, waiting = scores[start : start + _CHUNK], np.uint64(0)
        for i in range(len(chunk)):
            low[i] = min(max((_ordered(chunk[i]) >> shift) - origin, 0), last)
        for i in range(len(chunk)):
            first, stop = firsts[low[i]], firsts[low[i] + one]
            low[i], high[i], unsettled[waiting] = first, stop, i
            waiting += np.uint64(first < stop)
        while waiting:
            round_, waiting = unsettled[:waiting], np.uint64(0)
            for at in round_:
                middle = (np.uint64(low[at]) + high[at]) >> one
                below = np.uint64(keys[middle] <= _ordered(chunk[at]))
                low[at] += below * (middle + one - low[at])
                high[at] = middle + below * (high[at] - middle)
            for at in round_:
                unsettled[waiting] = at
                waiting += np.uint64(low[at] < high[at])
        if len(weights):
            for i in range(len(chunk)):
                histogram[0, low[i]] += pairs[start + i] if len(pairs) else 1
                histogram[1, low[i]] += weights[start + i]
        else:
            for i in range(len(chunk)):
                histogram[0, low[i]] += pairs[start + i] if len(pairs) else 1
