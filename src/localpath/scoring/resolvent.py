"""Entries of (D − cA)⁻¹, for a diagonal D that is large enough.

The matrix is an M-matrix. Its factors need no pivoting, and every entry of the inverse is a sum of
positive terms, so even the tiniest entries are accurate to nearly every digit. The ranking depends
on them, which rules out an eigendecomposition or a truncated series.

The sparse part is factored and the dense core is inverted. Columns are then solved a block
at a time, and only the core is ever held whole. A node's *position* is its place in the order of
elimination.
"""

from collections.abc import Callable, Iterator
from functools import partial
from weakref import WeakKeyDictionary

import numpy as np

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
from localpath.options.budget import FLOPS_PER_OPERATION, Budget, Cost, Grid
from localpath.scoring.scores import Block, BlockTasks, Scores
from localpath.support.arrays import Array

#: The largest core that several threads may each hold a copy of.
SMALL_CORE = 3000
#: From this many pairs for each node on, whole columns are quicker than single entries.
_PAIRS_FOR_COLUMNS = 4
_NODES_A_TASK = 700
_UNDERFLOW = 1e-300
#: `resolvent`, or a function that gives the same scores.
Solver = Callable[..., Scores]
_ELIMINATIONS: WeakKeyDictionary[Network, Elimination] = WeakKeyDictionary()


def plan_elimination(network: Network) -> Elimination:
    """It depends on the links alone, so one serves every parameter."""
    if network not in _ELIMINATIONS:
        simple = network.to_simple()
        component = spanning_forest(simple.size, simple.links).component
        _ELIMINATIONS[network] = minimum_degree_order(simple.links, simple.degrees, component)
    return _ELIMINATIONS[network]


def least_resolvent_cost(network: Network, grid: Grid) -> Cost:
    """Planning alone takes a bit for each pair."""
    return Cost(len(grid) * network.size**2, network.size**2 / 8)


def resolvent_cost(network: Network, grid: Grid, budget: Budget, n_pairs: int | None) -> Cost:
    size = network.size
    least = least_resolvent_cost(network, grid)
    if not budget.allows(least):
        return least
    plan = plan_elimination(network)
    factoring = (np.diff(plan.starts) ** 2).sum() + plan.core**3 / FLOPS_PER_OPERATION
    solving = size * len(plan.rows) / 4 + size**2
    memory = 8 * plan.core**2 + 40 * len(plan.rows) + 50 * WIDTH * size
    n_triangles = 2 if network.directed else 1
    operations = n_triangles * len(grid) * (factoring + solving)
    return Cost(operations, max(least.memory, n_triangles * memory))


def has_small_core(network: Network) -> bool:
    return plan_elimination(network).core <= SMALL_CORE


def resolvent(
    network: Network, diagonal: Array, coupling: float, scale: Array | None = None
) -> Scores:
    """Scores (D − cA)⁻¹, times scale[x] + scale[y] if a scale is given."""
    inverse = _Resolvent(network, _factorise(network, diagonal, coupling), scale)
    return Scores(inverse.of_pairs, inverse.tasks, inverse.of_node)


def katz_inverse(network: Network, beta: float, solve: Solver = resolvent) -> Scores:
    """Scores (I − βA)⁻¹."""
    return solve(network, np.ones(network.size), beta)


