"""Connectivity, by union-find. A tree's root is always its lowest node."""

from typing import Any

import numpy as np

from localpath.kernels.compiling import kernel, subroutine
from localpath.kernels.prefetch import prefetch
from localpath.support.arrays import Array


@subroutine
def _find_root(parent: Array, node: Any) -> Any:
    while parent[node] != node:
        parent[node] = parent[parent[node]]
        node = np.int64(parent[node])
    return node


@kernel
def union_find(links: Array, joins: Array, parent: Array) -> None:
    """Mark in `joins` the links that join two trees, and leave each node's root in `parent`."""
    for link in range(len(links)):
        for end in range(2):
            prefetch(parent, links[min(link + 16, len(links) - 1), end])
        x = _find_root(parent, np.int64(links[link, 0]))
        y = _find_root(parent, np.int64(links[link, 1]))
        joins[link] = x != y
        parent[max(x, y)] = min(x, y)
    # A parent is lower than its child, so one pass upwards reaches every root.
    for node in range(len(parent)):
        parent[node] = parent[parent[node]]


@kernel
def has_odd_cycle(size: int, links: Array) -> bool:
    """Let links cross between two copies of the nodes. Such a cycle joins a node to its copy."""
    parent = np.empty(2 * size, np.int32)
    for node in range(2 * size):
        parent[node] = node
    for link in range(len(links)):
        x = np.int64(links[link, 0])
        y = np.int64(links[link, 1])
        if _find_root(parent, x) == _find_root(parent, y):
            return True
        for one, other in ((x, y + size), (x + size, y)):
            one = _find_root(parent, one)
            other = _find_root(parent, other)
            parent[max(one, other)] = min(one, other)
    return False
