"""Keeping the best K of many scored pairs, over all of them or for each source."""

from typing import Any, NamedTuple

import numpy as np

from localpath.arrays import Array
from localpath.scoring.index import Block, taken


class Shortlist(NamedTuple):
    top: int
    #: Scores this close, relatively, are a tie.
    tolerance: float
    per_node: bool

    def contenders(self, block: Block, floors: Array | None = None) -> Block:
        """Drop the pairs that cannot be among the best, however near-ties are settled.

        `floors` is raised to the score that a further pair would need.
        """
        if not self.per_node and len(block.scores) > self.top:
            cut = np.partition(block.scores, -self.top)[-self.top]
            block = taken(block, block.scores >= self._below(cut))
        block, group, place = self._sorted(block)
        last = np.flatnonzero(place == self.top - 1)
        cuts = np.full(group.max(initial=0) + 1, -np.inf, block.scores.dtype)
        cuts[group[last]] = self._below(block.scores[last])
        if floors is not None and block.scores.dtype != object:
            floors[group[last]] = cuts[group[last]]
        # Of pairs with the very same score, only the first can matter.
        starts = (place == 0) | (block.scores != np.roll(block.scores, 1))
        in_tie = np.arange(len(place)) - np.flatnonzero(starts)[np.cumsum(starts) - 1]
        near = (block.scores >= cuts[group]) & (in_tie < self.top) & (self.tolerance > 0)
        return taken(block, (place < self.top) | near)

    def ranked(self, block: Block) -> Block:
        block, _, place = self._sorted(self.contenders(block))
        if self.tolerance:
            gaps = np.roll(block.scores, 1) - block.scores
            starts = (place == 0) | (gaps > self.tolerance * np.abs(block.scores))
            block, _, place = self._sorted(
                block._replace(scores=block.scores[starts][np.cumsum(starts) - 1])
            )
        return taken(block, place < self.top)

    def _below(self, cut: Any) -> Any:
        return cut - 2 * self.tolerance * abs(cut) if self.tolerance else cut

    def _sorted(self, block: Block) -> tuple[Block, Array, Array]:
        """The pairs from the best down, each with the number of its list and its place in it."""
        x, y, scores = block
        levels = np.unique(scores, return_inverse=True)[1] if scores.dtype == object else scores
        block = taken(block, np.lexsort((y, -levels, x) if self.per_node else (y, x, -levels)))
        group = block.sources * self.per_node
        return block, group, np.arange(len(group)) - np.searchsorted(group, group)
