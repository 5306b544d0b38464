"""The probe links' scores as bins, into which the absent pairs are counted.

L distinct scores make 2L + 1 slots. Odd slots are ties with one, and even slots lie between.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from localpath.arrays import Array
from localpath.errors import LocalpathError
from localpath.kernels.counting import Lookup, build_lookup, count_slots, tie_ranges
from localpath.scoring.polynomials import python_integers
from localpath.scoring.walks import EXACT_FLOATS

ONE_ROW = np.ones(1, np.int64)


@dataclass(frozen=True, eq=False)
class ScoreBins:
    """Tie i holds `probe[i]` links, and spans the scores from edges[2i] to below edges[2i + 1]."""

    edges: Array
    probe: Array

    @classmethod
    def of(cls, scores: Array, tolerance: float = 0) -> "ScoreBins":
        if scores.dtype == object:
            distinct, counts = np.unique(scores, return_counts=True)
            return cls(np.column_stack([distinct, distinct + 1]).ravel(), counts)
        ascending = np.sort(scores)
        if not (math.isfinite(ascending[0]) and math.isfinite(ascending[-1])):
            raise LocalpathError("some scores lie beyond 1e308, the largest float")
        return cls(*tie_ranges(ascending, float(tolerance)))

    def empty(self) -> Array:
        """A histogram: the number of pairs in each slot, and their weight."""
        return np.zeros((2, len(self.edges) + 1), np.int64)

    def add(
        self, histogram: Array, scores: Array, pairs: Array, weights: Array, down: Array = ONE_ROW
    ) -> None:
        """Count scores. `pairs` and `weights` may each be EACH.

        In a matrix of scores, `weights` are those of the columns, and `down` those of the rows.
        Zeros may be mere padding, or go uncounted, so the caller finds their slot by subtraction.
        """
        if scores.dtype == object or self.edges.dtype == object:
            slots = self.slots(scores).ravel()
            np.add.at(histogram[0], slots, pairs if len(pairs) else 1)
            np.add.at(histogram[1], slots, np.outer(down, weights).ravel() if len(weights) else 0)
        else:
            bits = np.ascontiguousarray(scores).view(np.int64).reshape(len(down), -1)
            count_slots(bits, pairs, down, weights, self._lookup, histogram)

    def slots(self, scores: Array) -> Array:
        if scores.dtype == object or self.edges.dtype == object:
            return np.searchsorted(self._integer_edges, python_integers(scores), "right")
        return np.searchsorted(self.edges, scores, "right")

    @property
    def zero_slot(self) -> int:
        return int(self.edges.searchsorted(0, "right"))

    @cached_property
    def _integer_edges(self) -> Array:
        if self.edges.dtype == object:
            return self.edges
        return python_integers(np.ceil(np.clip(self.edges, -EXACT_FLOATS, EXACT_FLOATS)))

    @cached_property
    def _lookup(self) -> Lookup:
        return build_lookup(self.edges.view(np.int64), min(2**16, 32 * len(self.edges)))
