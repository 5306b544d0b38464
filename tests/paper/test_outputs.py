"""The figures and tables show the numbers that they are given."""

import pandas as pd
import pytest

from localpath.paper.figures import accuracy_figure
from localpath.paper.tables import time_table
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
