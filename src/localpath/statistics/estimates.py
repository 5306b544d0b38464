"""Tests and fits on the values of a few realisations."""

import numpy as np
from scipy.special import stdtr, stdtrit

from localpath.statistics.means import error_of_mean
from localpath.support.arrays import Array


def standard_error(values: Array) -> float:
    if len(values) < 2:
        return float("nan")
    return error_of_mean(float(values.std(ddof=1)), len(values))


def critical_t(count: int, level: float) -> float:
    """The two-sided critical value for the mean of so many values."""
    return float(stdtrit(count - 1, (1 + level) / 2))


def corrected_t_test(
    mean: Array, variance: Array, count: Array, probe_fraction: Array
) -> tuple[Array, Array]:
    """t and the two-sided p of paired differences, over splits that share most of their links.

    The variance of the mean is s²(1/n + probe/training), after Nadeau and Bengio (2003).
    """
    with np.errstate(divide="ignore", invalid="ignore"):
        t = mean / np.sqrt(variance * (1 / count + probe_fraction / (1 - probe_fraction)))
    t = np.where((mean == 0) & (count > 1), 0, t)  # Indices that always agree give 0/0.
    return t, 2 * stdtr(count - 1, -np.abs(t))


def holm(p_values: Array) -> Array:
    """Holm's step-down adjustment for testing several hypotheses. NaN stays NaN.

    >>> holm(np.array([0.04, 0.01, 0.03])).round(2).tolist()
    [0.06, 0.03, 0.06]
    """
    n_tests = np.count_nonzero(~np.isnan(p_values))
    order = np.argsort(p_values)[:n_tests]  # NaN sorts last.
    adjusted = np.full(len(p_values), np.nan)
    adjusted[order] = np.maximum.accumulate(p_values[order] * np.arange(n_tests, 0, -1))
    return np.minimum(adjusted, 1)


def fit_power_law(x: Array, y: Array) -> tuple[float, Array, Array]:
    """The log-log slope over the larger half of the points, and the fitted line's x and y.

    The smaller half is left out because a complexity is a statement about large inputs.
    """
    n_left_out = max(0, min(len(x) // 2, len(x) - 2))
    larger = np.argsort(x)[n_left_out:]
    x = x[larger]
    y = y[larger]
    if len(x) < 2:
        return float("nan"), x, y
    slope, offset = np.polyfit(np.log(x), np.log(y), 1)
    return float(slope), x, np.exp(offset) * x**slope
