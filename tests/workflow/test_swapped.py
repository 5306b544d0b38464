"""Results that were replaced, copied or deleted behind Snakemake's back."""

import os
import shutil
import time

import pytest
from oracles import FRIENDS, rows
from workspace import Study

from localpath.study.jobs.job_notes import is_as_written, note_written


@pytest.fixture
def study(tmp_path):
    (tmp_path / "a").mkdir()
    return Study(tmp_path / "a")


def test_results_from_a_backup_are_made_again_with_new_dates_or_old(study, tmp_path):
    study.snakemake(study.list_file)
    shutil.copytree(study / "results", tmp_path / "backup")
    study.config["predictions"]["index"] = "pa"
    study.snakemake(study.list_file)
    for copy in (shutil.copy, shutil.copy2):
        shutil.rmtree(study / "results")
        shutil.copytree(tmp_path / "backup", study / "results", copy_function=copy)
        study.snakemake(study.list_file)
        assert study.best() == "a,d,4.0"


def test_a_copy_of_a_study_is_current_until_another_writes_its_results(study, tmp_path):
    study.config["output"] = "../out"
    study.snakemake(study.list_file)
    shutil.copytree(study.folder, tmp_path / "b", copy_function=shutil.copy)
    os.utime(tmp_path / "out/results/predictions/Net.csv")
    other = Study(tmp_path / "b", config=study.config | {"predictions": {"index": "pa", "top": 1}})
    assert "Nothing to be done" in study.snakemake(study.list_file)
    other.snakemake(other.list_file)
    assert study.best() == "a,d,4.0"
    study.snakemake(study.list_file)
    assert study.best() == "a,d,1.0"


def test_any_output_of_a_job_counts_and_touch_accepts_it(study):
    study.snakemake("results/topology.csv")
    (study / "results/datasets/Net/origin.json").write_text('{"nodes": 1, "links": 1}')
    assert "rule giant_component" in study.snakemake("results/topology.csv", "-n")
    study.snakemake("results/topology.csv", "--touch")
    assert "Nothing to be done" in study.snakemake("results/topology.csv", "-n")


def test_another_entrys_download_is_fetched_again(study, server):
    server.files["second"] = b"x y\ny z\n"
    study.config["datasets"] = {"Net": {"url": server.url("plain")}}
    study.snakemake(study.list_file)
    shutil.rmtree(study / ".snakemake")
    study.config["datasets"] = {"Net": {"url": server.url("second")}}
    study.snakemake(study.list_file)
    assert study.best() == "x,z,1.0"


def test_a_stray_jobs_own_note_does_not_vouch_for_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "out").write_text("late")
    note_written("out", [tmp_path / "out"])
    assert is_as_written("out", time.time() + 60) and not is_as_written("out", time.time() - 60)


def test_splits_are_mended_and_the_users_files_beside_them_stay(study):
    study.config |= {"datasets": {"F": {"path": str(FRIENDS)}}, "realisations": 3}
    folder = study / "results/splits/F"
    study.snakemake("splits")
    probe = (folder / "1/probe.csv").read_text()
    (folder / "1/probe.csv").unlink()
    for name in ("1/mine.csv", "2/mine.csv"):
        (folder / name).write_text("mine")
    # A job that is killed leaves this behind.
    shutil.copytree(folder, study / ".snakemake/backups/results/splits/F")
    study.snakemake("splits")
    assert (folder / "1/probe.csv").read_text() == probe
    assert "Nothing to be done" in study.snakemake("results/splits/F")

    study.config["realisations"] = 1
    study.snakemake("splits")
    left = {path.relative_to(folder).as_posix() for path in folder.glob("[23]/*")}
    assert left == {"2/mine.csv"} and not (folder / "3").exists()
    study.config["probe_fraction"] = 0.99
    study.snakemake("splits", code=1)
    assert (folder / "1/mine.csv").read_text() == "mine"


def test_a_new_network_costs_only_its_own_comparison(study):
    (study / "mine.py").write_text(
        "def f(a):\n    print(a.shape[0], file=open('calls', 'a'))\n    return a @ a\n"
    )
    study.config["compare"] = {"baselines": ["cn"], "metrics": ["auc"]}
    study.config["compare"]["indices"] = {"Mine": "mine.py:f"}
    study.config["datasets"] = {"F": {"path": str(FRIENDS)}}
    scores = "results/compare/scores.csv"

    def sizes_computed(*arguments):
        (study / "calls").write_text("")
        study.snakemake(scores, *arguments)
        return set((study / "calls").read_text().split())

    assert sizes_computed() == {"24"}
    before = rows(study / scores)
    study.config["datasets"]["K"] = {"networkx": "karate_club"}
    assert sizes_computed() == {"34"}
    assert rows(study / scores)[: len(before)] == before
    assert sizes_computed("--forcerun", "compare_batch") == {"24", "34"}
    study.config["datasets"]["K"]["split"] = "random"
    assert sizes_computed() == {"34"}
    with (study / "mine.py").open("a") as file:
        file.write("EDITED = True\n")
    assert sizes_computed() == {"24", "34"}


def test_no_password_is_shown_or_stored(study, server, closed_port):
    def with_password(url):
        return url.replace("//", "//ann:s3cret@")

    study.config["datasets"] = {
        "Good": {"url": with_password(server.url("private"))},
        "Absent": {"url": with_password(server.url("absent"))},
        "Dead": {"url": with_password(f"http://127.0.0.1:{closed_port}/a.txt")},
    }
    study.config["compare"] = {"baselines": ["cn"], "metrics": ["auc"]}
    output = study.reproduce("all", "compare", "--keep-going", "--full-output", code=1)
    assert rows(study / "results/topology.csv")[0]["links"] == "63"
    assert "404" in output and "***@" in output and "s3cret" not in output
    holders = [
        path
        for path in study.folder.rglob("*")
        if path.is_file() and b"s3cret" in path.read_bytes()
    ]
    assert holders == [study / "config.yaml"]


def test_a_redirect_to_a_dead_host_is_not_downloaded(study, server, closed_port):
    server.redirects["away"] = f"http://127.0.0.1:{closed_port}/a.txt"
    study.config["datasets"]["Far"] = {"url": server.url("away")}
    assert "Connection refused" in study.snakemake("results/topology.csv")
    assert rows(study / "results/topology.csv")[1]["status"] == "not downloaded"
