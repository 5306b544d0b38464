"""The connected components of a network."""

from typing import NamedTuple

import numpy as np

from localpath.kernels.union_find import union_find
from localpath.network.graph import Network
from localpath.support.arrays import Array


class Forest(NamedTuple):
    #: For each link, whether it joined two trees when the links were added in order.
    in_forest: Array
    #: Each node's component, which is named by its lowest node.
    component: Array


def spanning_forest(size: int, links: Array) -> Forest:
    in_forest = np.empty(len(links), bool)
    component = np.arange(size, dtype=np.int32)
    union_find(np.ascontiguousarray(links, np.int32), in_forest, component)
    return Forest(in_forest, component)


def giant_nodes(network: Network) -> tuple[Array, int]:
    """Which nodes are in the largest component, and the number of other components.

    A tie goes to the component with the lowest node.
    """
    component = spanning_forest(network.size, network.links).component
    sizes = np.bincount(component)
    return component == sizes.argmax(), int(np.count_nonzero(sizes)) - 1


def giant_component(network: Network) -> tuple[Network, int]:
    """The largest component, and the number of others."""
    inside, n_others = giant_nodes(network)
    if not n_others:
        return network, 0
    return subnetwork(network, inside), n_others


def subnetwork(network: Network, inside: Array) -> Network:
    """The nodes that the mask keeps, and the links among them."""
    new_numbers = np.where(inside, np.cumsum(inside) - 1, -1)
    left_size = int(inside[: network.left_size].sum())
    ids = None if network.ids is None else network.ids[inside]
    return network.renumber(new_numbers, network.labels[inside], left_size, ids)


def count_cycles(network: Network) -> int:
    """How many links could go without cutting anything apart. A forest has none."""
    links = network.to_simple().links
    return len(links) - int(spanning_forest(network.size, links).in_forest.sum())
