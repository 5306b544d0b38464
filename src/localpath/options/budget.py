"""Estimates of work, and the limit that they are held to before the work starts."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass

from localpath.errors import TooLargeError, spell_option
from localpath.options.declarations import SCORING_COMMANDS, Section, check_options, declare, number
from localpath.support.runtime import thread_count
from localpath.support.usage import note_demand

log = logging.getLogger(__name__)

#: Dense linear algebra does about this many floating-point operations in the time of one
#: operation of a traversal.
FLOPS_PER_OPERATION = 32
_SECONDS_PER_OPERATION = 3e-9

#: The values of a parameter that are to be tried. An index with no parameter has one, None.
Grid = Sequence[float | None]

_LIMIT = number(exclusiveMinimum=0)
_BUDGET = Section("budget for one index", SCORING_COMMANDS)
_WORKFLOW_ONLY = Section("", ())


@dataclass(frozen=True)
class Cost:
    """Elementary steps, of one to ten nanoseconds each, and working memory in bytes."""

    operations: float
    memory: float

    @property
    def seconds(self) -> float:
        """On one core, to within a factor of about three."""
        return self.operations * _SECONDS_PER_OPERATION

    @property
    def minutes(self) -> float:
        """On the threads that are in use."""
        return self.seconds / thread_count() / 60

    @property
    def is_long(self) -> bool:
        """Whether the user should be told before it starts."""
        return self.minutes > 1

    @classmethod
    def in_turn(cls, costs: "Sequence[Cost]") -> "Cost":
        """Of several pieces of work, one after another."""
        return cls(sum(cost.operations for cost in costs), max(cost.memory for cost in costs))

    def repeat(self, times: int) -> "Cost":
        return Cost(self.operations * times, self.memory)


@dataclass(frozen=True)
class Budget:
    """The most that one cell of a table, an index on a network, may cost."""

    max_memory_mb: float = declare(
        4000, _LIMIT, _BUDGET, "refuse work that needs more megabytes", "N", per_dataset=False
    )
    max_operations: float = declare(
        1e12, _LIMIT, _BUDGET, "refuse work that takes more steps", "N", per_dataset=False
    )
    max_exact_seconds: float = declare(
        300, _LIMIT, _WORKFLOW_ONLY, "past this, estimate an AUC from a sample", per_dataset=False
    )

    def __post_init__(self) -> None:
        check_options(self)

    def allows(self, cost: Cost) -> bool:
        """Every decision that depends on the budget asks here, or in `is_quick`."""
        note_demand("max_memory_mb", cost.memory / 1e6, self.max_memory_mb)
        note_demand("max_operations", cost.operations, self.max_operations)
        return cost.memory <= 1e6 * self.max_memory_mb and cost.operations <= self.max_operations

    def is_quick(self, cost: Cost) -> bool:
        """Whether an exact AUC at this cost is worth the wait, where nobody is there to ask."""
        note_demand("max_exact_seconds", cost.seconds, self.max_exact_seconds)
        return cost.seconds <= self.max_exact_seconds

    def check(self, what: str, cost: Cost, advice: str = "") -> None:
        if self.allows(cost):
            return
        megabytes = cost.memory / 1e6
        if megabytes > self.max_memory_mb:
            setting = spell_option("max_memory_mb", "N")
            raise TooLargeError(
                f"{what} needs about {megabytes:,.0f} MB, over the budget of "
                f"{self.max_memory_mb:,g} MB. To allow it, set {setting}.{advice}"
            )
        setting = spell_option("max_operations", "N")
        raise TooLargeError(
            f"{what} needs about {cost.operations:.1e} operations, over the budget of "
            f"{self.max_operations:.1e}. To allow it, set {setting}.{advice}"
        )


def announce_long_work(what: str, cost: Cost, advice: str = "") -> None:
    """Say at the start if the work will take over a minute."""
    if cost.is_long:
        log.warning("%s will take roughly %.0f min.%s", what, cost.minutes, advice)
