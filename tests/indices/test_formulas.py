"""Every index against a dense formula: its ranking, and its predictions."""

import networkx as nx
import numpy as np
import pytest
from oracles import (
    CHECKED_APART,
    SPECS,
    candidates,
    dense,
    dense_scores,
    levels,
    random_graph,
    random_network,
)
from sklearn.metrics import roc_auc_score

import localpath
from localpath.evaluation.metrics import auc, degree_corrected_auc
from localpath.evaluation.ranking import Details, rank_probe_links
from localpath.experiments.paper.timing import dense_katz, trace, traverse
from localpath.options.protocol import Protocol
from localpath.reading.load import load
from localpath.registry import built_in_indices, parse_spec
from localpath.splits.drawing import draw_split


def test_every_built_in_index_is_checked():
    assert set(built_in_indices()) - CHECKED_APART <= {spec.partition(":")[0] for spec in SPECS}


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("text", SPECS)
def test_the_auc_is_that_of_the_dense_formula(text, seed):
    split, spec = draw_split(random_network(seed), Protocol("random", 0.25), 1), parse_spec(text)
    scores, is_probe, weights = candidates(split, dense_scores(text, dense(split.training)))
    (plainly,), (weighted,) = (
        rank_probe_links(
            spec.index, spec.parameters(split.full_network), split, Details(by_degree=flag)
        )
        for flag in (False, True)
    )
    assert (
        auc(plainly) == auc(weighted) == pytest.approx(roc_auc_score(is_probe, scores), abs=1e-12)
    )
    expected = roc_auc_score(is_probe, scores, sample_weight=np.where(is_probe, 1, weights))
    assert degree_corrected_auc(weighted) == pytest.approx(expected, abs=1e-12)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("text", SPECS)
@pytest.mark.slow
def test_predictions_are_the_dense_formulas_best_with_ties_in_label_order(text, seed):
    graph = random_graph(seed, 30)
    a = nx.to_numpy_array(graph, range(30))
    matrix = dense_scores(text, a)
    every = np.nonzero(np.triu(1 - a, 1))
    others = np.flatnonzero((a[3] == 0) & (np.arange(30) != 3))
    for node, top, (x, y) in (
        (None, 7, every),
        (None, 999, every),
        (3, 9, (0 * others + 3, others)),
    ):
        scores = matrix[x, y]
        order = levels(scores)
        best = np.lexsort((y, x, -order))[:top]
        found = localpath.predict(graph, text, top, node=node)
        assert found[["source", "target"]].astype(int).values.tolist() == np.c_[x, y][best].tolist()
        assert found["score"].tolist() == pytest.approx(scores[best].astype(float), rel=1e-11)


@pytest.mark.parametrize(
    ("name", "function"),
    [
        ("jaccard", nx.jaccard_coefficient),
        ("aa", nx.adamic_adar_index),
        ("ra", nx.resource_allocation_index),
        ("pa", nx.preferential_attachment),
    ],
)
def test_baselines_match_networkx(name, function):
    graph = nx.les_miserables_graph()
    found = localpath.predict(graph, name, 3000)
    expected = [score for *_, score in function(graph, list(zip(found["source"], found["target"])))]
    assert found["score"].tolist() == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("text", ["cn", "lp:0.01", "lp4:-0.01", "katz:0.01", "rwr:0.5", "l3"])
@pytest.mark.slow
def test_a_network_of_many_batches_and_threads(text):
    graph = nx.powerlaw_cluster_graph(1500, 4, 0.3, 0)
    split = draw_split(load(graph)[0], Protocol(), 1)
    a = dense(split.training)
    if text.startswith(("cn", "lp")):
        factors = {"cn": [1], "lp:0.01": [100, 1], "lp4:-0.01": [10000, -100, 1]}[text]
        matrix = sum(f * np.linalg.matrix_power(a, n) for n, f in enumerate(factors, 2))
    elif text == "l3":
        matrix = a / np.sqrt(a.sum(axis=1)) @ a / np.sqrt(a.sum(axis=1)) @ a
    else:
        matrix = dense_scores(text, a)
    scores, is_probe, _ = candidates(split, matrix)
    one, three = (localpath.evaluate(graph, text, realisations=1, threads=n) for n in (1, 3))
    assert one.equals(three)
    assert one["auc"][0] == pytest.approx(roc_auc_score(is_probe, scores), abs=1e-9)
    one, three = (localpath.predict(graph, text, 50, threads=n) for n in (1, 3))
    assert one.equals(three)


def test_katz_is_accurate_in_its_tiniest_entries():
    """Along a path, the entry of its two ends is βⁿ⁻¹ over a continuant."""
    beta, determinants = 0.01, [1, 1]
    for _ in range(99):
        determinants.append(determinants[-1] - beta**2 * determinants[-2])
    scores = parse_spec("katz").index.scorer(load(nx.path_graph(100))[0])(beta)
    expected = pytest.approx(beta**99 / determinants[-1], rel=1e-13, abs=0)
    assert scores.of_pairs(np.array([[0, 99]]))[0] == expected == scores.of_node(0)[99]


def test_katz_warns_of_underflow(caplog):
    localpath.evaluate(nx.cycle_graph(300), "katz:0.001", probe_fraction=0.003, realisations=1)
    assert "too small for a float" in caplog.text


def test_the_papers_algorithms():
    network = random_network(2)
    a = dense(network)
    assert traverse(network, 2, 0.01) == pytest.approx((a @ a)[-1])
    assert traverse(network, 3, 0.01) == pytest.approx((a @ a + 0.01 * a @ a @ a)[-1])
    longest = sum(0.1**n * np.linalg.matrix_power(a, n + 2) for n in range(3))
    assert traverse(network, 4, 0.1, [5, 3]) == pytest.approx(longest[3])
    assert dense_katz(network, 0.05) == pytest.approx(np.triu(np.linalg.inv(np.eye(40) - 0.05 * a)))
    assert trace(load(nx.complete_graph(4))[0])["counts"][1:] == [[2, 7]] * 3


@pytest.mark.parametrize(
    "text", ["cn", "lp:-0.01", "katz:0.02", "pa", "srw:3", "ch2:2", "distance"]
)
def test_several_nodes_and_targets(text, command, tmp_path):
    graph = random_graph(2)
    nx.write_edgelist(graph, path := tmp_path / "a.txt", data=False)
    (tmp_path / "targets.txt").write_text("\n".join(map(str, range(20, 36))))
    a = nx.to_numpy_array(graph, range(40))
    matrix = dense_scores(text, a)

    def best(sources, top):
        x, y = np.array([(x, y) for x in sources for y in range(20, 36) if not a[x, y]]).T
        return np.c_[x, y][np.lexsort((y, x, -levels(matrix[x, y])))[:top]].tolist()

    words = ["--index", text, "--node", 3, "--node", 11, "--targets", tmp_path / "targets.txt"]
    for more, expected in (
        (["--top", 12], best([3, 11], 12)),
        (["--per-node", 4], best([3], 4) + best([11], 4)),
    ):
        found = command("predict", path, *words, *more)[0]
        assert [[int(row["source"]), int(row["target"])] for row in found] == expected
