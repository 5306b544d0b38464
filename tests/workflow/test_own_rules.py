"""A study's own rules: they make its datasets, see its config, and draw its own figures."""

import shutil

import pytest
from oracles import FRIENDS, ROOT, rows
from workspace import Study, run

from localpath.cli import main

COPY = """
rule copy:
    input: "raw/{name}.csv"
    output: "data/{name}.csv"
    shell: "cp {input} {output}"
"""
SCORE = """
rule score:
    input: "results/splits/{dataset}", "sign.txt"
    output: "scores/{dataset}/{realisation}.csv"
    run:
        nodes = open(f"{input[0]}/nodes.csv").read().split()[1:]
        probe = open(f"{input[0]}/{wildcards.realisation}/probe.csv").read().split()
        sign = int(open(input[1]).read())
        pairs = [f"{x},{y}" for i, x in enumerate(nodes) for y in nodes[i + 1 :]]
        lines = [f"{pair},{sign * (pair in probe)}" for pair in pairs]
        open(output[0], "w").write("\\n".join(["source,target,score", *lines]))
"""


@pytest.fixture
def study(tmp_path):
    study = Study(tmp_path)
    study.config["compare"] = {"baselines": ["cn"], "metrics": ["auc"]}
    return study


def test_a_rule_makes_the_network_its_attributes_and_its_probe_set(study):
    (study / "raw").mkdir()
    shutil.copy(FRIENDS, study / "raw/net.csv")
    shutil.copy(FRIENDS.with_name("people.csv"), study / "raw")
    (study / "raw/probe.csv").write_text("source,target\nAda,Dara\n")
    files = {"path": "data/net.csv", "attributes": "data/people.csv", "probe": "data/probe.csv"}
    study.config["datasets"] = {"Net": files}
    study.extend(below=COPY)
    targets = ["results/topology.csv", "results/compare/networks.csv", study.list_file]
    study.snakemake(*targets)
    assert "Nothing to be done" in study.snakemake(*targets)

    (study / "raw/net.csv").write_text("".join(FRIENDS.read_text().splitlines(True)[:50]))
    study.snakemake("data/net.csv", *targets)
    assert [rows(study / path)[0]["links"] for path in targets[:2]] == ["49", "49"]
    assert "Nothing to be done" in study.snakemake(*targets)


def test_a_rule_makes_the_outside_scores_from_the_splits(study):
    study.config["datasets"] = {"F": {"path": str(FRIENDS)}}
    study.config["compare"]["indices"] = {"Theirs": "scores:scores/{dataset}/{realisation}.csv"}
    study.config["compare"]["rewired"] = True
    study.extend(below=SCORE)
    summary = "results/compare/summary.csv"
    for sign, auc in (("1", "1.0"), ("-1", "0.0")):
        (study / "sign.txt").write_text(sign)
        study.snakemake(summary)
        assert [row["mean"] for row in rows(study / summary) if row["index"] == "Theirs"] == [auc]
    assert "Nothing to be done" in study.snakemake(summary)


def test_a_file_that_nothing_makes_is_one_line_and_the_others_can_finish(study):
    study.config["datasets"] = {"K": {"networkx": "karate_club"}, "Lost": {"path": "lost.csv"}}
    last_line = study.snakemake("tables", code=1).splitlines()[-1]
    assert last_line.startswith(
        "Error: config.yaml: line 4: datasets.Lost: there is no file lost.csv"
    )
    assert not (study / "results/topology.csv").exists()

    output = study.snakemake("tables", "compare", "--keep-going", code=1)
    assert "Error: dataset Lost: there is no file lost.csv" in output
    for name in ("topology", "compare/networks"):
        assert [row["status"][:7] for row in rows(study / f"results/{name}.csv")] == [
            "ok",
            "failed:",
        ]


def test_a_rule_finds_the_whole_config_with_its_defaults(study):
    study.extend(
        below='print("seen", list(config["datasets"]), config["model"]["nodes"], config["mine"])'
    )
    study.extend(above='config["mine"] = 7')
    assert "seen ['Net'] 1000 7" in study.snakemake(study.list_file, "-n")


def test_the_example_figure_follows_an_edit_of_its_script(study):
    study.config |= {
        "datasets": {"K": {"networkx": "karate_club", "label": "Club"}},
        "output": "out",
    }
    script = study / "scripts/my_figure.py"
    study.snakemake("my_figure")
    before = (study / "figures/my_figure.pdf").read_bytes()
    script.write_text(
        script.read_text().replace("Accuracy (AUC)", "Mine") + "print(axes.get_xticklabels())"
    )
    output = study.snakemake("my_figure")
    assert "'Club'" in output and "rule sweep" not in output
    assert (study / "figures/my_figure.pdf").read_bytes() != before


def test_reproduce_keeps_to_the_profiles(study, monkeypatch):
    with (study / "profiles/default/config.yaml").open("a") as profile:
        profile.write("set-resources:\n  predict:\n    mem_mb: 1234\n")
    (study / "mine").mkdir()
    (study / "mine/config.yaml").write_text("cores: 7\n")
    monkeypatch.setenv("SNAKEMAKE_PROFILE", "mine")
    study.write_config()
    output = run(["localpath", "reproduce", study.list_file, "--full-output"], study.folder)
    assert "mem_mb=1234" in output and "Provided cores: 7" in output


def test_init_mends_the_profile_that_turned_the_lock_off(study, monkeypatch):
    profile = study / "profiles/default/config.yaml"
    old_lines = (
        "# Snakemake's own lock outlives a killed run. The workflow takes one that ends with its "
        "process.\nnolock: true\n"
    )
    profile.write_text(profile.read_text() + old_lines + "cores: 3\n")
    assert "`localpath init` mends that" in study.snakemake(study.list_file)
    monkeypatch.chdir(study.folder)
    main(["init"])
    assert profile.read_text() == (ROOT / "profiles/default/config.yaml").read_text() + "cores: 3\n"


def test_records_in_a_database_are_refused_in_one_line(study):
    output = study.reproduce(study.list_file, "--persistence-backend", "db", code=1)
    assert output.count("Error") == 1 and "without `--persistence-backend db`" in output


def test_names_that_a_spreadsheet_would_run_work_in_every_target(study):
    study.config["datasets"] = {"=net": {"path": str(FRIENDS)}}
    study.config["compare"]["indices"] = {"+paths": "lp:0.01"}
    study.config["robustness"] = {"probe_fraction": [0.1], "spurious": [0]}
    study.snakemake("report", "compare", "robustness")
    for name in ("compare/tables/auc.md", "tables/robustness_spurious.md", "report.html"):
        text = (study / "results" / name).read_text()
        assert "+paths" in text and "=net" in text and "'+" not in text and "&#39;+" not in text


def test_a_datasets_excluded_pairs_are_an_input_of_its_list_alone(study):
    study.snakemake(study.list_file, "results/topology.csv")
    study.config["datasets"]["Net"]["exclude"] = "tested.csv"
    study.extend(below='rule test:\n    output: "tested.csv"\n    shell: "echo d,a > {output}"')
    output = study.snakemake(study.list_file, "results/topology.csv")
    assert study.best() == "b,d,1.0" and "3 of 3" not in output and "2 of 2 steps" in output
    (study / "tested.csv").write_text("a,d\nb,d\n")
    study.snakemake(study.list_file)
    assert study.best() == "c,e,1.0"
