"""The chances of a list: the method step by step, and its forecasts against hidden truth."""

import itertools
import re
from dataclasses import replace
from types import SimpleNamespace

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
from localpath.indices.global_walks import KATZ
from localpath.options.command import Options
from localpath.prediction.chances import (
    Hits,
    RankedList,
    RankHistogram,
    RehearsalCounts,
    estimate_chances,
)
from localpath.prediction.fit import Fit
from localpath.prediction.forecast import _describe_hits, forecast
from localpath.prediction.query import Query
from localpath.prediction.rehearsal import plan_rehearsal
from localpath.reading.load import load
from localpath.scoring.index import Context, Spec
from localpath.splits.split import Split
from localpath.support.seeds import make_rng

CONTEXT = Context.from_options(Options.from_mapping({}))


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
    counts = np.zeros(2000)
    for hidden, scores in katz_of_folds(graph, 0.04):
        x, y = hidden.T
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
    fits, fit = [], auto.learn
    monkeypatch.setattr(auto, "learn", lambda *given: fits.append(1) or fit(*given))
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
    given = localpath.predict(known, "cn", 40, chance=True, missing=0.1)
    share = re.search(r"at most about (\S+)% .* too high", caplog.messages[-1])
    assert 1 < float(share[1]) < 4 and given.attrs["missing"] == 0.1

    best = localpath.predict(known, "cn", 40, chance=True, node_objects=True)
    assert best.attrs["missing"] == pytest.approx(float(share[1]) / 100)
    assert f"if {share[1]}% of the links are missing" in caplog.messages[-1]
    same = localpath.predict(
        known, "cn", 40, chance=True, missing=best.attrs["missing"], node_objects=True
    )
    assert best.equals(same) and best.attrs == same.attrs and best["chance"].max() <= 0.99


def katz_of_folds(graph, beta, n_hidden=None):
    """For each fold, its hidden links and the dense Katz scores without them."""
    a = nx.to_numpy_array(graph, range(len(graph)))
    links = np.argwhere(np.triu(a))
    shuffled = make_rng(0, "", 0, "folds").permutation(len(links))[:n_hidden]
    for fold in range(10):
        x, y = links[shuffled[fold::10]].T
        training = a.copy()
        training[x, y] = training[y, x] = 0
        yield np.c_[x, y], np.linalg.inv(np.eye(len(a)) - beta * training)


def test_the_method_for_a_list_of_each_node_with_dense_matrices():
    """A pair in the lists of both its nodes is two hits or none, which widens the range."""
    graph = nx.connected_watts_strogatz_graph(60, 8, 0.3, seed=2)  # No two of its scores tie.
    is_absent = (nx.to_numpy_array(graph, range(60)) + np.eye(60)) == 0
    counts = np.zeros(60)
    n_hidden = round(10 * 240 / 120**0.5)  # The lists hold 120 pairs.
    for hidden, scores in katz_of_folds(graph, 0.04, n_hidden):
        for x, y in [*hidden, *hidden[:, ::-1]]:
            counts[(scores[x, is_absent[x]] > scores[x, y]).sum()] += 1
    odds = 240 / 9 / n_hidden
    rates = isotonic_regression(counts[:5] / 60 * odds, increasing=False)[:2]

    best = localpath.predict(graph, "katz:0.04", per_node=2, chance=True)
    assert best["chance"].to_numpy() == pytest.approx(np.tile(rates, 60))
    pairs = [frozenset(pair) for pair in zip(best["source"], best["target"])]
    copies = np.mean([pairs.count(pair) for pair in pairs])
    hits = nbinom(counts[:2].sum() / copies + 0.5, 1 / (1 + odds))
    ends = hits.ppf(np.array([0.1, 0.9]) * hits.cdf(round(120 / copies)))
    assert copies > 1.4 and best.attrs["hits"][1:] == tuple((copies * ends).round())


@pytest.mark.parametrize("query", [Query(20), Query(9, per_node=True)], ids=["all", "per node"])
def test_an_index_that_keeps_its_fit_scores_each_fold_without_its_hidden_links(query):
    """Katz has nothing to fit, so keeping its fit must give what a new fit gives."""
    network = load(nx.connected_watts_strogatz_graph(30, 6, 0.3, seed=2)).network

    learnt = SimpleNamespace(scores=lambda training: KATZ.scorer(training)(0.04))
    kept = replace(KATZ, learn=lambda network: learnt)
    ours, plain = (
        forecast(Fit(network, Spec(own, (0.04,)), CONTEXT), query, CONTEXT.budget, chance=True)
        for own in (kept, KATZ)
    )
    assert ours.chances == pytest.approx(plain.chances) and ours.hits == pytest.approx(plain.hits)


