"""The distances and the triangles of Table I."""

import numpy as np

from localpath.kernels.compiling import kernel
from localpath.support.arrays import Array


@kernel
def count_by_distance(indptr: Array, indices: Array, sources: Array) -> Array:
    """How many nodes lie at each distance from the sources, by breadth-first search."""
    size = len(indptr) - 1
    counts = np.zeros(size, np.int64)
    queue = np.empty(size + 1, np.uint32)
    for source in sources:
        seen = np.zeros(size, np.bool_)
        seen[source] = True
        queue[0] = source
        head = 0
        tail = 1
        distance = 0
        while head < tail:
            counts[distance] += tail - head
            first = head
            head = tail
            for position in range(first, head):
                node = queue[position]
                for entry in range(indptr[node], indptr[node + 1]):
                    # A node that was seen is written too, and overwritten. That needs no branch.
                    queue[tail] = indices[entry]
                    tail += not seen[indices[entry]]
                    seen[indices[entry]] = True
            distance += 1
    return counts


@kernel
def count_triangles(indptr: Array, indices: Array, degrees: Array) -> Array:
    """Triangles at each node. A link scans only the row of its lesser end, so hubs are cheap."""
    size = len(degrees)
    twice = np.zeros(size, np.int64)
    # A neighbour of x is marked x + 1, so the marks need no clearing.
    marks = np.zeros(size, np.int32)
    for x in range(size):
        for entry in range(indptr[x], indptr[x + 1]):
            marks[indices[entry]] = x + 1
        for entry in range(indptr[x], indptr[x + 1]):
            y = indices[entry]
            if degrees[y] < degrees[x] or (degrees[y] == degrees[x] and y < x):
                common = 0
                for other in range(indptr[y], indptr[y + 1]):
                    common += marks[indices[other]] == x + 1
                twice[x] += common
                twice[y] += common
    return twice // 2
