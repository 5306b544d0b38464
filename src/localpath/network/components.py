"""Connectivity, by union-find."""

import numpy as np

from localpath.arrays import Array
from localpath.network.graph import Network
from localpath.runtime import kernel


def spanning_forest(size: int, links: Array) -> tuple[Array, Array]:
    """Add links in order. Return which of them join two trees, and each node's component.

    A component is named by its lowest node.
    """
    return _union_find(size, np.ascontiguousarray(links, np.int32))


def giant_component(network: Network) -> tuple[Network, int]:
    """The largest component, and the number of others. A tie goes to the lowest node."""
    component = spanning_forest(network.size, network.links)[1]
    sizes = np.bincount(component)
    inside = component == sizes.argmax()
    if inside.all():
        return network, 0
    number = (np.cumsum(inside) - 1).astype(np.int32)
    links = number[network.links[inside[network.links[:, 0]]]]
    return Network(network.labels[inside], links), int(np.count_nonzero(sizes)) - 1


@kernel
def _union_find(size: int, links: Array) -> tuple[Array, Array]:
    parent = np.empty(size, np.int32)
    for node in range(size):
        parent[node] = node
    joins = np.zeros(len(links), np.bool_)
    for link in range(len(links)):
        x, y = links[link, 0], links[link, 1]
        while parent[x] != x:
            parent[x] = parent[parent[x]]
            x = parent[x]
        while parent[y] != y:
            parent[y] = parent[parent[y]]
            y = parent[y]
        joins[link] = x != y
        parent[max(x, y)] = min(x, y)
    for node in range(size):
        parent[node] = parent[parent[node]]
    return joins, parent
