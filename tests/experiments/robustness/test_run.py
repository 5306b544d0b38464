"""A point of the curves of `robustness`, and its table."""

import numpy as np
import pandas as pd
import pytest
from oracles import dense, random_network, results_of
from scipy.stats import sem
from sklearn.metrics import roc_auc_score

from localpath.experiments.robustness.run import list_points, run_point
from localpath.experiments.robustness.tables import robustness_table
from localpath.options.budget import Budget
from localpath.options.protocol import Protocol
from localpath.splits.realisations import Splits
from localpath.study.config.indices import Comparison

NETWORK = random_network(2)


def point(protocol, *specs, metric="auc", budget=None):
    entries = [{"name": spec, "spec": spec, "grid": None, "inputs": []} for spec in specs]
    return run_point(NETWORK, protocol, Comparison(entries, [metric], "probe", budget or Budget()))


def test_the_mean_and_its_errors_are_scipys():
    protocol = Protocol("random", probe_fraction=0.3, realisations=9)
    absent = np.triu(dense(NETWORK) == 0, 1)
    aucs = []
    for split in map(Splits(NETWORK, protocol).draw, range(1, 10)):
        scores = dense(split.training) @ dense(split.training)
        ranked = np.append(scores[tuple(split.probe.T)], scores[absent])
        aucs.append(roc_auc_score(np.arange(len(ranked)) < len(split.probe), ranked))
    expected = {"mean": np.mean(aucs), "sd": np.std(aucs, ddof=1), "se": sem(aucs)}
    assert point(protocol, "cn")["cn"] == pytest.approx(
        expected | {"realisations": 9, "status": "ok"}
    )


def test_only_a_sampled_auc_has_a_sampling_error_and_only_several_splits_a_spread():
    protocol = Protocol("random", realisations=1, samples=200)
    assert set(point(protocol, "cn")["cn"]) == {"mean", "sd", "realisations", "status", "auc_se"}
    assert "auc_se" not in point(protocol, "cn", metric="ap")["cn"]


def test_what_cannot_be_run_has_its_reason():
    found = point(
        Protocol("random"), "cn", "katz", "scores:a.csv", budget=Budget(max_operations=1e5)
    )
    statuses = [found[name]["status"].partition(":")[0] for name in ("cn", "katz", "scores:a.csv")]
    assert statuses == ["ok", "too large", "does not apply"]
    assert point(Protocol(probe_fraction=0.9), "cn")["cn"]["status"].startswith("too small")


def test_each_sweep_keeps_the_datasets_own_value_of_the_other():
    sweeps = {"split": "random", "probe_fraction": [0.5], "spurious": [1]}
    assert list_points({"probe_fraction": 0.2, "spurious": 0.25}, sweeps) == [
        {"sweep": "probe_fraction", "split": "random", "probe_fraction": 0.5, "spurious": 0.25},
        {"sweep": "spurious", "split": "random", "probe_fraction": 0.2, "spurious": 1},
    ]


def test_the_table_by_hand(tmp_path):
    columns = ["sweep", "spurious", "index", "mean", "se", "auc_se", "status"]
    rows = [
        ("spurious", 1, "cn", 0.6, None, 0.01, "ok"),
        ("spurious", 1, "lp", None, None, None, "too large: why"),
        ("spurious", 0, "cn", 0.7, 0.012, None, "ok"),
        ("spurious", 0, "lp", 0.8, 0.034, None, "ok"),
        ("probe_fraction", 0, "cn", 0.1, 0.1, None, "ok"),
    ]
    frame = pd.DataFrame(rows, columns=columns).assign(dataset="A", metric="auc", split="random")
    labels = {"cn": "CN", "lp": "LP"}
    table = robustness_table(results_of(tmp_path, robustness=frame), "spurious", labels)
    assert table.header == ["Network", "Index", "0", "1"] and table.notes == ["A, too large: why"]
    assert [[cell.text + "*" * cell.bold for cell in row] for row in table.rows] == [
        ["A", "CN", "0.700 ± 0.012", "≈0.600*"],
        ["A", "LP", "0.800 ± 0.034*", "too large"],
    ]
