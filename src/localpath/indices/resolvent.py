"""Entries of (D − cA)⁻¹, for a diagonal D that makes it positive definite.

The matrix is an M-matrix. Its factors need no pivoting, and every entry of the inverse is a sum of
positive terms, so even the tiniest entries are accurate to nearly every digit. The ranking depends
on them, which rules out an eigendecomposition or a truncated series.

The sparse part is factored as LDLᵀ and the dense core is inverted. Columns are then solved a block
at a time, and only the core is ever held whole.
"""

import logging
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from localpath.budget import FLOPS_PER_OPERATION, Budget, Cost
from localpath.indices.base import Block, Scores
from localpath.indices.cholesky import invert_upper
from localpath.indices.elimination import eliminate
from localpath.network.components import spanning_forest
from localpath.network.graph import Array, Network
from localpath.runtime import kernel

log = logging.getLogger(__name__)

#: Columns that are solved together, so that the inner loops are vector instructions.
WIDTH = 32
#: The largest core that several threads may each hold a copy of.
SMALL_CORE = 3000


class Factor(NamedTuple):
    """`weights` holds −L in the pattern of the elimination, and `core` the core's inverse."""

    starts: Array
    rows: Array
    weights: Array
    pivots: Array
    core: Array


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
    _factorise(np.sort(position[network.links], axis=1), coupling, *factor)
    invert_upper(core)
    _mirror(core)

    def scaled(x: Array | int, y: Array, entries: Array) -> Array:
        return entries if scale is None else entries * (scale[x] + scale[y])

    def of_pairs(pairs: Array) -> Array:
        entries = _entries(position[pairs], *factor)
        _warn_of_underflow(network, pairs[entries < 1e-300], coupling)
        return scaled(pairs[:, 0], pairs[:, 1], entries)

    def of_node(node: int) -> Array:
        column = np.empty((network.size, WIDTH))
        _columns(position[node], position[node] + 1, np.int64(0), column, *factor)
        return scaled(node, np.arange(network.size), column[position, 0])

    def blocks(known: Network, firsts: Array) -> Iterator[Block]:
        columns = np.empty((network.size, WIDTH))
        for first in firsts:
            stop = min(first + WIDTH, network.size)
            _columns(first, stop, first, columns, *factor)
            _blank_known(first, stop, columns, order, position, *known.lists)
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


def _warn_of_underflow(network: Network, pairs: Array, coupling: float) -> None:
    """These pairs score next to nothing, which is exact only if no path joins them."""
    if len(pairs):
        component = spanning_forest(network.size, network.links)[1]
        if lost := np.count_nonzero(component[pairs[:, 0]] == component[pairs[:, 1]]):
            log.warning(
                "at the parameter %g, the scores of %d probe links are too small for a float, so "
                "they tie with all pairs as distant", coupling, lost,
            )  # fmt: skip


@kernel
def _factorise(
    links: Array, coupling: float,
    starts: Array, rows: Array, weights: Array, pivots: Array, core: Array,
) -> None:  # fmt: skip
    """Eliminate the sparse columns, leaving their Schur complement in the core's upper triangle."""
    sparse = len(starts) - 1
    for link in range(len(links)):
        column, row = links[link, 0], links[link, 1]
        if column >= sparse:
            core[column - sparse, row - sparse] = -coupling
        else:
            at = starts[column]
            while rows[at] != row:
                at += 1
            weights[at] = coupling
    for column in range(sparse):
        for first in range(starts[column], starts[column + 1]):
            target, ratio = np.int64(rows[first]), weights[first] / pivots[column]
            pivots[target] -= ratio * weights[first]
            if target >= sparse:
                for second in range(first + 1, starts[column + 1]):
                    core[target - sparse, rows[second] - sparse] -= ratio * weights[second]
            else:
                at = starts[target]
                for second in range(first + 1, starts[column + 1]):
                    while rows[at] != rows[second]:
                        at += 1
                    weights[at] += ratio * weights[second]
            weights[first] = ratio
    for i in range(len(core)):
        core[i, i] = pivots[sparse + i]


