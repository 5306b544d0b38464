"""`evaluate --by` and the metric `ties`, against comparisons that are counted one by one."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from cases import Case
from oracles import FRIENDS

import localpath
from localpath import LocalpathError

SPLIT_METRICS = ["ties", "dc_auc", "mrr", "hits@5"]
NAMES_OF_DEGREES = ["0", "1", *["2-3"] * 2, *["4-7"] * 4, *["8-15"] * 8, *["16-31"] * 16]


def group_of(training, link, by):
    x, y = link
    if by == "distance":
        steps = nx.single_source_shortest_path_length(training, x, cutoff=4)
        return str(steps.get(y, "5+"))
    if training.is_directed():
        return NAMES_OF_DEGREES[min(training.out_degree[x], training.in_degree[y])]
    return NAMES_OF_DEGREES[min(training.degree[x], training.degree[y])]


@pytest.mark.parametrize("by", ["distance", "degree"])
@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("negatives", ["all", "shared", "per link"])
def test_each_group_is_ranked_against_all_the_negatives(by, directed, negatives):
    graph = nx.gnm_random_graph(60, 150, seed=1, directed=directed)
    probe = sorted(graph.edges)[::5]
    training = graph.copy()
    training.remove_edges_from(probe)
    absent = np.array(list(nx.non_edges(graph)))
    how = {"test": probe, "directed": directed}
    if negatives == "shared":
        how["negatives"] = absent = absent[::7]
    if negatives == "per link":
        how["negatives"] = absent = absent[: 20 * len(probe)].reshape(-1, 20, 2)
    a = nx.to_numpy_array(training, range(60), dtype=int)
    matrices = {
        "cn": a @ a,
        "lp:0.01": 100 * a @ a + a @ a @ a,
        "pa": np.outer(a.sum(axis=1), a.sum(axis=0)),
    }
    groups = [group_of(training, link, by) for link in probe]
    for spec, matrix in matrices.items():
        gaps = matrix[tuple(np.transpose(probe))][:, None] - matrix[absent[..., 0], absent[..., 1]]
        ties = (gaps == 0).mean(axis=1)
        links = pd.DataFrame({"auc": (gaps > 0).mean(axis=1) + ties / 2, "ties": ties})
        expected = links.groupby(np.array(groups)).mean()
        found = localpath.evaluate(training, spec, by=by, metrics="ties", **how).set_index(by)
        assert sorted(found.index) == sorted(expected.index) and len(found) > 2
        assert found[["auc", "ties"]].values == pytest.approx(expected.loc[found.index].values)
        assert found["share"].tolist() == [groups.count(name) / len(probe) for name in found.index]


@pytest.mark.parametrize("seed", range(12))
def test_the_shares_weigh_the_groups_to_the_whole(seed):
    case = Case(seed)
    how = case.options | {"metrics": SPLIT_METRICS, "realisations": 3}
    how |= [{}, {"samples": 200}, {"tune": "validation"}, {"split": "time"}][seed % 4]
    for spec in ("cn", "lp", "katz"):
        (whole,) = localpath.evaluate(case.rows, spec, **how).to_dict("records")
        for by in ("distance", "degree"):
            groups = localpath.evaluate(case.rows, spec, by=by, **how)
            assert groups["share"].sum() == pytest.approx(1)
            assert set(groups["parameter"]) == {whole["parameter"]}
            for metric in ("auc", *SPLIT_METRICS):
                assert groups["share"] @ groups[metric] == pytest.approx(whole[metric], abs=1e-12)


def test_the_reference_values(shared):
    reference = pd.read_csv(shared / "reference/by_distance.csv", dtype={"distance": str})
    files = pd.read_csv(shared / "datasets/sources.csv", index_col="dataset")["file"]
    for (name, probe, spec), expected in reference.groupby(["dataset", "probe", "index"]):
        how = {"probe": shared / "reference" / probe, "by": "distance", "metrics": "ties"}
        found = localpath.evaluate(shared / "datasets" / files[name], spec, **how)
        assert found["distance"].tolist() == expected["distance"].tolist()
        columns = ["share", "auc", "ties"]
        assert found[columns].values == pytest.approx(expected[columns].values, abs=1e-6)


@pytest.mark.parametrize("metric", ["ap", "ndcg", "precision@5", "recall"])
def test_a_metric_that_cannot_be_split_is_refused_by_name(metric):
    with pytest.raises(LocalpathError, match=f"{metric} cannot be split"):
        localpath.evaluate(FRIENDS, "cn", by="degree", metrics=metric)


def test_curves_are_not_split():
    with pytest.raises(LocalpathError, match="cannot be split"):
        localpath.curves(FRIENDS, "cn", by="degree")


def test_the_command_prints_and_draws_the_groups(command, tmp_path):
    picture = tmp_path / "groups.svg"
    how = ["--index", "cn", "lp:0.01", "--by", "degree", "--plot", picture]
    found, _ = command("evaluate", FRIENDS, *how)
    expected = localpath.evaluate(FRIENDS, ["cn", "lp:0.01"], by="degree")
    assert [row["degree"] for row in found] == expected["degree"].tolist()
    assert [float(row["auc"]) for row in found] == expected["auc"].tolist()
    assert "Smaller degree" in picture.read_text()
