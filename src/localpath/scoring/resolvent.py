"""Entries of (D − cA)⁻¹, for a diagonal D that makes it positive definite.

The matrix is an M-matrix. Its factors need no pivoting, and every entry of the inverse is a sum of
positive terms, so even the tiniest entries are accurate to nearly every digit. The ranking depends
on them, which rules out an eigendecomposition or a truncated series.

The sparse part is factored as LDLᵀ and the dense core is inverted. Columns are then solved a block
at a time, and only the core is ever held whole.
"""

from collections.abc import Iterator
from functools import lru_cache, partial

import numpy as np

from localpath.arrays import Array
from localpath.budget import FLOPS_PER_OPERATION, Budget, Cost
from localpath.errors import warn_once
from localpath.kernels.cholesky import invert_upper
from localpath.kernels.elimination import Elimination, minimum_degree_order
from localpath.kernels.factors import (
    WIDTH,
    Factor,
    blank_known,
    factorise,
    mirror,
    single_entries,
    solve_columns,
)
from localpath.network.components import spanning_forest
from localpath.network.graph import Network
from localpath.scoring.forms import Block, Scores

#: The largest core that several threads may each hold a copy of.
SMALL_CORE = 3000


@lru_cache(maxsize=2)
def eliminate(network: Network) -> Elimination:
    return minimum_degree_order(network.links, network.degrees)


def resolvent_cost(network: Network, parameters: int, budget: Budget) -> Cost:
    size = network.size
    floor = Cost(parameters * size**2, size**2 / 8)
    if floor.operations > budget.max_operations or floor.memory > budget.max_memory_mb * 1e6:
        return floor
    plan = eliminate(network)
    factoring = (np.diff(plan.starts) ** 2).sum() + plan.core**3 / FLOPS_PER_OPERATION
    solving = size * len(plan.rows) / 4 + size**2
    memory = 8 * plan.core**2 + 40 * len(plan.rows) + 100 * WIDTH * size
    return Cost(parameters * (factoring + solving), max(floor.memory, memory))


def has_small_core(network: Network) -> bool:
    return eliminate(network).core <= SMALL_CORE


def resolvent(
    network: Network, diagonal: Array, coupling: float, scale: Array | None = None
) -> Scores:
    """Scores G = (D − cA)⁻¹, or (scale[x] + scale[y]) × G if a scale is given."""
    plan = eliminate(network)
    order, position = plan.order, plan.position
    core = np.zeros((plan.core, plan.core))
    factor = Factor(plan.starts, plan.rows, np.zeros(len(plan.rows)), diagonal[order], core)
    factorise(np.sort(position[network.links], axis=1), coupling, factor)
    invert_upper(core)
    mirror(core)

    def scaled(x: Array | int, y: Array, entries: Array) -> Array:
        return entries if scale is None else entries * (scale[x] + scale[y])

    def of_pairs(pairs: Array) -> Array:
        entries = single_entries(position[pairs], factor)
        _warn_of_underflow(network, pairs[entries < 1e-300])
        return scaled(pairs[:, 0], pairs[:, 1], entries)

    def of_node(node: int) -> Array:
        column = np.empty((network.size, WIDTH))
        solve_columns(position[node], position[node] + 1, np.int64(0), column, factor)
        return scaled(node, np.arange(network.size), column[position, 0])

    def blocks(known: Network, firsts: Array) -> Iterator[Block]:
        columns = np.empty((network.size, WIDTH))
        for first in firsts:
            stop = min(first + WIDTH, network.size)
            solve_columns(first, stop, first, columns, factor)
            blank_known(first, stop, columns, order, position, known.lists)
            x, y = order[first:, None], padded[first : first + WIDTH]
            yield Block(x, y, scaled(x, y, columns[first:]))

    padded = np.pad(order, (0, WIDTH))
    firsts = np.arange(0, network.size, WIDTH)
    tasks = 1 + network.size // 700
    return Scores(
        of_pairs,
        of_node,
        lambda known: [partial(blocks, known, firsts[task::tasks]) for task in range(tasks)],
    )


def _warn_of_underflow(network: Network, pairs: Array) -> None:
    """These pairs score next to nothing, which is exact only if no path joins them."""
    if len(pairs):
        component = spanning_forest(network.size, network.links)[1]
        if (component[pairs[:, 0]] == component[pairs[:, 1]]).any():
            warn_once(
                "at the smallest parameters, the scores of the most distant pairs are too small "
                "for a float, so those pairs tie"
            )
