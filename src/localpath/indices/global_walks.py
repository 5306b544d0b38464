"""Indices that sum walks of every length: Katz, and the random walk with restart."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from localpath.errors import LocalpathError
from localpath.network.graph import Network
from localpath.network.spectrum import largest_eigenvalue
from localpath.scoring.index import Index, Parameter, Scope, Shortcuts
from localpath.scoring.iteration import choose_solver
from localpath.scoring.resolvent import (
    Solver,
    has_small_core,
    katz_inverse,
    resolvent,
    resolvent_cost,
)
from localpath.scoring.scores import Scorer, Scores
from localpath.support.arrays import Array

#: Nearer than this to divergence, the matrix is singular as far as floats can tell.
MARGIN = 1e-10


def katz(network: Network, solve: Solver = resolvent) -> Scorer:
    """S = βA + β²A² + … = (I − βA)⁻¹ − I.

    Reference: Katz, Psychometrika 18, 39 (1953). It is Eq. (2) of Lü, Jin and Zhou (2009).

    >>> from localpath import score
    >>> from localpath.indices import KITE
    >>> score(KITE, [(0, 3)], "katz:0.1")
      source target  katz:0.1
    0      0      3  0.023392
    """

    def scores(beta: float | None) -> Scores:
        assert beta is not None
        inverse = katz_inverse(network, beta, solve)

        def of_pairs(pairs: Array) -> Array:
            return inverse.of_pairs(pairs) - (pairs[:, 0] == pairs[:, 1])

        return replace(inverse, of_pairs=of_pairs)

    return scores


def random_walk_with_restart(network: Network, solve: Solver = resolvent) -> Scorer:
    """s = q_xy + q_yx, where q_xy is the share of its time that a walker from x spends at y.

    The walker goes on with probability c, and otherwise returns to x. With K the diagonal of
    degrees, q_xy = (1 − c) k_y (K − cA)⁻¹_xy.

    Reference: Tong, Faloutsos and Pan, Proceedings of ICDM, 613 (2006).

    >>> from localpath import score
    >>> from localpath.indices import KITE
    >>> score(KITE, [(0, 3)], "rwr:0.5")
      source target   rwr:0.5
    0      0      3  0.106897
    """
    degrees, _ = network.nonzero_strengths()

    def scores(onward: float | None) -> Scores:
        assert onward is not None
        return solve(network, degrees, onward, scale=(1 - onward) * degrees)

    return scores


def beta_unit(network: Network) -> float:
    """1/λ_max. Without a cycle λ_max is 0, and any β will do."""
    return 1 / (largest_eigenvalue(network) or network.adjacency().data.mean())


def resolvent_shortcuts(rate_of: Callable[[Network, float], float]) -> Shortcuts:
    """`rate_of` says by how much the sum over walks shrinks with each step, at a parameter."""
    return Shortcuts(
        parallel_parameters=has_small_core, for_few_sources=partial(choose_solver, rate_of)
    )


def _check_beta(network: Network, beta: float) -> None:
    eigenvalue = largest_eigenvalue(network)
    limit = 1 / eigenvalue if eigenvalue else np.inf
    if not 0 < beta < limit * (1 - MARGIN):
        raise LocalpathError(
            f"katz:{beta:g}: β must be above 0 and below 1/λ_max = {limit:.6g} of this network, "
            "or the sum over walks diverges"
        )


def _check_onward(network: Network, onward: float) -> None:
    if not 0 < onward < 1 - MARGIN:
        raise LocalpathError(f"rwr:{onward:g}: c, the chance of walking on, must lie in (0, 1)")


BETA = Parameter(
    "β", (0.001, 0.003, 0.01, 0.03, 0.1, 0.2, 0.3, 0.5, 0.7, 0.9), beta_unit, _check_beta
)
KATZ = Index(
    "katz",
    "Katz",
    katz,
    resolvent_cost,
    description="walks of every length, damped by β at each step",
    parameter=BETA,
    shortcuts=resolvent_shortcuts(lambda network, beta: beta * largest_eigenvalue(network)),
)
RWR = Index(
    "rwr",
    "RWR",
    random_walk_with_restart,
    resolvent_cost,
    description="random walk with restart",
    parameter=Parameter("c", (0.1, 0.3, 0.5, 0.7, 0.85, 0.95), check=_check_onward),
    scope=Scope(directed=False),
    shortcuts=resolvent_shortcuts(lambda network, onward: onward),
)
INDICES = [KATZ, RWR]
