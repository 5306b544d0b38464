"""Connectivity, by union-find."""

from typing import Any

import numpy as np

from localpath.arrays import Array
from localpath.kernels.compiling import kernel, subroutine
from localpath.kernels.prefetch import prefetch
from localpath.network.graph import Network


def spanning_forest(size: int, links: Array) -> tuple[Array, Array]:
    """Add links in order. Return which of them join two trees, and each node's component.

    A component is named by its lowest node.
    """
    joins, parent = np.empty(len(links), bool), np.arange(size, dtype=np.int32)
    _union_find(np.ascontiguousarray(links, np.int32), joins, parent)
    return joins, parent


def giant_component(network: Network) -> tuple[Network, int]:
    """The largest component, and the number of others. A tie goes to the lowest node."""
    inside, others = giant_nodes(network)
    return subnetwork(network, inside) if others else network, others


def giant_nodes(network: Network) -> tuple[Array, int]:
    component = spanning_forest(network.size, network.links)[1]
    sizes = np.bincount(component)
    return component == sizes.argmax(), int(np.count_nonzero(sizes)) - 1


@kernel
def has_odd_cycle(size: int, links: Array) -> bool:
    """Let links cross between two copies of the nodes. Such a cycle joins a node to its copy."""
    parent = np.empty(2 * size, np.int32)
    for node in range(2 * size):
        parent[node] = node
    for link in range(len(links)):
        x, y = np.int64(links[link, 0]), np.int64(links[link, 1])
        if _root(parent, x) == _root(parent, y):
            return True
        for one, other in ((x, y + size), (x + size, y)):
            one, other = _root(parent, one), _root(parent, other)
            parent[max(one, other)] = min(one, other)
    return False


@subroutine
def _root(parent: Array, node: Any) -> Any:
    while parent[node] != node:
        parent[node] = parent[parent[node]]
        node = np.int64(parent[node])
    return node


def subnetwork(network: Network, inside: Array) -> Network:
    number = np.where(inside, np.cumsum(inside) - 1, -1)
    left, ids = int(inside[: network.left].sum()), network.ids
    return network.renumbered(
        number, network.labels[inside], left, None if ids is None else ids[inside]
    )


@kernel
def _union_find(links: Array, joins: Array, parent: Array) -> None:
    for link in range(len(links)):
        for end in range(2):
            prefetch(parent, links[min(link + 16, len(links) - 1), end])
        x, y = links[link, 0], links[link, 1]
        while parent[x] != x:
            parent[x] = parent[parent[x]]
            x = parent[x]
        while parent[y] != y:
            parent[y] = parent[parent[y]]
            y = parent[y]
        joins[link] = x != y
        parent[max(x, y)] = min(x, y)
    for node in range(len(parent)):
        parent[node] = parent[parent[node]]
