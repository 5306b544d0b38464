"""No old file passes for a new result."""

import pytest
from oracles import FRIENDS, rows
from workspace import Workspace

from localpath import LocalpathError, evaluate
from localpath.cli import main


def write_scores(folder):
    """A method that merely remembers its training links, and gives every other pair zero."""
    nodes = [row["node"] for row in rows(folder / "nodes.csv")]
    seen = {(row["source"], row["target"]) for row in rows(folder / "1/training.csv")}
    lines = [
        f"{x},{y},{int((x, y) in seen)}\n" for i, x in enumerate(nodes) for y in nodes[i + 1 :]
    ]
    (folder / "scores.csv").write_text("source,target,score\n" + "".join(lines))
    return f"scores:{folder}/scores.csv"


def test_scores_are_tied_to_their_split(tmp_path):
    def split(seed):
        main(["split", str(FRIENDS), "--out", str(tmp_path), "--seed", str(seed)])
        return write_scores(tmp_path)

    spec = split(0)
    assert evaluate(FRIENDS, spec, realisations=1).auc[0] == 0.5
    with pytest.raises(LocalpathError, match=r"scores\.csv: .* another split"):
        evaluate(FRIENDS, spec, realisations=1, seed=1)
    training, probe = tmp_path / "1/training.csv", tmp_path / "1/probe.csv"
    assert evaluate(training, spec, test=probe).auc[0] == 0.5
    assert evaluate(FRIENDS, split(1), realisations=1, seed=1).auc[0] == 0.5


def test_a_study_notices_its_inputs_and_names_what_is_outdated(tmp_path):
    work = Workspace(tmp_path, parts=["networks"], realisations=1, figures={"formats": ["svg"]})
    work.config["datasets"] = {"Friends": {"path": "friends.csv"}}
    (work / "own.py").write_text(
        "def f(a):\n    return float(open('sign.txt').read()) * (a @ a).toarray()\n"
    )
    (work / "sign.txt").write_text("1")
    main(["split", str(FRIENDS), "--out", str(work / "theirs"), "--name", "Friends"])
    own = {"Own": {"spec": "own.py:f", "inputs": ["sign.txt"]}}
    work.config["compare"] = {"baselines": ["lp"], "metrics": ["auc"]}
    work.config["compare"]["indices"] = own | {"Theirs": write_scores(work / "theirs")}

    def own_auc():
        found = rows(work / "results/compare/summary.csv")
        return next(float(row["mean"]) for row in found if row["index"] == "Own")

    work.run("compare", "predictions")
    assert "Outdated" not in work.output
    before = own_auc()
    (work / "sign.txt").write_text("-1")
    assert work.run("results/compare/summary.csv")["compare_batch"] == 1
    assert own_auc() == pytest.approx(1 - before)
    assert "results/compare/tables/auc.*" in work.output and "predictions" not in work.output
    assert "To renew them, run: localpath reproduce compare\n" in work.output

    work.run("compare", "--config", "seed=1", code=1)
    assert "another split" in work.output.splitlines()[-1]
    assert "run: localpath reproduce compare predictions --config seed=1\n" in work.output

    (work / "figures/mine.png").touch()
    work.config["datasets"] = {"Others": {"path": "friends.csv"}}
    work.run("results/topology.csv")
    assert "not made by this config: results/predictions/Friends.csv\n" in work.output
    assert "mine.png" not in work.output and (work / "results/predictions/Friends.csv").exists()


def test_a_dry_run_changes_nothing(tmp_path, server):
    work = Workspace(tmp_path, datasets={"Far": {"url": server.url("plain")}}, mirrors=["mirror"])
    work.run("results/topology.csv")
    (work / "mirror/Far").mkdir(parents=True)
    (work / "mirror/Far/friends.csv").write_bytes(server.body + b"Ada,Bo\n")
    work.config["collections"] = {"Many": {"url": server.url("many")}}

    def state():
        return {path: path.stat().st_mtime_ns for path in (work / "results").rglob("*")}

    before = state()
    planned = work.run("results/topology.csv", "compare", "-n")
    assert planned["download"] == planned["giant_component"] == 1
    assert state() == before and "many" not in server.requests
    work.run("results/topology.csv")
    assert rows(work / "results/topology.csv")[0]["links"] == "64"
    assert not work.run("results/topology.csv", "-n")
