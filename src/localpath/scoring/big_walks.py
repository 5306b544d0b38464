"""Counts of walks in Python integers, which are slow but cannot overflow."""

from collections.abc import Iterator

import numpy as np

from localpath.network.graph import Network
from localpath.scoring.rows import absent_targets
from localpath.support.arrays import Array


def big_walks_from(network: Network, source: int, length: int) -> Array:
    """`walks.walks_from` in Python integers, for counts that a float cannot hold."""
    link_sources = np.repeat(np.arange(network.size), network.degrees)
    row = np.zeros(network.size, object)
    row[network.neighbours(source)] = 1
    rows = []
    for _ in range(length - 1):
        longer = np.zeros(network.size, object)
        np.add.at(longer, network.outgoing.indices, row[link_sources])
        rows.append(longer)
        row = longer
    return np.array(rows)


def big_walks_between(network: Network, pairs: Array, length: int) -> Array:
    """`walks.walks_between` in Python integers."""
    terms = np.empty((length - 1, len(pairs)), object)
    for source in np.unique(pairs[:, 0]):
        from_source = pairs[:, 0] == source
        terms[:, from_source] = big_walks_from(network, source, length)[:, pairs[from_source, 1]]
    return terms


def big_walk_blocks(
    network: Network, full_network: Network, sources: Array, length: int
) -> Iterator[tuple[Array, Array]]:
    """`walks.walk_blocks` in Python integers."""
    for source in sources:
        targets = absent_targets(full_network, source)
        pairs = np.array([np.full_like(targets, source), targets])
        yield pairs, big_walks_from(network, source, length)[:, targets]
