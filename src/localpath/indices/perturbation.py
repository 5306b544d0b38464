"""The structural perturbation method (Lü, Pan, Zhou, Zhang and Stanley 2015)."""

from collections.abc import Callable
from functools import partial

import numpy as np

from localpath.arrays import Array
from localpath.budget import FLOPS_PER_OPERATION, Budget, Cost
from localpath.network.graph import Network
from localpath.runtime import parallel_map
from localpath.scoring.index import Context, Index, Scores
from localpath.scoring.rows import row_tasks
from localpath.seeds import make_rng

DRAWS = 10
#: Relative to the largest weight, numbers nearer than this differ by rounding alone.
_ROUNDING = 2.0**-32


def perturbed(network: Network, removed: Array) -> Array:
    """Σ (λ + xᵀΔA x) xxᵀ over the eigenpairs of A − ΔA, where ΔA holds the removed links.

    Within a repeated eigenvalue, the basis makes ΔA diagonal. So the sum is A − ΔA plus P ΔA P for
    the projection P on each eigenspace.

    >>> from localpath.network.graph import network_from_pairs
    >>> triangle = network_from_pairs(3, np.array([[0, 1], [0, 2], [1, 2]]))
    >>> perturbed(triangle, np.array([1]))[0].round(6).tolist()
    [-0.25, 1.0, 0.75]
    """
    rest = network.adjacency().toarray()
    x, y = network.links[removed].T
    weights = rest[x, y]
    rest[x, y] = rest[y, x] = 0
    values, vectors = np.linalg.eigh(rest)
    at_x, at_y = vectors[x] * weights[:, None], vectors[y]
    shifted = vectors * 2 * (at_x * at_y).sum(axis=0)
    borders = np.flatnonzero(np.diff(values) > _ROUNDING * np.abs(values).max()) + 1
    for space in np.split(np.arange(network.size), borders):
        if len(space) > 1:
            half = at_x[:, space].T @ at_y[:, space]
            shifted[:, space] = vectors[:, space] @ (half + half.T)
    return np.asarray(rest + shifted @ vectors.T)


def perturbation_scores(network: Network, seed: int) -> Array:
    """The mean over the draws, each of which removes a tenth of the links."""
    count = len(network.links)

    def draw(number: int) -> Array:
        rng = make_rng(seed, "", number, "perturbation")
        return perturbed(network, rng.choice(count, max(1, round(count / 10)), replace=False))

    scores = np.zeros((network.size, network.size))
    for first in range(0, DRAWS, 2):  # Two at a time, since each holds several dense matrices.
        for own in parallel_map(draw, range(first, min(first + 2, DRAWS))):
            scores += own / DRAWS
    step = _ROUNDING * (1 if network.weights is None else network.weights.max())
    return np.round(scores / step) * step


def spm(context: Context) -> Index:
    def scorer(network: Network) -> Callable[[float | None], Scores]:
        matrix = perturbation_scores(network, context.seed)
        return lambda parameter: Scores(
            lambda pairs: matrix[pairs[:, 0], pairs[:, 1]],
            matrix.__getitem__,
            partial(row_tasks, matrix.__getitem__),
        )

    def cost(network: Network, parameters: int, budget: Budget, pairs: int | None) -> Cost:
        return Cost(DRAWS * 12 * network.size**3 / FLOPS_PER_OPERATION, 100 * network.size**2)

    return Index("spm", "SPM", scorer, cost, not_for=("directed",), factors=1, is_fitted=True)
