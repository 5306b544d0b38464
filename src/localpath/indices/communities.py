"""The Cannistraci–Hebb indices."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from localpath.errors import LocalpathError
from localpath.kernels.community_paths import community_scores
from localpath.network.graph import Network
from localpath.options.budget import Budget, Cost, Grid
from localpath.scoring import walks
from localpath.scoring.index import Index, Parameter, Scope
from localpath.scoring.scores import Block, Scorer, Scores
from localpath.support.arrays import Array

#: The kernel gives a row of scores for each of these.
_VARIANTS = (2, 3)


def cannistraci_hebb(variant: int, network: Network) -> Scorer:
    """s = Σ, over a pair's paths of length l, of the geometric mean of their inner nodes' terms.

    Those inner nodes are the pair's community. A node with i links inside it, and e to nodes other
    than it and the pair, has the term (1 + i)/(1 + e) in CH2, and 1/(1 + e) in CH3.

    Reference: Muscoloni, Abdelhamid and Cannistraci, bioRxiv 346916 (2018), for CH2. For CH3,
    Muscoloni, Michieli and Cannistraci, "Adaptive Network Automata Modelling of Complex Networks",
    Preprints 202012.0808.

    >>> from localpath import score
    >>> from localpath.indices import KITE
    >>> score(KITE, [(0, 3)], ["ch2:2", "ch3:2"])
      source target  ch2:2  ch3:2
    0      0      3    3.0    1.5
    """
    simple_network = network.to_simple()

    def scores(parameter: float | None) -> Scores:
        length = int(parameter or 2)

        def of_pairs(pairs: Array) -> Array:
            pairs = np.ascontiguousarray(pairs, np.int32)
            both = community_scores(simple_network.outgoing, pairs, length)
            return both[_VARIANTS.index(variant)]

        def blocks(full_network: Network, sources: Array) -> Iterator[Block]:
            for ends, terms in walks.walk_blocks(simple_network, full_network, sources, length):
                pairs = ends.T[terms[-1] > 0]
                yield Block.from_pairs(pairs, of_pairs(pairs))

        return Scores(of_pairs, walks.tasks_by_source(blocks, network, length))

    return scores


def community_size(network: Network) -> float:
    """About how many links the community of a pair that is three steps apart has."""
    degrees = network.degrees.astype(float)
    return float(4 * (degrees @ degrees) / network.size + 50)


def _cost(network: Network, grid: Grid, budget: Budget, n_pairs: int | None) -> Cost:
    costs = []
    for length in grid:
        traversal = walks.traversal_cost(network, 2 if length == 2 else 3)
        # Of all the pairs, only those that a walk joins are scored.
        n_scored = n_pairs or min(traversal.operations, network.size**2) / 2
        costs.append(Cost(n_scored * community_size(network), traversal.memory))
    return Cost.in_turn(costs)


def _check_length(network: Network, length: float) -> None:
    if length not in (2, 3):
        raise LocalpathError(f"the paths of ch2 and ch3 have 2 or 3 steps, not {length:g}")


INDICES = [
    Index(
        f"ch{variant}",
        f"CH{variant}",
        partial(cannistraci_hebb, variant),
        _cost,
        description=f"Cannistraci-Hebb model {variant}, on paths of l steps",
        parameter=Parameter("l", (2, 3), check=_check_length),
        scope=Scope(directed=False, weighted=False),
    )
    for variant in _VARIANTS
]
