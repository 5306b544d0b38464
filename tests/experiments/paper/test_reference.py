"""The paper's networks and the model, against an independent dense implementation."""

import numpy as np
import pytest
from oracles import paper_file, rows

from localpath.experiments.paper.run import model_indices, run_controls, sweep_aucs, tuned_rows
from localpath.network.model import grow_network
from localpath.options.budget import Budget
from localpath.options.model import Model
from localpath.options.protocol import Protocol
from localpath.reading.load import load
from localpath.splits.realisations import Splits

NAMES = ["PPI", "NS", "Grid", "PB", "INT", "USAir"]


@pytest.mark.parametrize("name", NAMES)
def test_exact_aucs(shared, command, name):
    expected = [row for row in rows(shared / "reference/exact_auc.csv") if row["dataset"] == name]
    probe, specs = shared / "reference" / expected[0]["probe"], [row["index"] for row in expected]
    found, _ = command("evaluate", paper_file(shared, name), "--probe", probe, "--index", *specs)
    for ours, theirs in zip(found, expected, strict=True):
        tolerance = 1e-5 if ours["index"] == "katz" else 1e-11
        assert float(ours["auc"]) == pytest.approx(float(theirs["auc"]), abs=tolerance)


@pytest.mark.parametrize("name", NAMES)
def test_tables_ii_and_iv_agree_within_sampling_error(shared, command, name):
    expected = [
        r for r in rows(shared / "reference/auc_over_100_splits.csv") if r["dataset"] == name
    ]
    fixed = "lp:-0.01" if name == "USAir" else "lp:0.01"
    specs = [row["index"].replace("LP*", fixed) for row in expected]
    found, _ = command("evaluate", paper_file(shared, name), "--name", name, "--index", *specs)
    for ours, theirs in zip(found, expected, strict=True):
        error = float(theirs["sd"]) * np.sqrt(1 / 10 + 1 / 100)
        assert float(ours["auc"]) == pytest.approx(float(theirs["mean"]), abs=3.5 * error)


@pytest.mark.parametrize(
    ("degree", "noise", "expected"),
    [
        (10, 0, [0.854, 0.938, 0.950]),
        (10, 0.5, [0.589, 0.600, 0.566]),
        (10, 1, [0.495, 0.469, 0.413]),
        (20, 0.2, [0.840, 0.864, 0.861]),
    ],
)
def test_the_models_accuracy(degree, noise, expected):
    networks = [grow_network(Model(1000, degree, noise), number) for number in range(10)]
    indices = model_indices([0.01, 0.2], [0.003])
    best = tuned_rows(sweep_aucs(Splits(networks, Protocol("random")), indices, Budget()))
    means = [np.mean([r["auc"] for r in best if r["index"] == i]) for i in ("CN", "LP", "Katz")]
    assert means == pytest.approx(expected, abs=3.5 * 0.01 * np.sqrt(2 / 10))


def test_public_files_give_their_counts_with_no_option(shared):
    for row in rows(shared / "formats/expected.csv"):
        for giant, columns in ((False, "{}_in_file"), (True, "giant_{}")):
            network = load(shared / "formats" / row["file"], giant=giant)[0]
            expected = [int(row[columns.format(what)]) for what in ("nodes", "links")]
            assert [network.size, len(network.links)] == expected, row["file"]


def test_the_controls_on_int(shared):
    """Against the values in the findings, which come from 3 realisations."""
    splits = Splits(load(paper_file(shared, "INT"), giant=True).network, Protocol(name="INT"))
    sweeps = sweep_aucs(splits, model_indices([0.01], [0.13]), Budget())
    found = [row["auc_mean"] for row in run_controls(splits, sweeps, Budget())]
    expected = [0.657, 0.947, 0.977, 0.955, 0.558, 0.628, 0.367, 0.464, 0.573, 0.714, 0.842, 0.931]
    assert found == pytest.approx(expected, abs=0.025)


def test_each_control_chooses_its_own_epsilon(shared):
    """The connected split of USAir wants a negative ε, and its rewired twin a positive one."""
    network = load(paper_file(shared, "USAir")).network
    splits = Splits(network, Protocol(name="USAir"))

    def lp(*epsilons):
        sweeps = sweep_aucs(splits, model_indices(epsilons, [0.1]), Budget())
        found = run_controls(splits, sweeps, Budget())
        return np.array([row["auc_mean"] for row in found if row["index"] == "LP"])

    negative, positive = lp(-0.01), lp(0.01)
    assert negative[0] > positive[0] and negative[2] < positive[2]
    assert lp(-0.01, 0.01).tolist() == np.maximum(negative, positive).tolist()