def test_the_rehearsal_by_time_with_dense_matrices():
    graph = nx.connected_watts_strogatz_graph(100, 12, 0.2, seed=3)
    links = np.random.default_rng(0).permutation(list(graph.edges))
    training = nx.to_numpy_array(nx.Graph(links[:540].tolist()), range(100))
    scores = np.linalg.inv(np.eye(100) - 0.03 * training)
    x, y = np.nonzero(np.triu(training == 0, 1))
    order = np.argsort(-scores[x, y])[:180]
    is_hit = np.array([graph.has_edge(*pair) for pair in zip(x[order], y[order])])
    new_for_each_hidden = (600 * 0.05 / 0.95) / 60
    rates = isotonic_regression(is_hit.reshape(-1, 10).mean(axis=1), increasing=False).repeat(10)

    rows = pd.DataFrame(links, columns=["from", "to"]).assign(when=range(600))
    how = {"time": "when", "split": "time", "chance": True, "missing": 0.05}
    best = localpath.predict(rows, "katz:0.03", 120, **how)
    assert best["chance"].to_numpy() == pytest.approx(new_for_each_hidden * rates[:120])
    with pytest.raises(LocalpathError, match="only 49 links could be hidden"):
        localpath.predict(rows[:490], "cn", **how)
    newcomer = pd.concat([rows, pd.DataFrame({"from": [100], "to": [0], "when": [600]})])
    with pytest.raises(LocalpathError, match="only the latest links"):
        localpath.predict(newcomer, "cn", node=100, **how)


def estimate(scores, hidden, odds, base_rate=0.001, is_listed=None):
    """Ten folds have hidden every link once, and so many links are missing for each."""
    histogram = RankHistogram(len(hidden))
    histogram.hidden[:], histogram.sightings[:] = hidden, 10
    counts = RehearsalCounts(histogram, 10, 1, odds / base_rate)
    pairs = RankedList(np.zeros(len(scores), int), np.array(scores))
    is_listed = np.ones(len(scores), bool) if is_listed is None else np.array(is_listed)
    return estimate_chances(pairs, is_listed, counts, odds / (1 + odds))


def test_chances_by_hand():
    """Ten folds put 6, 2, 4 and 0 links at the four ranks. The rise from 2 to 4 is levelled."""
    for scores, expected in (
        ([9, 7, 5, 3], [0.6, 0.3, 0.3, 0.001]),
        ([9, 9, 5, 0], [0.45, 0.45, 0.3, 0.001]),
    ):
        found = estimate(scores, [6, 2, 4, 0], 0.1)
        assert found.chances == pytest.approx(expected) and found.largest_share is None
        assert found.hits == pytest.approx((sum(expected), 0, 3))


def test_the_largest_share_by_hand():
    """The 90 hidden links above 10 other pairs leave room for 10 missing ones in 100."""
    assert estimate(range(10, 0, -1), [9] * 10, 0.5).largest_share == pytest.approx(0.1)
    assert estimate(range(10, 0, -1), [9] * 10, 0.2).largest_share is None


def test_the_range_always_holds_the_expectation():
    """Filler is expected to hit where the rehearsals counted nothing, and the other way round."""
    assert estimate([0] * 20, [0], 0.1, base_rate=0.26).hits[1:] == (0, 6)
    assert estimate([2, 1], [500, 500], 0.1).hits == (1.98, 1, 2)


def test_a_hidden_link_at_the_end_of_its_list_is_counted_behind_the_last_pair():
    pairs = RankedList(np.array([0, 0, 0, 1, 1, 1]), np.array([3, 2, 1, 1, 0.5, 0.2]))
    is_hidden = np.array([False, False, True, True, False, False])
    histogram = RankHistogram(3)
    histogram.add(pairs, is_hidden, ~is_hidden)
    assert (histogram.hidden.tolist(), histogram.sightings.tolist()) == ([1, 0, 1], [2, 2, 0])


@pytest.mark.parametrize(
    ("expected", "words"),
    [(3.14, "3.1 of"), (12.6, "13 of"), (49.4, "49 of"), (49.7, "49.7 of"), (49.97, "49.9 of")],
)
def test_the_expectation_is_never_rounded_up_to_the_whole_list(expected, words):
    assert words in _describe_hits(Hits(expected, 0, 50), 50, 0.1, "{spread}")


def test_the_note_on_filler_names_only_lists_with_nothing_else(caplog):
    links = [("a", "b"), ("b", "c"), ("x", "y")]
    localpath.predict(links, "cn", 3)
    assert "filler" not in caplog.text
    localpath.predict(links, "cn", per_node=2)
    assert "For 3 nodes, such as 'b', every listed pair scores zero" in caplog.text
    localpath.predict([("a", "b"), ("x", "y")], "cn")
    assert "Every listed pair scores zero" in caplog.text


