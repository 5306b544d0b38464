"""Whether the hubs link to each other more often than their degrees explain."""

import math

import numpy as np

from localpath.network.graph import Network
from localpath.network.rewiring import rewire
from localpath.support.arrays import Array

#: The *rich* nodes are this share, with the highest degrees, and any that tie with them.
RICH_SHARE = 0.1
_MIN_RICH_NODES = 5
_REWIRINGS = 10


def rich_club_coefficient(network: Network, rng: np.random.Generator) -> float:
    """The links among the rich nodes, over their mean number after rewiring. NaN if that is zero.

    Reference: Colizza, Flammini, Serrano and Vespignani, Nature Physics 2, 110 (2006).
    """
    network = network.to_simple()
    n_rich = min(max(_MIN_RICH_NODES, round(RICH_SHARE * network.size)), network.size)
    is_rich = network.degrees >= np.sort(network.degrees)[-n_rich]
    counts = [_links_among(rewire(network, rng), is_rich) for _ in range(_REWIRINGS)]
    if not any(counts):
        return math.nan
    return _links_among(network, is_rich) / float(np.mean(counts))


def _links_among(network: Network, is_rich: Array) -> int:
    return int(is_rich[network.links].all(axis=1).sum())
