"""Entries of (D − cA)⁻¹, for a diagonal D that is large enough.

The matrix is an M-matrix. Its factors need no pivoting, and every entry of the inverse is a sum of
positive terms, so even the tiniest entries are accurate to nearly every digit. The ranking depends
on them, which rules out an eigendecomposition or a truncated series.

The sparse part is factored and the dense core is inverted. Columns are then solved a block
at a time, and only the core is ever held whole.
"""

from collections.abc import Iterator
from functools import partial
from weakref import WeakKeyDictionary

import numpy as np

from localpath.arrays import Array
from localpath.budget import FLOPS_PER_OPERATION, Budget, Cost
from localpath.errors import warn_once
from localpath.kernels.elimination import Elimination, minimum_degree_order
from localpath.kernels.factors import (
    WIDTH,
    Factor,
    factorise,
    mirror,
    scale_by_sums,
    single_entries,
    solve_columns,
    zero_links,
)
from localpath.kernels.inverses import invert_unpivoted, invert_upper
from localpath.network.components import spanning_forest
from localpath.network.graph import Network
from localpath.scoring.index import Block, Scores

#: The largest core that several threads may each hold a copy of.
SMALL_CORE = 3000


_PLANS: WeakKeyDictionary[Network, Elimination] = WeakKeyDictionary()


def eliminate(network: Network) -> Elimination:
    if network not in _PLANS:
        plain = network.to_simple()
        component = spanning_forest(plain.size, plain.links)[1]
        _PLANS[network] = minimum_degree_order(plain.links, plain.degrees, component)
    return _PLANS[network]


def resolvent_cost(network: Network, parameters: int, budget: Budget, pairs: int | None) -> Cost:
    size = network.size
    floor = Cost(parameters * size**2, size**2 / 8)
    if floor.operations > budget.max_operations or floor.memory > budget.max_memory_mb * 1e6:
        return floor
    plan = eliminate(network)
    factoring = (np.diff(plan.starts) ** 2).sum() + plan.core**3 / FLOPS_PER_OPERATION
    solving = size * len(plan.rows) / 4 + size**2
    memory = 8 * plan.core**2 + 40 * len(plan.rows) + 50 * WIDTH * size
    twice = 1 + network.directed
    return Cost(twice * parameters * (factoring + solving), max(floor.memory, twice * memory))


def has_small_core(network: Network) -> bool:
    return eliminate(network).core <= SMALL_CORE


def resolvent(
    network: Network, diagonal: Array, coupling: float, scale: Array | None = None
) -> Scores:
    """Scores G = (D − cA)⁻¹ − I, or (scale[x] + scale[y]) × (D − cA)⁻¹ if a scale is given."""
    plan, symmetric = eliminate(network), not network.directed
    order, position, factor = plan.order, plan.position, _factor(network, diagonal, coupling)

    def scaled(x: Array | int, y: Array, entries: Array) -> Array:
        return entries if scale is None else entries * (scale[x] + scale[y])

    def solved(first: int, top: int, columns: Array) -> Array:
        solve_columns(first, min(first + WIDTH, network.size), top, columns, factor)
        return columns

    def of_pairs(pairs: Array) -> Array:
        at = position[pairs]
        if len(pairs) < 4 * network.size:
            entries = single_entries(at, factor)
        else:  # So many are quicker to read off whole columns.
            at = np.sort(at, axis=1) if symmetric else at
            entries, columns = np.empty(len(at)), np.empty((network.size, WIDTH))
            by_source = np.argsort(at[:, 0])
            for first, own in zip(
                firsts, np.split(by_source, np.searchsorted(at[by_source, 0], firsts[1:]))
            ):
                if len(own):
                    entries[own] = solved(first, first * symmetric, columns)[
                        at[own, 1], at[own, 0] - first
                    ]
        _warn_of_underflow(network, pairs[entries < 1e-300])
        return scaled(pairs[:, 0], pairs[:, 1], entries) - (scale is None) * (
            pairs[:, 0] == pairs[:, 1]
        )

    def of_node(node: int) -> Array:
        row = solved(int(position[node]), 0, np.empty((network.size, WIDTH)))[position, 0]
        return scaled(node, np.arange(network.size), row)

    def blocks(known: Network, firsts: range) -> Iterator[Block]:
        columns = np.empty((network.size, WIDTH))
        scales = None if scale is None else scale.take(padded)
        for first in firsts:
            top, stop = first * symmetric, min(first + WIDTH, network.size)
            end = plan.ends[stop - 1]
            solve_columns(first, stop, top, columns[:end], factor)
            zero_links(first, stop, columns, order, position, known.outgoing, symmetric)
            x, y, entries = padded[first : first + WIDTH], order[top:end, None], columns[top:end]
            if known.left_size:
                entries = entries * known.are_candidates(x, y)
            if scales is not None:
                scale_by_sums(entries, scales[top:], scales[first:])
            yield Block(x, y, entries)

    padded = np.concatenate([order, np.zeros(WIDTH, order.dtype)])
    firsts = range(0, network.size, WIDTH)
    tasks = 1 + network.size // 700
    return Scores(
        of_pairs,
        of_node,
        lambda known: [partial(blocks, known, firsts[task::tasks]) for task in range(tasks)],
    )


def _factor(network: Network, diagonal: Array, coupling: float) -> Factor:
    plan, lower = eliminate(network), np.zeros(len(eliminate(network).rows))
    diagonal = diagonal if network.loops is None else diagonal - coupling * network.loops
    upper, core = lower.copy() if network.directed else lower, np.zeros((plan.core, plan.core))
    factor = Factor(plan.starts, plan.rows, lower, upper, diagonal[plan.order], core)
    weights = np.ones(len(network.links)) if network.weights is None else network.weights
    factorise(plan.position[network.links], coupling * weights, not network.directed, factor)
    if network.directed:
        invert_unpivoted(core)
    else:
        invert_upper(core)
        mirror(core)
    return factor


def _warn_of_underflow(network: Network, pairs: Array) -> None:
    """These pairs score next to nothing, which is exact only if no path joins them."""
    if len(pairs) and not network.directed:
        component = spanning_forest(network.size, network.links)[1]
        if (component[pairs[:, 0]] == component[pairs[:, 1]]).any():
            warn_once(
                "at the smallest parameters, the scores of the most distant pairs are too small "
                "for a float, so those pairs tie"
            )
