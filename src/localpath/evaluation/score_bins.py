"""The probe links' scores as bins, into which the negatives are counted.

L distinct scores make 2L + 1 slots. Odd slots are ties with one, and even slots lie between.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from localpath.errors import LocalpathError
from localpath.kernels.counting import Lookup, build_lookup, count_slots, tie_ranges
from localpath.scoring.polynomials import to_python_integers
from localpath.scoring.scores import OVERFLOW
from localpath.scoring.walks import EXACT_FLOATS
from localpath.support.arrays import Array

_ONE_ROW = np.ones(1, np.int64)
_MAX_BUCKETS = 2**16
_BUCKETS_AN_EDGE = 32


@dataclass(frozen=True, eq=False)
class ScoreBins:
    """Tie i holds `probe_counts[i]` links, and spans from edges[2i] to below edges[2i + 1]."""

    edges: Array
    probe_counts: Array
    #: With `by_link`: for each probe link, how many ties lie above its own.
    link_places: Array | None = None

    @classmethod
    def from_scores(
        cls, scores: Array, tolerance: float = 0, *, by_link: bool = False
    ) -> "ScoreBins":
        bins = cls._around_ties(scores, tolerance)
        if not by_link:
            return bins
        ties_below = bins.slots(scores) // 2
        return replace(bins, link_places=(len(bins.probe_counts) - 1 - ties_below).astype(np.int32))

    @classmethod
    def _around_ties(cls, scores: Array, tolerance: float) -> "ScoreBins":
        if scores.dtype == object:  # Python's integers.
            distinct, counts = np.unique(scores, return_counts=True)
            return cls(np.column_stack([distinct, distinct + 1]).ravel(), counts)
        ascending = np.sort(scores)
        if not (math.isfinite(ascending[0]) and math.isfinite(ascending[-1])):
            raise LocalpathError(OVERFLOW)
        return cls(*tie_ranges(ascending, float(tolerance)))

    def new_histogram(self) -> Array:
        """Two rows: the number of pairs in each slot, and their weight."""
        return np.zeros((2, len(self.edges) + 1), np.int64)

    def add(
        self,
        histogram: Array,
        scores: Array,
        counts: Array,
        weights: Array,
        row_weights: Array = _ONE_ROW,
    ) -> None:
        """Count scores, each standing for `counts` pairs. Those and `weights` may be OMITTED.

        In a matrix of scores, `weights` are those of the columns.
        Zeros may be mere padding, or go uncounted, so the caller finds their slot by subtraction.
        """
        if not self.needs_python_integers(scores):
            bits = np.ascontiguousarray(scores).view(np.int64).reshape(len(row_weights), -1)
            count_slots(bits, counts, row_weights, weights, self._lookup, histogram)
            return
        slots = self.slots(scores).ravel()
        np.add.at(histogram[0], slots, counts if len(counts) else 1)
        if len(weights):
            np.add.at(histogram[1], slots, np.outer(row_weights, weights).ravel())

    def slots(self, scores: Array) -> Array:
        if self.needs_python_integers(scores):
            return np.searchsorted(self._integer_edges, to_python_integers(scores), "right")
        return np.searchsorted(self.edges, scores, "right")

    @property
    def zero_slot(self) -> int:
        return int(self.edges.searchsorted(0, "right"))

    def needs_python_integers(self, scores: Array) -> bool:
        return bool(scores.dtype == object or self.edges.dtype == object)

    @cached_property
    def _integer_edges(self) -> Array:
        if self.edges.dtype == object:
            return self.edges
        return to_python_integers(np.ceil(np.clip(self.edges, -EXACT_FLOATS, EXACT_FLOATS)))

    @cached_property
    def _lookup(self) -> Lookup:
        n_buckets = min(_MAX_BUCKETS, _BUCKETS_AN_EDGE * len(self.edges))
        return build_lookup(self.edges.view(np.int64), n_buckets)
