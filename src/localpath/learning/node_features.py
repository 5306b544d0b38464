"""What `auto` knows of each end of a pair."""

import numpy as np

from localpath.arrays import Array
from localpath.kernels.cores import core_numbers
from localpath.kernels.distances import new_search, nodes_within
from localpath.kernels.neighbours import neighbour_sums
from localpath.network.components import spanning_forest
from localpath.network.graph import Network
from localpath.network.topology import node_clustering


def node_features(network: Network, plain: Network) -> dict[str, Array]:
    """`component` only names each node's component, and is no feature itself."""
    size, lists, degrees = plain.size, plain.outgoing, plain.degrees
    divisor = np.maximum(degrees, 1)
    largest = np.zeros(size)
    np.maximum.at(largest, plain.links.ravel(), degrees[plain.links[:, ::-1].ravel()])
    page_rank = np.ones(size)
    for _ in range(30):
        page_rank = 0.15 + 0.85 * neighbour_sums(lists, page_rank / divisor, False)
    component = spanning_forest(size, plain.links)[1]
    nodes = np.arange(size)
    features = {
        "component": component,
        "degree": degrees,
        "clustering": node_clustering(plain),
        "core number": core_numbers(lists, degrees),
        "mean neighbour degree": neighbour_sums(lists, degrees.astype(float), False) / divisor,
        "largest neighbour degree": largest,
        "PageRank": page_rank,
        "nodes within 2 steps": nodes_within(
            lists, 2, nodes, 0 * nodes, np.empty(0), new_search(size)
        )[0],
        "component's share": np.bincount(component)[component] / size,
    }
    if network.directed:
        features |= dict(zip(("out-degree", "in-degree"), network.end_degrees))
    return features
