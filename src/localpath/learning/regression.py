"""The logistic regression that tells hidden links from absent pairs."""

from typing import NamedTuple

import numpy as np

from localpath.support.arrays import Array
from localpath.support.runtime import serial_blas

#: A feature's knee lies at this share of its usual size among the hidden links.
_KNEE = 0.3
#: It gets a second knee at this quantile of those sizes, if that is so many times lower.
_LOW_QUANTILE = 0.02
_WIDE_RANGE = 10
#: It is added to each standard deviation, so that a constant term divides by no zero.
_LEAST_SPREAD = 0.001
#: The L2 penalty, if each link is hidden once. A link that is hidden again is no new evidence.
PENALTY = 20


class Regression(NamedTuple):
    """log-odds = constant + Σ slope × (asinh(value / knee) − centre), over the *terms*.

    asinh is linear below the knee and logarithmic above it, and it takes zeros and either sign.
    The centres are those of the average absent pair. `values` have a row for each feature, and a
    column for each pair.
    """

    #: For each term, the row of its feature.
    features: Array
    knees: Array
    centres: Array
    slopes: Array
    constant: float

    def contributions(self, values: Array) -> Array:
        """What each feature adds to each pair's log-odds."""
        contributions = np.zeros(values.shape)
        for feature, knee, centre, slope in zip(*self[:4]):
            contributions[feature] += slope * (np.arcsinh(values[feature] / knee) - centre)
        return contributions

    def log_odds(self, values: Array) -> Array:
        """Row by row, so that the rounding of a pair's sum does not depend on the other pairs."""
        total = np.full(values.shape[1], self.constant)
        for row in self.contributions(values):
            total += row
        return total


def fit_regression(
    values: Array, is_link: Array, weights: Array, times_hidden: float
) -> Regression:
    """`times_hidden` says how often the average link is among the examples."""
    from sklearn.linear_model import LogisticRegression

    features, knees = _choose_terms(values[:, is_link])
    terms = np.arcsinh(values[features] / knees[:, None])
    scales = terms.std(axis=1) + _LEAST_SPREAD
    absent_weights = np.where(is_link, 0, weights)
    model = LogisticRegression(C=1 / (PENALTY * times_hidden), solver="newton-cholesky", tol=1e-8)
    with serial_blas():
        centres = terms @ absent_weights / absent_weights.sum()
        terms -= centres[:, None]
        terms /= scales[:, None]
        model.fit(terms.T, is_link, sample_weight=weights)
    return Regression(features, knees, centres, model.coef_[0] / scales, float(model.intercept_[0]))


def _choose_terms(of_links: Array) -> tuple[Array, Array]:
    """The feature and the knee of each term.

    Long walks are tiny for all far pairs, and below one knee they would not tell those apart.
    """
    features = []
    knees = []
    for feature, row in enumerate(of_links):
        sizes = np.abs(row[row != 0], dtype=float) if row.any() else np.ones(1)
        knee = _KNEE * sizes.mean()
        features.append(feature)
        knees.append(knee)
        low_knee = np.quantile(sizes, _LOW_QUANTILE)
        if _WIDE_RANGE * low_knee < knee:
            features.append(feature)
            knees.append(low_knee)
    return np.array(features), np.array(knees)
