"""Pairs with like attributes, for `auto` to rank, where it would take too long to compare all."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from localpath.indices.cosine import COSINE, cosine
from localpath.network.attribute_vectors import to_unit_rows
from localpath.network.graph import Network
from localpath.network.pairs import simplify_pairs
from localpath.options.budget import Budget, Cost, Grid
from localpath.scoring.index import Index
from localpath.scoring.scores import Block, BlockTasks, Scorer
from localpath.support.arrays import Array

#: Up to so many nodes, every pair is compared.
_MAX_EXACT_NODES = 10_000
_GROUP_SIZE = 512
#: The groups are found from a sample, with so many nodes for each.
_FITTED_A_GROUP = 64
_NEAREST = 10


def attribute_generator(network: Network) -> Index:
    if network.size <= _MAX_EXACT_NODES:
        return replace(COSINE, scorer=cosine)
    return replace(COSINE, scorer=_cosine_within_groups, cost=_cost)


def _cosine_within_groups(network: Network) -> Scorer:
    """Its stream has only each node's nearest, in a group of nodes that are roughly like it."""
    scores = cosine(network)(None)

    def score_group(full_network: Network, embedding: Array, nodes: Array) -> Iterator[Block]:
        pairs = _nearest_pairs(network, embedding, nodes)
        pairs = pairs[full_network.are_absent(pairs)]
        yield Block.from_pairs(pairs, scores.of_pairs(pairs))

    def blocks(full_network: Network) -> BlockTasks:
        embedding = network.require_attributes("auto").embedding
        embedding = to_unit_rows(embedding[network.attribute_rows])
        groups = _group_by_likeness(embedding)
        return [partial(score_group, full_network, embedding, nodes) for nodes in groups]

    return lambda parameter: replace(scores, blocks=blocks, leaves_out_zeros=False)


def _group_by_likeness(embedding: Array) -> list[Array]:
    from sklearn.cluster import MiniBatchKMeans
    from threadpoolctl import threadpool_limits

    n_clusters = len(embedding) // _GROUP_SIZE
    clustering = MiniBatchKMeans(n_clusters, init="random", n_init=1, max_iter=3, random_state=0)
    sample = np.random.default_rng(0).permutation(len(embedding))[: _FITTED_A_GROUP * n_clusters]
    with threadpool_limits(1, "openmp"):  # So that no sum depends on the number of cores.
        clusters = clustering.fit(embedding[sample]).predict(embedding)

    # A large cluster is cut up, in an order that keeps equal vectors together.
    fingerprints = embedding @ np.arange(1, embedding.shape[1] + 1, dtype=np.float32)
    order = np.lexsort((fingerprints, clusters))
    groups = []
    for nodes in np.split(order, np.flatnonzero(np.diff(clusters[order])) + 1):
        groups += np.array_split(nodes, 1 + len(nodes) // (3 * _GROUP_SIZE))
    return groups


def _nearest_pairs(network: Network, embedding: Array, nodes: Array) -> Array:
    likeness = embedding[nodes] @ embedding[nodes].T
    likeness[~network.are_candidates(nodes[:, None], nodes)] = -np.inf
    count = min(_NEAREST, len(nodes))
    nearest = np.argpartition(likeness, -count, axis=1)[:, -count:]
    pairs = np.column_stack([nodes.repeat(count), nodes[nearest.ravel()]])
    return simplify_pairs(pairs, network.directed)


def _cost(network: Network, grid: Grid, budget: Budget, n_pairs: int | None) -> Cost:
    if n_pairs:
        return COSINE.cost(network, grid, budget, n_pairs)
    scoring = COSINE.cost(network, grid, budget, _NEAREST * network.size)
    grouping = network.size * 20 * _GROUP_SIZE
    return Cost(scoring.operations + grouping, scoring.memory + 1500 * network.size)
