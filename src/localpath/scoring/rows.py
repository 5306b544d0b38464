"""Blocks for an index that scores whole rows: some source nodes against every node."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from localpath.arrays import SOURCE_AS_FLOOR, Array
from localpath.network.graph import Network
from localpath.scoring.index import Block, BlockTasks

BLOCK_ENTRIES = 2**21


def row_groups(size: int) -> list[Array]:
    """Runs of source nodes whose rows together hold about `BLOCK_ENTRIES` scores."""
    step = max(1, BLOCK_ENTRIES // size)
    return [np.arange(first, min(first + step, size)) for first in range(0, size, step)]


def absent_in_rows(known: Network, sources: Array) -> Array:
    """For a run of sources, which nodes are their targets in a candidate that is no link."""
    x, y = sources[:, None], np.arange(known.size)
    absent = (y > (x if known.target_floor == SOURCE_AS_FLOOR else known.target_floor)) & (y != x)
    start, stop = np.searchsorted(known.links[:, 0], [sources[0], sources[-1] + 1])
    absent[known.links[start:stop, 0] - sources[0], known.links[start:stop, 1]] = False
    return absent


def row_tasks(rows: Callable[[Array], Array], known: Network) -> BlockTasks:
    """Take each pair that `known` does not link from the row of its source."""

    def block(sources: Array) -> Iterator[Block]:
        first = sources[0] if known.target_floor == SOURCE_AS_FLOOR else known.target_floor + 1
        scores = np.where(absent_in_rows(known, sources)[:, first:], rows(sources)[:, first:], 0.0)
        yield Block(sources[:, None], np.arange(first, known.size), scores)

    groups = (group[group < len(known.sources)] for group in row_groups(known.size))
    return [partial(block, sources) for sources in groups if len(sources)]
