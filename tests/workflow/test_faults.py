"""The workflow when it is killed, short of budget, or given bad input."""

import os
import re
import signal
import time

import pytest
from oracles import rows
from workspace import Workspace

from localpath.cli.closing import INTERRUPTED
from localpath.kernels.compiling import kernel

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


def test_every_job_has_a_log_memory_and_a_run_time(tmp_path):
    work = Workspace(tmp_path)
    work.run("all", "compare", "predictions", "splits", "survey", "snapshot", "-n")
    jobs = re.findall(r"(?m)^(?:local)?rule \w+:\n(?:    .*\n)+", work.output)
    working = [job for job in jobs if "    output:" in job]
    assert len(working) > 20
    for job in working:
        assert all(key in job for key in ("log:", "mem_mb=", "runtime=")), job


def test_keep_going_fills_in_the_other_datasets_until_the_broken_one_is_mended(tmp_path, server):
    work = Workspace(tmp_path, parts=["networks"], mirrors=["mirror"])
    (work / "tree.txt").write_text("".join(f"{n} {n + 1}\n" for n in range(30)))
    work.config["datasets"] |= {"Tree": {"path": "tree.txt"}, "Page": {"url": server.url("page")}}
    work.run("tables", "--keep-going", code=1, full=False)
    table = (work / "results/tables/table2_accuracy.md").read_text()
    assert re.search(r"\| CN \| \**0\.\d+ ± 0\.\d+\** \| failed \| failed \|", table)
    assert "tree-like" in table and "is a web page" in table
    assert work.output.count("Error: dataset") == 2 and len(work.output.splitlines()) < 20
    (work / "mirror").mkdir()
    (work / "mirror/friends.csv").write_bytes(server.body)
    work.run("tables", "--keep-going", code=1)
    assert "| 24 | 63 |" in (work / "results/tables/table1_topology.md").read_text()
    assert "Error: dataset Tree" in work.output and "Error: dataset Page" not in work.output


def test_ctrl_c_gives_one_line(tmp_path):
    with Workspace(tmp_path).start(start_new_session=True, full=False) as process:
        next(line for line in process.stdout if "jobs done" in line)
        time.sleep(0.4)
        os.killpg(process.pid, signal.SIGINT)
        rest = process.stdout.read()
    assert process.returncode and rest.strip() == INTERRUPTED


def test_a_full_disk_gives_one_line(tmp_path):
    work = Workspace(tmp_path)
    (work / "sitecustomize.py").write_text(
        "import numpy\ndef full(*a, **k): raise OSError(28, 'No space left on device')\n"
        "numpy.savez = full\n"
    )
    path = f"{tmp_path}:{os.environ.get('PYTHONPATH', '')}"
    work.run("results/topology.csv", code=1, full=False, env=os.environ | {"PYTHONPATH": path})
    assert work.output.count("Error") == 1 and "the disk is full" in work.output


def test_kernels_run_where_nothing_can_be_cached(monkeypatch, caplog):
    monkeypatch.setattr("numba.core.caching.CacheImpl._locator_classes", [])
    assert kernel(lambda x: x + 1)(1) == 2 and "NUMBA_CACHE_DIR" in caplog.text
