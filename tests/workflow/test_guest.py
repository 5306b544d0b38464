"""The workflow inside the user's Snakefile, with plain Snakemake and with its API."""

import re
import subprocess
import sys

import pytest
from oracles import ROOT, rows
from workspace import Study

HANDLERS = """
onstart:
    open("started", "w")
onsuccess:
    open("succeeded", "w")
onerror:
    open("failed", "w")
"""


@pytest.fixture
def study(tmp_path):
    return Study(tmp_path)


def test_no_rule_file_takes_over_the_process_or_reaches_into_snakemake():
    for path in (ROOT / "Snakefile", *ROOT.glob("workflow/rules/*.smk")):
        text = path.read_text()
        assert not re.search(r"(?m)^on\w+:|atexit|excepthook|signal|shell\.|addFilter", text)
        assert set(re.findall(r"\bworkflow\.(\w+)", text)) <= {"cores"}


def test_own_rules_handlers_names_and_wildcards_work(study):
    own = '''
STUDY = RUN = RERUN = COMPARISON = None
rule mine:
    input: "results/predictions/Net.csv"
    output: "mine/{dataset}.txt"
    shell:
        """
        cp {input} {output}
        echo {wildcards.dataset} >> {output}  # a comment ends the block
        """
'''
    study.extend(above=HANDLERS, below=own)
    study.snakemake("mine/a/b.txt")
    assert (study / "mine/a/b.txt").read_text().splitlines()[1:] == ["a,d,1.0", "a/b"]
    assert (study / "started").exists() and (study / "succeeded").exists()
    study.reproduce("mine/c.txt")
    assert (study / "mine/c.txt").exists()


@pytest.mark.parametrize(
    ("above", "arguments", "best"),
    [
        ('configfile: "other.yaml"', [], "a,d,4.0"),
        ('configfile: "other.yaml"', ["--config", "predictions={index: hpi}", "mine=2"], "c,e,1.0"),
        ('config["predictions"] = {"index": "pa"}; config["mine"] = 1', [], "a,d,4.0"),
    ],
)
def test_the_snakefile_may_set_the_config_and_have_keys_of_its_own(study, above, arguments, best):
    (study / "other.yaml").write_text(
        "datasets: {NO: {path: net.csv}}\npredictions: {index: pa}\nmine: {a: [1]}\nseedd: 1\n"
    )
    study.extend(above=above)
    name = "NO" if "configfile" in above else "Net"
    target = f"results/predictions/{name}.csv"
    study.reproduce(target, *arguments)
    assert study.best(name) == best
    assert ("ignores the key 'seedd'" in study.output) == ("configfile" in above)
    assert "Nothing to be done" in study.snakemake(target, "-n", *arguments)


def test_a_config_that_comes_too_late_is_refused_unless_it_changes_nothing(study):
    (study / "other.yaml").write_text("seed: 5\n")
    study.extend(below='configfile: "other.yaml"')
    assert "`seed` is set below the line" in study.snakemake("predictions", "-n", code=1)
    (study / "other.yaml").write_text("mine: 5\n")
    study.snakemake("predictions", "-n")


@pytest.mark.parametrize(
    ("target", "has_table"),
    [("tables", True), ("study", True), ("results/tables/table1_topology.md", False)],
)
def test_a_failed_dataset_fails_the_run_whatever_the_handlers(study, target, has_table):
    (study / "empty.csv").touch()
    study.config["datasets"] = {"K": {"networkx": "karate_club"}, "Bad": {"path": "empty.csv"}}
    study.extend(below=HANDLERS)
    output = study.snakemake(target, "--keep-going", code=1)
    assert "Error: dataset Bad: empty.csv: it is empty" in output
    assert (study / "failed").exists() and not (study / "succeeded").exists()
    assert (study / "results/tables/table1_topology.md").exists() == has_table
    if target == "tables":
        (study / "empty.csv").write_bytes((ROOT / "examples/friends.csv").read_bytes())
        study.snakemake(target, "--keep-going")
        assert "Nothing to be done" in study.snakemake(target, "--keep-going")


def test_the_api_runs_it_twice_and_from_a_thread_and_leaves_the_process_alone(study):
    (study / "mine.py").write_text("def f(a):\n    return 2 * (a @ a)\n")
    program = """
import atexit, signal, sys, threading
from pathlib import Path
from snakemake import api
from snakemake.exceptions import WorkflowError
from snakemake.shell import shell

def run(**config):
    with api.SnakemakeApi() as snakemake:
        workflow = snakemake.workflow(
            snakefile=Path("Snakefile"),
            resource_settings=api.ResourceSettings(cores=1),
            config_settings=api.ConfigSettings(config=config),
        )
        workflow.dag(api.DAGSettings(targets=["predictions"])).execute_workflow()
    print("best", Path("results/predictions/Net.csv").read_text().split()[-1])

def state():
    return sys.excepthook, signal.getsignal(signal.SIGINT), shell._process_suffix

before = state()
run(predictions={"index": "mine.py:f"})
Path("mine.py").write_text("def f(a):\\n    return 3 * (a @ a)\\n")
thread = threading.Thread(target=run, kwargs={"predictions": {"index": "mine.py:f"}})
thread.start()
thread.join()
try:
    run(sede=1)
except WorkflowError as error:
    print("best refused", "unknown key" in str(error))
assert state() == before
"""
    study.write_config()
    done = subprocess.run(
        [sys.executable, "-c", program], cwd=study.folder, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    assert re.findall("best (.*)", done.stdout) == ["a,d,2.0", "a,d,3.0", "refused True"]


def test_the_closing_lines_speak_of_the_directory_that_ran(study):
    study.reproduce(study.list_file)
    (study / "other").mkdir()
    other = Study(study / "other")
    other.config["datasets"] = {"Second": {"path": "net.csv"}}
    other.write_config()
    assert study.reproduce("predictions", "-d", "other").endswith("See other/results/predictions\n")
    assert "Outdated" not in study.output
    study.reproduce("results/topology.csv", "-d", "other", "--config", "seed=1")
    assert "Outdated: other/results/predictions/Second.*\n" in study.output
    assert "localpath reproduce predictions -d other --config seed=1\n" in study.output
    assert rows(study / "other/results/topology.csv")[0]["dataset"] == "Second"


@pytest.mark.parametrize("blank", ["\t", "\xa0 \t"])
def test_a_bad_indent_names_its_file_and_line(study, blank):
    (study / "config.yaml").write_text(f"datasets:\n  Net:\n{blank}path: net.csv\n")
    study.config = None
    assert "config.yaml: line 3: it is indented with a tab" in study.snakemake("-n", code=1)


def test_a_bad_collection_is_one_plain_error(study):
    study.config["collections"] = {"Many": {"path": "examples", "members": "*.none"}}
    assert "Error: collection Many: no file in examples" in study.snakemake("compare", code=1)
    assert study.reproduce("compare", code=1).count("Error") == 1
