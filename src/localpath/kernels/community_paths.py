"""The Cannistraci–Hebb scores, which look at the links among the inner nodes of a pair's paths."""

import numpy as np

from localpath.arrays import Array, Lists
from localpath.kernels.compiling import kernel


@kernel
def community_scores(lists: Lists, pairs: Array, length: int) -> Array:
    """CH2 and CH3 of each pair, by its paths of length 2 or 3 in a plain network."""
    starts, neighbours, _ = lists
    size = len(starts) - 1
    scores, terms = np.zeros((2, len(pairs))), np.empty((size, 2))
    # Each holds the number of the pair for which a node is beside x, beside y, or in the community.
    by_x, by_y, inside = np.full(size, -1), np.full(size, -1), np.full(size, -1)
    members = np.empty(size, np.uint32)
    for pair in range(len(pairs)):
        x, y = pairs[pair, 0], pairs[pair, 1]
        if starts[x + 1] - starts[x] < starts[y + 1] - starts[y]:
            x, y = y, x
        around_y, count = neighbours[starts[y] : starts[y + 1]], 0
        for u in neighbours[starts[x] : starts[x + 1]]:
            by_x[u] = pair
        by_x[y] = -1
        for v in around_y:
            by_y[v] = pair
            on_a_path = length == 2 and by_x[v] == pair
            if length == 3 and v != x:
                for u in neighbours[starts[v] : starts[v + 1]]:
                    if by_x[u] == pair:
                        on_a_path = True
                        if inside[u] != pair:
                            inside[u], members[count] = pair, u
                            count += 1
            if on_a_path and inside[v] != pair:
                inside[v], members[count] = pair, v
                count += 1
        for z in members[:count]:
            internal = 0
            for w in neighbours[starts[z] : starts[z + 1]]:
                internal += inside[w] == pair
            external = np.int64(starts[z + 1] - starts[z]) - internal
            external -= (by_x[z] == pair) + (by_y[z] == pair)
            terms[z, 0], terms[z, 1] = (1 + internal) / (1 + external), 1 / (1 + external)
            if length == 3:
                terms[z, 0], terms[z, 1] = np.sqrt(terms[z, 0]), np.sqrt(terms[z, 1])
        for v in around_y:
            if inside[v] != pair:
                continue
            if length == 2:
                scores[0, pair] += terms[v, 0]
                scores[1, pair] += terms[v, 1]
                continue
            for u in neighbours[starts[v] : starts[v + 1]]:
                if by_x[u] == pair:
                    scores[0, pair] += terms[u, 0] * terms[v, 0]
                    scores[1, pair] += terms[u, 1] * terms[v, 1]
    return scores