@pytest.mark.parametrize("n_hidden", [0, 1, 2, 5, 30])
def test_the_range_is_scipys_negative_binomial(n_hidden):
    found = estimate(range(200, 0, -1), [n_hidden / 200] * 200, 2, base_rate=1e-20)
    assert found.hits[1:] == tuple(nbinom(n_hidden + 0.5, 1 / 3).ppf([0.1, 0.9]))


def test_chances_never_rise_down_a_list():
    assert estimate([3, 0, -1, -2], [6, 5, 4, 3], 0.1).chances.tolist() == [0.6, *[0.001] * 3]
    best = localpath.predict(localpath.model(60, 8, 0.2), "lp:-0.5", 2000, chance=True)
    assert best["score"].min() < 0 and best["chance"].is_monotonic_decreasing


def test_an_excluded_pair_keeps_its_rank_by_hand():
    found = estimate([9, 7, 5, 3], [60, 4, 2, 1], 0.1, is_listed=[False, True, False, True])
    assert found.chances == pytest.approx([0.4, 0.1]) and found.hits == pytest.approx((0.5, 0, 1))


@pytest.mark.parametrize("query", [{"top": 30}, {"per_node": 3, "node": range(20)}], ids=str)
def test_testing_the_pairs_above_one_in_vain_does_not_raise_its_chance(query):
    graph = nx.connected_watts_strogatz_graph(60, 8, 0.3, seed=2)
    whole = localpath.predict(graph, "katz:0.04", chance=True, **query)
    tested = whole[:10] if "top" in query else whole[:1]
    shorter = query | ({"top": 20} if "top" in query else {"per_node": 2})
    rest = localpath.predict(graph, "katz:0.04", chance=True, exclude=tested, **shorter)
    both = rest.merge(whole, on=["source", "target", "score"])
    assert len(both) == len(rest) and both["chance_x"].tolist() == both["chance_y"].tolist()
    assert rest.attrs["hits"][0] == pytest.approx(rest["chance"].sum())


@pytest.mark.parametrize("n_unlinked", [0, 2, 50])
def test_a_fold_has_as_many_unlinked_nodes_as_the_network(n_unlinked):
    graph = nx.star_graph(60)
    graph.add_nodes_from(range(61, 61 + n_unlinked))
    network = load(graph).network
    rehearsal = plan_rehearsal(
        Fit(network, Spec(KATZ, (0.01,)), CONTEXT), Query(10), CONTEXT.budget
    )
    training = Split.from_held_out(network, np.arange(6)).training
    is_kept = ~rehearsal._surplus_unlinked(training)
    assert is_kept[training.degrees > 0].all() and is_kept.sum() == 55 + n_unlinked
    assert is_kept[1:7].sum() == min(6, n_unlinked)


def many_leaves(seed):
    core = nx.powerlaw_cluster_graph(40, 2, 0.3, seed)
    hubs = np.random.default_rng(seed).choice(3, 150)
    return nx.Graph([*core.edges, *zip(hubs.tolist(), range(40, 190))])


def small_cliques(seed):
    sizes = np.random.default_rng(seed).integers(3, 6, 100).tolist()
    return nx.disjoint_union_all([*map(nx.complete_graph, sizes), nx.cycle_graph(200)])


BAD_NEWS = {
    "random": (lambda seed: nx.gnm_random_graph(200, 800, seed), {"top": 50}),
    "noisy": (lambda seed: nx.Graph(localpath.model(200, 8, 0.8, seed=seed).values.tolist()), {}),
    "leaves": (many_leaves, {"top": 50}),
    "cliques": (small_cliques, {"per_node": 1}),
}


def count_ranges_that_hold(setting, index, n_seeds):
    make_graph, query = BAD_NEWS[setting]
    n_held = 0
    for seed in range(n_seeds):
        known, truth = set_aside(make_graph(seed), 0.1, seed)
        best = localpath.predict(known, index, chance=True, **query)
        _, low, high = best.attrs["hits"]
        n_held += low <= are_real(best, truth).sum() <= high
    return n_held


@pytest.mark.parametrize("setting", BAD_NEWS)
def test_the_range_holds_where_the_truth_is_bad_news(setting):
    assert count_ranges_that_hold(setting, "ra", 20) >= 14


@pytest.mark.slow
@pytest.mark.parametrize("setting", ["random", "leaves"])
def test_the_range_of_auto_holds_there_too(setting):
    assert count_ranges_that_hold(setting, "auto", 3) >= 2
