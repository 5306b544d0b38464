"""The options that say how a network's links are divided into a training set and a probe set."""

from dataclasses import dataclass, replace
from itertools import product
from numbers import Real
from typing import Any

from localpath.options.declarations import (
    ANY_VALUE,
    COUNT,
    FRACTION,
    INTEGER,
    RATIO,
    SCORING_COMMANDS,
    TEXT,
    Section,
    ValueType,
    check_options,
    choice,
    declare,
    one_or_more,
)
from localpath.options.weighting import Weighting, parse_weightings

#: Values of `probe_fraction` and `spurious`, by the name of their column.
Condition = dict[str, float]

SPLITS = Section("splits", ("evaluate", "split"))
#: The other commands that score take these too, for an index that learns by hiding links.
HIDING = Section("splits", ("split", *SCORING_COMMANDS))
_WEIGHTING = Section("weighting", SCORING_COMMANDS)


def _value_or_list(python_type: str, item_schema: dict[str, Any]) -> ValueType:
    return ValueType(
        "a value or a list",
        python_type,
        accepts=lambda value: True,  # `parse_weightings` checks them.
        flag={"nargs": "+", "action": "extend"},
        schema={"type": "array", "items": item_schema, "minItems": 1, "uniqueItems": True},
    )


_POWERS = _value_or_list("float, or a list", {"type": "number"})
_DURATIONS = _value_or_list(
    "float or str, or a list", {"type": ["number", "string"], "exclusiveMinimum": 0}
)


@dataclass(frozen=True)
class Protocol:
    """How the realisations are drawn."""

    # The claims check `split` and `probe_fraction` themselves, since Table I holds with any.
    split: str = declare(
        "connected",
        choice("connected", "random", "time", "nodes"),
        HIDING,
        "how links are hidden; connected keeps the training set in one piece, and nodes hides "
        "all the links of some nodes",
        as_in_the_paper=ANY_VALUE,
    )
    #: `at` gives the protocol with one value of this and of `spurious`, which is what splits take.
    probe_fraction: Any = declare(
        0.1,
        one_or_more(FRACTION),
        SPLITS,
        "the share of the links to hide, or a list",
        "F",
        as_in_the_paper=ANY_VALUE,
    )
    realisations: int = declare(
        10, COUNT, SPLITS, "the number of splits", "N", as_in_the_paper=ANY_VALUE
    )
    seed: int = declare(
        0,
        INTEGER,
        HIDING,
        "every random choice follows from it",
        "S",
        per_dataset=False,
        as_in_the_paper=ANY_VALUE,
    )
    #: It enters the seeds.
    name: str = declare(
        "",
        TEXT,
        SPLITS,
        "draw the splits of this dataset of the workflow",
        "NAME",
        per_dataset=False,
        as_in_the_paper=ANY_VALUE,
    )
    fallback: str | None = declare(
        None,
        choice("random"),
        SPLITS,
        "the split to use if no connected one exists",
        as_in_the_paper=ANY_VALUE,
    )
    samples: int | None = declare(
        None, COUNT, SPLITS, "rank against so many random absent pairs, and not against all", "N"
    )
    weight_power: Any = declare(
        None, _POWERS, _WEIGHTING, "raise the weights to this power", "A", as_in_the_paper=ANY_VALUE
    )
    half_life: Any = declare(
        None,
        _DURATIONS,
        _WEIGHTING,
        "a row's weight halves in this time, such as 30d",
        "T",
        as_in_the_paper=ANY_VALUE,
    )
    repeats: str | None = declare(
        None,
        choice("keep"),
        SPLITS,
        "test links, or later ones, may be training links too",
        as_in_the_paper=ANY_VALUE,
    )
    spurious: Any = declare(
        None,
        one_or_more(RATIO),
        SPLITS,
        "add so many false links for each training link, or a list",
        "S",
    )

    def __post_init__(self) -> None:
        check_options(self)
        self.weightings()

    def weightings(self) -> list[Weighting]:
        return parse_weightings(self.weight_power, self.half_life)

    def conditions(self) -> list[Condition]:
        """Every combination of the listed values. A single `probe_fraction` is not named.

        >>> Protocol(probe_fraction=[0.1, 0.5], spurious=1).conditions()
        [{'probe_fraction': 0.1, 'spurious': 1.0}, {'probe_fraction': 0.5, 'spurious': 1.0}]
        """
        lists = {}
        if not isinstance(self.probe_fraction, Real):
            lists["probe_fraction"] = self.probe_fraction
        if self.spurious is not None:
            lists["spurious"] = (
                [self.spurious] if isinstance(self.spurious, Real) else self.spurious
            )
        distinct = [dict.fromkeys(map(float, values)) for values in lists.values()]
        return [dict(zip(lists, values)) for values in product(*distinct)]

    def at(self, condition: Condition) -> "Protocol":
        settings: dict[str, Any] = condition
        return replace(self, **settings)
