"""The structural perturbation method, SPM."""

import numpy as np

from localpath.network.graph import Network
from localpath.options.budget import FLOPS_PER_OPERATION, Budget, Cost, Grid
from localpath.scoring.index import Context, Index, Scope
from localpath.scoring.rows import matrix_scores
from localpath.scoring.scores import Scorer
from localpath.support.arrays import Array
from localpath.support.runtime import parallel_map
from localpath.support.seeds import make_rng

DRAWS = 10
#: Each draw holds several dense matrices, so only this many run at once.
_DRAWS_AT_ONCE = 2
#: Relative to the largest weight, numbers nearer than this differ by rounding alone.
_ROUNDING = 2.0**-32


def reconstruct(network: Network, removed: Array) -> Array:
    """S = Σ (λ + xᵀΔA x) xxᵀ over the eigenpairs of A − ΔA, where ΔA holds the removed links.

    Within a repeated eigenvalue, the basis makes ΔA diagonal. So the sum is A − ΔA plus P ΔA P for
    the projection P on each eigenspace.

    Reference: Lü, Pan, Zhou, Zhang and Stanley, PNAS 112, 2325 (2015).

    >>> from localpath.network.graph import network_from_pairs
    >>> triangle = network_from_pairs(3, np.array([[0, 1], [0, 2], [1, 2]]))
    >>> reconstruct(triangle, np.array([1]))[0].round(6).tolist()
    [-0.25, 1.0, 0.75]
    """
    remainder = network.adjacency().toarray()
    x, y = network.links[removed].T
    weights = remainder[x, y]
    remainder[x, y] = remainder[y, x] = 0
    eigenvalues, vectors = np.linalg.eigh(remainder)

    # ΔA is sparse, so xᵀΔA x needs each eigenvector only at the ends of the removed links.
    at_x = vectors[x] * weights[:, None]
    at_y = vectors[y]
    shifted = vectors * 2 * (at_x * at_y).sum(axis=0)
    is_gap = np.diff(eigenvalues) > _ROUNDING * np.abs(eigenvalues).max()
    for eigenspace in np.split(np.arange(network.size), np.flatnonzero(is_gap) + 1):
        if len(eigenspace) > 1:
            half = at_x[:, eigenspace].T @ at_y[:, eigenspace]
            shifted[:, eigenspace] = vectors[:, eigenspace] @ (half + half.T)
    return np.asarray(remainder + shifted @ vectors.T)


def perturbation_scores(network: Network, seed: int) -> Array:
    """The mean over the draws, each of which removes a tenth of the links."""
    n_links = len(network.links)

    def draw(number: int) -> Array:
        rng = make_rng(seed, "", number, "perturbation")
        removed = rng.choice(n_links, max(1, round(n_links / 10)), replace=False)
        return reconstruct(network, removed)

    scores = np.zeros((network.size, network.size))
    for first in range(0, DRAWS, _DRAWS_AT_ONCE):
        for matrix in parallel_map(draw, range(first, min(first + _DRAWS_AT_ONCE, DRAWS))):
            scores += matrix / DRAWS
    # Rounding lets the scores that are equal on paper tie, zeros included.
    step = _ROUNDING
    if network.weights is not None:
        step *= network.weights.max()
    return np.round(scores / step) * step


def spm(context: Context) -> Index:
    def scorer(network: Network) -> Scorer:
        scores = matrix_scores(perturbation_scores(network, context.seed))
        return lambda parameter: scores

    return Index(
        "spm",
        "SPM",
        scorer,
        _cost,
        description="the structural perturbation method",
        scope=Scope(directed=False, weights_in_a_term=1),
        is_fitted=True,
    )


def _cost(network: Network, grid: Grid, budget: Budget, n_pairs: int | None) -> Cost:
    return Cost(DRAWS * 12 * network.size**3 / FLOPS_PER_OPERATION, 100 * network.size**2)
