"""What an index is, where its formula applies, and what it can do quickly."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from localpath.arrays import Array
from localpath.budget import Budget, Cost, Grid
from localpath.errors import UnsuitedError, warn_once
from localpath.network.graph import Network
from localpath.options.protocol import Protocol
from localpath.scoring.float_range import check_float_range
from localpath.scoring.scores import Polynomial, Scorer


@dataclass(frozen=True)
class Parameter:
    """An index's free parameter."""

    symbol: str
    #: The default sweep, in units of `unit`.
    grid: tuple[float, ...]
    unit: Callable[[Network], float] = lambda network: 1
    #: Raises LocalpathError for a value that the network does not allow.
    check: Callable[[Network, float], None] = lambda network, value: None
    #: The value to suggest where one is needed, in units of `unit`.
    usual: float | None = None


class WalkSum(NamedTuple):
    """A pair's score as a sum over the walks that join it."""

    #: What a walk of each length counts for.
    factors: dict[int, float]
    #: For each node, the factor that a walk gets in passing through it.
    damping: Array | None = None


class Context(NamedTuple):
    """All that an index which draws or learns may know, apart from its training set."""

    seed: int
    #: The rule by which links are hidden, and whether a link may recur.
    split: str
    repeats: bool
    budget: Budget
    #: So many of the network's nodes with no link stand for unknown ones, and are not the user's.
    n_added_nodes: int = 0

    @classmethod
    def from_protocol(cls, protocol: Protocol, budget: Budget) -> "Context":
        return cls(int(protocol.seed), protocol.split, bool(protocol.repeats), budget)


@dataclass(frozen=True)
class Scope:
    """The networks on which a formula means something."""

    directed: bool = True
    weighted: bool = True
    #: False if it counts only walks of even length, which never cross a two-mode network.
    two_mode: bool = True
    #: How many weights one of its terms multiplies, where their unit does not cancel. That limits
    #: the weights whose scores fit in a float.
    weights_in_a_term: int = 0
    needs_attributes: bool = False


@dataclass(frozen=True)
class Shortcuts:
    """Quicker ways to an index's results. An index works without any."""

    #: Its terms, with which one pass over the pairs ranks them at every value of the parameter.
    polynomial: Callable[[Network], Polynomial] | None = None
    #: Whether several values should be scored at once, each on a thread of its own.
    parallel_parameters: Callable[[Network], bool] = lambda network: False
    #: For an index that is expensive for each pair: the cheap indices, each with its parameter,
    #: whose best pairs are the only ones that a prediction scores.
    candidate_generators: "Callable[[Network], list[tuple[Index, float | None]]] | None" = None
    #: Whether its scores have `on_network`, so that a rehearsal need not learn again.
    keeps_its_fit: bool = False


@dataclass(frozen=True)
class Index:
    """A similarity index. A module of `indices` adds one by listing it in `INDICES`."""

    #: Its name in a SPEC, and its name in tables and messages.
    name: str
    label: str
    #: Prepares a training set, and returns the function from a parameter to its scores.
    scorer: Callable[[Network], Scorer]
    #: From a network, the parameter's values, a budget, and a number of pairs or else None for all,
    #: to the cost of one sweep. Making the estimate itself keeps within the budget.
    cost: Callable[[Network, Grid, Budget, int | None], Cost]
    #: A few words for `--help`.
    description: str = ""
    parameter: Parameter | None = None
    scope: Scope = Scope()
    shortcuts: Shortcuts = Shortcuts()
    #: If it is such a sum: from a network, a parameter and a pair, to the terms of its score.
    walk_sum: Callable[[Network, float | None, tuple[int, int]], WalkSum] | None = None
    #: Whether preparing a training set is most of its work, and so is never done twice.
    is_fitted: bool = False
    #: Whether it may be told the nodes' labels.
    sees_labels: bool = False
    #: For scores that were computed elsewhere: the index that holds those of one realisation.
    for_realisation: "Callable[[int], Index] | None" = None

    def check_scope(self, network: Network) -> None:
        if self.scope.needs_attributes:
            network.require_attributes(self.label)
        if network.directed and not self.scope.directed:
            raise UnsuitedError(f"{self.label} has no formula for a directed network")
        if network.is_weighted:
            if not self.scope.weighted:
                raise UnsuitedError(f"{self.label} has no formula for a weighted network")
            check_float_range(self.label, network, self.scope.weights_in_a_term)
        if network.is_two_mode and not self.scope.two_mode:
            warn_once(
                f"{self.label} counts walks of even length, which never cross a two-mode network, "
                "so it scores every candidate zero. LP, L3 and Katz do cross."
            )
