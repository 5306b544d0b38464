"""Baselines that weigh or normalise short walks.

In the formulas, k is a node's degree, or the sum of its weights. In a directed network ky counts
the links that come in, and every other k those that go out.
"""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from localpath.arrays import Array
from localpath.budget import Budget, Cost
from localpath.network.graph import Network
from localpath.scoring import walks
from localpath.scoring.index import Block, Index, Scores


def walk_index(
    label: str,
    formula: Callable[[Array, Array, Array], Array] = lambda count, kx, ky: count,
    damping: Callable[[Array], Array] | None = None,
    length: int = 2,
    weighted: bool = True,
) -> Index:
    """The index `formula(count, kx, ky)`, where `count` sums the walks of this length.

    A walk counts as the product of `damping(k)` over its inner nodes.

    >>> from localpath.network.graph import network_from_pairs
    >>> path = network_from_pairs(4, np.array([[0, 1], [1, 2], [2, 3]]))
    >>> jaccard = walk_index("Jaccard", lambda cn, kx, ky: cn / (kx + ky - cn))
    >>> jaccard.scorer(path)(None).of_pairs(np.array([[0, 2]])).tolist()
    [0.5]
    """

    def scorer(network: Network) -> Callable[[float | None], Scores]:
        kx, ky = (np.where(k, k, 1) for k in network.strengths)
        factors = damping(kx) if damping else walks.UNDAMPED

        def of_pairs(pairs: Array) -> Array:
            counts = walks.walks_between(network, pairs, length, factors)[-1]
            return formula(counts, kx[pairs[:, 0]], ky[pairs[:, 1]])

        def of_node(node: int) -> Array:
            return formula(walks.walks_from(network, node, length, factors)[-1], kx[node], ky)

        def blocks(known: Network, sources: Array) -> Iterator[Block]:
            for (x, y), terms in walks.walk_blocks(network, known, sources, length, factors):
                yield Block(x, y, formula(terms[-1], kx.take(x), ky.take(y)))

        return lambda parameter: Scores(
            of_pairs,
            of_node,
            lambda known: [partial(blocks, known, s) for s in walks.shares(network, length)],
        )

    def cost(network: Network, parameters: int, budget: Budget, pairs: int | None) -> Cost:
        return (
            walks.pairs_cost(network, length, pairs)
            if pairs
            else walks.traversal_cost(network, length, passes=8)
        )

    not_for = () if weighted else ("weighted",)
    return Index(label.lower(), label, scorer, cost, not_for=not_for, even=length == 2, factors=2)


# Resource allocation, and degree-normalised paths of length 3 (Kovács et al. 2019).
RA = walk_index("RA", damping=lambda k: 1 / k)
L3 = walk_index("L3", damping=lambda k: 1 / np.sqrt(k), length=3)
INDICES = [
    walk_index("Salton", lambda cn, kx, ky: cn / np.sqrt(kx * ky)),
    walk_index("Jaccard", lambda cn, kx, ky: cn / (kx + ky - cn), weighted=False),
    walk_index("Sorensen", lambda cn, kx, ky: 2 * cn / (kx + ky)),
    # Hub promoted, hub depressed and Leicht–Holme–Newman.
    walk_index("HPI", lambda cn, kx, ky: cn / np.minimum(kx, ky)),
    walk_index("HDI", lambda cn, kx, ky: cn / np.maximum(kx, ky)),
    walk_index("LHN", lambda cn, kx, ky: cn / (kx * ky)),
    # Adamic–Adar. Only in a directed network can a common neighbour have k = 1.
    walk_index("AA", damping=lambda k: 1 / np.log(np.maximum(k, 2)), weighted=False),
    RA,
    L3,
]
