"""All the options of one call of a command."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from localpath.errors import LocalpathError, spell_name, spell_option
from localpath.options.attributes import AttributeOptions
from localpath.options.budget import Budget
from localpath.options.declarations import (
    COUNT,
    FRACTION,
    INTEGER,
    NETWORK_COMMANDS,
    SWITCH,
    Option,
    Section,
    check_options,
    choice,
    declare,
    declared_options,
    from_mapping,
)
from localpath.options.model import Model
from localpath.options.pairs import PAIRS, PairSources
from localpath.options.protocol import Protocol
from localpath.options.reading import ReadOptions
from localpath.options.weighting import Weighting

USUALLY_MISSING = 0.1
#: What `evaluate` compares, unless it is told.
USUAL_INDICES = ("cn", "lp:0.01", "ra")
#: In Python, 0 threads is the same as None.
_THREADS = replace(INTEGER, flag=COUNT.flag)


def _main_section(*commands: str) -> Section:
    return Section("", commands)


@dataclass(frozen=True)
class RunOptions:
    """Those that describe no dataset, and belong to one call."""

    top: int = declare(10, COUNT, _main_section("predict", "explain"), "how many to list", "K")
    per_node: int | None = declare(
        None, COUNT, _main_section("predict"), "list so many for each node instead", "K"
    )
    side: str | None = declare(
        None,
        choice("left", "right"),
        _main_section("predict"),
        "in a two-mode network, the side whose nodes get a list, or that a new node is on",
    )
    exclude: Any = declare(
        None,
        PAIRS,
        _main_section("predict"),
        "never list these pairs, such as those that were tested in vain",
        "FILE",
    )
    chance: bool = declare(
        False, SWITCH, _main_section("predict"), "give the chance that each pair is a real link"
    )
    missing: float | None = declare(
        None,
        FRACTION,
        _main_section("predict"),
        f"for the chances: the share of the true links that is missing, or else {USUALLY_MISSING} "
        "if the network allows so much",
        "F",
    )
    unknown: str = declare(
        "error",
        choice("error", "isolated"),
        _main_section("score"),
        "what a node is that the network lacks",
    )
    tune: str = declare(
        "probe",
        choice("probe", "validation"),
        _main_section("evaluate"),
        "on which links a swept parameter is chosen; the paper takes the probe set",
    )
    by: str | None = declare(
        None,
        choice("distance", "degree"),
        _main_section("evaluate"),
        "give a row for each group of probe links: by their ends' distance, or smaller degree",
    )
    threads: int | None = declare(
        None,
        _THREADS,
        _main_section(*NETWORK_COMMANDS),
        "use at most so many cores, which changes no result",
        "N",
    )

    def __post_init__(self) -> None:
        check_options(self)
        if self.missing is not None and not self.chance:
            raise LocalpathError(f"missing goes with {spell_option('chance', True)}")

    def check_side(self, *, has_nodes: bool) -> None:
        if self.side and not (self.per_node or has_nodes):
            raise LocalpathError(
                f"side goes with {spell_option('per_node', 'K')}, or with {spell_name('node')}"
            )


def options_of(command: str) -> list[Option]:
    """The declared options that a command takes, and so does its function."""
    groups = (RunOptions, PairSources, Protocol, ReadOptions, AttributeOptions, Budget, Model)
    every = declared_options(*groups)
    return [option for option in every if command in option.section.commands]


@dataclass(frozen=True)
class Options:
    reading: ReadOptions
    protocol: Protocol
    pairs: PairSources
    budget: Budget
    run: RunOptions
    nodes: AttributeOptions

    @classmethod
    def from_mapping(cls, values: Mapping[str, Any]) -> "Options":
        """Take each option from the values, if it is there. Other keys are passed over."""
        return cls(
            from_mapping(ReadOptions, values),
            from_mapping(Protocol, values),
            from_mapping(PairSources, values),
            from_mapping(Budget, values),
            from_mapping(RunOptions, values),
            from_mapping(AttributeOptions, values),
        )

    @property
    def splits_the_giant(self) -> bool:
        """Drawn splits take the giant component. A training set stays whole, as do timed rows."""
        if self.pairs.test is None:
            return self.reading.component != "all" and self.protocol.split != "time"
        if self.reading.component == "giant":
            raise LocalpathError(
                "with test links the training set is taken whole, so component cannot be giant"
            )
        return False

    @property
    def single_weighting(self) -> Weighting:
        """For a command that tunes nothing."""
        weightings = self.protocol.weightings()
        if len(weightings) > 1:
            raise LocalpathError(
                "weight_power and half_life need one value each here; `evaluate` finds the best"
            )
        return weightings[0]
