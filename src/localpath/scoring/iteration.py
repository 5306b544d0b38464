"""Entries of (D − cA)⁻¹ by iteration, which is quicker than factoring if there are few sources.

The *rate* is the factor by which the walks' sum shrinks with each further step, such as β·λ_max.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from localpath.kernels.relaxation import BUNDLE, new_rows, relax
from localpath.network.graph import Network
from localpath.network.spectrum import largest_eigenvalue
from localpath.options.budget import Budget, Cost
from localpath.scoring.index import Index, Shortcuts
from localpath.scoring.resolvent import least_resolvent_cost, resolvent_cost, warn_of_underflow
from localpath.scoring.rows import row_tasks
from localpath.scoring.scores import Scores
from localpath.support.arrays import Array, cut_into_batches
from localpath.support.runtime import parallel_map

#: It lies well within the tolerance of a tie, so scores that are equal on paper still tie.
_ACCURACY = 1e-13
_MAX_RATE = 1 - 1e-12
#: The operations of one sweep for each entry of A and for each node.
_OPERATIONS_AN_ENTRY = 2.5


def choose_solver(
    rate_of: Callable[[Network, float], float],
    index: Index,
    network: Network,
    parameters: Sequence[float],
    budget: Budget,
    n_sources: int,
) -> Index:
    """The index as it is, or with iteration if that costs less. Its scorer takes `solve`."""
    depth = _estimate_depth(network)
    n_sweeps = sum(depth + _count_sweeps(network, rate_of(network, value)) for value in parameters)
    n_entries = len(network.outgoing.indices) + 2 * network.size
    operations = _OPERATIONS_AN_ENTRY * math.ceil(n_sources / BUNDLE) * n_sweeps * n_entries
    cost = Cost(operations, 60 * len(network.links) + 60 * BUNDLE * network.size)

    # Planning the factors is itself heavy work, so a bound decides where it can.
    if cost.operations > least_resolvent_cost(network, parameters).operations:
        direct = resolvent_cost(network, parameters, budget, None)
        is_cheaper = direct.operations < cost.operations
        if is_cheaper and (budget.allows(direct) or not budget.allows(cost)):
            return index
    return replace(
        index,
        scorer=partial(index.scorer, solve=iterated_resolvent),  # type: ignore[call-arg]
        cost=lambda *arguments: cost,
        shortcuts=Shortcuts(),
    )


def iterated_resolvent(
    network: Network, diagonal: Array, coupling: float, scale: Array | None = None
) -> Scores:
    """The same scores as `resolvent` gives."""
    if np.ptp(diagonal) == 0:
        rate = coupling * largest_eigenvalue(network) / diagonal[0]
    else:
        rate = coupling * (network.strengths[0] / diagonal).max()
    overshoot = _best_overshoot(network, rate)
    n_planned = _count_sweeps(network, rate)

    def solve(sources: Array) -> Array:
        """A column for each source."""
        rows = new_rows(network.size)
        sources = sources.astype(np.int64)
        n_sweeps = 0
        accuracy = _ACCURACY
        while relax(network.incoming, diagonal, coupling, sources, overshoot, accuracy, rows):
            n_sweeps += 1
            # Very near divergence, rounding alone may keep the entries from settling so closely.
            accuracy = _ACCURACY * max(1, n_sweeps / (4 * n_planned + 1000))
        return np.maximum(rows, 0, out=rows)

    def of_pairs(pairs: Array) -> Array:
        x, y = _sources_first(network, pairs).T
        sources, source_of_pair = np.unique(x, return_inverse=True)
        order = np.argsort(source_of_pair, kind="stable")
        borders = np.searchsorted(
            source_of_pair[order], np.arange(0, len(sources) + BUNDLE, BUNDLE)
        )
        entries = np.empty(len(pairs))
        bundles = cut_into_batches(sources, BUNDLE)
        for number, rows in enumerate(parallel_map(solve, bundles, "sources")):
            own = order[borders[number] : borders[number + 1]]
            entries[own] = rows[y[own], source_of_pair[own] % BUNDLE]
        warn_of_underflow(network, pairs, entries)
        return entries if scale is None else entries * (scale[x] + scale[y])

    def score_rows(sources: Array) -> Array:
        targets = np.tile(np.arange(network.size), len(sources))
        pairs = np.column_stack([sources.repeat(network.size), targets])
        return of_pairs(pairs).reshape(len(sources), -1)

    return Scores(of_pairs, partial(row_tasks, score_rows), sources_at_once=BUNDLE)


def count_sources(network: Network, pairs: Array) -> int:
    return len(np.unique(_sources_first(network, pairs)[:, 0]))


def _sources_first(network: Network, pairs: Array) -> Array:
    """Without directions either end will do, so we take the one that is in more of the pairs."""
    if network.directed:
        return pairs
    counts = np.bincount(pairs.ravel())[pairs]
    return np.where(counts[:, :1] < counts[:, 1:], pairs[:, ::-1], pairs)


def _best_overshoot(network: Network, rate: float) -> float:
    """Young's ω. It is only safe for a symmetric matrix."""
    if network.directed:
        return 1.0
    return 2 / (1 + math.sqrt(1 - min(rate, _MAX_RATE) ** 2))


def _count_sweeps(network: Network, rate: float) -> float:
    """Once every node is reached. A sweep shrinks the error a little less than Young's ω − 1."""
    rate = min(max(rate, 1e-6), _MAX_RATE)
    shrinkage = rate if network.directed else (_best_overshoot(network, rate) - 1) ** 0.7
    return math.log(_ACCURACY) / math.log(shrinkage)


def _estimate_depth(network: Network) -> int:
    """How many steps lead from the largest hub to the farthest node that it reaches."""
    from scipy.sparse.csgraph import breadth_first_order

    order, parents = breadth_first_order(network.adjacency(), int(network.degrees.argmax()))
    depth = 0
    node = order[-1]
    while parents[node] >= 0:
        node = parents[node]
        depth += 1
    return depth
