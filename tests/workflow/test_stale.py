"""No old file passes for a new result."""

import shutil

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
    assert "not made by this config: results/predictions/Friends.*\n" in work.output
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


def test_an_edited_file_of_outside_scores_is_evaluated_again(tmp_path):
    work = Workspace(tmp_path, parts=[], realisations=1, datasets={"F": {"path": "friends.csv"}})
    main(["split", str(FRIENDS), "--out", str(work / "theirs"), "--name", "F"])
    indices = {"Theirs": write_scores(work / "theirs")}
    work.config["compare"] = {"baselines": ["cn"], "metrics": ["auc"], "indices": indices}
    summary = "results/compare/summary.csv"
    work.run(summary)
    assert float(rows(work / summary)[1]["mean"]) == 0.5

    text = (work / "theirs/scores.csv").read_text()
    for row in rows(work / "theirs/1/probe.csv"):
        pair = f"{row['source']},{row['target']}"
        text = text.replace(f"{pair},0", f"{pair},9")
    (work / "theirs/scores.csv").write_text(text)
    assert work.run(summary)["compare_batch"] == 1
    assert float(rows(work / summary)[1]["mean"]) == 1


def test_an_edit_of_any_file_of_pairs_or_attributes_reruns_its_dataset(tmp_path):
    pairs = {
        "probe": "Ada,Dara",
        "validation_probe": "Dara,Jun",
        "test": "Ada,Bo",
        "validation": "Ada,Jun",
        "negatives": "Dara,Gus",
        "validation_negatives": "Sana,Gus",
    }
    needs = {"test": {}, "probe": {}, "validation_negatives": {"validation": "other.csv"}}
    datasets = {}
    for key, pair in pairs.items():
        (tmp_path / f"{key}.csv").write_text(f"source,target\n{pair}\n")
        datasets[key] = {"path": "friends.csv", key: f"{key}.csv"} | needs.get(key, {})
        if key.startswith("validation"):
            datasets[key]["test"] = "fixed.csv"
    (tmp_path / "fixed.csv").write_text("source,target\nAda,Bo\n")
    (tmp_path / "other.csv").write_text("source,target\nAda,Jun\n")
    shutil.copy(FRIENDS.with_name("people.csv"), tmp_path)
    datasets["attributes"] = {"path": "friends.csv", "attributes": "people.csv"}
    datasets["untouched"] = {"path": "friends.csv"}
    work = Workspace(tmp_path, datasets=datasets)
    networks = [f"results/datasets/{key}/network.npz" for key in datasets]
    work.run(*networks)
    assert not work.run(*networks, "-n")

    for key, pair in pairs.items():
        (tmp_path / f"{key}.csv").write_text(f"source,target\n{pair}\n{pair}\n")
    with (tmp_path / "people.csv").open("a") as file:
        file.write("Xia,chess,30\n")
    assert work.run(*networks, "-n")["giant_component"] == len(datasets) - 1
