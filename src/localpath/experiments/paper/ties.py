"""How well the local indices tell absent pairs apart."""

from fractions import Fraction

import numpy as np

from localpath.network.graph import Network
from localpath.scoring.polynomials import coefficients, numerators
from localpath.scoring.series import series_polynomial
from localpath.support.arrays import Array

#: The values of ε that are tried, as shares of 1/P_max.
_SHARES = ("0.001", "0.1", "0.5", "0.9", "0.999")


def _count_by_walks(network: Network, order: int) -> tuple[Array, Array]:
    """The walk counts of the absent pairs that have any, and how many pairs have each."""
    terms = [np.empty((order - 1, 0))]
    counts = [np.empty(0)]
    for task in series_polynomial(order, network).histograms(network, None):
        for histogram in task():
            terms.append(histogram.terms)
            counts.append(histogram.counts)
    return np.hstack(terms), np.hstack(counts)


def tie_shares(network: Network) -> dict[str, float]:
    """The percentage of absent pairs with CN score 0, and of the others with score 1."""
    (cn,), counts = _count_by_walks(network, 2)
    return {
        "zero_share": float(100 * (1 - counts.sum() / network.absent_count)),
        "one_share": float(100 * counts[cn == 1].sum() / max(counts.sum(), 1)),
    }


def small_epsilon_rankings(network: Network) -> dict[str, int]:
    """P_max, the most walks of 3 steps, and how many rankings some ε in (0, 1/P_max) give."""
    terms, _ = _count_by_walks(network, 3)
    p_max = int(terms[1].max(initial=1))
    rankings = set()
    for share in _SHARES:
        scores = numerators(terms, coefficients(Fraction(share) / p_max, 2))
        _, ranks = np.unique(scores, return_inverse=True)
        rankings.add(ranks.tobytes())
    return {"p_max": p_max, "rankings": len(rankings)}
