"""SimRank, LHN2 and ACT, against their definitions, NetworkX and the reference values."""

import networkx as nx
import numpy as np
import pytest
from cases import SIZE, Case
from oracles import paper_file, random_graph, rows
from sklearn.metrics import roc_auc_score

import localpath
from localpath import LocalpathError, TooLargeError

SPECS = ["simrank:0.8", "lhn2:0.9", "act"]


def definition(spec, a):
    out, into = (np.where(sums, sums, 1) for sums in (a.sum(axis=1), a.sum(axis=0)))
    if spec == "lhn2:0.9":
        step = 0.9 * a / np.abs(np.linalg.eigvals(a)).max()
        total = np.eye(len(a))
        for _ in range(10):  # Each round doubles the terms, and keeps the zeros exact.
            total, step = total + step @ total, step @ step
        return total / np.outer(out, into)
    if spec == "act":
        inverse = np.linalg.pinv(np.diag(a.sum(axis=1)) - a, hermitian=True, rtol=1e-12)
        resistance = inverse.diagonal()[:, None] + inverse.diagonal() - 2 * inverse
        joined = np.linalg.matrix_power(np.eye(len(a)) + (a > 0), len(a)) > 0
        return np.where(joined, 1 / np.where(np.eye(len(a)) + ~joined, np.inf, resistance), 0)
    scores = np.eye(len(a))
    for _ in range(600):
        scores = 0.8 * (a / out[:, None]) @ scores @ (a / out[:, None]).T
        np.fill_diagonal(scores, 1)
    return scores


def six_digits(scores):
    return [float(f"{score:.6e}") for score in scores]


@pytest.mark.parametrize("name", ["USAir", "NS", "PPI", "Grid"])
def test_the_reference_values(shared, name):
    table = rows(shared / "reference/global_indices.csv")
    expected = [row for row in table if row["dataset"] == name]
    specs, probe = [row["index"] for row in expected], shared / "reference" / expected[0]["probe"]
    found = localpath.evaluate(paper_file(shared, name), specs, probe=probe)["auc"]
    assert found.tolist() == pytest.approx([float(row["auc"]) for row in expected], abs=1e-4)


@pytest.mark.parametrize("spec", SPECS)
@pytest.mark.parametrize("seed", range(10))
def test_every_kind_in_every_command(spec, seed):
    case = Case(seed)
    if case.directed and spec != "lhn2:0.9":
        with pytest.raises(LocalpathError, match="no formula for a directed"):
            localpath.predict(case.rows, spec, **case.options)
        return
    a, training = case.adjacency(case.rows), case.adjacency(case.rows[~case.hidden])
    allowed = ~np.eye(SIZE, dtype=bool) if case.directed else np.triu(np.ones_like(a, bool), 1)
    if case.options["bipartite"]:
        allowed[SIZE // 2 :] = allowed[:, : SIZE // 2] = False
    ranked = allowed & (training == 0)
    auc = roc_auc_score(a[ranked] > 0, six_digits(definition(spec, training)[ranked]))
    found = localpath.evaluate(case.rows, spec, probe=case.probe, **case.options)
    assert found["auc"][0] == pytest.approx(auc, abs=1e-9)

    expected = np.sort(definition(spec, a)[allowed & (a == 0)])[::-1]
    best = localpath.predict(case.rows, spec, 2000, **case.options)
    assert best["score"].to_numpy() == pytest.approx(expected, rel=1e-6)
    scored = localpath.score(case.rows, best[["source", "target"]], spec, **case.options)
    assert scored[spec].to_numpy() == pytest.approx(expected, rel=1e-6)
    of_node = localpath.predict(case.rows, spec, 5, node=0, **case.options)["score"]
    expected = np.sort(definition(spec, a)[0][allowed[0] & (a[0] == 0)])[::-1][:5]
    assert of_node.to_numpy() == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("spec", SPECS)
def test_components_and_nodes_with_no_link(spec):
    graph = nx.disjoint_union_all([random_graph(0), nx.path_graph(3), nx.empty_graph(2)])
    a = nx.to_numpy_array(graph, range(len(graph)))
    pairs = np.argwhere(np.triu(np.ones_like(a), 1))
    found = localpath.score(graph, pairs, spec)[spec].to_numpy()
    assert found == pytest.approx(definition(spec, a)[tuple(pairs.T)], rel=1e-7, abs=0)


@pytest.mark.parametrize("spec", SPECS)
@pytest.mark.parametrize("scale", [1e-200, 1e-70, 1 / 3600, 1e55])
def test_the_unit_of_weight_changes_nothing_or_is_refused(spec, scale):
    case = Case(3, weight=True, weight_power=False, directed=False, bipartite=False)
    expected = localpath.evaluate(case.rows, spec, probe=case.probe, **case.options)["auc"][0]
    scaled = case.rows.assign(w=case.rows["w"] * scale)
    if scale == 1e-200 and spec == "lhn2:0.9":
        with pytest.raises(LocalpathError, match="float"):
            localpath.evaluate(scaled, spec, probe=case.probe, **case.options)
    else:
        found = localpath.evaluate(scaled, spec, probe=case.probe, **case.options)["auc"][0]
        assert found == pytest.approx(expected, abs=1e-12)


def test_networkx_agrees():
    graph = nx.Graph(nx.karate_club_graph().edges)
    pairs = list(nx.non_edges(graph))
    found = localpath.score(graph, pairs, ["simrank", "act"])
    similarity = nx.simrank_similarity(graph, importance_factor=0.8, tolerance=1e-12)
    resistance = nx.resistance_distance(graph)
    assert found["simrank"].tolist() == pytest.approx([similarity[x][y] for x, y in pairs], 1e-3)
    assert found["act"].tolist() == pytest.approx([1 / resistance[x][y] for x, y in pairs])


def test_simrank_converges_for_distant_pairs():
    graph = nx.lollipop_graph(4, 90)
    expected = definition("simrank:0.8", nx.to_numpy_array(graph))[0, 1:]
    found = localpath.score(graph, [(0, node) for node in range(1, 94)], "simrank")["simrank"]
    assert expected.min() < 1e-15
    assert found.to_numpy() == pytest.approx(expected, rel=1e-7, abs=0)


def test_simrank_is_the_same_on_any_number_of_threads():
    graph = nx.powerlaw_cluster_graph(700, 2, 0.3, 0)
    one, three = (localpath.predict(graph, "simrank", 500, threads=n) for n in (1, 3))
    assert one.equals(three)


def test_refusals():
    for spec, words in {"simrank:1": "decay", "lhn2:0": "φ", "act:1": "no parameter"}.items():
        with pytest.raises(LocalpathError, match=words):
            localpath.predict(random_graph(2), spec)
    with pytest.raises(TooLargeError, match="SimRank"):
        localpath.predict(nx.star_graph(20_000), "simrank")
    with pytest.raises(TooLargeError, match="SimRank"):
        localpath.predict(nx.path_graph(300), "simrank:0.999999999", max_operations=1e9)
    uneven = nx.Graph([(0, 1, {"w": 1e-12}), (1, 2, {"w": 1}), (2, 3, {"w": 1})])
    with pytest.raises(LocalpathError, match="rounding"):
        localpath.predict(uneven, "act", weight="w")
