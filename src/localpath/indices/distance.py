"""The nearer, the likelier: s = 1/d."""

from collections.abc import Callable

import numpy as np

from localpath.arrays import Array
from localpath.budget import Budget, Cost
from localpath.kernels.distances import new_search, shortest_paths
from localpath.network.graph import Network
from localpath.network.pairs import order_by_source
from localpath.scoring.index import Index, Scores
from localpath.scoring.pairwise import pairwise_scores


def distances(network: Network, pairs: Array, limit: int | None = None) -> Array:
    """Each pair's number of steps, and of shortest paths. Both are 0 beyond the limit."""
    order = order_by_source(pairs)
    found = np.empty((2, len(pairs)))
    found[:, order] = shortest_paths(
        network.outgoing,
        network.incoming,
        np.ascontiguousarray(pairs[order], np.int32),
        limit or network.size,
        new_search(network.size),
        new_search(network.size),
    )
    return found


def distance(network: Network) -> Callable[[float | None], Scores]:
    """s = 1/d, where d is the fewest steps from x to y, and 0 if no path joins them.

    >>> from localpath.network.graph import network_from_pairs
    >>> path = network_from_pairs(4, np.array([[0, 1], [1, 2]]))
    >>> distance(path)(None).of_pairs(np.array([[0, 2], [0, 3]])).tolist()
    [0.5, 0.0]
    """

    def score(pairs: Array) -> Array:
        steps = distances(network, pairs)[0]
        return np.divide(1, steps, out=np.zeros(len(pairs)), where=steps > 0)

    return lambda parameter: pairwise_scores(network, score)


def _cost(network: Network, parameters: int, budget: Budget, pairs: int | None) -> Cost:
    size, links = network.size, len(network.links)
    searches = size * (links + 20 * size)
    # A search from both ends meets after some √M steps, except in a lattice.
    return Cost(
        min(searches, 30 * pairs * links**0.5) if pairs else searches, 50 * links + 2000 * size
    )


(DISTANCE,) = INDICES = [Index("distance", "Distance", distance, _cost)]
