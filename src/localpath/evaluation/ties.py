"""How well the local indices tell unlinked pairs apart."""

from fractions import Fraction

import numpy as np

from localpath.arrays import Array
from localpath.indices.local_path import local_path
from localpath.network.graph import Network
from localpath.scoring.polynomials import coefficients, numerators


def _classes(network: Network, order: int) -> tuple[Array, Array]:
    """The walk counts of the unlinked pairs that have any, and how many pairs have each."""
    polynomial = local_path(order).polynomial
    assert polynomial is not None
    tallies = [tally for task in polynomial(network).tallies(network, None) for tally in task()]
    terms = [np.empty((order - 1, 0)), *(tally.terms for tally in tallies)]
    return np.hstack(terms), np.hstack([[], *(tally.pairs for tally in tallies)])


def tie_shares(network: Network) -> dict[str, float]:
    """The percentage of unlinked pairs with CN score 0, and of the others with score 1."""
    (common,), pairs = _classes(network, 2)
    return {
        "zero_share": float(100 * (1 - pairs.sum() / network.absent_count)),
        "one_share": float(100 * pairs[common == 1].sum() / max(pairs.sum(), 1)),
    }


def small_epsilon_rankings(network: Network) -> dict[str, int]:
    """P_max, and how many rankings of the unlinked pairs some ε in (0, 1/P_max) give."""
    terms = _classes(network, 3)[0]
    most = int(terms[1].max(initial=1))
    orders = set()
    for share in ("0.001", "0.1", "0.5", "0.9", "0.999"):
        factors = coefficients(Fraction(share) / most, 2)
        orders.add(np.unique(numerators(terms, factors), return_inverse=True)[1].tobytes())
    return {"p_max": most, "rankings": len(orders)}
