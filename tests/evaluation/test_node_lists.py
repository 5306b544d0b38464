"""Each node's own list, against scikit-learn, dense NumPy and the reference values."""

import networkx as nx
import numpy as np
import pytest
from cases import SIZE, Case
from oracles import dense_scores, levels, paper_file, random_graph, rows
from sklearn.metrics import ndcg_score

import localpath
from localpath import LocalpathError

METRICS = ["node_precision@4", "node_recall@4", "node_ndcg@4"]


def by_hand(scores, is_listed, is_probe, top=4):
    values = []
    for node in np.flatnonzero(is_probe.any(axis=1)):
        ranks, truth = levels(scores[node][is_listed[node]]), is_probe[node][is_listed[node]]
        hits = sum(
            np.clip((top - (ranks > rank).sum()) / (ranks == rank).sum(), 0, 1)
            for rank in ranks[truth]
        )
        values.append([hits / top, hits / truth.sum(), ndcg_score([truth], [ranks], k=top)])
    return np.mean(values, axis=0)


def test_the_reference_values(shared):
    for row in rows(shared / "reference/per_node.csv"):
        path, probe = paper_file(shared, row["dataset"]), shared / "reference" / row["probe"]
        found = localpath.evaluate(path, row["index"], probe=probe, metrics=row["metric"])
        assert found[row["metric"]][0] == pytest.approx(float(row["value"]), abs=1e-6), row


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize(
    "spec", ["cn", "lp:-0.5", "lp:1e-17", "lp16:0.1", "katz:0.02", "ra", "pa", "distance"]
)
def test_every_way_of_scoring(spec, seed):
    graph = random_graph(2 * seed)
    probe = list(graph.edges)[::6]
    a = nx.to_numpy_array(graph, range(40))
    training = nx.to_numpy_array(nx.restricted_view(graph, [], probe), range(40))
    expected = by_hand(dense_scores(spec, training), training + np.eye(40) == 0, a > training)
    for more in ({}, {"samples": 20}):
        found = localpath.evaluate(
            graph, spec, probe=probe, metrics=METRICS, component="all", **more
        )
        assert found[METRICS].values[0] == pytest.approx(expected, abs=1e-12)


@pytest.mark.parametrize("seed", range(12))
def test_every_kind_of_network(seed):
    case = Case(seed)
    a, training = case.adjacency(case.rows), case.adjacency(case.rows[~case.hidden])
    is_listed = (training == 0) & ~np.eye(SIZE, dtype=bool)
    if case.options["bipartite"]:
        is_listed[SIZE // 2 :] = is_listed[:, : SIZE // 2] = False
    scores = training @ training + 0.013 * training @ training @ training

    def mine(adjacency, sources):
        return scores[sources]

    found = localpath.evaluate(
        case.rows, ["lp:0.013", mine], probe=case.probe, metrics=METRICS, **case.options
    )
    for values in found[METRICS].values:
        assert values == pytest.approx(by_hand(scores, is_listed, is_listed & (a > 0)), abs=1e-12)


def test_they_need_a_length_and_cannot_be_split():
    with pytest.raises(LocalpathError, match="node_recall@K"):
        localpath.evaluate(random_graph(2), "cn", metrics="node_recall")
    with pytest.raises(LocalpathError, match="node_recall@3 cannot be split"):
        localpath.evaluate(random_graph(2), "cn", metrics="node_recall@3", by="degree")


def test_one_side_gets_lists():
    graph = nx.bipartite.random_graph(12, 9, 0.4, seed=1)
    both = localpath.predict(graph, "l3", per_node=2)
    for side, is_kept in (("left", range(12)), ("right", range(12, 21))):
        expected = both[both["source"].astype(int).isin(is_kept)].reset_index(drop=True)
        assert len(expected) and localpath.predict(graph, "l3", per_node=2, side=side).equals(
            expected
        )
    with pytest.raises(LocalpathError, match="side goes with"):
        localpath.predict(graph, "l3", side="left")
    with pytest.raises(LocalpathError, match="side needs two modes"):
        localpath.predict(random_graph(2), "cn", per_node=2, side="left")


def test_a_list_of_filler_is_named(caplog):
    localpath.predict(random_graph(2), "cn", per_node=2)
    assert "filler" not in caplog.text
    localpath.predict([("a", "b"), ("b", "c"), ("x", "y")], "cn", per_node=1)
    assert "For 3 nodes, such as 'b', every listed pair scores zero" in caplog.text
