"""Scores that are products of two degrees. Nodes of one degree are alike, so none is visited."""

import heapq
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from localpath.arrays import SOURCE_AS_FLOOR, Array
from localpath.budget import Budget, Cost
from localpath.network.graph import Network
from localpath.network.pairs import order_by_source
from localpath.scoring.index import TIE_TOLERANCE, Block, Polynomial, Scores, Tally
from localpath.scoring.rows import BLOCK_ENTRIES, row_tasks


def _products(ends: tuple[Array, Array] | Array, pairs: Array) -> Array:
    return ends[0][pairs[:, 0]] * ends[1][pairs[:, 1]]


def _tallies(ends: tuple[Array, Array], known: Network, weights: Array | None) -> Iterator[Tally]:
    """Count all candidates by the degrees of their ends, then take the links away."""
    weights = np.ones((2, known.size), np.int64) if weights is None else weights
    classes = []
    for values, own, side in zip(
        ends, weights, (slice(known.left_size or None), slice(known.left_size, None))
    ):
        distinct, group, nodes = np.unique(values[side], return_inverse=True, return_counts=True)
        sums = (np.bincount(group, own[side] ** power).astype(np.int64) for power in (1, 2))
        classes.append((distinct, nodes, *sums))
    (kx, nx, wx, squares), (ky, ny, wy, _) = classes
    unordered = known.target_floor == SOURCE_AS_FLOOR
    for rows in np.array_split(np.arange(len(kx)), 1 + len(kx) * len(ky) // BLOCK_ENTRIES):
        a, b = np.nonzero(np.arange(len(ky)) > (rows if unordered else rows * 0 - 1)[:, None])
        yield Tally((kx[rows[a]] * ky[b])[None], nx[rows[a]] * ny[b], wx[rows[a]] * wy[b])
    if unordered:
        yield Tally((kx * kx)[None], nx * (nx - 1) // 2, (wx**2 - squares) // 2)
    selves = np.arange(known.size * known.directed)[:, None].repeat(2, axis=1)
    gone = np.concatenate([known.links, selves])
    yield Tally(_products(ends, gone)[None], np.full(len(gone), -1), -_products(weights, gone))


def _best(network: Network, top: int, per_node: bool) -> Block | None:
    if network.weights is not None:
        return None
    kx, ky = network.strengths
    sources, targets = (np.argsort(-k, kind="stable")[: np.count_nonzero(k)] for k in (kx, ky))
    across = targets[targets >= network.left_size]
    if not per_node:
        return _best_cells(network, sources[sources < len(network.sources)], across, top)
    blocks = []
    for own, others in (
        (sources[sources < network.left_size], across),
        (sources[sources >= network.left_size], targets[targets < len(network.sources)]),
    ):
        counts = np.minimum(top + 1 + network.degrees[own], len(others))
        places = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
        blocks.append(np.column_stack([np.repeat(own, counts), others[places]]))
    pairs = np.concatenate(blocks)
    pairs = pairs[network.are_absent(pairs)]
    pairs = pairs[order_by_source(pairs)]
    pairs = pairs[np.arange(len(pairs)) - np.searchsorted(pairs[:, 0], pairs[:, 0]) < top]
    return Block.of(pairs, _products((kx, ky), pairs))


def _best_cells(network: Network, sources: Array, targets: Array, top: int) -> Block:
    """Walk down the table of sources by degree against targets by degree, best cell first."""
    (kx, ky), unordered = network.strengths, network.target_floor == SOURCE_AS_FLOOR
    heap: list[tuple[float, int, int, int, int]] = []

    def push(i: int, j: int) -> None:
        if i < len(sources) and j < len(targets):
            x, y = int(sources[i]), int(targets[j])
            x, y = (min(x, y), max(x, y)) if unordered else (x, y)
            heapq.heappush(heap, (-kx[x] * ky[y], x, y, i, j))

    push(0, int(unordered))
    found: list[tuple[int, int]] = []
    while heap and len(found) < top:
        _, x, y, i, j = heapq.heappop(heap)
        if x != y and y not in network.neighbours(x):
            found.append((x, y))
        push(i, j + 1)
        if j == unordered * (i + 1):
            push(i + 1, unordered * (i + 2))
    pairs = np.array(found, np.int64).reshape(-1, 2)
    return Block.of(pairs, _products((kx, ky), pairs))


def product_cost(network: Network, parameters: int, budget: Budget, pairs: int | None) -> Cost:
    classes = np.prod([float(len(np.unique(k))) for k in network.strengths])
    return Cost(50 * len(network.links) + 10 * (pairs or classes), 100 * len(network.links))


def product_scorer(network: Network) -> Callable[[float | None], Scores]:
    kx, ky = network.strengths
    return lambda parameter: Scores(
        partial(_products, (kx, ky)),
        lambda node: kx[node] * ky,
        partial(row_tasks, lambda sources: np.outer(kx[sources], ky)),
        tolerance=0 if network.weights is None else TIE_TOLERANCE,
        best=partial(_best, network),
    )


def product_polynomial(network: Network) -> Polynomial:
    return Polynomial(
        lambda pairs: _products(network.strengths, pairs)[None],
        lambda known, weights: [partial(_tallies, network.strengths, known, weights)],
        network.weights is None,
    )
