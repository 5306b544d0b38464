"""Counting scores into the slots between sorted edges."""

from typing import NamedTuple

import numpy as np

from localpath.kernels.compiling import kernel, subroutine
from localpath.support.arrays import Array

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
def _sort_key(bits: int) -> int:
    """Turn the bits of a float into an integer that sorts as the float does. −0 is 0."""
    return -(bits & _MAGNITUDE) if bits < 0 else bits


@subroutine
def _steps_from_zero(bits: int, origin: int, shift: int) -> int:
    """How many buckets lie between a float and zero, on either side."""
    return max(((bits & _MAGNITUDE) >> shift) - origin, 0)


@kernel
def tie_ranges(ascending: Array, tolerance: float) -> tuple[Array, Array]:
    """Merge the scores that lie within the tolerance. Return each run's two edges, and its size."""
    edges = np.empty(2 * len(ascending))
    sizes = np.zeros(len(ascending), np.int64)
    count = 0
    for score in ascending:
        slack = abs(score) * tolerance
        if count == 0 or score - slack >= edges[2 * count - 1]:
            edges[2 * count] = score - slack
            count += 1
        edges[2 * count - 1] = np.nextafter(score + slack, np.inf)
        sizes[count - 1] += 1
    return edges[: 2 * count], sizes[:count]


@kernel
def build_lookup(edges: Array, buckets: int) -> Lookup:
    """Cut the edges' range into buckets by leading bits, and find each bucket's first slot."""
    keys = np.empty(len(edges), np.int64)
    least = _MAGNITUDE
    for i in range(len(edges)):
        keys[i] = _sort_key(edges[i])
        if abs(keys[i]) > 1:  # 0 and 1 are the edges of a tie at zero.
            least = min(least, abs(keys[i]))
    negative = max(-keys[0], least)
    positive = max(keys[-1], least)
    shift = 2
    while (negative >> shift) + (positive >> shift) - 2 * (least >> shift) >= buckets:
        shift += 1
    origin = max((least >> shift) - 2, 0)  # So 0 and −0 share a bucket.
    zero = (negative >> shift) - origin + 1
    firsts = np.empty(zero + (positive >> shift) - origin + 3, np.uint32)
    done = 0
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
    scores: Array,
    pairs: Array,
    row_weights: Array,
    column_weights: Array,
    lookup: Lookup,
    histogram: Array,
) -> None:
    """Count all but the scores from zero up to the first edge, which share the slot of zero.

    The scores are the bits of a matrix, whose weights are a row's times a column's.
    Most buckets hold no edge, so most scores find their slot with no search. The others are
    bisected side by side, a step at a time, which leaves no branch to mispredict.
    """
    keys, firsts, origin, shift, zero = lookup
    last = len(firsts) - 2
    one = np.uint64(1)
    least = np.uint64(max(keys[0], 1))
    capacity = 2 * _CHUNK
    kept = np.empty(capacity, np.int64)
    multiplicities = np.empty(capacity, np.int64)
    low = np.empty(capacity, np.uint32)
    high = np.empty(capacity, np.uint32)
    weights = np.empty(capacity, np.int64)
    unsettled = np.empty(capacity, np.uint32)
    for i in range(capacity):
        multiplicities[i] = 1
    row = start = 0
    while row < len(scores):
        count = n_unsettled = np.uint64(0)

        # Gather a chunk of the scores that need a slot.
        while row < len(scores) and count < _CHUNK:
            stop = min(start + _CHUNK, scores.shape[1])
            of_row = row_weights[row] if len(column_weights) else 0
            for column in range(np.uint64(start), np.uint64(stop)):
                kept[count] = bits = scores[np.uint64(row), column]
                if len(pairs):
                    multiplicities[count] = pairs[column]
                if len(column_weights):
                    weights[count] = of_row * column_weights[column]
                count += np.uint64(np.uint64(bits) >= least)
            if stop == scores.shape[1]:
                row += 1
                start = 0
            else:
                start = stop

        # Find each score's bucket, and then the range of slots that the bucket spans.
        for i in range(count):
            steps = _steps_from_zero(kept[i], origin, shift)
            low[i] = max(zero - steps, 0) if kept[i] < 0 else min(zero + steps, last)
        for i in range(count):
            first = firsts[low[i]]
            after = firsts[low[i] + one]
            low[i] = first
            high[i] = after
            unsettled[n_unsettled] = i
            n_unsettled += np.uint64(first < after)

        # Halve every range that still spans several slots.
        while n_unsettled:
            n_searched = n_unsettled
            n_unsettled = np.uint64(0)
            for i in range(n_searched):
                score = unsettled[i]
                first = np.uint64(low[score])
                after = np.uint64(high[score])
                middle = (first + after) >> one
                below = np.uint64(keys[middle] <= _sort_key(kept[score]))
                low[score] = first + below * (middle + one - first)
                high[score] = middle + below * (after - middle)
            for i in range(n_searched):
                score = unsettled[n_unsettled] = unsettled[i]
                n_unsettled += np.uint64(low[score] < high[score])

        if len(column_weights):
            for i in range(count):
                slot = low[i]
                histogram[0, slot] += multiplicities[i]
                histogram[1, slot] += weights[i]
        else:
            for i in range(count):
                histogram[0, low[i]] += multiplicities[i]
