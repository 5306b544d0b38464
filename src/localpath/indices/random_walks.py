"""The local and the superposed random walk (Liu and Lü 2010)."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from localpath.arrays import Array
from localpath.budget import Budget, Cost
from localpath.errors import LocalpathError
from localpath.network.graph import Network
from localpath.scoring import walks
from localpath.scoring.index import Block, Index, Parameter, Scores

MOST_STEPS = 100


def random_walk(superposed: bool, network: Network) -> Callable[[float | None], Scores]:
    """LRW is k_x (Pᵗ)_xy with P = K⁻¹A, and SRW is its sum over 1 to t steps.

    That counts the walks of t steps, each damped by 1/k at its inner nodes.

    >>> from localpath.network.graph import network_from_pairs
    >>> path = network_from_pairs(4, np.array([[0, 1], [1, 2], [2, 3]]))
    >>> random_walk(False, path)(3).of_pairs(np.array([[0, 2], [0, 3]])).tolist()
    [0.0, 0.25]
    """
    damping = 1 / np.where(network.strengths[0], network.strengths[0], 1)

    def scores(parameter: float | None) -> Scores:
        steps = int(parameter or 0)
        length = max(steps, 2)
        # The walks of length 2 and more that count.
        counted = slice(0 if superposed else max(steps - 2, 0), steps - 1)

        def of_pairs(pairs: Array) -> Array:
            longer = walks.walks_between(network, pairs, length, damping)[counted].sum(axis=0)
            return longer + network.entries_at(pairs) if superposed or steps == 1 else longer

        def blocks(known: Network, sources: Array) -> Iterator[Block]:
            for (x, y), terms in walks.walk_blocks(network, known, sources, length, damping):
                yield Block(x, y, terms[counted].sum(axis=0))

        return Scores(
            of_pairs,
            None,
            lambda known: [partial(blocks, known, own) for own in walks.shares(network, length)],
        )

    return scores


def _cost(network: Network, parameters: int, budget: Budget, pairs: int | None) -> Cost:
    """At four steps, the middle of the grid."""
    once = walks.pairs_cost(network, 4, pairs) if pairs else walks.traversal_cost(network, 4, 8)
    return once.repeated(parameters)


def _check_steps(network: Network, steps: float) -> None:
    if steps not in range(1, MOST_STEPS + 1):
        raise LocalpathError(f"lrw and srw take 1 to {MOST_STEPS} whole steps, not {steps:g}")


STEPS = Parameter("t", (2, 3, 4, 5), check=_check_steps)
LRW, SRW = INDICES = [
    Index(label.lower(), label, partial(random_walk, label == "SRW"), _cost, STEPS, factors=1)
    for label in ("LRW", "SRW")
]
