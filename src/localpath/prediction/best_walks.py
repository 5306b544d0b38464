"""The walks from one node to another that weigh the most, without a visit to all of them.

A walk weighs the product of its links' weights, and of a damping factor at each inner node. We go
back from the target, and note at each node the best way on. That tells which beginnings can win.
"""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from localpath.network.graph import Network
from localpath.network.pairs import find_sorted
from localpath.support.arrays import CSR, Array


class Walks(NamedTuple):
    """The walks of one length."""

    #: The heaviest, each as a row of nodes, and their weights.
    nodes: Array
    weights: Array
    #: The number and the weight of all of them.
    n_walks: float
    total: float


class _Layer(NamedTuple):
    """The nodes from which so many steps lead to the target, and what those walks weigh."""

    nodes: Array
    #: The factor that a walk gets at each node. The three sums below include it.
    damping: Array
    best: Array
    totals: Array
    counts: Array


def heaviest_walks(
    network: Network, pair: tuple[int, int], lengths: list[int], damping: Array, top: int
) -> list[Walks]:
    """For each length, the `top` heaviest. `damping` has a factor for each node."""
    source, target = pair
    layers = list(islice(_go_back(network, target, damping, shortest=False), max(lengths)))
    return [_go_forth(network, source, layers[:length], top) for length in lengths]


def shortest_paths(network: Network, pair: tuple[int, int], length: int, top: int) -> Walks:
    """The first paths in the order of their nodes. `length` is the pair's distance."""
    source, target = pair
    layers = _go_back(network, target, np.ones(network.size), shortest=True)
    return _go_forth(network, source, list(islice(layers, length)), top, is_weighted=False)


def _go_back(network: Network, target: int, damping: Array, *, shortest: bool) -> Iterator[_Layer]:
    """The layers at 0, 1, 2, … steps. With `shortest`, each node is in one, and no link weighs."""
    layer = _Layer(np.array([target]), np.ones(1), np.ones(1), np.ones(1), np.ones(1))
    is_new = np.ones(network.size, bool)
    while True:
        yield layer
        rows, earlier, weights = _links_of(network.incoming, layer.nodes, is_weighted=not shortest)
        if shortest:
            is_new[layer.nodes] = False
            keep = is_new[earlier]
            rows = rows[keep]
            earlier = earlier[keep]
            weights = weights[keep]
        nodes, position = np.unique(earlier, return_inverse=True)
        weights = weights * damping[earlier]
        best = np.zeros(len(nodes))
        np.maximum.at(best, position, weights * layer.best[rows])
        totals = np.bincount(position, weights * layer.totals[rows], len(nodes))
        counts = np.bincount(position, layer.counts[rows], len(nodes))
        layer = _Layer(nodes, damping[nodes], best, totals, counts)


def _go_forth(
    network: Network, source: int, layers: list[_Layer], top: int, *, is_weighted: bool = True
) -> Walks:
    """At each step, keep the `top` beginnings whose best walk weighs the most."""
    nodes = np.array([[source]])
    so_far = np.ones(1)
    count = total = 0.0
    for step, layer in enumerate(reversed(layers)):
        rows, later, weights = _links_of(network.outgoing, nodes[:, -1], is_weighted=is_weighted)
        positions = find_sorted(layer.nodes, later)
        leads_on = positions >= 0
        rows = rows[leads_on]
        positions = positions[leads_on]
        weights = so_far[rows] * weights[leads_on]
        if step == 0:
            count = float(layer.counts[positions].sum())
            total = float(weights @ layer.totals[positions])

        # The rows stay in the order of their nodes, which thereby settles the ties.
        kept = np.sort(np.argsort(-weights * layer.best[positions], kind="stable")[:top])
        nodes = np.column_stack([nodes[rows[kept]], layer.nodes[positions[kept]]])
        so_far = weights[kept] * layer.damping[positions[kept]]
    return Walks(nodes, so_far, count, total)


def _links_of(csr: CSR, nodes: Array, *, is_weighted: bool) -> tuple[Array, Array, Array]:
    """For each link of these nodes: its node's position among them, its other end, its weight."""
    starts = csr.indptr[nodes].astype(np.int64)
    degrees = csr.indptr[nodes + 1] - starts
    rows = np.arange(len(nodes)).repeat(degrees)
    entries = np.arange(len(rows)) + (starts - (degrees.cumsum() - degrees))[rows]
    weights = csr.data[entries] if is_weighted and len(csr.data) else np.ones(len(rows))
    return rows, csr.indices[entries].astype(np.int64), weights
