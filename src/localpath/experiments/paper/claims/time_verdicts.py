"""The rules for claims on time. Where the machine's noise could turn a verdict, it is undecided."""

from collections.abc import Mapping
from itertools import combinations
from typing import NamedTuple

import numpy as np

from localpath.experiments.paper.claims.verdicts import (
    UNDECIDED,
    Outcome,
    format_ratio,
    holds,
    not_run,
)

#: Ratios of times, taken on other hardware, must agree within this factor.
RATIO_FACTOR = 10
#: No time is taken to be surer than this share of itself, however well its repeats agree.
_LEAST_NOISE = 0.1


class Time(NamedTuple):
    """A measured time, and the range that its noise allows."""

    value: float
    low: float
    high: float

    @classmethod
    def from_quartiles(cls, median: float, lower: float, upper: float) -> "Time":
        low = min(lower, median / (1 + _LEAST_NOISE))
        high = max(upper, median * (1 + _LEAST_NOISE))
        return cls(median, low, high)


def format_order(times: Mapping[str, float]) -> str:
    return " < ".join(sorted(times, key=lambda index: times[index]))


def order(paper: Mapping[str, float], ours: Mapping[str, Time]) -> Outcome:
    """The indices come in the paper's order of time."""
    our_order = format_order({index: time.value for index, time in ours.items()})
    too_close = []
    for quick, slow in combinations(sorted(paper, key=lambda index: paper[index]), 2):
        if ours[quick].low > ours[slow].high:
            return holds(False, our_order)
        if ours[quick].high >= ours[slow].low:
            too_close.append(f"{quick} and {slow}")
    if too_close:
        return _undecided(our_order, f"{too_close[0]} are within each other's noise.")
    return holds(True, our_order)


def ratio(paper: float, slow: Time, quick: Time) -> Outcome:
    """Our ratio of two times agrees with the paper's within a factor."""
    ours = format_ratio(slow.value / quick.value)
    measured = (slow.low / quick.high, slow.high / quick.low)
    note = f"The noise allows {format_ratio(measured[0])} to {format_ratio(measured[1])}."
    return _within(measured, (paper / RATIO_FACTOR, paper * RATIO_FACTOR), ours, note)


def exponent(power: int, slope: float, margin: float = 0) -> Outcome:
    """The fitted log-log slope, give or take its margin, rounds to the power."""
    if np.isnan(slope):
        return not_run()
    measured = (slope - margin, slope + margin)
    note = f"The noise allows {measured[0]:.2f} to {measured[1]:.2f}."
    return _within(measured, (power - 0.5, power + 0.5), f"{slope:.2f}", note)


def _within(
    measured: tuple[float, float], allowed: tuple[float, float], ours: str, note: str
) -> Outcome:
    low, high = measured
    least, most = allowed
    if least <= low and high <= most:
        return holds(True, ours)
    if high < least or low > most:
        return holds(False, ours)
    return _undecided(ours, note)


def _undecided(ours: str, reason: str) -> Outcome:
    return Outcome(ours, UNDECIDED, f"The times cannot decide this. {reason}", fragile=True)
