"""Indices that sum walks of every length: Katz, and the random walk with restart."""

from collections.abc import Callable
from functools import partial

import numpy as np

from localpath.errors import LocalpathError
from localpath.network.graph import Network
from localpath.network.spectrum import largest_eigenvalue
from localpath.scoring.index import Index, Parameter, Scores
from localpath.scoring.resolvent import has_small_core, resolvent, resolvent_cost

#: Nearer than this to divergence, the matrix is singular as far as floats can tell.
_MARGIN = 1e-10


def katz(network: Network, beta: float) -> Scores:
    """S = βA + β²A² + … = (I − βA)⁻¹ − I: Eq. (2) of Lü, Jin and Zhou (2009), after Katz (1953).

    >>> from localpath.network.graph import network_from_pairs
    >>> path = network_from_pairs(3, np.array([[0, 1], [1, 2]]))
    >>> katz(path, 0.5).of_pairs(np.array([[0, 2]])).round(12).tolist()
    [0.5]
    """
    return resolvent(network, np.ones(network.size), beta)


def rwr(network: Network, onward: float) -> Scores:
    """s = q_xy + q_yx, where q_xy is the share of its time that a walker from x spends at y.

    The walker goes on with probability c, and otherwise returns to x. With K the diagonal of
    degrees, q_xy = (1 − c) k_y (K − cA)⁻¹_xy (Tong, Faloutsos and Pan 2006).
    """
    degrees = np.where(network.strengths[0], network.strengths[0], 1)
    return resolvent(network, degrees, onward, scale=(1 - onward) * degrees)


def _check_beta(network: Network, beta: float) -> None:
    limit = 1 / largest_eigenvalue(network) if largest_eigenvalue(network) else np.inf
    if not 0 < beta < limit * (1 - _MARGIN):
        raise LocalpathError(
            f"katz:{beta:g}: β must be above 0 and below 1/λ_max = {limit:.6g} of this network, "
            "or the sum over walks diverges"
        )


def _check_onward(network: Network, onward: float) -> None:
    if not 0 < onward < 1 - _MARGIN:
        raise LocalpathError(f"rwr:{onward:g}: c, the chance of walking on, must lie in (0, 1)")


def _index(label: str, scores: Callable[..., Scores], parameter: Parameter, *not_for: str) -> Index:
    return Index(
        label.lower(),
        label,
        lambda network: partial(scores, network),
        resolvent_cost,
        parameter,
        side_by_side=has_small_core,
        not_for=not_for,
    )


BETA = Parameter(
    "β",
    (0.001, 0.003, 0.01, 0.03, 0.1, 0.2, 0.3, 0.5, 0.7, 0.9),
    # Without a cycle λ_max is 0, and any β will do.
    unit=lambda network: 1 / (largest_eigenvalue(network) or network.adjacency().data.mean()),
    check=_check_beta,
)
ONWARD = Parameter("c", (0.1, 0.3, 0.5, 0.7, 0.85, 0.95), check=_check_onward)
KATZ, RWR = INDICES = [_index("Katz", katz, BETA), _index("RWR", rwr, ONWARD, "directed")]
