"""Scores for an index that takes its pairs one by one, and is asked for no others."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from localpath.network.graph import Network
from localpath.scoring.rows import absent_in_rows
from localpath.scoring.scores import Block, BlockTasks, Scores
from localpath.support.arrays import Array, cut_into_batches
from localpath.support.runtime import parallel_map

BLOCK_PAIRS = 2**16
_MIN_BLOCK_SOURCES = 32


def pairwise_scores(score: Callable[[Array], Array]) -> Scores:
    """`score` gets at most `BLOCK_PAIRS` pairs at a time, and at least one."""

    def of_pairs(pairs: Array) -> Array:
        batches = cut_into_batches(pairs, BLOCK_PAIRS)
        return np.concatenate([np.empty(0), *parallel_map(score, batches)])

    def score_rows(full_network: Network, sources: Array) -> Iterator[Block]:
        pairs = np.argwhere(absent_in_rows(full_network, sources))
        pairs[:, 0] += sources[0]
        yield Block.from_pairs(pairs, of_pairs(pairs))

    def blocks(full_network: Network) -> BlockTasks:
        n_sources = max(_MIN_BLOCK_SOURCES, BLOCK_PAIRS // full_network.size)
        batches = cut_into_batches(full_network.sources, n_sources)
        return [partial(score_rows, full_network, sources) for sources in batches]

    return Scores(of_pairs, blocks, leaves_out_zeros=False)
