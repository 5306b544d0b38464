"""A user's method with `fit` and `score`."""

import networkx as nx
import numpy as np
import pytest
from oracles import FRIENDS, ROOT, rows
from workspace import Workspace

import localpath
from localpath import LocalpathError

GRAPH = nx.powerlaw_cluster_graph(200, 3, 0.5, seed=0)
SPECTRAL = f"{ROOT}/examples/spectral.py:Spectral"


class Neighbours:
    """CN, which keeps count of what it is asked."""

    def __init__(self):
        self.fits, self.pairs = [], []

    def fit(self, adjacency, labels, seed):
        self.fits.append((adjacency.nnz // 2, labels[0], seed))
        self.matrix = (adjacency @ adjacency).toarray()

    def score(self, pairs):
        self.pairs += pairs.tolist()
        return self.matrix[pairs[:, 0], pairs[:, 1]]


def neighbours(adjacency, pairs):
    return adjacency[pairs[:, 0]].multiply(adjacency[pairs[:, 1]]).sum(axis=1)


@pytest.mark.parametrize("method", [Neighbours, Neighbours(), neighbours])
@pytest.mark.parametrize("kind", [{}, {"samples": 300}, {"split": "random"}])
def test_it_gives_the_numbers_of_the_built_in_index(method, kind):
    found = localpath.evaluate(GRAPH, [method, "cn"], metrics=["ap"], realisations=2, **kind)
    assert found["auc"][0] == found["auc"][1] and found["ap"][0] == pytest.approx(found["ap"][1])


@pytest.mark.parametrize(
    "wanted", [{}, {"per_node": 2}, {"node": [3, 9]}, {"targets": [1, 50]}, {"top": 30_000}]
)
def test_it_predicts_as_the_built_in_index_does(wanted):
    method = Neighbours()
    found, expected = (localpath.predict(GRAPH, own, **wanted) for own in (method, "cn"))
    assert found.values.tolist() == expected.values.tolist() and len(method.fits) == 1


def test_it_is_fitted_once_a_training_set_and_asked_only_for_the_needed_pairs():
    method, hidden = Neighbours(), round(GRAPH.size() / 10)
    localpath.evaluate(GRAPH, method, metrics=["ap", "mrr"], samples=100, realisations=3, seed=5)
    assert method.fits == [(GRAPH.size() - hidden, "0", 5)] * 3
    assert len(method.pairs) == 3 * (hidden + 100)
    localpath.score(GRAPH, [(4, 150), (7, 9)], method := Neighbours())
    assert method.pairs == [[4, 150], [7, 9]]


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("return 1 / 0", "ZeroDivisionError"),
        ("return [float('nan')] * len(pairs)", "nan"),
        ("return pairs", "one for each pair"),
        ("return None", "one for each pair"),
    ],
)
@pytest.mark.parametrize("verb", ["evaluate", "predict"])
def test_a_fault_is_reported_under_its_name(command, tmp_path, body, cause, verb):
    text = f"class Bad:\n def fit(self, adjacency): pass\n def score(self, pairs): {body}\n"
    (tmp_path / "bad.py").write_text(text)
    error = command(verb, FRIENDS, "--index", f"{tmp_path}/bad.py:Bad", code=1)[1]
    assert "bad.py:Bad" in error and cause in error.replace("NaN", "nan")
    assert "Traceback" not in error


def test_a_failed_fit_names_the_method():
    class Unfit(Neighbours):
        def fit(self, adjacency):
            raise RuntimeError("no luck")

    with pytest.raises(LocalpathError, match=r"index Unfit.*no luck"):
        localpath.evaluate(GRAPH, Unfit)


def test_the_recipe_is_the_best_low_rank_reconstruction():
    values, vectors = np.linalg.eigh(nx.to_numpy_array(GRAPH, range(200)))
    kept = np.argsort(-abs(values))[:4]
    expected = (vectors[:, kept] * values[kept] @ vectors[:, kept].T)[0, 100:]
    found = localpath.score(GRAPH, [(0, y) for y in range(100, 200)], f"{SPECTRAL}:4")
    assert found.iloc[:, 2].values == pytest.approx(expected, abs=1e-9)


@pytest.mark.slow
def test_compare_gives_the_numbers_of_the_api(tmp_path):
    specs = {"Spectral": f"{SPECTRAL}:2,4", "auto": "auto", "spm": "spm"}
    work = Workspace(tmp_path, datasets={"F": {"path": str(FRIENDS)}}, realisations=2, parts=[])
    work.config["compare"] = {
        "baselines": ["cn", "auto", "spm"],
        "indices": {"Spectral": specs["Spectral"]},
        "metrics": ["auc"],
        "reference": "cn",
    }
    work.run("results/compare/summary.csv")
    found = {row["index"]: float(row["mean"]) for row in rows(work / "results/compare/summary.csv")}
    how = {"name": "F", "realisations": 2, "tune": "validation"}
    expected = localpath.evaluate(FRIENDS, list(specs.values()), **how)["auc"].tolist()
    assert [found[name] for name in specs] == pytest.approx(expected, abs=1e-12)
