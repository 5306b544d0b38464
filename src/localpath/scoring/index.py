"""What an index is, where its formula applies, and the values of its parameter."""

import typing
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from localpath.errors import LocalpathError, UnsuitedError, warn_once
from localpath.network.building import apply_weighting
from localpath.network.graph import Network
from localpath.options.budget import Budget, Cost, Grid
from localpath.options.command import Options
from localpath.options.protocol import Protocol
from localpath.scoring.float_range import check_float_range
from localpath.scoring.scores import Polynomial, Scorer, Scores
from localpath.support.arrays import Array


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

    @classmethod
    def from_protocol(cls, protocol: Protocol, budget: Budget) -> "Context":
        return cls(int(protocol.seed), protocol.split, bool(protocol.repeats), budget)

    @classmethod
    def from_options(cls, options: Options) -> "Context":
        return cls.from_protocol(options.protocol, options.budget)


class Learning(typing.Protocol):
    """What an index has learnt from one network."""

    @property
    def shares(self) -> dict[str, float]:
        """How much it leans on each feature."""

    def scores(self, network: Network) -> Scores:
        """On any network of the same kind. They have `reasons`."""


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
    #: Whether its scores have `top_pairs`, which finds the best without a visit to all.
    skips_pairs: bool = False
    #: From the index, a network, the parameter's values, a budget and a number of sources, to the
    #: form of the index that scores the pairs of so few sources most cheaply.
    for_few_sources: "Callable[[Index, Network, list[float], Budget, int], Index] | None" = None
    #: For an index that is expensive for each pair: the cheap indices, each with its parameter,
    #: whose best pairs are the only ones that a prediction scores.
    candidate_generators: "Callable[[Network], list[tuple[Index, float | None]]] | None" = None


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
    #: For an index that sums features: from a network to what it learns there.
    learn: Callable[[Network], Learning] | None = None
    #: Whether only training it again could tell it of other links.
    is_opaque: bool = False
    #: Whether it is the user's own code.
    is_own: bool = False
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


@dataclass(frozen=True)
class Spec:
    """An index with the user's values of its parameter. With none, its grid is swept."""

    index: Index
    values: tuple[float, ...] = ()

    def grid(self) -> list[float | None]:
        """The user's values, or else those of the grid, which are relative to the network."""
        if self.index.parameter is None:
            return [None]
        values = self.values or self.index.parameter.grid
        if not values:
            raise LocalpathError(
                f"{self.index.name} takes a parameter, so give one or more values, as in "
                f"{self.index.name}:0.1,0.2"
            )
        return list(dict.fromkeys(values))

    def parameters(
        self,
        training: Network,
        scale_network: Network | None = None,
        grid: Sequence[float | None] | None = None,
    ) -> list[float | None]:
        """The grid, or these values of it, as the formula takes them on this training set.

        The training set gives the unit. Only without weights does `scale_network`, as in the paper.
        """
        self.index.check_scope(training)
        parameter = self.index.parameter
        if parameter is None:
            return [None]
        if scale_network is None or training.is_weighted:
            scale_network = training
        else:
            scale_network = apply_weighting(scale_network, training.weighting)

        values = [value for value in grid or self.grid() if value is not None]
        unit = 1 if self.values else parameter.unit(scale_network)
        if unit != 1:
            # With weights, rounding would make the result depend on their unit.
            digits = 15 if scale_network.is_weighted else 6
            values = [float(f"{value * unit:.{digits}g}") for value in values]
        for value in values:
            parameter.check(scale_network, value)
        return list(values)

    def single_parameter(self, network: Network) -> float | None:
        """The one value, for a command that tunes nothing."""
        name = self.index.name
        values = self.parameters(network)
        if self.index.for_realisation:
            raise LocalpathError(f"{name} is a file of scores already")
        if len(values) > 1:
            positive = [value for value in values if value and value > 0]
            example = min(positive, default=values[0])
            if not self.values and self.index.parameter and self.index.parameter.usual:
                (example,) = self.parameters(network, grid=[self.index.parameter.usual])
            raise LocalpathError(
                f"{name} needs one value of its parameter here, as in {name}:{example:g}; "
                "`evaluate` finds the best"
            )
        return values[0]

    def for_sources(self, network: Network, budget: Budget, n_sources: int) -> "Spec":
        """For work that scores only pairs of so many sources. The scores stay the same."""
        choose = self.index.shortcuts.for_few_sources
        if choose is None or self.index.parameter is None:
            return self
        unit = 1 if self.values else self.index.parameter.unit(network)
        values = [unit * value for value in self.grid() if value is not None]
        return replace(self, index=choose(self.index, network, values, budget, n_sources))

    def with_value(self, value: float | None) -> "Spec":
        """With just this value of its grid."""
        if value is None:
            return self
        return self.with_grid([value])

    def with_grid(self, grid: Sequence[float] | None) -> "Spec":
        """Sweep this grid instead, in the same unit."""
        if not grid:
            return self
        if self.index.parameter is None:
            raise LocalpathError(f"{self.index.name} takes no parameter, so it can have no grid")
        parameter = replace(self.index.parameter, grid=tuple(map(float, grid)))
        return Spec(replace(self.index, parameter=parameter), self.values)
