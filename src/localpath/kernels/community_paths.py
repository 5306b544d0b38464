"""The Cannistraci–Hebb scores, which look at the links among the inner nodes of a pair's paths."""

import numpy as np

from localpath.kernels.compiling import kernel
from localpath.support.arrays import CSR, Array


@kernel
def community_scores(csr: CSR, pairs: Array, length: int) -> Array:
    """CH2 and CH3 of each pair, by its paths of length 2 or 3 in a plain network."""
    indptr, indices, _ = csr
    size = len(indptr) - 1
    scores = np.zeros((2, len(pairs)))
    terms = np.empty((size, 2))
    # Each holds the number of the pair for which a node is beside x, beside y, or in the community.
    next_to_x = np.full(size, -1)
    next_to_y = np.full(size, -1)
    in_community = np.full(size, -1)
    members = np.empty(size, np.uint32)
    for pair in range(len(pairs)):
        x = pairs[pair, 0]
        y = pairs[pair, 1]
        # The search starts from y, so y is the end with fewer neighbours.
        if indptr[x + 1] - indptr[x] < indptr[y + 1] - indptr[y]:
            x, y = y, x
        around_y = indices[indptr[y] : indptr[y + 1]]
        count = 0

        # Find the community: the inner nodes of the pair's paths.
        for u in indices[indptr[x] : indptr[x + 1]]:
            next_to_x[u] = pair
        next_to_x[y] = -1
        for v in around_y:
            next_to_y[v] = pair
            on_a_path = length == 2 and next_to_x[v] == pair
            if length == 3 and v != x:
                for u in indices[indptr[v] : indptr[v + 1]]:
                    if next_to_x[u] == pair:
                        on_a_path = True
                        if in_community[u] != pair:
                            in_community[u] = pair
                            members[count] = u
                            count += 1
            if on_a_path and in_community[v] != pair:
                in_community[v] = pair
                members[count] = v
                count += 1

        # Give each member its term, from its links inside and outside the community.
        for z in members[:count]:
            internal = 0
            for w in indices[indptr[z] : indptr[z + 1]]:
                internal += in_community[w] == pair
            external = np.int64(indptr[z + 1] - indptr[z]) - internal
            external -= next_to_x[z] == pair
            external -= next_to_y[z] == pair
            terms[z, 0] = (1 + internal) / (1 + external)
            terms[z, 1] = 1 / (1 + external)
            if length == 3:
                terms[z, 0], terms[z, 1] = np.sqrt(terms[z, 0]), np.sqrt(terms[z, 1])

        # Sum the geometric means of the terms along each path.
        for v in around_y:
            if in_community[v] != pair:
                continue
            if length == 2:
                scores[0, pair] += terms[v, 0]
                scores[1, pair] += terms[v, 1]
                continue
            for u in indices[indptr[v] : indptr[v + 1]]:
                if next_to_x[u] == pair:
                    scores[0, pair] += terms[u, 0] * terms[v, 0]
                    scores[1, pair] += terms[u, 1] * terms[v, 1]
    return scores
