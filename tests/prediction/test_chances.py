"""The chances of a list: the method step by step, and its forecasts against hidden truth."""

import itertools
import re

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from cases import Case
from oracles import FRIENDS
from scipy.stats import nbinom
from sklearn.isotonic import isotonic_regression

import localpath
from localpath import LocalpathError, TooLargeError
from localpath.prediction.chances import RankedList, RankHistogram
from localpath.support.seeds import make_rng


def groups(seed, size=300):
    return nx.planted_partition_graph(size // 15, 15, 0.5, 0.005, seed=seed)


def set_aside(graph, share, seed):
    links = np.random.default_rng(seed).permutation(list(graph.edges))
    missing = round(share * len(links))
    return links[missing:], nx.Graph(links[:missing].tolist())


def are_real(best, truth):
    return np.array([truth.has_edge(*map(int, pair)) for pair in zip(best.source, best.target)])


@pytest.mark.parametrize("missing", [0.1, 0.3])
def test_the_method_with_dense_matrices(missing):
    graph = nx.powerlaw_cluster_graph(120, 4, 0.6, 1)
    a = nx.to_numpy_array(graph, range(120))
    links, counts = np.argwhere(np.triu(a)), np.zeros(2000)
    shuffled = make_rng(0, "", 0, "folds").permutation(len(links))
    for fold in range(10):
        x, y = links[shuffled[fold::10]].T
        training = a.copy()
        training[x, y] = training[y, x] = 0
        scores = np.linalg.inv(np.eye(120) - 0.04 * training)
        others = np.sort(scores[np.triu(a == 0, 1)])[::-1][:1999]
        np.add.at(counts, (others > scores[x, y][:, None]).sum(axis=1), 1)
    odds = missing / (1 - missing)
    expected = isotonic_regression(odds * counts[:70], y_max=0.99, increasing=False)[:20]

    best = localpath.predict(graph, "katz:0.04", 20, chance=True, missing=missing)
    assert best["chance"].to_numpy() == pytest.approx(expected, abs=1e-9)
    hits = nbinom(counts[:20].sum() + 0.5, 1 / (1 + odds))
    low, high = hits.ppf(np.array([0.1, 0.9]) * hits.cdf(20))
    assert best.attrs["hits"] == pytest.approx((expected.sum(), low, high))


@pytest.mark.parametrize(
    "query",
    [{"top": 80}, {"per_node": 2}, {"top": 40, "node": range(90), "targets": range(30, 200)}],
    ids=["all", "per node", "some nodes"],
)
def test_the_expected_hits_are_the_real_ones_on_average(query):
    expected, real = [], []
    for seed in range(8):
        known, truth = set_aside(groups(seed), 0.2, seed)
        best = localpath.predict(known, "cn", chance=True, missing=0.2, **query)
        assert best.drop(columns="chance").equals(localpath.predict(known, "cn", **query))
        lists = best["source"] if "per_node" in query else [0] * len(best)
        assert (best.groupby([lists, best["score"]])["chance"].nunique() == 1).all()
        expected.append(best.attrs["hits"][0])
        real.append(are_real(best, truth).sum())
    assert abs(sum(expected) - sum(real)) < 3 * np.sqrt(2 * sum(real))


def test_auto_keeps_its_list_and_is_fitted_once(monkeypatch):
    from localpath.learning import auto

    known, _ = set_aside(groups(0, 90), 0.1, 0)
    plain = localpath.predict(known, top=20)
    fits, fit = [], auto._fit_classifier
    monkeypatch.setattr(auto, "_fit_classifier", lambda *given: fits.append(1) or fit(*given))
    best = localpath.predict(known, "auto", 20, chance=True)
    assert best.drop(columns="chance").equals(plain) and fits == [1]
    assert best["chance"].is_monotonic_decreasing and 0.03 < best["chance"].mean() < 0.3


def test_a_sure_list_never_gets_a_hundred_percent(caplog):
    known, truth = set_aside(nx.caveman_graph(20, 12), 0.1, 0)
    best = localpath.predict(known, "cn", 20, chance=True, missing=0.3)
    assert are_real(best, truth).all() and 0.9 < best["chance"].min() <= best["chance"].max() < 1
    assert "about 19.8 of these 20 to be real" in caplog.text and "if 30% of" in caplog.text


def test_filler_gets_the_chance_of_a_random_pair():
    graph = groups(0, 90)
    graph.add_node(90)
    best = localpath.predict(graph, "cn", per_node=2, chance=True)
    base_rate = graph.size() / 9 / (91 * 45 - graph.size())
    assert best["chance"][best["source"] == "90"].tolist() == pytest.approx([base_rate] * 2)


def test_by_time_it_rehearses_on_the_latest_links(caplog):
    """The early links lie in groups, and the late ones join anything."""
    rng = np.random.default_rng(0)
    early = rng.permutation(list(groups(0).edges))
    late = rng.integers(305, size=(150, 2))
    rows = pd.DataFrame(np.vstack([early, late]), columns=["from", "to"]).assign(
        when=lambda frame: frame.index
    )
    how = {"time": "when", "chance": True}
    assert localpath.predict(rows, "cn", 100, **how).attrs["hits"][0] > 6
    assert localpath.predict(rows, "cn", 100, split="time", **how).attrs["hits"][0] < 2
    assert "come as the latest ones did" in caplog.text
    steady = localpath.predict(rows[: len(early)], "cn", 300, split="time", node=range(200), **how)
    assert 15 < steady.attrs["hits"][0] < 50


@pytest.mark.parametrize("seed", range(8))
def test_every_kind_of_network_and_the_users_own_index(seed):
    def mine(adjacency, sources):
        two = adjacency[sources] @ adjacency
        return two + 0.25 * two @ adjacency

    case = Case(seed, half_life=False, weight_power=False)
    query = [{"top": 15}, {"per_node": 2}][seed % 2]
    ours, theirs = (
        localpath.predict(case.rows, index, chance=True, **query, **case.options)
        for index in ("lp:0.25", mine)
    )
    assert ours["chance"].to_numpy() == pytest.approx(theirs["chance"].to_numpy())
    expected, low, high = ours.attrs["hits"]
    assert low <= expected == pytest.approx(ours["chance"].sum()) and expected <= high <= len(ours)


def test_refusals(command):
    with pytest.raises(LocalpathError, match="too small to tell a chance: only 20 links"):
        localpath.predict(nx.florentine_families_graph(), "cn", chance=True)
    with pytest.raises(LocalpathError, match="missing goes with"):
        localpath.predict(FRIENDS, "cn", missing=0.2)
    with pytest.raises(LocalpathError, match="split: time needs times"):
        localpath.predict(FRIENDS, "cn", chance=True, split="time")
    localpath.predict(FRIENDS, "katz:0.01", max_operations=1e4)
    with pytest.raises(TooLargeError, match="with its rehearsals"):
        localpath.predict(FRIENDS, "katz:0.01", chance=True, max_operations=1e4)
    assert "as in lp:0.01;" in command("predict", FRIENDS, "--index", "lp", code=1)[1]


def test_a_tie_counts_as_the_mean_over_its_orders():
    def counts(scores, is_hidden):
        histogram, is_hidden = RankHistogram(4), np.array(is_hidden, bool)
        histogram.add(RankedList(np.zeros(6, int), np.array(scores)), is_hidden, ~is_hidden)
        return histogram.hidden

    orders = [[0, *tie, 0] for tie in itertools.permutations([1, 1, 0, 0])]
    expected = np.mean([counts([6, 5, 4, 3, 2, 1], order) for order in orders], axis=0)
    assert counts([6, 3, 3, 3, 3, 1], orders[0]) == pytest.approx(expected)


def test_a_share_that_the_network_rules_out_is_named(caplog):
    """The cliques lack a fiftieth of their links, and a tenth would leave five times the gaps."""
    known, _ = set_aside(nx.caveman_graph(40, 12), 0.02, 0)
    localpath.predict(known, "cn", 40, chance=True, missing=0.02)
    assert "too high" not in caplog.text
    localpath.predict(known, "cn", 40, chance=True)
    share = re.search(r"at most about (\S+)% .* too high", caplog.text)
    assert 1 < float(share[1]) < 4
