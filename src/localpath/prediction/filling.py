"""Where too few pairs score above zero, those at zero and then those below it fill a shortlist.

The searches leave out the pairs that score zero, since those are nearly all the pairs.
"""

import numpy as np

from localpath.network.graph import Network
from localpath.network.pairs import rank_within_groups
from localpath.scoring.rows import absent_targets
from localpath.scoring.scores import EMPTY_BLOCK, Block, Scores, concatenate_blocks, take
from localpath.scoring.shortlist import Shortlist
from localpath.support.arrays import Array
from localpath.support.runtime import parallel_map


def fill_list(
    network: Network,
    scores: Scores,
    shortlist: Shortlist,
    best: Block,
    *,
    has_negative_scores: bool,
) -> Block:
    """For one list of all pairs. The flag says whether `best` came from all non-zero scores."""
    n_missing = shortlist.top - int(np.count_nonzero(best.scores > 0))
    if n_missing <= 0:
        return best
    parts = [best]
    for source in network.sources:
        row = _score_absent_row(network, scores, source)
        zeros = take(row, np.flatnonzero(row.scores == 0)[:n_missing])
        parts.append(zeros)
        if not has_negative_scores:
            parts.append(take(row, row.scores < 0))
        n_missing -= len(zeros.scores)
        if n_missing <= 0:
            break
    return shortlist.rank(concatenate_blocks(parts))


def _score_absent_row(network: Network, scores: Scores, source: int) -> Block:
    targets = absent_targets(network, source)
    pairs = np.column_stack([np.full_like(targets, source), targets])
    if scores.of_node:
        return Block.from_pairs(pairs, scores.of_node(source)[targets])
    return Block.from_pairs(pairs, scores.of_pairs(pairs))


def fill_each_list(
    network: Network, scores: Scores, shortlist: Shortlist, positive: Block, owners: Array
) -> Block:
    """For a list of each owner. `positive` holds the pairs above zero, in their order."""
    n_missing = np.zeros(network.size, np.int64)
    n_missing[owners] = shortlist.top
    n_missing -= np.bincount(positive.sources, minlength=network.size)
    filler = _find_filler(network, scores, shortlist, n_missing)
    filler = take(filler, np.argsort(filler.sources, kind="stable"))
    score_type = np.result_type(positive.scores, filler.scores)
    positive = positive._replace(scores=positive.scores.astype(score_type, copy=False))

    # Inserting behind each node's pairs is much quicker than sorting all again.
    filler_sources = filler.sources.astype(positive.sources.dtype)
    positions = np.searchsorted(positive.sources, filler_sources, "right")

    def insert(column: int) -> Array:
        return np.insert(positive[column], positions, filler[column])

    return Block(*parallel_map(insert, range(len(Block._fields))))


def _find_filler(network: Network, scores: Scores, shortlist: Shortlist, n_missing: Array) -> Block:
    """Look at each short node's first targets, and at more until enough of them score zero."""
    parts = [EMPTY_BLOCK]
    short_nodes = np.flatnonzero(n_missing)
    n_targets = 2 * shortlist.top
    while len(short_nodes):
        first_targets = np.where(short_nodes < network.left_size, network.left_size, 0)
        targets = first_targets[:, None] + np.arange(n_targets)
        pairs = np.column_stack([short_nodes.repeat(n_targets), targets.ravel()])
        pairs = pairs[pairs[:, 1] < network.size]
        pairs = pairs[network.are_absent(pairs)]
        block = Block.from_pairs(pairs, scores.of_pairs(network.orient(pairs)))

        n_zeros = np.bincount(block.sources[block.scores == 0], minlength=network.size)
        is_done = (n_zeros >= n_missing) | (n_targets >= network.size)
        block = shortlist.rank(take(block, is_done[block.sources] & (block.scores <= 0)))
        parts.append(take(block, rank_within_groups(block.sources) < n_missing[block.sources]))
        short_nodes = short_nodes[~is_done[short_nodes]]
        n_targets = min(4 * n_targets, network.size)
    return concatenate_blocks(parts)
