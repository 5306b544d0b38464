"""Sums over the ranks that a tie spans, however many those are."""

import math

import numpy as np

from localpath.arrays import Array
from localpath.kernels.compiling import kernel, subroutine

#: The first ranks of a tie are summed one by one, and the smooth rest is integrated.
_SUMMED_RANKS = 512
_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(32)


@subroutine
def _term(rank: float, logarithmic: bool) -> float:
    return 1 / (math.log2(1 + rank) if logarithmic else rank)


@kernel
def rank_sums(before: Array, size: Array, logarithmic: bool) -> Array:
    """Σ 1/r, or Σ 1/log₂(1 + r), for r = before + 1 … before + size, to about 1e-13.

    The tail is the Euler–Maclaurin midpoint formula, integrated over log r.
    """
    sums = np.zeros(len(size))
    for tie in range(len(size)):
        # From a high rank on, the terms are smooth enough at once.
        head = size[tie] if size[tie] < 40 else min(size[tie], max(0, _SUMMED_RANKS - before[tie]))
        for place in range(int(head)):
            sums[tie] += _term(before[tie] + place + 1, logarithmic)
        if size[tie] > head:
            start, stop = before[tie] + head, before[tie] + size[tie]
            width = math.log1p((stop - start) / (start + 0.5))
            for point, weight in zip(_POINTS, _WEIGHTS):
                at = (start + 0.5) * math.exp(width * (point + 1) / 2)
                sums[tie] += width * _term(at, logarithmic) * at * weight / 2
            for end, sign in ((stop, -1), (start, 1)):
                sums[tie] += sign * (_term(end + 1, logarithmic) - _term(end, logarithmic)) / 24
    return sums
