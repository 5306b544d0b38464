"""The paper's traversal, which follows every walk, one by one."""

import numpy as np

from localpath.kernels.compiling import kernel
from localpath.support.arrays import Array


@kernel
def follow_walks(
    indptr: Array, indices: Array, length: int, epsilon: float, sources: Array
) -> Array:
    """Score from each source, or from every node if there are none. Return the last one's scores.

    `reached` lists the nodes that have a score, so that only those need clearing.
    """
    size = len(indptr) - 1
    scores = np.zeros(size)
    seen = np.zeros(size, np.bool_)
    reached = np.empty(size + 1, np.uint32)
    count = 0
    for turn in range(len(sources) or size):
        x = sources[turn] if len(sources) else turn
        for i in range(count):
            scores[reached[i]] = 0
            seen[reached[i]] = False
        count = 0
        for first in range(indptr[x], indptr[x + 1]):
            u = indices[first]
            for second in range(indptr[u], indptr[u + 1]):
                v = indices[second]
                scores[v] += 1
                reached[count] = v
                count += not seen[v]
                seen[v] = True
                if length > 2:
                    for third in range(indptr[v], indptr[v + 1]):
                        w = indices[third]
                        scores[w] += epsilon
                        reached[count] = w
                        count += not seen[w]
                        seen[w] = True
                if length > 3:
                    for third in range(indptr[v], indptr[v + 1]):
                        w = indices[third]
                        for fourth in range(indptr[w], indptr[w + 1]):
                            z = indices[fourth]
                            scores[z] += epsilon**2
                            reached[count] = z
                            count += not seen[z]
                            seen[z] = True
    return scores
