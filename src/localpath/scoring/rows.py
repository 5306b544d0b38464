"""Blocks for an index that scores whole rows: some source nodes against every node."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from localpath.network.graph import Network
from localpath.scoring.scores import TIE_TOLERANCE, Block, BlockTasks, Scores
from localpath.support.arrays import Array, cut_into_batches

BLOCK_ENTRIES = 2**21


def row_batches(size: int) -> list[Array]:
    """Runs of source nodes whose rows together hold about `BLOCK_ENTRIES` scores."""
    return cut_into_batches(np.arange(size), max(1, BLOCK_ENTRIES // size))


def absent_in_rows(network: Network, sources: Array) -> Array:
    """For a run of consecutive sources, a mask of the nodes with which each is an absent pair."""
    x = sources[:, None]
    y = np.arange(network.size)
    floor = x if network.has_unordered_pairs else network.target_floor
    absent = (y > floor) & (y != x)
    start, stop = np.searchsorted(network.links[:, 0], [sources[0], sources[-1] + 1])
    links = network.links[start:stop]
    absent[links[:, 0] - sources[0], links[:, 1]] = False
    return absent


def absent_targets(network: Network, source: int) -> Array:
    """The targets of one source's absent pairs."""
    return np.flatnonzero(absent_in_rows(network, np.array([source]))[0])


def row_tasks(score_rows: Callable[[Array], Array], full_network: Network) -> BlockTasks:
    """Take each absent pair's score from the row of its source."""

    def block(sources: Array) -> Iterator[Block]:
        if full_network.has_unordered_pairs:
            first_target = sources[0]
        else:
            first_target = full_network.target_floor + 1
        absent = absent_in_rows(full_network, sources)[:, first_target:]
        scores = np.where(absent, score_rows(sources)[:, first_target:], 0.0)
        yield Block(sources[:, None], np.arange(first_target, full_network.size), scores)

    tasks = []
    for batch in row_batches(full_network.size):
        sources = batch[batch < len(full_network.sources)]
        if len(sources):
            tasks.append(partial(block, sources))
    return tasks


def matrix_scores(matrix: Array, tolerance: float = TIE_TOLERANCE) -> Scores:
    """For an index that cannot do without the whole N × N matrix."""
    return Scores(
        of_pairs=lambda pairs: matrix[pairs[:, 0], pairs[:, 1]],
        blocks=partial(row_tasks, matrix.__getitem__),
        of_node=matrix.__getitem__,
        tolerance=tolerance,
    )
