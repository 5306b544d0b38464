"""Scores that are products of two degrees. Nodes of one degree are alike, so none is visited."""

import heapq
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from localpath.arrays import Array
from localpath.network.graph import Network
from localpath.scoring.forms import Block, Polynomial, Scores, Tally
from localpath.scoring.rows import row_tasks


def _products(values: Array, pairs: Array) -> Array:
    return values[pairs[:, 0]] * values[pairs[:, 1]]


def _tallies(degrees: Array, known: Network, weights: Array | None) -> Iterator[Tally]:
    """Count all pairs by the degrees of their ends, then take the links away."""
    weights = np.ones_like(degrees) if weights is None else weights
    distinct, group, nodes = np.unique(degrees, return_inverse=True, return_counts=True)
    total, squares = (np.bincount(group, weights**power).astype(np.int64) for power in (1, 2))
    a, b = np.triu_indices(len(distinct))
    yield Tally(
        (distinct[a] * distinct[b])[None],
        np.where(a == b, nodes[a] * (nodes[a] - 1) // 2, nodes[a] * nodes[b]),
        np.where(a == b, (total[a] ** 2 - squares[a]) // 2, total[a] * total[b]),
    )
    minus_one = np.full(len(known.links), -1)
    yield Tally(_products(degrees, known.links)[None], minus_one, -_products(weights, known.links))


def _best(network: Network, count: int) -> Block:
    """Walk down the table of nodes by degree against nodes by degree, best cell first."""
    order = np.argsort(-network.degrees, kind="stable")[: np.count_nonzero(network.degrees)]

    def cell(i: int, j: int) -> tuple[int, ...]:
        x, y = sorted((int(order[i]), int(order[j])))
        return -int(network.degrees[x] * network.degrees[y]), x, y, i, j

    heap = [cell(0, 1)]
    found: list[tuple[int, int, int]] = []
    while heap and len(found) < count:
        score, x, y, i, j = heapq.heappop(heap)
        if y not in network.neighbours(x):
            found.append((x, y, -score))
        if j + 1 < len(order):
            heapq.heappush(heap, cell(i, j + 1))
            if j == i + 1:
                heapq.heappush(heap, cell(j, j + 1))
    sources, targets, scores = np.array(found, np.int64).reshape(-1, 3).T
    return Block(sources, targets, scores.astype(float))


def product_scorer(network: Network) -> Callable[[float | None], Scores]:
    k = network.degrees.astype(float)
    return lambda parameter: Scores(
        partial(_products, k),
        lambda node: k[node] * k,
        partial(row_tasks, lambda sources: np.outer(k[sources], k)),
        tolerance=0,
        best=partial(_best, network),
    )


def product_polynomial(network: Network) -> Polynomial:
    return Polynomial(
        lambda pairs: _products(network.degrees, pairs)[None],
        lambda known, weights: [partial(_tallies, network.degrees, known, weights)],
    )
