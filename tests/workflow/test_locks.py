"""Two runs at once, and a run whose main process is killed."""

import time

import psutil
import pytest
from workspace import Study

from localpath.study.jobs.presence import Presence

SLOW_INDEX = """
import os, time
def slow(adjacency):
    open("pid", "w").write(str(os.getpid()))
    while not os.path.exists("go"):
        time.sleep(0.05)
    return 777 * (adjacency @ adjacency)
"""


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.fixture
def study(tmp_path):
    (tmp_path / "a").mkdir()
    study = Study(tmp_path / "a")
    (study / "mine.py").write_text(SLOW_INDEX)
    yield study
    (study / "go").touch()


def start_slow_run(study):
    """Return Snakemake and its job, once that is at work. The config is then put right."""
    study.config["predictions"]["index"] = "mine.py:slow"
    run = study.start("snakemake", study.list_file)
    wait_until(lambda: (study / "pid").exists() and (study / "pid").read_text())
    study.config["predictions"]["index"] = "cn"
    return run, psutil.Process(int((study / "pid").read_text()))


def test_a_second_run_is_kept_out_and_a_killed_one_leaves_no_job(study):
    study.extend(below="onstart:\n    pass\n")
    run, job = start_slow_run(study)
    assert "another run is at work" in study.snakemake(study.list_file, code=1)
    run.kill()
    run.wait()
    wait_until(lambda: has_ended(job))
    run.stdout.close()

    assert "--unlock" in study.snakemake(study.list_file, code=1)
    study.reproduce(study.list_file)
    assert study.best() == "a,d,1.0"


def test_a_job_that_outlives_its_run_holds_the_lock_and_never_passes_for_current(study):
    run, job = start_slow_run(study)
    job.suspend()
    run.kill()
    run.wait()
    try:
        assert "another run is at work" in study.reproduce(study.list_file, code=1)
        study.snakemake("--unlock")
        study.snakemake(study.list_file)
    finally:
        job.kill()
        run.stdout.close()
    # A job on a cluster would go on, and write.
    (study / "results/predictions/Net.csv").write_text("source,target,score\na,d,777.0\n")
    study.snakemake(study.list_file)
    assert study.best() == "a,d,1.0"


def test_two_studies_cannot_write_to_one_output_at_once(study, tmp_path):
    (tmp_path / "b").mkdir()
    other = Study(tmp_path / "b")
    study.config["output"] = other.config["output"] = "../out"
    run, _ = start_slow_run(study)
    assert "is writing to ../out too" in other.snakemake(other.list_file, code=1)
    (study / "go").touch()
    run.communicate()
    other.snakemake(other.list_file)


def test_without_locks_no_one_is_known_to_be_alone(tmp_path, monkeypatch):
    first = Presence(tmp_path)
    with Presence(tmp_path):
        assert first.is_alone() is False
    assert first.is_alone() is True

    def refuse(*arguments):
        raise OSError(37, "No locks available")

    monkeypatch.setattr("fcntl.flock", refuse)
    assert Presence(tmp_path).is_alone() is None
