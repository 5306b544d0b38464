"""Counting each node's candidates into the bins of its own probe links."""

import numpy as np

from localpath.kernels.compiling import kernel
from localpath.support.arrays import Array


@kernel
def count_for_nodes(
    nodes: Array, scores: Array, starts: Array, edges: Array, histogram: Array
) -> None:
    """Add each score, unless it is zero, to a slot of its node.

    Node x has `edges[starts[x]:starts[x + 1]]`, and one slot more than that, from `starts[x] + x`.
    """
    for pair in range(len(scores)):
        node = np.uint64(nodes[pair])
        low = starts[node]
        high = starts[node + np.uint64(1)]
        if low == high or scores[pair] == 0:
            continue
        while low < high:
            middle = (low + high) // 2
            if edges[middle] <= scores[pair]:
                low = middle + 1
            else:
                high = middle
        histogram[low + nodes[pair]] += 1
