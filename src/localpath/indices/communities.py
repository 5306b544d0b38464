"""The Cannistraci–Hebb indices (Muscoloni, Abdelhamid and Cannistraci 2018)."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from localpath.arrays import Array
from localpath.budget import Budget, Cost
from localpath.errors import LocalpathError
from localpath.kernels.community_paths import community_scores
from localpath.network.graph import Network
from localpath.scoring import walks
from localpath.scoring.index import Block, Index, Parameter, Scores


def cannistraci_hebb(model: int, network: Network) -> Callable[[float | None], Scores]:
    """The sum, over a pair's paths of length l, of the geometric mean of their inner nodes' terms.

    Those inner nodes are the pair's community. A node with i links inside it, and e to nodes other
    than it and the pair, has the term (1 + i)/(1 + e) in CH2, and 1/(1 + e) in CH3.

    >>> from localpath.network.graph import network_from_pairs
    >>> kite = network_from_pairs(5, np.array([[0, 1], [0, 2], [1, 2], [1, 3], [2, 3], [2, 4]]))
    >>> cannistraci_hebb(2, kite)(2).of_pairs(np.array([[0, 3]])).tolist()
    [3.0]
    """
    plain = network.to_simple()

    def scores(parameter: float | None) -> Scores:
        length = int(parameter or 2)

        def of_pairs(pairs: Array) -> Array:
            pairs = np.ascontiguousarray(pairs, np.int32)
            return community_scores(plain.outgoing, pairs, length)[model - 2]

        def blocks(known: Network, sources: Array) -> Iterator[Block]:
            for ends, terms in walks.walk_blocks(plain, known, sources, length):
                pairs = ends.T[terms[-1] > 0]
                yield Block.of(pairs, of_pairs(pairs))

        return Scores(
            of_pairs,
            None,
            lambda known: [partial(blocks, known, own) for own in walks.shares(network, length)],
        )

    return scores


def steps_a_pair(network: Network) -> float:
    """About how many links the community of a pair that is three steps apart has."""
    degrees = network.degrees.astype(float)
    return float(4 * (degrees @ degrees) / network.size + 50)


def _cost(network: Network, parameters: int, budget: Budget, pairs: int | None) -> Cost:
    traversal = walks.traversal_cost(network, 3)
    near = pairs or min(traversal.operations, network.size**2) / 2
    return Cost(near * steps_a_pair(network), traversal.memory)


def _check_length(network: Network, length: float) -> None:
    if length not in (2, 3):
        raise LocalpathError(f"the paths of ch2 and ch3 have 2 or 3 steps, not {length:g}")


INDICES = [
    Index(
        f"ch{model}",
        f"CH{model}",
        partial(cannistraci_hebb, model),
        _cost,
        Parameter("l", (2, 3), check=_check_length),
        not_for=("directed", "weighted"),
    )
    for model in (2, 3)
]
