"""The best pairs of a stream of scores, for an index with no quicker way to them."""

from collections.abc import Iterable
from functools import partial

import numpy as np

from localpath.network.graph import Network
from localpath.scoring.scores import (
    EMPTY_BLOCK,
    Block,
    BlockTask,
    BlockTasks,
    Scores,
    concatenate_blocks,
    take,
)
from localpath.scoring.shortlist import Shortlist
from localpath.support.runtime import parallel_map

#: A search collects at least this many pairs before it prunes them.
_PAIRS_BEFORE_PRUNING = 2**15


def best_of_stream(full_network: Network, scores: Scores, shortlist: Shortlist) -> Block:
    """Of the pairs that are no links of this network, and that the stream does not leave out."""
    tasks = [
        partial(_flatten, full_network, scores, shortlist, task)
        for task in scores.blocks(full_network)
    ]
    n_lists = full_network.size if shortlist.per_node else 1
    return best_of_tasks(tasks, shortlist, n_lists)


def _flatten(
    network: Network, scores: Scores, shortlist: Shortlist, task: BlockTask
) -> Iterable[Block]:
    """The task's blocks as lists of pairs, each under every node whose list it may join."""
    for block in task():
        x, y = np.broadcast_arrays(block.sources, block.targets)
        block = Block(x, y, block.scores)
        if scores.leaves_out_zeros:
            block = take(block, block.scores != 0)
        if network.directed:
            yield block
            continue
        lower = np.minimum(block.sources, block.targets)
        higher = np.maximum(block.sources, block.targets)
        yield Block(lower, higher, block.scores)
        if shortlist.per_node:
            yield Block(higher, lower, block.scores)


def best_of_tasks(tasks: BlockTasks, shortlist: Shortlist, n_lists: int | None = None) -> Block:
    """The best of all the tasks' pairs."""
    best = EMPTY_BLOCK
    for contenders in parallel_map(partial(_run_task, shortlist, n_lists), tasks, "pairs"):
        best = shortlist.prune(concatenate_blocks([best, contenders]))
    return shortlist.rank(best)


def _run_task(shortlist: Shortlist, n_lists: int | None, task: BlockTask) -> Block:
    """With `n_lists`, each list has a threshold, and pairs below it are dropped at once."""
    thresholds = None if n_lists is None else np.full(n_lists, -np.inf)
    kept = [EMPTY_BLOCK]
    n_new = 0
    limit = _PAIRS_BEFORE_PRUNING
    for block in task():
        if thresholds is not None:
            threshold = thresholds[block.sources] if shortlist.per_node else thresholds[0]
            block = take(block, block.scores >= threshold)
        kept.append(block)
        n_new += len(block.scores)
        if n_new > limit:
            pruned = shortlist.prune(concatenate_blocks(kept), thresholds)
            kept = [pruned]
            n_new = 0
            # So that the pairs which are kept are seldom sorted again.
            limit = max(limit, len(pruned.scores))
    return shortlist.prune(concatenate_blocks(kept))
