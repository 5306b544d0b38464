"""The mean of a metric over the realisations."""

from collections.abc import Iterable, Mapping, Sequence
from math import hypot
from statistics import fmean, stdev
from typing import Any, NamedTuple


class Summary(NamedTuple):
    """Each is None if there are too few values for it."""

    mean: float | None
    sd: float | None


def summarise(rows: Iterable[Mapping[str, Any]], column: str) -> Summary:
    """Of the rows that have a value in this column, as a number or as text.

    >>> summarise([{"auc": 0.5}, {"auc": "1"}, {"auc": ""}, {}], "auc").mean
    0.75
    """
    values = [float(row[column]) for row in rows if row.get(column) not in (None, "")]
    if not values:
        return Summary(None, None)
    if len(values) == 1:
        return Summary(values[0], None)
    return Summary(fmean(values), stdev(values))


def combined_error(errors: Sequence[float]) -> float:
    """The sampling error of a mean of independent estimates with these errors."""
    return hypot(*errors) / len(errors)


def error_of_mean(sd: float, count: float) -> float:
    """The standard error of the mean of so many values with this standard deviation."""
    return sd / count**0.5