@kernel
def _mirror(matrix: Array) -> None:
    for band in range(0, len(matrix), 16):
        for row in range(band, len(matrix)):
            for column in range(band, min(band + 16, row)):
                matrix[row, column] = matrix[column, row]


@kernel
def _forward(
    position: int, starts: Array, rows: Array, weights: Array, values: Array, support: Array
) -> int:
    """Solve L y = e into the zeroed `values`, and list where y is not zero.

    That is a path up the elimination tree, and then the core rows of the path's last column.
    """
    values[position], support[0], count = 1, position, 1
    while position < len(starts) - 1 and starts[position] < starts[position + 1]:
        first, stop = starts[position], starts[position + 1]
        for at in range(first, stop):
            values[rows[at]] += weights[at] * values[position]
        position = np.int64(rows[first])  # type: ignore[assignment]
        for at in range(first, first + 1 if position < len(starts) - 1 else stop):
            support[count] = rows[at]
            count += 1
    return count


@kernel
def _entries(
    pairs: Array, starts: Array, rows: Array, weights: Array, pivots: Array, core: Array
) -> Array:
    """Single entries, each as a product of two forward solves."""
    size, sparse = len(pivots), len(starts) - 1
    entries, left, right = np.zeros(len(pairs)), np.zeros(size), np.zeros(size)
    on_left, on_right = np.empty(size, np.int64), np.empty(size, np.int64)
    for pair in range(len(pairs)):
        lefts = _forward(pairs[pair, 0], starts, rows, weights, left, on_left)
        rights = _forward(pairs[pair, 1], starts, rows, weights, right, on_right)
        for p in on_left[:lefts]:
            inner = right[p] / pivots[p] if p < sparse else 0.0
            for q in on_right[: rights if p >= sparse else 0]:
                if q >= sparse:
                    inner += core[p - sparse, q - sparse] * right[q]
            entries[pair] += left[p] * inner
            left[p] = 0
        for q in on_right[:rights]:
            right[q] = 0
    return entries


@kernel
def _columns(
    first: int, stop: int, top: int, columns: Array,
    starts: Array, rows: Array, weights: Array, pivots: Array, core: Array,
) -> None:  # fmt: skip
    """Solve the columns first … stop − 1, in the rows from `top` down."""
    size, sparse = len(pivots), len(starts) - 1
    values, support = np.zeros(size), np.empty(size, np.int64)
    in_core = np.zeros((WIDTH, len(core)))
    flat = columns.reshape(-1)
    flat[top * WIDTH : sparse * WIDTH] = 0
    for column in range(stop - first):
        for p in support[: _forward(first + column, starts, rows, weights, values, support)]:
            if p < sparse:
                columns[p, column] = values[p] / pivots[p]
            else:
                _add_multiple(in_core[column], core[p - sparse], values[p])
            values[p] = 0
    for i in range(len(core)):
        for column in range(WIDTH):
            columns[sparse + i, column] = in_core[column, i]
    for p in range(sparse - 1, top - 1, -1):
        for at in range(starts[p], starts[p + 1]):
            _add_multiple(columns[p], columns[rows[at]], weights[at])


@kernel
def _add_multiple(total: Array, vector: Array, factor: float) -> None:
    for i in range(len(total)):
        total[i] += factor * vector[i]


@kernel
def _blank_known(
    first: int, stop: int, columns: Array,
    order: Array, position: Array, starts: Array, neighbours: Array,
) -> None:  # fmt: skip
    """Zero the links, the diagonal and what lies above it."""
    for p in range(first, stop):
        columns[first : p + 1, p - first] = 0
        for at in range(starts[order[p]], starts[order[p] + 1]):
            columns[position[neighbours[at]], p - first] = 0
