"""The paper's own algorithms, with no short cut. Table III and Figs. 3–5 are about these."""

import numpy as np

from localpath.arrays import Array
from localpath.kernels.inverses import invert_upper
from localpath.kernels.paper_traversal import follow_walks
from localpath.network.graph import Network


def traverse(network: Network, length: int, epsilon: float, sources: Array | None = None) -> Array:
    """Follow every walk of length 2 up to this length, which is at most 4, from each source.

    A source's scores are complete before the next begins, and are not kept, so the memory is that
    of the neighbour lists. The last source's scores are returned.
    """
    if sources is None:
        sources = np.empty(0)  # The kernel then takes every node.
    indptr, indices, _ = network.outgoing
    return follow_walks(indptr, indices, length, float(epsilon), np.asarray(sources, np.int64))


def dense_katz(network: Network, beta: float) -> Array:
    """The upper triangle of (I − βA)⁻¹, by a dense inverse."""
    matrix = np.eye(network.size)
    matrix[network.links[:, 0], network.links[:, 1]] = -beta
    invert_upper(matrix)
    return matrix


def trace(network: Network) -> dict[str, list]:
    """The traversal from the first node: each node's list, the nodes met at each step, the counts.

    >>> from localpath.network.graph import network_from_pairs
    >>> trace(network_from_pairs(3, np.array([[0, 1], [1, 2]])))["steps"]
    [[1], [0, 2], [1, 1]]
    """
    neighbours = [network.neighbours(node).tolist() for node in range(network.size)]
    steps = [neighbours[0]]
    for _ in range(2):
        reached = []
        for node in steps[-1]:
            reached += neighbours[node]
        steps.append(reached)
    first_node = np.zeros(1)
    walks_of_2 = traverse(network, 2, 1, first_node)
    walks_of_3 = traverse(network, 3, 1, first_node) - walks_of_2
    counts = np.column_stack([walks_of_2, walks_of_3]).astype(int).tolist()
    return {"lists": neighbours, "steps": steps, "counts": counts}
