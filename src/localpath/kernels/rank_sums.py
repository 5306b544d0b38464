"""Sums over the ranks that a tie spans, however many those are.

A tie of `size` pairs has `before` pairs above it, and `probe` of its pairs are probe links.
"""

import math

import numpy as np

from localpath.kernels.compiling import kernel, subroutine
from localpath.support.arrays import Array

#: The first ranks of a tie are summed one by one, and the smooth rest is integrated.
_SUMMED_RANKS = 512
_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(32)


@subroutine
def _term(rank: float, logarithmic: bool) -> float:
    return 1 / (math.log2(1 + rank) if logarithmic else rank)


@subroutine
def _rank_sum(before: float, size: float, logarithmic: bool) -> float:
    """Σ 1/r, or Σ 1/log₂(1 + r), for r = before + 1 … before + size, to about 1e-13.

    The tail is the Euler–Maclaurin midpoint formula, integrated over log r.
    """
    # From a high rank on, the terms are smooth enough at once.
    head = size if size < 40 else min(size, max(0, _SUMMED_RANKS - before))
    total = 0.0
    for offset in range(int(head)):
        total += _term(before + offset + 1, logarithmic)
    if size > head:
        start = before + head
        stop = before + size
        width = math.log1p((stop - start) / (start + 0.5))
        for point, weight in zip(_POINTS, _WEIGHTS):
            rank = (start + 0.5) * math.exp(width * (point + 1) / 2)
            total += width * _term(rank, logarithmic) * rank * weight / 2
        for end, sign in ((stop, -1), (start, 1)):
            total += sign * (_term(end + 1, logarithmic) - _term(end, logarithmic)) / 24
    return total


@kernel
def expected_precisions(before: Array, size: Array, probe: Array) -> Array:
    """For each tie, the sum of the precisions at its probe links, over a random order."""
    sums = np.empty(len(size))
    links_above = 0
    for tie in range(len(size)):
        # Given a probe link at some rank, each earlier place in the tie is one with this chance.
        chance = (probe[tie] - 1) / max(size[tie] - 1, 1)
        reciprocals = _rank_sum(before[tie], size[tie], False)
        within = chance * (size[tie] - (before[tie] + 1) * reciprocals)
        sums[tie] = probe[tie] / size[tie] * ((links_above + 1) * reciprocals + within)
        links_above += probe[tie]
    return sums


@kernel
def expected_gains(before: Array, size: Array, probe: Array) -> Array:
    """For each tie, the sum of 1/log₂(1 + rank) over its probe links, over a random order."""
    sums = np.empty(len(size))
    for tie in range(len(size)):
        sums[tie] = probe[tie] / size[tie] * _rank_sum(before[tie], size[tie], True)
    return sums
