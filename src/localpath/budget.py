"""Estimates of work, and the limit that they are held to before the work starts."""

import logging
from dataclasses import dataclass
from numbers import Real

from localpath.errors import TooLargeError, check_type, spell_option
from localpath.runtime import thread_count

log = logging.getLogger(__name__)

#: Dense linear algebra does about this many floating-point operations in the time of one
#: operation of a traversal.
FLOPS_PER_OPERATION = 32


@dataclass(frozen=True)
class Cost:
    """Elementary steps, of one to ten nanoseconds each, and working memory in bytes."""

    operations: float
    memory: float

    @property
    def seconds(self) -> float:
        """On one core, to within a factor of about three."""
        return self.operations * 3e-9

    def repeated(self, times: int) -> "Cost":
        return Cost(self.operations * times, self.memory)


@dataclass(frozen=True)
class Budget:
    """The most that one cell of a table, an index on a network, may cost."""

    max_memory_mb: float = 4000
    max_operations: float = 1e12
    #: Past this, the workflow estimates an AUC from a sample.
    max_exact_seconds: float = 300

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            check_type(name, value, Real, "a number")

    def allows(self, cost: Cost) -> bool:
        return cost.memory <= 1e6 * self.max_memory_mb and cost.operations <= self.max_operations

    def check(self, what: str, cost: Cost, advice: str = "") -> None:
        if (needed := cost.memory / 1e6) > self.max_memory_mb:
            raise TooLargeError(
                f"{what} needs about {needed:,.0f} MB, over the budget of "
                f"{self.max_memory_mb:,g} MB. To allow it, set {spell_option('max_memory_mb', 'N')}."
                + advice
            )
        if cost.operations > self.max_operations:
            raise TooLargeError(
                f"{what} needs about {cost.operations:.1e} operations, over the budget of "
                f"{self.max_operations:.1e}. To allow it, set {spell_option('max_operations', 'N')}."
                + advice
            )


def announce_long_work(what: str, cost: Cost, advice: str = "") -> None:
    """Say at the start if the work will take long."""
    if (minutes := cost.seconds / thread_count() / 60) > 1:
        log.warning("%s will take roughly %.0f min.%s", what, minutes, advice)
