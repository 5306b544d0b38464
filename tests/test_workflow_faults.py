"""The workflow when it is killed, short of budget, or given bad input."""

import os
import re
import signal

import pytest
from oracles import ROOT, rows
from workspace import Workspace

ACCURACY = ["results/accuracy.csv", "results/model_accuracy.csv"]


def test_one_core_and_a_killed_run_on_two_give_the_same_bytes(tmp_path_factory):
    calm, killed = (Workspace(tmp_path_factory.mktemp(name)) for name in ("calm", "killed"))
    calm.run(*ACCURACY, cores=1)
    with killed.start(*ACCURACY, start_new_session=True) as process:
        next(line for line in process.stdout if "rule model_sweep" in line)
        os.killpg(process.pid, signal.SIGKILL)
    killed.run(*ACCURACY)
    for path in (*ACCURACY, "results/sweeps.csv", "results/model_sweeps.csv"):
        assert (calm / path).read_bytes() == (killed / path).read_bytes()


def test_a_cell_over_the_budget_is_marked_and_the_rest_finishes(tmp_path):
    work = Workspace(tmp_path, max_operations=20_000)
    work.run("results/tables/table2_accuracy.md")
    statuses = {row["index"]: row["status"] for row in rows(work / "results/accuracy.csv")}
    assert statuses["CN"] == "ok" and statuses["Katz"].startswith("too large: Katz needs")
    assert "| Katz | too large |" in (work / "results/tables/table2_accuracy.md").read_text()


@pytest.mark.parametrize(("kind", "cause"), [("absent", "404"), ("plain", "wrong checksum")])
def test_a_failed_download_ends_the_run_with_the_datasets_name(tmp_path, server, kind, cause):
    entry = {"url": server.url(kind), "sha256": "a" * 64}
    work = Workspace(tmp_path, datasets={"Far": entry}, download={"retries": 0})
    work.run("results/topology.csv", code=1)
    assert re.match(f"Error: dataset Far: .*{cause}", work.output.strip().splitlines()[-1])


def test_faults_that_stop_the_run_before_any_job(tmp_path, closed_port):
    work = Workspace(tmp_path, datasets={"Far": {"url": f"http://127.0.0.1:{closed_port}/a.txt"}})
    assert not work.run("--config", "require_all_datasets=true", code=1)
    assert "Far: data/mirror/a.txt" in work.output
    work.config["sede"] = 1
    assert not work.run(code=1)
    assert "unknown key 'sede'" in work.output


def test_every_rule_that_runs_has_a_log_threads_memory_and_a_run_time():
    text = "".join(path.read_text() for path in ROOT.glob("workflow/rules/*.smk"))
    rules = text.split("\nrule ")[1:]
    assert len(rules) > 20
    for rule in rules:
        assert all(key in rule for key in ("log:", "threads:", "mem_mb=", "runtime=")), rule
