"""The local and the superposed random walk."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from localpath.errors import LocalpathError
from localpath.network.graph import Network
from localpath.options.budget import Budget, Cost, Grid
from localpath.scoring import walks
from localpath.scoring.index import Index, Parameter, Scope, Shortcuts, WalkSum
from localpath.scoring.scores import TIE_TOLERANCE, Block, Scorer, Scores
from localpath.scoring.top_sums import find_top_sums, walk_formula
from localpath.support.arrays import Array

MAX_STEPS = 100


def random_walk(network: Network, *, superposed: bool) -> Scorer:
    """LRW is s = kx (Pᵗ)_xy with P = K⁻¹A, and SRW is its sum over 1 to t steps.

    That counts the walks of t steps, each damped by 1/k at its inner nodes.

    Reference: Liu and Lü, EPL 89, 58007 (2010).

    >>> from localpath import score
    >>> from localpath.indices import KITE
    >>> score(KITE, [(0, 4)], ["lrw:3", "srw:3"])
      source target     lrw:3     srw:3
    0      0      4  0.083333  0.333333
    """
    damping = 1 / network.nonzero_strengths()[0]

    def scores(parameter: float | None) -> Scores:
        steps = int(parameter or 0)
        length = max(steps, 2)
        # The rows of the walk counts begin at length 2. A walk of one step is the link itself.
        shortest = 1 if superposed else steps
        counted_rows = slice(max(shortest - 2, 0), steps - 1)

        def of_pairs(pairs: Array) -> Array:
            totals = walks.walks_between(network, pairs, length, damping)[counted_rows].sum(axis=0)
            if shortest == 1:
                return totals + network.entries_at(pairs)
            return totals

        def blocks(full_network: Network, sources: Array) -> Iterator[Block]:
            for (x, y), terms in walks.walk_blocks(network, full_network, sources, length, damping):
                yield Block(x, y, terms[counted_rows].sum(axis=0))

        factors = np.zeros(length - 1)
        factors[counted_rows] = 1
        formula = walk_formula(network, factors, TIE_TOLERANCE, damping)
        tasks = walks.tasks_by_source(blocks, network, length)
        return Scores(of_pairs, tasks, top_pairs=partial(find_top_sums, network, formula))

    return scores


def _walk_sum(
    network: Network, parameter: float | None, pair: tuple[int, int], *, superposed: bool
) -> WalkSum:
    steps = int(parameter or 0)
    lengths = range(1, steps + 1) if superposed else [steps]
    return WalkSum(dict.fromkeys(lengths, 1.0), 1 / network.nonzero_strengths()[0])


def _cost(network: Network, grid: Grid, budget: Budget, n_pairs: int | None) -> Cost:
    costs = []
    for steps in grid:
        length = int(np.clip(steps or 0, 2, MAX_STEPS))  # A value outside is refused later.
        if n_pairs:
            costs.append(walks.pairs_cost(network, length, n_pairs))
        else:
            costs.append(walks.traversal_cost(network, length, passes=2 * length))
    return Cost.in_turn(costs)


def _check_steps(network: Network, steps: float) -> None:
    if steps not in range(1, MAX_STEPS + 1):
        raise LocalpathError(f"lrw and srw take 1 to {MAX_STEPS} whole steps, not {steps:g}")


def _index(label: str, description: str, *, superposed: bool) -> Index:
    return Index(
        label.lower(),
        label,
        partial(random_walk, superposed=superposed),
        _cost,
        description=description,
        parameter=Parameter("t", (2, 3, 4, 5), check=_check_steps),
        walk_sum=partial(_walk_sum, superposed=superposed),
        scope=Scope(weights_in_a_term=1),
        shortcuts=Shortcuts(skips_pairs=True),
    )


LRW = _index("LRW", "local random walk of t steps", superposed=False)
SRW = _index("SRW", "superposed random walk: the sum of LRW up to t steps", superposed=True)
INDICES = [LRW, SRW]
