"""Connectivity, by union-find."""

import numpy as np

from localpath.arrays import Array
from localpath.kernels.union_find import union_find
from localpath.network.graph import Network


def spanning_forest(size: int, links: Array) -> tuple[Array, Array]:
    """Add links in order. Return which of them join two trees, and each node's component.

    A component is named by its lowest node.
    """
    joins, parent = np.empty(len(links), bool), np.arange(size, dtype=np.int32)
    union_find(np.ascontiguousarray(links, np.int32), joins, parent)
    return joins, parent


def giant_component(network: Network) -> tuple[Network, int]:
    """The largest component, and the number of others. A tie goes to the lowest node."""
    inside, others = giant_nodes(network)
    return subnetwork(network, inside) if others else network, others


def giant_nodes(network: Network) -> tuple[Array, int]:
    component = spanning_forest(network.size, network.links)[1]
    sizes = np.bincount(component)
    return component == sizes.argmax(), int(np.count_nonzero(sizes)) - 1


def subnetwork(network: Network, inside: Array) -> Network:
    number = np.where(inside, np.cumsum(inside) - 1, -1)
    left, ids = int(inside[: network.left].sum()), network.ids
    return network.renumbered(
        number, network.labels[inside], left, None if ids is None else ids[inside]
    )
