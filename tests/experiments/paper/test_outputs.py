"""The figures and tables show the numbers that they are given."""

import pandas as pd
import pytest

from localpath.experiments.paper.figures import accuracy_figure, parameters_figure, time_figure
from localpath.experiments.paper.tables import time_table
from localpath.reporting.results import Results


def results_with(folder, name, columns):
    path = folder / "results" / f"{name}.csv"
    path.parent.mkdir()
    pd.DataFrame(columns).to_csv(path, index=False)
    return Results([path])


def test_an_error_bar_reaches_one_standard_deviation_each_way(tmp_path):
    point = {"nodes": [60], "degree": 6, "noise": 0.2, "index": "CN"}
    accuracy = {"auc_mean": 0.8, "auc_sd": 0.05, "realisations": 4}
    results = results_with(tmp_path, "model_accuracy", point | accuracy)
    (axes,) = accuracy_figure(results, [(60, 6, 0.2)], "noise").axes
    (bar,) = axes.collections[0].get_segments()
    assert bar.ravel() == pytest.approx([0.2, 0.75, 0.2, 0.85])


def test_the_shortest_time_is_bold(tmp_path):
    times = {"index": ["CN", "LP", "Katz"], "milliseconds": [5, 2, 90]}
    results = results_with(
        tmp_path, "timing", {"dataset": "A", "status": "ok", "hardware": "abacus"} | times
    )
    assert [row[0].text for row in time_table(results).rows if row[1].bold] == ["LP"]


def test_the_last_point_of_a_time_figure_has_a_tick(tmp_path):
    sizes = [100, 200, 400, 1000, 2000, 4000]
    rows = {"nodes": sizes, "degree": 10, "noise": 0.2, "index": "CN", "milliseconds": sizes}
    (axes,) = time_figure(results_with(tmp_path, "timing_nodes", rows), "nodes").axes
    assert sorted(axes.get_xticks()) == sizes


def test_a_short_grid_has_labels_and_the_line_of_cn(tmp_path):
    rows = {"dataset": "A", "index": "Katz", "realisation": 1, "parameter": [0.02, 0.05]}
    sweeps = results_with(tmp_path, "sweeps", rows | {"auc": [0.8, 0.9]}).files["sweeps"]
    best = {"dataset": "A", "index": ["CN", "Katz"], "parameter": [None, 0.05], "auc_mean": 0.7}
    pd.DataFrame(best).to_csv(accuracy := sweeps.with_name("accuracy.csv"), index=False)
    axes = parameters_figure(Results([sweeps, accuracy])).axes[2]
    assert {label.get_text() for label in axes.get_xticklabels()} == {"0.02", "0.05"}
    assert list(axes.lines[-1].get_ydata()) == [0.7, 0.7]
