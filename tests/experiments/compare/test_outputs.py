"""The curves and figures of `compare` agree with its tables."""

import networkx as nx
import numpy as np
import pytest
from oracles import results_of

import localpath
from localpath.evaluation.runner import Plan, run_experiment
from localpath.experiments.compare.figures import compared_curves_figure, sweeps_figure
from localpath.experiments.compare.run import _index_record
from localpath.experiments.compare.tables import blank_figures, chosen_parameters_table
from localpath.indices.local_path import with_both_signs
from localpath.options.protocol import Protocol
from localpath.reading.load import load
from localpath.registry import parse_spec
from localpath.reporting.results import Results
from localpath.splits.realisations import Splits

TWO_FACES = """
def two_faces(adjacency, sources, mode=1):
    cn = (adjacency[sources] @ adjacency).toarray()
    return (cn > 0) * 1.0 if mode == 1 else cn * (cn >= 5)
"""


def test_each_curve_has_the_area_of_its_table(tmp_path):
    """One setting has the better AUC, and the other the better top of the list."""
    (tmp_path / "mine.py").write_text(TWO_FACES)
    network = load(nx.random_geometric_graph(300, 0.11, seed=0)).network
    splits = Splits(network, Protocol(realisations=1))
    plan = Plan({"A": parse_spec(f"{tmp_path}/mine.py:two_faces:1,2")}, ["auc", "ap"], n_curves=1)
    record = _index_record(run_experiment(splits, plan)["A"], splits.draw(1))
    auc, ap = record["rows"]
    assert (auc["parameter"], ap["parameter"]) == (1, 2)
    assert np.mean(record["curve"]["precision"]) == pytest.approx(ap["value"], abs=0.04)
    assert 1 - np.mean(record["curve"]["false_positive_rate"]) == pytest.approx(
        auc["value"], abs=0.02
    )


@pytest.fixture
def results(tmp_path):
    (tmp_path / "results/compare").mkdir(parents=True)
    run = {"dataset": "A", "index": "lrw", "metric": "auc"}
    swept = run | {"symbol": "t", "mean": 0.9, "measured_on": "validation"}
    point = {"dataset": "A", "recall": 1, "false_positive_rate": 0.5, "precision": 0.1}
    tables = {
        "networks": [{"dataset": "A", "control": "", "status": "ok"}],
        "parameters": [swept | {"parameter": steps} for steps in (2, 3, 4)],
        "scores": [run | {"parameter": steps} for steps in (3, 4, 4)],
        "curves": [point | {"index": index} for index in ("lrw", "lp")],
        "tests": [{"reference": "lp"}],
    }
    results_of(tmp_path, **{f"compare/{name}": rows for name, rows in tables.items()})
    return Results(tmp_path.glob("results/compare/*"))


def test_whole_steps_get_whole_ticks_and_the_reference_stands_out(results):
    assert all(tick % 1 == 0 for tick in sweeps_figure(results).axes[0].get_xticks())
    figure = compared_curves_figure(results)
    other, reference = figure.axes[1].lines
    assert reference.get_linewidth() > 2 * other.get_linewidth()
    assert "first split" in figure.get_supxlabel()


def test_the_chosen_parameter_and_the_figures_that_one_network_leaves_blank(results):
    (row,) = chosen_parameters_table(results).rows
    assert [cell.text for cell in row] == ["lrw, t", "4 ‡"]
    blank = {"compare_differences", "compare_gains", "compare_ranks", "compare_time"}
    assert blank_figures(results) == blank


def test_the_default_grid_of_lhn2_holds_a_small_optimum():
    graph = nx.powerlaw_cluster_graph(100, 3, 0.7, seed=1)
    table = localpath.evaluate(graph, ["lhn2", "lhn2:0.9,0.95,0.99"], realisations=2)
    assert table.parameter[0] <= 0.1 and table.auc[0] > table.auc[1] + 0.05


def test_epsilon_may_be_0_once_and_a_second_parameter_is_explained():
    assert with_both_signs([0, 0.1]) == [-0.1, 0, 0.1]
    with pytest.raises(localpath.LocalpathError, match="Only the first parameter"):
        parse_spec("lp:a=0.1,b=2")
