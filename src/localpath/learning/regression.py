"""The logistic regression that tells hidden links from absent pairs."""

from typing import NamedTuple

import numpy as np

from localpath.support.arrays import Array
from localpath.support.runtime import serial_blas

#: A feature's knee lies at this share of its usual size among the hidden links.
_KNEE = 0.3
#: It is added to each standard deviation, so that a constant feature divides by no zero.
_LEAST_SPREAD = 0.001
#: The L2 penalty, if each link is hidden once. A link that is hidden again is no new evidence.
PENALTY = 20


class Regression(NamedTuple):
    """log-odds = constant + Σ slope × (asinh(value / knee) − centre), over the features.

    asinh is linear below the knee and logarithmic above it, and it takes zeros and either sign.
    The centres are those of the average absent pair. Each array has an entry for each feature.
    """

    knees: Array
    centres: Array
    slopes: Array
    #: How much each feature's contribution varies among the examples.
    spreads: Array
    constant: float

    def contributions(self, values: Array) -> Array:
        """`values` and the result have a row for each feature, and a column for each pair."""
        terms = _compress(values, self.knees)
        terms -= self.centres[:, None]
        terms *= self.slopes[:, None]
        return terms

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

    of_links = np.abs(values[:, is_link], dtype=float)
    usual = of_links.sum(axis=1) / np.maximum(np.count_nonzero(of_links, axis=1), 1)
    knees = _KNEE * np.where(usual > 0, usual, 1)
    terms = _compress(values, knees)
    scales = terms.std(axis=1) + _LEAST_SPREAD
    model = LogisticRegression(C=1 / (PENALTY * times_hidden), solver="newton-cholesky")
    with serial_blas():
        absent_weights = np.where(is_link, 0, weights)
        centres = terms @ absent_weights / absent_weights.sum()
        terms -= centres[:, None]
        terms /= scales[:, None]
        model.fit(terms.T, is_link, sample_weight=weights)
    (coefficients,) = model.coef_
    constant = float(model.intercept_[0])
    return Regression(knees, centres, coefficients / scales, np.abs(coefficients), constant)


def _compress(values: Array, knees: Array) -> Array:
    terms = values / knees[:, None]
    return np.asarray(np.arcsinh(terms, out=terms))
