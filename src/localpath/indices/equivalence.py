"""Indices of regular equivalence: two nodes are alike if their neighbours are alike."""

from localpath.errors import LocalpathError
from localpath.indices.global_walks import MARGIN, beta_unit, resolvent_shortcuts
from localpath.network.graph import Network
from localpath.scoring.index import Index, Parameter, Scope
from localpath.scoring.resolvent import (
    Solver,
    katz_inverse,
    resolvent,
    resolvent_cost,
)
from localpath.scoring.rows import matrix_scores
from localpath.scoring.scores import Scorer, Scores, transform
from localpath.scoring.simrank import ACCURACY, simrank_cost, simrank_matrix
from localpath.support.arrays import Array


def simrank(network: Network) -> Scorer:
    """S = C·PSPᵀ with 1 on the diagonal, where P = K⁻¹A and K is the diagonal of degrees.

    So a pair's score is C times the mean score of the pairs of its ends' neighbours.

    Reference: Jeh and Widom, Proceedings of KDD, 538 (2002).

    >>> from localpath import score
    >>> from localpath.indices import KITE
    >>> score(KITE, [(0, 3)], "simrank:0.8").round(3)
      source target  simrank:0.8
    0      0      3        0.576
    """

    def scores(decay: float | None) -> Scores:
        assert decay is not None
        return matrix_scores(simrank_matrix(network, decay), tolerance=ACCURACY)

    return scores


def global_leicht_holme_newman(network: Network, solve: Solver = resolvent) -> Scorer:
    """S = K⁻¹(I − φA/λ_max)⁻¹K⁻¹, which is Katz's score over the product of the two degrees.

    Reference: Leicht, Holme and Newman, Phys. Rev. E 73, 026120 (2006).

    >>> from localpath import score
    >>> from localpath.indices import KITE
    >>> score(KITE, [(0, 3)], "lhn2:0.9").round(3)
      source target  lhn2:0.9
    0      0      3     0.358
    """
    kx, ky = network.nonzero_strengths()

    def divide_by_degrees(entries: Array, x: Array, y: Array) -> Array:
        return entries / kx[x] / ky[y]

    def scores(phi: float | None) -> Scores:
        assert phi is not None
        inverse = katz_inverse(network, phi * beta_unit(network), solve)
        return transform(inverse, divide_by_degrees)

    return scores


def _check_decay(network: Network, decay: float) -> None:
    if not 0 < decay < 1 - MARGIN:
        raise LocalpathError(f"simrank:{decay:g}: the decay C must lie in (0, 1)")


def _check_phi(network: Network, phi: float) -> None:
    if not 0 < phi < 1 - MARGIN:
        raise LocalpathError(f"lhn2:{phi:g}: φ must lie in (0, 1), or the sum over walks diverges")


SIMRANK = Index(
    "simrank",
    "SimRank",
    simrank,
    simrank_cost,
    description="two nodes are alike if their neighbours are",
    parameter=Parameter("C", (0.8,), check=_check_decay),
    scope=Scope(directed=False, two_mode=False),
    is_fitted=True,
)
LHN2 = Index(
    "lhn2",
    "LHN2",
    global_leicht_holme_newman,
    resolvent_cost,
    description="Katz over the product of the degrees",
    parameter=Parameter("φ", (0.01, 0.1, 0.5, 0.9, 0.95, 0.99), check=_check_phi),
    scope=Scope(weights_in_a_term=2),
    shortcuts=resolvent_shortcuts(lambda network, phi: phi),
)
INDICES = [SIMRANK, LHN2]