class _Resolvent:
    def __init__(self, network: Network, factor: Factor, scale: Array | None) -> None:
        self.network = network
        self.factor = factor
        self.scale = scale
        self.plan = plan_elimination(network)
        self.is_symmetric = not network.directed
        #: The first position of each block of columns.
        self.block_starts = range(0, network.size, WIDTH)
        #: The node at each position, and node 0 where the last block runs past the end.
        self.padded_order = np.concatenate(
            [self.plan.order, np.zeros(WIDTH, self.plan.order.dtype)]
        )

    def of_pairs(self, pairs: Array) -> Array:
        positions = self.plan.position[pairs]
        if len(pairs) < _PAIRS_FOR_COLUMNS * self.network.size:
            entries = single_entries(positions, self.factor)
        else:
            entries = self._read_from_columns(positions)
        warn_of_underflow(self.network, pairs, entries)
        if self.scale is None:
            return entries
        x, y = pairs.T
        return entries * (self.scale[x] + self.scale[y])

    def of_node(self, node: int) -> Array:
        columns = np.empty((self.network.size, WIDTH))
        self._solve(int(self.plan.position[node]), 0, columns)
        row = columns[self.plan.position, 0]
        if self.scale is None:
            return row
        return row * (self.scale[node] + self.scale)

    def tasks(self, full_network: Network) -> BlockTasks:
        """Early blocks are the most work, so the tasks take the blocks in turns."""
        n_tasks = 1 + self.network.size // _NODES_A_TASK
        return [
            partial(self._blocks, full_network, self.block_starts[task::n_tasks])
            for task in range(n_tasks)
        ]

    def _first_row(self, start: int) -> int:
        """Of a symmetric matrix, the part below the diagonal is enough."""
        return start if self.is_symmetric else 0

    def _solve(self, start: int, first_row: int, columns: Array) -> None:
        stop = min(start + WIDTH, self.network.size)
        solve_columns(start, stop, first_row, columns, self.factor)

    def _read_from_columns(self, positions: Array) -> Array:
        if self.is_symmetric:
            positions = np.sort(positions, axis=1)
        sources, targets = positions.T
        order = np.argsort(sources)
        pairs_by_block = np.split(order, np.searchsorted(sources[order], self.block_starts[1:]))
        entries = np.empty(len(positions))
        columns = np.empty((self.network.size, WIDTH))
        for start, in_block in zip(self.block_starts, pairs_by_block):
            if len(in_block):
                self._solve(start, self._first_row(start), columns)
                entries[in_block] = columns[targets[in_block], sources[in_block] - start]
        return entries

    def _blocks(self, full_network: Network, starts: range) -> Iterator[Block]:
        plan = self.plan
        columns = np.empty((self.network.size, WIDTH))
        scales = None if self.scale is None else self.scale.take(self.padded_order)
        links = full_network.outgoing
        for start in starts:
            stop = min(start + WIDTH, self.network.size)
            first_row = self._first_row(start)
            end_row = plan.ends[stop - 1]  # The later rows lie in other components.
            self._solve(start, first_row, columns[:end_row])
            zero_links(start, stop, columns, plan.order, plan.position, links, self.is_symmetric)

            sources = self.padded_order[start : start + WIDTH]
            targets = plan.order[first_row:end_row, None]
            entries = columns[first_row:end_row]
            if full_network.is_two_mode:
                entries = entries * full_network.are_candidates(sources, targets)
            if scales is not None:
                scale_by_sums(entries, scales[first_row:], scales[start:])
            yield Block(sources, targets, entries)


def _factorise(network: Network, diagonal: Array, coupling: float) -> Factor:
    plan = plan_elimination(network)
    if network.loops is not None:
        diagonal = diagonal - coupling * network.loops
    weights = np.ones(len(network.links)) if network.weights is None else network.weights
    lower = np.zeros(len(plan.rows))
    upper = lower.copy() if network.directed else lower
    core = np.zeros((plan.core, plan.core))
    factor = Factor(plan.starts, plan.rows, lower, upper, diagonal[plan.order], core)
    factorise(plan.position[network.links], coupling * weights, not network.directed, factor)
    if network.directed:
        invert_unpivoted(core)
    else:
        invert_upper(core)
        mirror(core)
    return factor


def warn_of_underflow(network: Network, pairs: Array, entries: Array) -> None:
    """An entry of next to nothing is exact only if no path joins its pair."""
    pairs = pairs[entries < _UNDERFLOW]
    if not len(pairs) or network.directed:
        return
    component = spanning_forest(network.size, network.links).component
    if (component[pairs[:, 0]] == component[pairs[:, 1]]).any():
        warn_once(
            "at the smallest parameters, the scores of the most distant pairs are too small "
            "for a float, so those pairs tie"
        )
