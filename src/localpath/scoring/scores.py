"""The two forms in which an index hands over its scores: `Scores`, and `Polynomial`.

An index scores chosen pairs, and streams the others in blocks, so few need an N × N matrix.
A pair that the stream leaves out scores zero.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from localpath.errors import LocalpathError
from localpath.network.graph import Network
from localpath.support.arrays import Array

#: Floating-point scores this close, relatively, are equal on paper and count as a tie. Rounding
#: moves a score by about 1e-15, whatever the order of summation.
TIE_TOLERANCE = 1e-12
OVERFLOW = "some scores lie beyond 1e308, the largest float"
#: Kernels take no None, so this stands for an array that is not given. Omitted counts are all 1,
#: and omitted weights are not summed.
OMITTED = np.empty(0, np.int64)


class Block(NamedTuple):
    """Scores of pairs. `sources` and `targets` broadcast to the shape of `scores`.

    Each absent pair has its score in at most one place of one block; other places hold zero.
    """

    sources: Array
    targets: Array
    scores: Array

    @classmethod
    def from_pairs(cls, pairs: Array, scores: Array) -> "Block":
        return cls(pairs[:, 0], pairs[:, 1], scores)


EMPTY_BLOCK = Block(np.empty(0, np.int64), np.empty(0, np.int64), np.empty(0))


def concatenate_blocks(blocks: Iterable[Block]) -> Block:
    sources, targets, scores = zip(*blocks)
    return Block(np.concatenate(sources), np.concatenate(targets), np.concatenate(scores))


def take(block: Block, selection: Any) -> Block:
    """The pairs that a mask, a slice or an array of positions selects."""
    return Block(block.sources[selection], block.targets[selection], block.scores[selection])


class TermHistogram(NamedTuple):
    """Pairs, grouped by their terms. `terms` has a column for each group."""

    terms: Array
    #: The number of pairs in each group, and the sum of their weights.
    counts: Array
    weights: Array


#: Independent pieces of work, which may run on different threads.
BlockTask = Callable[[], Iterable[Block]]
BlockTasks = Sequence[BlockTask]
HistogramTask = Callable[[], Iterable[TermHistogram]]


class Reason(NamedTuple):
    """What one feature adds to a pair's score."""

    feature: str
    #: The feature with its value, such as "14 walks of 3 steps".
    words: str
    contribution: float


class TopRequest(NamedTuple):
    """A request for the `top` best pairs, of all or of each of some nodes."""

    #: Its links are not listed.
    full_network: Network
    top: int
    #: The nodes that get a list each, ascending, or None for one list.
    owners: Array | None
    max_operations: float


@dataclass(frozen=True)
class Scores:
    """One index, at one parameter, on one network."""

    #: The scores of an array of pairs, each with its source first.
    of_pairs: Callable[[Array], Array]
    #: The scores of the pairs that are no links of the given network.
    blocks: Callable[[Network], BlockTasks]
    #: The scores of one node with every node, where that is quicker than asking for those pairs.
    of_node: Callable[[int], Array] | None = None
    #: A quick search for the best absent pairs that score above zero, in their order. It answers
    #: None where it does not apply, or would take more operations than it is allowed.
    top_pairs: Callable[[TopRequest], Block | None] | None = None
    tolerance: float = TIE_TOLERANCE
    #: Scores that are exact fractions are handed over as their numerators.
    denominator: int = 1
    #: If not, the blocks hold just the pairs, each with its score, and no padding.
    leaves_out_zeros: bool = True
    #: So many sources cost no more than one does.
    sources_at_once: int = 1
    #: For scores from a file: the pairs that it lists.
    listed_pairs: Array | None = None
    #: For an index that sums features: from one pair, to a reason for each feature.
    reasons: Callable[[Array], list[Reason]] | None = None

    def to_floats(self, scores: Array) -> Array:
        """What was handed over, as floats. Each is rounded once, so equal scores stay equal."""
        try:
            return np.asarray(scores / self.denominator, float) + 0.0  # Adding 0 turns −0 into 0.
        except OverflowError:
            raise LocalpathError(OVERFLOW) from None


def transform(scores: Scores, formula: Callable[[Array, Array, Array], Array]) -> Scores:
    """New scores, by a formula of the old ones and their pairs' ends. It must keep zero as zero."""

    def of_pairs(pairs: Array) -> Array:
        return formula(scores.of_pairs(pairs), pairs[:, 0], pairs[:, 1])

    def of_node(node: int) -> Array:
        assert scores.of_node is not None
        row = scores.of_node(node)
        return formula(row, np.array(node), np.arange(len(row)))

    def run_task(task: BlockTask) -> Iterator[Block]:
        for block in task():
            yield block._replace(scores=formula(block.scores, block.sources, block.targets))

    def blocks(full_network: Network) -> BlockTasks:
        return [partial(run_task, task) for task in scores.blocks(full_network)]

    row = of_node if scores.of_node else None
    return replace(scores, of_pairs=of_pairs, blocks=blocks, of_node=row, top_pairs=None)


#: An index that is ready for one network: from a value of its parameter to its scores.
Scorer = Callable[[float | None], Scores]


@dataclass(frozen=True)
class Polynomial:
    """An index whose score is t₀ + ε t₁ + ε² t₂ + …, on one network.

    One pass over the terms serves every ε. If the terms are integers, the ranking is exact.
    """

    #: The terms of an array of pairs, a column for each.
    of_pairs: Callable[[Array], Array]
    #: The terms of the pairs that are no links of the given network. If the nodes have weights as
    #: sources and as targets, a pair weighs the product of its ends' weights.
    histograms: Callable[[Network, Array | None], Sequence[HistogramTask]]
    is_integer: bool = True
