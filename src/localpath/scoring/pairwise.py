"""Scores for an index that takes its pairs one by one, and is asked for no others."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from localpath.arrays import Array
from localpath.network.graph import Network
from localpath.runtime import parallel_map
from localpath.scoring.index import Block, BlockTasks, Scores
from localpath.scoring.rows import absent_in_rows

BLOCK_PAIRS = 2**16


def pairwise_scores(network: Network, score: Callable[[Array], Array]) -> Scores:
    """`score` gets at most `BLOCK_PAIRS` pairs at a time, and at least one."""

    def of_pairs(pairs: Array) -> Array:
        parts = [pairs[first : first + BLOCK_PAIRS] for first in range(0, len(pairs), BLOCK_PAIRS)]
        return np.concatenate([np.empty(0), *parallel_map(score, parts)])

    def block(known: Network, sources: Array) -> Iterator[Block]:
        pairs = np.argwhere(absent_in_rows(known, sources))
        pairs[:, 0] += sources[0]
        yield Block.of(pairs, of_pairs(pairs))

    def blocks(known: Network) -> BlockTasks:
        step, sources = max(32, BLOCK_PAIRS // known.size), known.sources
        return [
            partial(block, known, sources[at : at + step]) for at in range(0, len(sources), step)
        ]

    return Scores(of_pairs, None, blocks, leaves_out_zeros=False)
