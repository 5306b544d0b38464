"""Scores that are products of two degrees. Nodes of one degree are alike, so none is visited."""

import heapq
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from localpath.network.graph import Network
from localpath.network.pairs import order_by_source, rank_within_groups
from localpath.options.budget import Budget, Cost, Grid
from localpath.scoring.rows import BLOCK_ENTRIES, row_tasks
from localpath.scoring.scores import (
    TIE_TOLERANCE,
    Block,
    HistogramTask,
    Polynomial,
    Scorer,
    Scores,
    TermHistogram,
    TopRequest,
)
from localpath.support.arrays import Array


def product_cost(network: Network, grid: Grid, budget: Budget, n_pairs: int | None) -> Cost:
    kx, ky = network.strengths
    n_products = float(len(np.unique(kx))) * len(np.unique(ky))
    return Cost(50 * len(network.links) + 10 * (n_pairs or n_products), 100 * len(network.links))


def product_scorer(network: Network) -> Scorer:
    kx, ky = network.strengths

    def score_rows(sources: Array) -> Array:
        return np.outer(kx[sources], ky)

    scores = Scores(
        of_pairs=partial(_multiply_ends, network.strengths),
        blocks=partial(row_tasks, score_rows),
        of_node=lambda node: kx[node] * ky,
        top_pairs=partial(_top_pairs, network),
        tolerance=TIE_TOLERANCE if network.is_weighted else 0,
    )
    return lambda parameter: scores


def product_polynomial(network: Network) -> Polynomial:
    """A polynomial with one term."""

    def of_pairs(pairs: Array) -> Array:
        return _multiply_ends(network.strengths, pairs)[None]

    def histograms(full_network: Network, node_weights: Array | None) -> list[HistogramTask]:
        return [partial(_count_products, network.strengths, full_network, node_weights)]

    return Polynomial(of_pairs, histograms, is_integer=not network.is_weighted)


def _multiply_ends(values: tuple[Array, Array] | Array, pairs: Array) -> Array:
    """`values` has a row for the nodes as sources, and one for them as targets."""
    return values[0][pairs[:, 0]] * values[1][pairs[:, 1]]


class _DegreeGroups(NamedTuple):
    """Each distinct degree, its number of nodes, and the sums of their weights and squares."""

    degrees: Array
    counts: Array
    weights: Array
    squared_weights: Array


def _group_by_degree(degrees: Array, weights: Array) -> _DegreeGroups:
    distinct, group, counts = np.unique(degrees, return_inverse=True, return_counts=True)
    sums = np.bincount(group, weights).astype(np.int64)
    squares = np.bincount(group, weights**2).astype(np.int64)
    return _DegreeGroups(distinct, counts, sums, squares)


def _count_products(
    degrees: tuple[Array, Array], full_network: Network, node_weights: Array | None
) -> Iterator[TermHistogram]:
    """Count all candidates by the degrees of their ends, then take the links away."""
    if node_weights is None:
        node_weights = np.ones((2, full_network.size), np.int64)
    sources = slice(len(full_network.sources))
    targets = slice(full_network.left_size, None)
    x = _group_by_degree(degrees[0][sources], node_weights[0][sources])
    y = _group_by_degree(degrees[1][targets], node_weights[1][targets])

    n_batches = 1 + len(x.degrees) * len(y.degrees) // BLOCK_ENTRIES
    for rows in np.array_split(np.arange(len(x.degrees)), n_batches):
        if full_network.has_unordered_pairs:  # Two groups meet once, above the diagonal.
            meet = np.arange(len(y.degrees)) > rows[:, None]
        else:
            meet = np.ones((len(rows), len(y.degrees)), bool)
        row, j = np.nonzero(meet)
        i = rows[row]
        products = x.degrees[i] * y.degrees[j]
        yield TermHistogram(products[None], x.counts[i] * y.counts[j], x.weights[i] * y.weights[j])
    if full_network.has_unordered_pairs:  # The pairs within a group.
        counts = x.counts * (x.counts - 1) // 2
        weights = (x.weights**2 - x.squared_weights) // 2
        yield TermHistogram((x.degrees * x.degrees)[None], counts, weights)

    surplus = full_network.links
    if full_network.directed:  # Each node has met itself, too.
        nodes = np.arange(full_network.size)
        surplus = np.concatenate([surplus, np.column_stack([nodes, nodes])])
    products = _multiply_ends(degrees, surplus)
    weights = _multiply_ends(node_weights, surplus)
    yield TermHistogram(products[None], np.full(len(surplus), -1), -weights)


def _top_pairs(network: Network, request: TopRequest) -> Block | None:
    full_network, top, owners, _ = request
    if network.is_weighted:
        return None
    kx, ky = network.strengths
    sources = _by_falling_degree(kx)
    targets = _by_falling_degree(ky)
    n_sources = len(network.sources)
    right_targets = targets[targets >= network.left_size]
    if owners is None:
        pairs = _best_of_all(network, sources[sources < n_sources], right_targets, request)
        return Block.from_pairs(pairs, _multiply_ends(network.strengths, pairs))

    sources = sources[np.isin(sources, owners)]
    # With one mode, the first of these is empty and the second has every node.
    on_left = sources < network.left_size
    from_left = _with_first_targets(full_network, sources[on_left], right_targets, top)
    from_right = _with_first_targets(
        full_network, sources[~on_left], targets[targets < n_sources], top
    )
    pairs = np.concatenate([from_left, from_right])
    pairs = pairs[full_network.are_absent(pairs)]
    pairs = pairs[order_by_source(pairs)]
    pairs = pairs[rank_within_groups(pairs[:, 0]) < top]
    return Block.from_pairs(pairs, _multiply_ends(network.strengths, pairs))


def _by_falling_degree(degrees: Array) -> Array:
    """The nodes that have a link."""
    return np.argsort(-degrees, kind="stable")[: np.count_nonzero(degrees)]


def _with_first_targets(network: Network, sources: Array, targets: Array, top: int) -> Array:
    """Pair each source with so many targets that `top` are left without itself and its links."""
    counts = np.minimum(top + 1 + network.degrees[sources], len(targets))
    ranks = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
    return np.column_stack([np.repeat(sources, counts), targets[ranks]])


def _best_of_all(network: Network, sources: Array, targets: Array, request: TopRequest) -> Array:
    """Walk down the table of sources by degree against targets by degree, best cell first."""
    kx, ky = network.strengths
    heap: list[tuple[float, int, int, int, int]] = []

    def first_column(row: int) -> int:
        """Unordered pairs lie above the table's diagonal."""
        return row + 1 if network.has_unordered_pairs else 0

    def push(row: int, column: int) -> None:
        if row >= len(sources) or column >= len(targets):
            return
        x = int(sources[row])
        y = int(targets[column])
        if network.has_unordered_pairs:
            x, y = sorted((x, y))
        heapq.heappush(heap, (-kx[x] * ky[y], x, y, row, column))

    push(0, first_column(0))
    best: list[tuple[int, int]] = []
    while heap and len(best) < request.top:
        _, x, y, row, column = heapq.heappop(heap)
        if x != y and y not in request.full_network.neighbours(x):
            best.append((x, y))
        push(row, column + 1)
        if column == first_column(row):
            push(row + 1, first_column(row + 1))
    return np.array(best, np.int64).reshape(-1, 2)
