"""The regression, against its own definition and SciPy's optimiser."""

import numpy as np
import pytest
from scipy.optimize import minimize

from localpath.learning.regression import fit_regression


def test_it_minimises_the_weighted_and_penalised_loss():
    rng = np.random.default_rng(0)
    values = np.array([rng.poisson(1, 3000), rng.lognormal(0, 3, 3000), np.zeros(3000)])
    is_link = rng.random(3000) < 0.1 + 0.1 * (values[0] > 1) + 0.1 * (values[1] > 0.1)
    weights = np.where(is_link, 1, rng.integers(1, 9, 3000))
    regression = fit_regression(values, is_link, weights, times_hidden=2)

    counts, wide = values[0, is_link], values[1, is_link]
    knees = [0.3 * counts[counts > 0].mean(), 0.3 * wide.mean(), np.quantile(wide, 0.02)]
    terms = np.arcsinh(values[[0, 1, 1]].T / knees)
    terms = (terms - terms.mean(axis=0)) / (terms.std(axis=0) + 0.001)

    def loss(fit):
        log_odds = terms @ fit[:3] + fit[3]
        return weights @ (np.logaddexp(0, log_odds) - is_link * log_odds) + 20 * fit[:3] @ fit[:3]

    best = minimize(loss, np.zeros(4)).x
    log_odds = regression.log_odds(values)
    assert log_odds == pytest.approx(terms @ best[:3] + best[3], abs=1e-4)

    contributions = regression.contributions(values)
    assert log_odds == pytest.approx(contributions.sum(axis=0) + regression.constant)
    of_absent_pairs = np.average(contributions[:, ~is_link], axis=1, weights=weights[~is_link])
    assert of_absent_pairs == pytest.approx(0, abs=1e-12) and not contributions[2].any()
