"""LRW, SRW, CH, distance and SPM, against their definitions and the reference values."""

from functools import partial
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from oracles import dense, random_graph, random_network, rows
from sklearn.metrics import roc_auc_score

import localpath
from localpath import LocalpathError, TooLargeError
from localpath.indices.perturbation import reconstruct
from localpath.support.seeds import make_rng


def test_the_reference_values(shared):
    for row in rows(shared / "reference/more_indices.csv"):
        path, probe = shared / f"datasets/{row['dataset']}.txt", shared / "reference" / row["probe"]
        found = localpath.evaluate(path, row["index"], probe=probe)["auc"][0]
        assert found == pytest.approx(float(row["auc"]), abs=1e-6), row


def first_order(a, removed):
    """Σ (λ + xᵀΔA x) xxᵀ, with ΔA made diagonal within each eigenspace."""
    change = np.zeros_like(a)
    change[tuple(removed.T)] = change[tuple(removed.T[::-1])] = 1
    values, vectors = np.linalg.eigh(a - change)
    total = 0
    for value in np.unique(values.round(8)):
        space = vectors[:, values.round(8) == value]
        shifts, turn = np.linalg.eigh(space.T @ change @ space)
        total = total + space @ turn * (value + shifts) @ (space @ turn).T
    return total


@pytest.mark.parametrize("seed", range(4))
def test_one_perturbation_with_repeated_eigenvalues(seed):
    network, removed = random_network(seed), np.array([0, 5, 9, 20])
    expected = first_order(dense(network), network.links[removed])
    assert reconstruct(network, removed) == pytest.approx(expected, abs=1e-7)


def test_spm_is_the_mean_of_ten_draws():
    graph, network = random_graph(2), random_network(2)
    count, pairs = len(network.links), np.array(list(combinations(range(40), 2)))
    draws = [make_rng(7, "", number, "perturbation") for number in range(10)]
    removed = [network.links[rng.choice(count, round(count / 10), replace=False)] for rng in draws]
    expected = np.mean([first_order(dense(network), own) for own in removed], axis=0)
    score = partial(localpath.score, graph, pairs, "spm")
    assert score(seed=7)["spm"].values == pytest.approx(expected[tuple(pairs.T)], abs=1e-7)
    assert not score(seed=8).equals(score(seed=7))


def test_spm_ranks_by_its_scores():
    graph = random_graph(2)
    probe, training = list(graph.edges)[40::9], graph.copy()
    training.remove_edges_from(probe)
    pairs = list(nx.non_edges(training))
    scores = localpath.score(training, pairs, "spm")["spm"]
    expected = roc_auc_score([graph.has_edge(*pair) for pair in pairs], scores)
    assert localpath.evaluate(graph, "spm", probe=probe)["auc"][0] == pytest.approx(expected)


def test_spm_is_held_to_the_budget():
    with pytest.raises(TooLargeError, match="SPM"):
        localpath.predict(nx.cycle_graph(20_000), "spm")


@pytest.mark.parametrize("spec", ["lrw:0", "srw:2.5", "ch2:4", "distance:1"])
def test_a_parameter_out_of_range_is_refused(spec):
    with pytest.raises(LocalpathError, match=r"steps|no parameter"):
        localpath.predict(random_graph(2), spec)
