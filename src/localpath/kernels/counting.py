"""Counting scores into the slots between sorted edges."""

from typing import NamedTuple

import numpy as np

from localpath.arrays import Array
from localpath.kernels.compiling import kernel, subroutine

#: So many scores go through each step together. Their scratch arrays fit the fastest cache.
_CHUNK = 256
_MAGNITUDE = 0x7FFFFFFFFFFFFFFF


class Lookup(NamedTuple):
    """The edges as sortable integers, and the first slot of each bucket of scores.

    A bucket holds the scores of one sign and the same leading bits. Bucket `zero` holds those that
    are nearer to zero than `origin`, so that no room goes to the many powers of two in between.
    """

    keys: Array
    firsts: Array
    origin: int
    shift: int
    zero: int


@subroutine
def _ordered(bits: int) -> int:
    """Turn the bits of a float into an integer that sorts as the float does. −0 is 0."""
    return -(bits & _MAGNITUDE) if bits < 0 else bits


@subroutine
def _steps_from_zero(bits: int, origin: int, shift: int) -> int:
    """How many buckets lie between a float and zero, on either side."""
    return max(((bits & _MAGNITUDE) >> shift) - origin, 0)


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
    keys, least = np.empty(len(edges), np.int64), _MAGNITUDE
    for i in range(len(edges)):
        keys[i] = _ordered(edges[i])
        if abs(keys[i]) > 1:  # 0 and 1 are the edges of a tie at zero.
            least = min(least, abs(keys[i]))
    negative, positive, shift = max(-keys[0], least), max(keys[-1], least), 2
    while (negative >> shift) + (positive >> shift) - 2 * (least >> shift) >= buckets:
        shift += 1
    origin = max((least >> shift) - 2, 0)  # So 0 and −0 share a bucket.
    zero = (negative >> shift) - origin + 1
    firsts, done = np.empty(zero + (positive >> shift) - origin + 3, np.uint32), 0
    for slot in range(len(keys) + 1):
        stop = len(firsts)
        if slot < len(keys):
            steps = _steps_from_zero(edges[slot], origin, shift)
            stop = (zero - steps if edges[slot] < 0 else zero + steps) + 1
        for bucket in range(np.uint64(done), np.uint64(stop)):
            firsts[bucket] = slot
        done = stop
    return Lookup(keys, firsts, origin, shift, zero)


@kernel
def count_slots(
    scores: Array, pairs: Array, down: Array, across: Array, lookup: Lookup, histogram: Array
) -> None:
    """Count all but the scores from zero up to the first edge, which share the slot of zero.

    The scores are the bits of a matrix, whose weights are `down[row] * across[column]`.
    Most buckets hold no edge, so most scores find their slot with no search. The others are
    bisected side by side, a step at a time, which leaves no branch to mispredict.
    """
    keys, firsts, origin, shift, zero = lookup
    last, one, least = len(firsts) - 2, np.uint64(1), np.uint64(max(keys[0], 1))
    room = 2 * _CHUNK
    kept, numbers = np.empty(room, np.int64), np.empty(room, np.int64)
    low, high = np.empty(room, np.uint32), np.empty(room, np.uint32)
    weights, unsettled = np.empty(room, np.int64), np.empty(room, np.uint32)
    for i in range(room):
        numbers[i] = 1
    row = start = 0
    while row < len(scores):
        count = waiting = np.uint64(0)
        while row < len(scores) and count < _CHUNK:
            stop = min(start + _CHUNK, scores.shape[1])
            of_row = down[row] if len(across) else 0
            for column in range(np.uint64(start), np.uint64(stop)):
                kept[count] = bits = scores[np.uint64(row), column]
                if len(pairs):
                    numbers[count] = pairs[column]
                if len(across):
                    weights[count] = of_row * across[column]
                count += np.uint64(np.uint64(bits) >= least)
            row, start = (row + 1, 0) if stop == scores.shape[1] else (row, stop)
        for i in range(count):
            steps = _steps_from_zero(kept[i], origin, shift)
            low[i] = max(zero - steps, 0) if kept[i] < 0 else min(zero + steps, last)
        for i in range(count):
            first, after = firsts[low[i]], firsts[low[i] + one]
            low[i], high[i], unsettled[waiting] = first, after, i
            waiting += np.uint64(first < after)
        while waiting:
            round_, waiting = waiting, np.uint64(0)
            for i in range(round_):
                own = unsettled[i]
                first, after = np.uint64(low[own]), np.uint64(high[own])
                middle = (first + after) >> one
                below = np.uint64(keys[middle] <= _ordered(kept[own]))
                low[own] = first + below * (middle + one - first)
                high[own] = middle + below * (after - middle)
            for i in range(round_):
                own = unsettled[waiting] = unsettled[i]
                waiting += np.uint64(low[own] < high[own])
        if len(across):
            for i in range(count):
                slot = low[i]
                histogram[0, slot] += numbers[i]
                histogram[1, slot] += weights[i]
        else:
            for i in range(count):
                histogram[0, low[i]] += numbers[i]
