"""What serves large networks: samples, the short cut to the best pairs, and prices."""

from functools import partial

import networkx as nx
import numpy as np
import pytest
from oracles import FRIENDS, random_network

import localpath
from localpath.evaluation.runner import Plan, run_experiment
from localpath.experiments.paper.timing import time_algorithms
from localpath.options.budget import Budget
from localpath.options.protocol import Protocol
from localpath.options.reading import ReadOptions
from localpath.reading.load import load
from localpath.registry import parse_spec
from localpath.splits.drawing import sample_absent_pairs
from localpath.splits.realisations import Splits


@pytest.mark.parametrize("spec", ["cn", "katz:0.01"])
def test_the_sampling_error_is_honest(spec):
    graph = nx.powerlaw_cluster_graph(120, 3, 0.5, 0)
    network, probe = load(graph)[0], list(graph.edges)[::9]
    exact = localpath.evaluate(graph, spec, probe=probe)["auc"][0]
    runs = [
        localpath.evaluate(network.links, spec, probe=probe, samples=400, seed=seed)
        for seed in range(150)
    ]
    z = np.array([(run["auc"][0] - exact) / run["auc_se"][0] for run in runs])
    assert abs(z.mean()) < 3.5 / 150**0.5 and z.std() == pytest.approx(1, abs=3.5 / 300**0.5)


def test_the_sampling_error_is_honest_near_an_auc_of_one():
    graph = nx.relaxed_caveman_graph(30, 8, 0.01, seed=0)
    links = np.array(graph.edges)
    probe = links[links[:, 0] // 8 == links[:, 1] // 8][::12]
    call = partial(localpath.evaluate, links, "cn", probe=probe, component="all")
    exact, runs = call()["auc"][0], [call(samples=300, seed=seed) for seed in range(60)]
    assert 0.999 < exact < 1 and sum(run["auc"][0] == 1 for run in runs) > 20
    assert np.mean([abs(run["auc"][0] - exact) <= 1.96 * run["auc_se"][0] for run in runs]) >= 0.9


@pytest.mark.parametrize("kind", [{}, {"directed": True}, {"bipartite": True}])
def test_samples_are_uniform_over_the_absent_pairs(kind):
    network = load(np.random.default_rng(0).integers(9, size=(20, 2)), ReadOptions(**kind))[0]
    pairs = sample_absent_pairs(network, 2000 * network.absent_count, np.random.default_rng(0))
    counts = np.unique(pairs, axis=0, return_counts=True)[1]
    assert network.are_absent(pairs).all() and len(counts) == network.absent_count
    assert counts == pytest.approx(2000, abs=4.5 * 2000**0.5)


def test_samples_do_not_depend_on_the_threads():
    one, three = (
        localpath.evaluate(FRIENDS, ["lp", "l3"], samples=40_000, realisations=2, threads=n)
        for n in (1, 3)
    )
    assert one.equals(three)


@pytest.fixture(scope="module")
def hubs():
    ends = np.random.default_rng(0).zipf(1.3, (150_000, 2)) % 30_000
    return load(np.vstack([ends, np.column_stack([np.arange(30_000), np.zeros(30_000, int)])]))[0]


@pytest.mark.slow
def test_the_command_names_samples_and_the_workflow_takes_them(hubs):
    with pytest.raises(localpath.TooLargeError, match="samples=1000000"):
        localpath.evaluate(hubs.links, "lp", realisations=1, max_operations=5e9)
    splits, budget = Splits(hubs, Protocol(realisations=1)), Budget(max_exact_seconds=1)
    (row,) = run_experiment(
        splits, Plan({"": parse_spec("lp")}, ["auc", "ap"], budget, unattended=True)
    )[""].tuned_rows("auc")
    assert "ap" not in row and 0 < row["auc_se"] < 5e-4


def test_long_work_is_announced(caplog, monkeypatch):
    monkeypatch.setattr("localpath.options.budget.Cost.seconds", 600)
    localpath.evaluate(FRIENDS, "cn", threads=2)
    assert "will take roughly 5 min" in caplog.text


def test_a_long_timing_run_is_sampled_and_marked():
    rows = time_algorithms(random_network(1), 0, Budget(), max_walks=50_000)
    assert [row.get("estimated") for row in rows] == [None, True, None]


@pytest.mark.parametrize("text", ["cn", "lp:0.01", "lp:1", "lp:7.5", "lp:-0.3", "lp:0"])
@pytest.mark.parametrize("seed", range(5))
@pytest.mark.slow
def test_the_pruned_search_finds_what_sparse_powers_find(text, seed):
    graph = [
        nx.barabasi_albert_graph(400, 1, 0),
        nx.powerlaw_cluster_graph(400, 3, 0.2, 0),
        nx.random_regular_graph(3, 400, 0),
        nx.gnm_random_graph(400, 6000, 0),
        nx.compose(nx.star_graph(399), nx.gnm_random_graph(400, 200, 0)),
    ][seed]
    a = nx.to_numpy_array(graph, range(400))
    scores = 100 * a @ a + round(100 * float(text[3:] or 0)) * a @ a @ a
    scores[(a + np.eye(400)) > 0] = -np.inf
    order = np.argsort(-scores, kind="stable")
    for top in (1, 6, 15, 16, 70):
        found = localpath.predict(graph, text, per_node=top, node_objects=True)
        best = [y for x in range(400) for y in order[x, :top] if scores[x, y] > -np.inf]
        assert found["target"].tolist() == best
    scores[np.tril_indices(400)] = -np.inf
    for top in (1, 40, 3000):
        found = localpath.predict(graph, text, top, node_objects=True, threads=3)
        best = np.argsort(-scores.ravel(), kind="stable")[:top]
        assert (400 * found["source"] + found["target"]).tolist() == best.tolist()
