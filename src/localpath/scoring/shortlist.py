"""Keeping the best K of many scored pairs, over all of them or for each source."""

from typing import Any, NamedTuple

import numpy as np

from localpath.network.pairs import rank_within_groups
from localpath.scoring.scores import Block, take
from localpath.support.arrays import Array


class _Sorted(NamedTuple):
    """Pairs from the best down, each with the number of its list and its rank there, from 0."""

    block: Block
    lists: Array
    ranks: Array


class Shortlist(NamedTuple):
    """Ties go in the order of the nodes."""

    top: int
    #: Scores this close, relatively, are a tie.
    tolerance: float
    per_node: bool
    #: Which nodes are in no pair of it, if there are such nodes.
    is_left_out: Array | None = None

    def prune(self, block: Block, thresholds: Array | None = None) -> Block:
        """Drop the pairs that cannot be among the best, however near-ties are settled.

        `thresholds` is raised, for each list, to the score that a further pair would need.
        """
        if self.is_left_out is not None:
            ends_are_out = self.is_left_out[block.sources] | self.is_left_out[block.targets]
            block = take(block, ~ends_are_out)
        if not self.per_node and len(block.scores) > self.top:
            last_score = np.partition(block.scores, -self.top)[-self.top]  # Quicker than sorting.
            block = take(block, block.scores >= self._lowest_tie(last_score))
        block, lists, ranks = self._sort(block)

        last = np.flatnonzero(ranks == self.top - 1)
        cutoffs = np.full(lists.max(initial=0) + 1, -np.inf, block.scores.dtype)
        cutoffs[lists[last]] = self._lowest_tie(block.scores[last])
        if thresholds is not None and block.scores.dtype != object:
            thresholds[lists[last]] = cutoffs[lists[last]]

        keep = ranks < self.top
        if self.tolerance:
            # Of pairs with the very same score, only the first `top` can matter.
            starts_a_run = (ranks == 0) | (block.scores != np.roll(block.scores, 1))
            rank_in_run = rank_within_groups(np.cumsum(starts_a_run))
            keep |= (block.scores >= cutoffs[lists]) & (rank_in_run < self.top)
        return take(block, keep)

    def rank(self, block: Block) -> Block:
        """The best pairs, in their final order."""
        block = self.prune(block)
        if not self.tolerance:
            return block
        # The pairs of a near-tie all get its first score, and then sort by their nodes.
        block, _, ranks = self._sort(block)
        gaps = np.roll(block.scores, 1) - block.scores
        starts_a_tie = (ranks == 0) | (gaps > self.tolerance * np.abs(block.scores))
        tied_scores = block.scores[starts_a_tie][np.cumsum(starts_a_tie) - 1]
        block, _, ranks = self._sort(block._replace(scores=tied_scores))
        return take(block, ranks < self.top)

    def _lowest_tie(self, score: Any) -> Any:
        if not self.tolerance:
            return score
        return score - 2 * self.tolerance * abs(score)

    def _sort(self, block: Block) -> _Sorted:
        levels = block.scores
        if levels.dtype == object:  # lexsort cannot take Python's integers.
            levels = np.unique(levels, return_inverse=True)[1]
        if self.per_node:
            block = take(block, np.lexsort((block.targets, -levels, block.sources)))
            lists = block.sources
        else:
            block = take(block, np.lexsort((block.targets, block.sources, -levels)))
            lists = np.zeros_like(block.sources)
        return _Sorted(block, lists, rank_within_groups(lists))
