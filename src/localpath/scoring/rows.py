"""Blocks for an index that scores whole rows: some source nodes against every node."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from localpath.arrays import Array
from localpath.network.graph import Network
from localpath.scoring.forms import Block, BlockTasks

BLOCK_ENTRIES = 2**21


def row_groups(size: int) -> list[Array]:
    """Runs of source nodes whose rows together hold about `BLOCK_ENTRIES` scores."""
    step = max(1, BLOCK_ENTRIES // size)
    return [np.arange(first, min(first + step, size)) for first in range(0, size, step)]


def row_tasks(rows: Callable[[Array], Array], known: Network) -> BlockTasks:
    """Take each pair that `known` does not link from the row of its lower node."""

    def block(sources: Array) -> Iterator[Block]:
        first = sources[0]
        scores = np.triu(rows(sources)[:, first:], 1)
        start, stop = np.searchsorted(known.links[:, 0], [first, sources[-1] + 1])
        scores[tuple((known.links[start:stop] - first).T)] = 0
        yield Block(sources[:, None], np.arange(first, known.size), scores)

    return [partial(block, sources) for sources in row_groups(known.size)]
