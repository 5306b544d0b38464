"""What an index is, and the two forms in which it hands over its scores.

No index builds an N × N matrix. It scores chosen pairs, and streams the other pairs in blocks.
A pair that the stream leaves out scores zero.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from localpath.arrays import Array
from localpath.budget import Budget, Cost
from localpath.network.graph import Network

#: Floating-point scores this close, relatively, are equal on paper and count as a tie. Rounding
#: moves a score by about 1e-15, whatever the order of summation.
TIE_TOLERANCE = 1e-12


class Block(NamedTuple):
    """Scores of pairs. `sources` and `targets` broadcast to the shape of `scores`.

    Each unlinked pair has its score in at most one place of one block; other places hold zero.
    """

    sources: Array
    targets: Array
    scores: Array


class Tally(NamedTuple):
    """Integer terms, a column for each class of pairs, with the pairs' number and weight."""

    terms: Array
    pairs: Array
    weights: Array


#: Independent pieces of work, which may run on different threads.
BlockTasks = Sequence[Callable[[], Iterable[Block]]]
TallyTasks = Sequence[Callable[[], Iterable[Tally]]]


@dataclass(frozen=True)
class Scores:
    """One index, at one parameter, on one network."""

    #: The scores of an array of ascending pairs, in ascending order.
    of_pairs: Callable[[Array], Array]
    #: The scores of one node with every node.
    of_node: Callable[[int], Array]
    #: The scores of the pairs that are no links of the given network.
    blocks: Callable[[Network], BlockTasks]
    tolerance: float = TIE_TOLERANCE
    #: A short cut to a block that holds the best K unlinked pairs, where there is one.
    best: Callable[[int], Block] | None = None


@dataclass(frozen=True)
class Polynomial:
    """An index whose score is t₀ + ε t₁ + ε² t₂ + … with integer terms, on one network.

    One pass over the terms serves every ε, and the ranking is exact.
    """

    #: The terms of an array of ascending pairs, a column for each.
    of_pairs: Callable[[Array], Array]
    #: The terms of the pairs that are no links of the given network. If node weights are given, a
    #: pair weighs the product of its ends' weights.
    tallies: Callable[[Network, Array | None], TallyTasks]


@dataclass(frozen=True)
class Parameter:
    """An index's free parameter."""

    symbol: str
    #: The default sweep, in units of `unit`.
    grid: tuple[float, ...]
    unit: Callable[[Network], float] | None = None
    #: Raises LocalpathError for a value that the network does not allow.
    check: Callable[[Network, float], None] = lambda network, value: None


@dataclass(frozen=True)
class Index:
    """A similarity index. A module of `indices` adds one by listing it in `INDICES`."""

    name: str
    label: str
    #: Prepares a training network, and returns the function from a parameter to its scores.
    scorer: Callable[[Network], Callable[[float | None], Scores]]
    #: The cost of sweeping so many parameters once. The estimate itself keeps within the budget.
    cost: Callable[[Network, int, Budget], Cost]
    parameter: Parameter | None = None
    polynomial: Callable[[Network], Polynomial] | None = None
    #: Whether several parameters should be scored at once, each on a thread of its own.
    side_by_side: Callable[[Network], bool] = lambda network: False
    #: For scores that were computed elsewhere, one set for each realisation.
    for_realisation: "Callable[[int], Index] | None" = None
