"""Means, errors and tests, against SciPy."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from localpath.experiments.compare.figures import indistinguishable_pairs
from localpath.statistics.across_networks import compare_across_networks, pairwise_tests
from localpath.statistics.estimates import corrected_t_test, fit_power_law
from localpath.statistics.means import combined_error
from localpath.statistics.within_networks import paired_tests, summarise_scores


@pytest.fixture
def values():
    """By network, index and realisation."""
    return np.random.default_rng(0).normal(size=(30, 4, 5)) + np.array([0, 0.1, 0.5, 2])[:, None]


def tidy(values):
    keys = pd.MultiIndex.from_product(
        [[f"n{n}" for n in range(30)], [*"abcd"], range(5)],
        names=["dataset", "index", "realisation"],
    )
    return pd.DataFrame(
        {"value": values.ravel(), "metric": "auc", "status": "ok"}, keys
    ).reset_index()


def holm(p):
    return [min(1, max((p >= q).sum() * q for q in p if q <= own)) for own in p]


def test_paired_tests_are_scipys_with_the_wider_variance(values):
    found = paired_tests(tidy(values), "a", {f"n{n}": 0.2 for n in range(30)})
    t = stats.ttest_rel(values[:, 1:], values[:, :1], axis=2).statistic.ravel() / (1 + 5 / 4) ** 0.5
    p = 2 * stats.t.sf(abs(t), 4)
    assert found[["t", "p", "p_holm"]].values == pytest.approx(np.column_stack([t, p, holm(p)]))


def test_ranks_wins_and_tests_across_networks_are_scipys(values):
    values[:3, 1] = values[:3, 0]
    networks = pd.DataFrame(
        {"dataset": [f"n{n}" for n in range(30)], "group": ["x", "y"] * 15, "control": ""}
    )
    summary = summarise_scores(tidy(values))
    for group, table in (("all", values.mean(axis=2)), ("y", values.mean(axis=2)[1::2])):
        found = compare_across_networks(summary, networks, "a").set_index("group").loc[group]
        gaps = (table[:, 1:] - table[:, :1]).T
        p = np.array([stats.wilcoxon(own[own != 0]).pvalue for own in gaps])
        assert found["mean_rank"].values == pytest.approx(
            stats.rankdata(-table, axis=1).mean(axis=0)
        )
        assert found["friedman_p"].values == pytest.approx(stats.friedmanchisquare(*table.T).pvalue)
        expected = [(gaps > 0).sum(1), (gaps == 0).sum(1), (gaps < 0).sum(1), p, holm(p)]
        assert (
            pytest.approx(np.array(expected))
            == found[["wins", "ties", "losses", "p", "p_holm"]].values[1:].T
        )
    tests = pairwise_tests(summary, networks)
    assert tests["p_holm"].values == pytest.approx(holm(tests["p"].values))
    tests["p_holm"] = [1, 0, 1, 0, 0, 0]
    assert np.argwhere(indistinguishable_pairs([*"abcd"], tests)).tolist() == [
        [0, 1],
        [0, 3],
        [1, 0],
        [3, 0],
    ]


def test_the_t_test_with_no_spread():
    t, p = corrected_t_test(np.array([0, 1, 1]), np.array([0, 0, np.nan]), np.array([5, 5, 1]), 0.1)
    assert t[:2].tolist() == [0, np.inf] and p[:2].tolist() == [1, 0] and np.isnan(p[2])


def test_a_power_law_ignores_the_small_points():
    x = np.array([1, 2, 4, 8, 16, 32])
    assert fit_power_law(x, np.maximum(x**3, 100))[0] == pytest.approx(3)


def test_the_error_of_a_mean_of_estimates_is_that_of_a_simulation():
    errors = [0.1, 0.2, 0.4]
    simulated = np.random.default_rng(0).normal(0, errors, (200_000, 3)).mean(axis=1).std()
    assert combined_error(errors) == pytest.approx(simulated, rel=0.01)
