"""What an index is, and the two forms in which it hands over its scores.

No index builds an N × N matrix. It scores chosen pairs, and streams the other pairs in blocks.
A pair that the stream leaves out scores zero.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from localpath.arrays import Array
from localpath.budget import Budget, Cost
from localpath.errors import LocalpathError, UnsuitedError, warn_once
from localpath.network.graph import Network
from localpath.scoring.float_range import check_range

#: Floating-point scores this close, relatively, are equal on paper and count as a tie. Rounding
#: moves a score by about 1e-15, whatever the order of summation.
TIE_TOLERANCE = 1e-12


#: In place of the number of pairs in each class, this says that each is one pair. In place of their
#: weights, it says that there are none.
EACH = np.empty(0, np.int64)


class Block(NamedTuple):
    """Scores of pairs. `sources` and `targets` broadcast to the shape of `scores`.

    Each unlinked pair has its score in at most one place of one block; other places hold zero.
    """

    sources: Array
    targets: Array
    scores: Array

    @classmethod
    def of(cls, pairs: Array, scores: Array) -> "Block":
        return cls(pairs[:, 0], pairs[:, 1], scores)


NOTHING = Block(np.empty(0, np.int64), np.empty(0, np.int64), np.empty(0))


def joined(blocks: Iterable[Block]) -> Block:
    return Block(*map(np.concatenate, zip(*blocks)))


def taken(block: Block, which: Any) -> Block:
    return Block(*(part[which] for part in block))


class Tally(NamedTuple):
    """Terms, a column for each class of pairs, with the pairs' number and weight."""

    terms: Array
    pairs: Array
    weights: Array


#: Independent pieces of work, which may run on different threads.
BlockTasks = Sequence[Callable[[], Iterable[Block]]]
TallyTasks = Sequence[Callable[[], Iterable[Tally]]]


@dataclass(frozen=True)
class Scores:
    """One index, at one parameter, on one network."""

    #: The scores of an array of pairs, each with its source first.
    of_pairs: Callable[[Array], Array]
    #: The scores of one node with every node, where that is quicker than asking for those pairs.
    of_node: Callable[[int], Array] | None
    #: The scores of the pairs that are no links of the given network.
    blocks: Callable[[Network], BlockTasks]
    tolerance: float = TIE_TOLERANCE
    #: A short cut to the best K unlinked pairs that score above zero, of all or of each node, in
    #: their order. It may answer None.
    best: Callable[[int, bool], Block | None] = lambda top, per_node: None
    #: Scores that are exact fractions are handed over as their numerators.
    denominator: int = 1
    #: If not, the blocks hold just the pairs, each with its score, and no padding.
    leaves_out_zeros: bool = True
    #: For scores from a file: the pairs that it lists.
    listed: Array | None = None

    def values(self, scores: Array) -> Array:
        """What was handed over, as floats. Each is rounded once, so equal scores stay equal."""
        try:
            return np.asarray(scores / self.denominator, float) + 0.0
        except OverflowError:
            raise LocalpathError("some scores lie beyond 1e308, the largest float") from None


@dataclass(frozen=True)
class Polynomial:
    """An index whose score is t₀ + ε t₁ + ε² t₂ + …, on one network.

    One pass over the terms serves every ε. If the terms are integers, the ranking is exact.
    """

    #: The terms of an array of pairs, a column for each.
    of_pairs: Callable[[Array], Array]
    #: The terms of the pairs that are no links of the given network. If the nodes have weights as
    #: sources and as targets, a pair weighs the product of its ends' weights.
    tallies: Callable[[Network, Array | None], TallyTasks]
    integers: bool = True


@dataclass(frozen=True)
class Parameter:
    """An index's free parameter."""

    symbol: str
    #: The default sweep, in units of `unit`.
    grid: tuple[float, ...]
    unit: Callable[[Network], float] = lambda network: 1
    #: Raises LocalpathError for a value that the network does not allow.
    check: Callable[[Network, float], None] = lambda network, value: None


class Context(NamedTuple):
    """All that an index which draws or learns may know, apart from its training set."""

    seed: int = 0
    #: The rule by which links are hidden, and whether a link may recur.
    split: str = "connected"
    repeats: bool = False
    budget: Budget = Budget()


@dataclass(frozen=True)
class Index:
    """A similarity index. A module of `indices` adds one by listing it in `INDICES`."""

    name: str
    label: str
    #: Prepares a training network, and returns the function from a parameter to its scores.
    scorer: Callable[[Network], Callable[[float | None], Scores]]
    #: The cost of sweeping so many parameters once, over so many pairs or else all. The estimate
    #: itself keeps within the budget.
    cost: Callable[[Network, int, Budget, int | None], Cost]
    parameter: Parameter | None = None
    polynomial: Callable[[Network], Polynomial] | None = None
    #: Whether several parameters should be scored at once, each on a thread of its own.
    side_by_side: Callable[[Network], bool] = lambda network: False
    #: For scores that were computed elsewhere, one set for each realisation.
    for_realisation: "Callable[[int], Index] | None" = None
    #: The kinds of network for which it has no formula: "directed" or "weighted".
    not_for: tuple[str, ...] = ()
    #: Whether it counts only walks of even length, which never cross a two-mode network.
    even: bool = False
    #: How many weights a term of its formula multiplies, where their unit does not cancel.
    factors: int = 0
    #: Whether preparing a training set is most of its work, and so is never done twice.
    is_fitted: bool = False
    #: For an index that is dear for each pair: the cheap ones that propose its predictions.
    proposers: "Callable[[Network], list[tuple[Index, float | None]]] | None" = None

    def check_kind(self, network: Network) -> None:
        has = {"directed": network.directed, "weighted": network.weights is not None}
        for kind in filter(has.get, self.not_for):
            raise UnsuitedError(f"{self.label} has no formula for a {kind} network")
        if network.weights is not None:
            check_range(self.label, network, self.factors)
        if self.even and network.left_size:
            warn_once(
                f"{self.label} counts walks of length 2, which never cross a two-mode network, so "
                "it scores every candidate zero. LP, L3 and Katz do cross."
            )
