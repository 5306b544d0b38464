"""The nearer, the likelier."""

import numpy as np

from localpath.kernels.distances import new_search, shortest_paths
from localpath.network.graph import Network
from localpath.network.pairs import order_by_source
from localpath.options.budget import Budget, Cost, Grid
from localpath.scoring.index import Index
from localpath.scoring.pairwise import pairwise_scores
from localpath.scoring.scores import Scorer
from localpath.support.arrays import Array


def pair_distances(network: Network, pairs: Array, limit: int | None = None) -> Array:
    """Two rows: each pair's number of steps, and of shortest paths. Both are 0 beyond the limit."""
    order = order_by_source(pairs)
    results = np.empty((2, len(pairs)))
    results[:, order] = shortest_paths(
        network.outgoing,
        network.incoming,
        np.ascontiguousarray(pairs[order], np.int32),
        limit or network.size,
        new_search(network.size),
        new_search(network.size),
    )
    return results


def inverse_distance(network: Network) -> Scorer:
    """s = 1/d, where d is the fewest steps from x to y, and 0 if no path joins them.

    Reference: Liben-Nowell and Kleinberg, JASIST 58, 1019 (2007), whose −d ranks the same.

    >>> from localpath import score
    >>> from localpath.indices import KITE
    >>> score(KITE, [(0, 3)], "distance")
      source target  distance
    0      0      3       0.5
    """

    def score(pairs: Array) -> Array:
        steps, _ = pair_distances(network, pairs)
        return np.divide(1, steps, out=np.zeros(len(pairs)), where=steps > 0)

    return lambda parameter: pairwise_scores(score)


def _cost(network: Network, grid: Grid, budget: Budget, n_pairs: int | None) -> Cost:
    n_links = len(network.links)
    operations: float = network.size * (n_links + 20 * network.size)
    if n_pairs:
        # A search from both ends meets after some √M steps, except in a lattice.
        operations = min(operations, 30 * n_pairs * n_links**0.5)
    return Cost(operations, 50 * n_links + 2000 * network.size)


DISTANCE = Index(
    "distance", "Distance", inverse_distance, _cost, description="1 over the shortest path's length"
)
INDICES = [DISTANCE]
