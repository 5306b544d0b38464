"""What `auto` knows of each end of a pair."""

import numpy as np

from localpath.kernels.cores import core_numbers
from localpath.kernels.distances import new_search, nodes_within
from localpath.kernels.neighbours import neighbour_sums
from localpath.network.graph import Network
from localpath.network.topology import node_clustering
from localpath.support.arrays import Array

_PAGE_RANK_ROUNDS = 30


def node_features(network: Network, simple_network: Network, component: Array) -> dict[str, Array]:
    degrees = simple_network.degrees
    features = {
        "degree": degrees,
        "clustering": node_clustering(simple_network),
        "core number": core_numbers(simple_network.outgoing, degrees),
        "mean neighbour degree": mean_neighbour_degrees(simple_network),
        "largest neighbour degree": _largest_neighbour_degree(simple_network),
        "PageRank": _page_rank(simple_network),
        "nodes within 2 steps": count_nodes_within(simple_network, 2, np.arange(network.size)),
        "component's share": np.bincount(component)[component] / network.size,
    }
    if network.directed:
        features["out-degree"], features["in-degree"] = network.end_degrees
    return features


def mean_neighbour_degrees(network: Network) -> Array:
    sums = neighbour_sums(network.outgoing, network.degrees.astype(float), weighted=False)
    return sums / np.maximum(network.degrees, 1)


def count_nodes_within(network: Network, steps: int, sources: Array) -> Array:
    """How many other nodes lie within so many steps of each source."""
    no_picks = np.zeros_like(sources)
    search = new_search(network.size)
    sizes, _ = nodes_within(network.outgoing, steps, sources, no_picks, np.empty(0), search)
    return sizes


def _largest_neighbour_degree(network: Network) -> Array:
    largest = np.zeros(network.size)
    other_ends = network.links[:, ::-1].ravel()
    np.maximum.at(largest, network.links.ravel(), network.degrees[other_ends])
    return largest


def _page_rank(network: Network) -> Array:
    """With the usual damping, and scaled so that a typical node has 1."""
    divisors = np.maximum(network.degrees, 1)
    ranks = np.ones(network.size)
    for _ in range(_PAGE_RANK_ROUNDS):
        ranks = 0.15 + 0.85 * neighbour_sums(network.outgoing, ranks / divisors, weighted=False)
    return ranks
