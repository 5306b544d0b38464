"""`auto`: that it learns, that it cannot see the answer, and that it says what it does."""

import re
from functools import partial

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from cases import DAY, Case
from oracles import FRIENDS

import localpath
from localpath.learning import auto
from localpath.prediction import search

pytestmark = pytest.mark.slow

GRAPH = nx.powerlaw_cluster_graph(150, 3, 0.6, seed=1)


def test_it_finds_nothing_in_a_random_graph():
    found = localpath.evaluate(
        nx.gnm_random_graph(600, 6000, 0), "auto", realisations=1, samples=5000
    )
    assert found["auc"][0] == pytest.approx(0.5, abs=0.05)


def test_it_learns_a_lattice_better_than_the_papers_indices():
    graph = nx.grid_2d_graph(15, 15)
    found = localpath.evaluate(graph, ["auto", "cn", "lp", "katz"], realisations=1)["auc"]
    assert found[0] > max(0.95, *found[1:])


def test_it_follows_from_the_seed_and_not_from_the_threads():
    call = partial(localpath.predict, GRAPH, "auto", 30)
    best = call(threads=1)
    assert best.equals(call(threads=3)) and not best.equals(call(seed=1))
    scores = localpath.score(GRAPH, best.values[::-3, 1::-1].tolist(), "auto")["auto"]
    assert scores.tolist() == best["score"][::-3].tolist()


KINDS = [
    {"weight": True, "directed": True, "bipartite": False},
    {"bipartite": True, "half_life": True},
    {"weight": True, "self_loops": True, "directed": False, "bipartite": False},
]


@pytest.mark.parametrize("kind", range(3))
def test_it_obeys_the_laws(kind, caplog):
    case = Case(kind, **KINDS[kind])

    def metrics(rows, **more):
        found = localpath.evaluate(rows, "auto", metrics=["ap", "mrr"], **case.options | more)
        return found[["auc", "ap", "mrr"]].values[0].tolist()

    expected, changed = metrics(case.rows, probe=case.probe), case.rows.copy()
    changed.loc[case.hidden, ["w", "when"]] *= 1000
    assert metrics(changed, probe=case.probe) == expected
    assert metrics(case.rows[~case.hidden], test=case.probe) == expected
    life = case.options.get("half_life")
    scaled = case.rows.assign(w=case.rows["w"] / 60, when=case.rows["when"] / DAY)
    assert metrics(scaled, probe=case.probe, half_life=life and life / DAY) == expected
    assert "falls back" not in caplog.text


def test_under_a_time_split_it_learns_from_earlier_cuts(monkeypatch):
    graph = nx.powerlaw_cluster_graph(120, 4, 0.5, seed=0)
    rows = pd.DataFrame(list(graph.edges), columns=["from", "to"]).sample(frac=1, random_state=0)
    rows["when"], lessons, learn = range(len(rows)), [], auto.learn
    monkeypatch.setattr(auto, "learn", lambda *given: lessons.append(given) or learn(*given))
    call = partial(localpath.evaluate, index="auto", time="when", split="time")
    expected = call(rows)
    splits = lessons[0][1]
    latest = [split.training.rows.times.max() for split in splits]
    outer_cut = 0.9 * len(rows)
    assert len(splits) > 1 and (np.diff([outer_cut, *latest]) < -20).all()
    assert call(pd.concat([rows, rows.head(50).assign(when=9999)])).equals(expected)


def test_a_small_network_falls_back_to_one_index(command, tmp_path):
    nx.write_edgelist(nx.florentine_families_graph(), path := tmp_path / "a.txt", data=False)
    found, said = command("predict", path, "--index", "auto")
    ((name, _),) = [row.values() for row in command("explain", path)[0]]
    assert f"falls back to {name}" in said
    spec = {"lp": "lp:0.01", "srw": "srw:3"}.get(name, name)
    assert found == command("predict", path, "--index", spec)[0]


def test_features_over_the_budget_are_left_out_by_name(caplog):
    features = localpath.explain(GRAPH, 99, max_operations=3e8)["feature"].tolist()
    assert "would not fit the budget" in caplog.text and "CH on paths of 3" in caplog.text
    assert "ch3:3" not in features and "ra" in features


def test_it_says_that_it_ranks_what_others_propose(monkeypatch, caplog):
    expected = localpath.predict(GRAPH, "auto", 5)
    monkeypatch.setattr(search, "_FEW_CANDIDATES", 0)
    assert localpath.predict(GRAPH, "auto", 5).equals(expected)
    assert "that the cheap indices ra, lp, l3, pa propose" in caplog.text


def test_explain_gives_shares(command):
    shares = [float(row["share"]) for row in command("explain", FRIENDS, "--top", 99)[0]]
    assert shares == sorted(shares, reverse=True) and sum(shares) == pytest.approx(1)


def test_the_odds_of_far_and_of_near_pairs_are_those_of_the_hidden_links():
    """Near negatives are drawn far more often, which their weights must undo.

    In a random graph every pair has the same odds: a tenth of the links, over the absent pairs.
    """
    graph = nx.gnm_random_graph(1500, 3000, 0)
    pairs = np.random.default_rng(0).integers(1500, size=(20_000, 2))
    pairs = [(x, y) for x, y in pairs.tolist() if x != y and not graph.has_edge(x, y)]
    scores = localpath.score(graph, pairs, ["auto", "distance"], split="random")
    is_near = scores["distance"] >= 1 / 3
    expected = np.log(300 / (1500 * 1499 / 2))
    assert scores["auto"][is_near].median() == pytest.approx(expected, abs=0.7)
    assert scores["auto"][~is_near].median() == pytest.approx(expected, abs=0.7)


def test_another_seed_or_one_more_leaf_keeps_most_of_the_list():
    links = list(GRAPH.edges)
    lists = [
        set(map(tuple, localpath.predict(network, top=50, seed=seed).values[:, :2]))
        for network, seed in ((links, 0), (links, 1), ([*links, (149, 150)], 0))
    ]
    assert min(len(lists[0] & other) for other in lists[1:]) >= 40


def test_the_contributions_add_up_to_the_score_less_a_constant(caplog):
    graph = nx.les_miserables_graph()
    pairs = [("Gavroche", "Cosette"), ("Napoleon", "Brujon")]
    scores = localpath.score(graph, pairs, "auto")["auto"]
    sums = [sum(localpath.explain(graph, pair=pair).attrs["features"].values()) for pair in pairs]
    assert scores[0] - sums[0] == pytest.approx(scores[1] - sums[1], abs=1e-9)
    assert sums[0] > sums[1] + 1
    assert f"Gavroche and Cosette the score {scores[0]:.6g}" in caplog.text
    raises = [float(number) for number in re.findall(r"(?m)^  (\+\S+)  \w", caplog.text)[:5]]
    assert raises == sorted(raises, reverse=True) and len(raises) == 5


def test_the_reason_of_a_small_network_is_the_index_that_it_falls_back_to():
    graph, pair = nx.florentine_families_graph(), ("Medici", "Strozzi")
    (contribution,) = localpath.explain(graph, pair=pair).attrs["features"].values()
    assert contribution == localpath.score(graph, [pair], "auto")["auto"][0] > 0
