"""The mean of a metric over the realisations."""

from collections.abc import Sequence
from math import hypot
from statistics import fmean, stdev


def moments(values: Sequence[float]) -> tuple[float | None, float | None]:
    """The mean and the standard deviation, as far as there are values for them."""
    return fmean(values) if values else None, stdev(values) if len(values) > 1 else None


def combined_error(errors: Sequence[float]) -> float:
    """The sampling error of a mean of independent estimates with these errors."""
    return hypot(*errors) / len(errors)
