"""A job runs again if what it really used has changed, and only then. The run says why."""

import re
import shutil
from importlib.metadata import version

import networkx as nx
import pytest
from oracles import FRIENDS, rows
from workspace import Study

from localpath.study.jobs.job_notes import read_origin

SCORES = "results/compare/scores.csv"
#: Ways to get at lib/helper.py that no reading of the index's own text would find.
IMPORTS = [
    'import sys; sys.path.insert(0, "lib"); from helper import SIGN',
    'import runpy; SIGN = runpy.run_path("lib/helper.py")["SIGN"]',
]


@pytest.fixture
def study(tmp_path):
    (tmp_path / "a/lib").mkdir(parents=True)
    study = Study(tmp_path / "a")
    study.config |= {"datasets": {"F": {"path": str(FRIENDS)}}, "realisations": 1}
    study.config["compare"] = {
        "baselines": [],
        "metrics": ["auc"],
        "indices": {"Mine": "mine.py:f"},
    }
    (study / "lib/helper.py").write_text("SIGN = 1\n")
    return study


def planned(study, *arguments):
    return re.findall(r"(?m)^(?:local)?rule (\w+):", study.snakemake(*arguments, "-n"))


@pytest.mark.parametrize("statement", IMPORTS)
def test_an_edit_of_a_helper_reruns_its_index_in_a_copy_of_the_study_too(
    study, statement, tmp_path
):
    (study / "mine.py").write_text(f"def f(a):\n    {statement}\n    return SIGN * (a @ a)\n")
    study.config["predictions"]["index"] = "mine.py:f"
    study.snakemake(SCORES, "results/predictions/F.csv")
    before = float(rows(study / SCORES)[0]["value"])

    shutil.copytree(study.folder, tmp_path / "b")
    copy = Study(tmp_path / "b", study.config)
    (copy / "lib/unused.py").write_text("SIGN = 0\n")
    assert not planned(copy, SCORES)
    (copy / "lib/helper.py").write_text("SIGN = -1\n")
    output = copy.snakemake(SCORES, "results/predictions/F.csv")
    assert "compare_batch b Mine runs again, because lib/helper.py has changed." in output
    assert "predict F runs again, because lib/helper.py has changed." in output
    assert float(rows(copy / SCORES)[0]["value"]) == pytest.approx(1 - before)


def test_touch_accepts_an_edit_of_a_helper_and_the_next_one_still_counts(study):
    (study / "mine.py").write_text(f"{IMPORTS[0]}\ndef f(a):\n    return SIGN * (a @ a)\n")
    study.snakemake(SCORES)
    (study / "lib/helper.py").write_text("SIGN = 1  # A comment.\n")
    study.snakemake(SCORES, "--touch")
    assert not planned(study, SCORES)
    (study / "lib/helper.py").write_text("SIGN = -1\n")
    assert "compare_batch" in planned(study, SCORES)


def test_a_job_keeps_to_one_version_of_the_code_and_stores_its_results_under_it(study):
    """The index turns its own sign, and its helper's, at the first of three points."""
    text = f"""{IMPORTS[0]}
from pathlib import Path
def f(a):
    if not Path("edited").exists():
        Path("edited").touch()
        Path("mine.py").write_text(Path("mine.py").read_text().replace("+" + "SIGN", "-2 * SIGN"))
        Path("lib/helper.py").write_text("SIGN = 3")
    return +SIGN * (a @ a)
"""
    (study / "mine.py").write_text(text)
    study.config["compare"]["baselines"] = ["cn"]
    study.config["robustness"] = {"probe_fraction": [0.1, 0.2, 0.3], "spurious": [0]}

    def means(index):
        table = rows(study / "results/robustness.csv")
        return [float(row["mean"]) for row in table if row["index"] == index]

    study.snakemake("results/robustness.csv")
    assert means("Mine") == means("cn")
    assert "mine.py has changed" in study.snakemake("results/robustness.csv")
    assert means("Mine") == pytest.approx([1 - mean for mean in means("cn")])


def test_a_budget_reruns_only_the_work_that_it_cuts_short(study):
    study.config |= {"max_operations": 3e5, "epsilon": [0.01], "beta": [0.1], "seeds": 1}
    study.config["datasets"]["Big"] = {"model": {"nodes": 400, "degree": 4}, "split": "random"}
    study.config["compare"] = {"baselines": ["cn", "katz"], "metrics": ["auc"]}
    targets = ["results/accuracy.csv", SCORES]

    def too_large():
        return {
            row["dataset"]
            for path in targets
            for row in rows(study / path)
            if row["status"] != "ok"
        }

    def kept():
        return {
            path.stat().st_mtime_ns
            for path in study.folder.glob("results/compare/runs/networks/*/*")
        }

    study.snakemake(*targets)
    assert too_large() == {"Big"}
    study.config |= {"max_memory_mb": 9000, "max_exact_seconds": 900}
    assert not planned(study, *targets)

    before = kept()
    study.config["max_operations"] = 1e12
    output = study.snakemake(*targets)
    assert "sweep Big runs again, because max_operations is now 1e+12 and was 300000" in output
    assert output.count("rule sweep:") == 1 and len(kept() & before) == 1 and not too_large()
    study.config["max_operations"] = 1e13
    assert not planned(study, *targets)
    study.config["max_operations"] = 3e5
    assert planned(study, *targets).count("sweep") == 1


def test_an_auc_that_was_sampled_for_want_of_time_becomes_exact(study):
    nx.write_edgelist(nx.wheel_graph(9000), study / "wheel.txt", data=False)
    study.config["datasets"] = {"Wheel": {"path": "wheel.txt"}}
    study.config["compare"] = {"baselines": ["ra"], "metrics": ["auc"]}
    study.config["max_exact_seconds"] = 1e-9
    study.snakemake(SCORES)
    was_sampled = "auc_se" in rows(study / SCORES)[0]
    study.config["max_exact_seconds"] = 300
    assert "max_exact_seconds is now 300" in study.snakemake(SCORES)
    assert was_sampled and "auc_se" not in rows(study / SCORES)[0]


def test_an_installed_package_that_the_index_imports_counts_by_its_version(study, monkeypatch):
    (study / "mine.py").write_text("import igraph\ndef f(a):\n    return a @ a\n")
    study.snakemake(SCORES)
    monkeypatch.chdir(study.folder)
    usage = read_origin("results/compare/runs/b/Mine.json").usage
    assert usage.packages["igraph"] == version("igraph")
    assert set(usage.files) == {"mine.py", str(FRIENDS)}
