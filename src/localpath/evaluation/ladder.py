"""The probe links' scores as a ladder, past which the absent pairs are streamed.

A ladder with L rungs has 2L + 1 slots. Odd slots are ties with a rung, and even slots lie between.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from localpath.indices.polynomials import python_integers
from localpath.indices.walks import EXACT_FLOATS
from localpath.network.graph import Array
from localpath.runtime import kernel

NONE = np.empty(0, np.int64)
_CHUNK = 1024


@dataclass(frozen=True, eq=False)
class Ladder:
    """Rung i holds `probe[i]` links, and spans the scores from edges[2i] to below edges[2i + 1]."""

    edges: Array
    probe: Array

    @classmethod
    def of(cls, scores: Array, tolerance: float = 0) -> "Ladder":
        distinct, counts = np.unique(scores, return_counts=True)
        if distinct.dtype == object:
            return cls(np.column_stack([distinct, distinct + 1]).ravel(), counts)
        slack = np.abs(distinct) * tolerance
        low, high = distinct - slack, np.nextafter(distinct + slack, np.inf)
        firsts = np.flatnonzero(np.append(True, low[1:] >= high[:-1]))
        edges = np.column_stack([low[firsts], np.maximum.reduceat(high, firsts)]).ravel()
        return cls(edges, np.add.reduceat(counts, firsts))

    def empty(self) -> Array:
        """A histogram: the number of pairs in each slot, and their weight."""
        return np.zeros((2, len(self.edges) + 1), np.int64)

    def add(self, histogram: Array, scores: Array, pairs: Array, weights: Array) -> None:
        """Count scores. `pairs` and `weights` may each be NONE.

        Zeros may be mere padding, so the caller must work out their slot by subtraction.
        """
        if scores.dtype == object or self.edges.dtype == object:
            slots = np.searchsorted(self._integer_edges, python_integers(scores), "right")
            np.add.at(histogram[0], slots, pairs)
            np.add.at(histogram[1], slots, weights)
        else:
            _count(scores.ravel().view(np.int64), pairs, weights, *self._lookup, histogram)

    @property
    def zero_slot(self) -> int:
        return int(np.searchsorted(self.edges, 0, "right"))

    @cached_property
    def _integer_edges(self) -> Array:
        if self.edges.dtype == object:
            return self.edges
        return python_integers(np.ceil(np.clip(self.edges, -EXACT_FLOATS, EXACT_FLOATS)))

    @cached_property
    def _lookup(self) -> tuple[Array, Array, int, int]:
        return _lookup_table(self.edges.view(np.int64), min(2**16, 128 * len(self.edges)))


@kernel
def _ordered(bits: int) -> int:
    """Turn the bits of a float into an integer that sorts as the float does. −0 is 0."""
    return -(bits & 0x7FFFFFFFFFFFFFFF) if bits < 0 else bits


@kernel
def _lookup_table(edges: Array, buckets: int) -> tuple[Array, Array, int, int]:
    """Cut the edges' range into buckets by leading bits, and find each bucket's first slot."""
    keys = np.empty(len(edges), np.int64)
    for i in range(len(edges)):
        keys[i] = _ordered(edges[i])
    # A rung at zero is far from the rest in bits, and is left to the first bucket.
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
    return keys, firsts, origin, shift


@kernel
def _count(
    scores: Array, pairs: Array, weights: Array,
    keys: Array, firsts: Array, origin: int, shift: int, histogram: Array,
) -> None:  # fmt: skip
    """Most buckets hold no edge, so most scores find their slot with no search.

    The others are bisected side by side, a step at a time, which leaves no branch to mispredict.
    """
    last, one = len(firsts) - 2, np.uint64(1)
    low, high = np.empty(_CHUNK, np.uint32), np.empty(_CHUNK, np.uint32)
    unsettled = np.empty(_CHUNK + 1, np.uint32)
    for start in range(0, len(scores), _CHUNK):
        chunk, waiting = scores[start : start + _CHUNK], np.uint64(0)
        for i in range(len(chunk)):
            low[i] = min(max((_ordered(chunk[i]) >> shift) - origin, 0), last)
        for i in range(len(chunk)):
            low[i], high[i] = firsts[low[i]], firsts[low[i] + one]
        for i in range(len(chunk)):
            unsettled[waiting] = i
            waiting += np.uint64(low[i] < high[i])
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
        for i in range(len(chunk)):
            histogram[0, low[i]] += pairs[start + i] if len(pairs) else 1
        for i in range(len(chunk) if len(weights) else 0):
            histogram[1, low[i]] += weights[start + i]
