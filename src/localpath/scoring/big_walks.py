"""Counts of walks in Python integers, which are slow but cannot overflow."""

from collections.abc import Iterator

import numpy as np

from localpath.arrays import Array
from localpath.network.graph import Network
from localpath.scoring.rows import absent_in_rows


def big_walks_from(network: Network, source: int, length: int) -> Array:
    """`walks.walks_from` in Python integers, for counts that a float cannot hold."""
    row = np.zeros(network.size, object)
    row[network.neighbours(source)] = 1
    rows, tails = [], np.repeat(np.arange(network.size), network.degrees)
    for _ in range(length - 1):
        before, row = row, np.zeros(network.size, object)
        np.add.at(row, network.outgoing.indices, before[tails])
        rows.append(row)
    return np.array(rows)


def big_walk_blocks(
    network: Network, known: Network, sources: Array, length: int
) -> Iterator[tuple[Array, Array]]:
    """`walks.walk_blocks` in Python integers."""
    for source in sources:
        targets = np.flatnonzero(absent_in_rows(known, np.array([source]))[0])
        pairs = np.array([np.full_like(targets, source), targets])
        yield pairs, big_walks_from(network, source, length)[:, targets]
