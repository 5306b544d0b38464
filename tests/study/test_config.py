from pathlib import Path

import pytest
from oracles import ROOT

from localpath import LocalpathError
from localpath.indices.global_walks import BETA
from localpath.indices.local_path import EPSILON, with_both_signs
from localpath.study.config.datasets import Dataset
from localpath.study.config.loading import ConfigSources, load_config


@pytest.fixture
def config(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("a.csv").write_text("1,2\n")

    def load(text, encoding="utf-8", **overrides):
        Path("config.yaml").write_bytes(text.encode(encoding))
        return load_config(ConfigSources(overrides=overrides))

    return load


def test_the_shipped_config_and_the_command_use_the_defaults(config):
    defaults = config("")
    assert config((ROOT / "config.yaml").read_text()) == defaults
    assert (with_both_signs(defaults["epsilon"]), defaults["beta"]) == (
        list(EPSILON.grid),
        list(BETA.grid),
    )


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_the_schema_decides_the_types(config, encoding):
    found = config(
        "datasets:\r\n\tNO: &a {path: a.csv, columns: '2,3', header: yes}\r\n"
        "\t007:\r\n\t\t<<: *a\r\n"
        "\tZoë: {path: a.csv, split: Random}\r\nepsilon: [1e-4]\r\nrealisations: '5'\r\n",
        encoding,
    )
    assert list(found["datasets"]) == ["NO", "007", "Zoë"]
    assert found["datasets"]["007"] == {"path": "a.csv", "columns": ["2", "3"], "header": True}
    assert (found["epsilon"], found["realisations"]) == ([0.0001], 5)
    assert Dataset("Zoë", found).protocol["split"] == "random"


def test_layers_merge_by_key(config):
    model = config("model: {nodes: 50, degrees: [4]}", model={"noise": 1})["model"]
    assert (model["nodes"], model["noise"], model["dimensions"]) == (50, 1, 10)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (
            "seed: 1\nrealizations: 3",
            "line 2: unknown key 'realizations'; did you mean 'realisations'",
        ),
        ("datasets:\n  A:\n    pth: a.csv", "line 3: datasets.A: unknown key 'pth'"),
        (
            "datasets:\n  A: {path: a.csv}\n  A: {path: a.csv}",
            "line 3: datasets: 'A' is given twice",
        ),
        ("datasets:\n  A: {path: a.csv}\n  a: {path: a.csv}", "only in case"),
        ("datasets:\n  a/b: {path: a.csv}", "line 2: .*cannot be a file name"),
        ("datasets:\n  ..: {path: a.csv}", "cannot be a file name"),
        ("datasets:\n  A: {path: b.csv}", "line 2: datasets.A: there is no file b.csv"),
        ("datasets:\n  A: {}", "just one of"),
        ("datasets:\n  A: {url: 'ftp://x'}", "an http or https URL"),
        ("beta: [0.1, 1]", "line 1: beta: 1.0 is greater"),
        ("realisations: 2.5", "expected a whole number"),
        ("model: {nodes: 11, degree: 3}", "must be even"),
        ("compare: {baselines: [cn, lpp]}", "unknown index 'lpp'"),
        ("compare: {baselines: [cn], reference: lp}", "'lp' must be one of"),
        ("compare: {metrics: [f1]}", "unknown metric"),
        ("compare: {metrics: [ties]}", "ties is no accuracy"),
        ("compare: {indices: {Mine: 'own.py:f'}}", "there is no file own.py"),
        ("model:\n  nodes: 9\n\tdegree: 2", "line 3: it is indented with a tab"),
        ("seed: [1", "line 1: it is not valid YAML"),
    ],
)
def test_a_fault_is_named_with_its_place(config, text, cause):
    with pytest.raises(LocalpathError, match=cause):
        config(text)


def test_datasets_that_share_a_file_name_do_not_share_a_mirror_file(config):
    found = config("datasets: {A: {url: 'http://127.0.0.1/a/x'}, B: {url: 'http://127.0.0.1/b/x'}}")
    assert Dataset("A", found).mirror_names == [Path("A/x")]


@pytest.mark.parametrize(
    ("entry", "is_as_in_the_paper"),
    [
        ({"columns": [1, 2], "zeros": "keep", "component": "giant", "attributes": "a.csv"}, True),
        ({"split": "random", "realisations": 3, "probe_fraction": 0.5, "fallback": "random"}, True),
        ({"directed": False, "bipartite": False, "spurious": 0}, True),
        *(({key: True}, False) for key in ("directed", "self_loops", "bipartite")),
        *(({key: "a"}, False) for key in ("weight", "time", "probe", "test", "negatives")),
        ({"component": "all"}, False),
        ({"samples": 10}, False),
        ({"spurious": 0.5}, False),
    ],
)
def test_which_entries_are_held_against_the_paper(entry, is_as_in_the_paper):
    assert Dataset("A", {"datasets": {"A": entry}}).is_as_in_the_paper == is_as_in_the_paper
