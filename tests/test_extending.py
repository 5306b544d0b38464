"""The recipes under "Extend" in CONTRIBUTING.md, followed word for word on a copy."""

import importlib
import inspect
import json
import os
import pkgutil
import re
import shutil
import subprocess
import sys

import pytest
from oracles import FRIENDS, ROOT

import localpath
from localpath.registry import FAMILIES, built_in_indices
from localpath.scoring.index import Index


@pytest.fixture(scope="module")
def python(tmp_path_factory):
    """Run Python on a copy of the source to which every recipe has been applied."""
    folder = tmp_path_factory.mktemp("extended")
    for name in ("src", "workflow", "scripts", "profiles"):
        shutil.copytree(ROOT / name, folder / name)
    for name in ("Snakefile", "config.yaml"):
        shutil.copy(ROOT / name, folder)
    package = folder / "src/localpath"

    def insert_after(file, marker, text):
        source = (package / file).read_text()
        assert source.count(marker) == 1
        (package / file).write_text(source.replace(marker, marker + text))

    def append(file, text):
        with (package / file).open("a") as stream:
            stream.write(text)

    recipes = (ROOT / "CONTRIBUTING.md").read_text().split("\n## ")[3]
    blocks = re.findall(r"(?ms)^```\w+\n(.*?)^```", recipes)
    index, metric, reader, entry, option, function, figure, rule = blocks
    append("indices/neighbourhood.py", index)
    append("evaluation/metrics.py", metric)
    append("reading/formats/arrows.py", reader)
    insert_after("reading/formats/registry.py", "reading.formats import (", "arrows,")
    insert_after("reading/formats/registry.py", "TEXT_FORMATS = {", entry)
    insert_after("options/protocol.py", '"""How the realisations are drawn."""\n', f"    {option}")

    append("experiments/paper/figures.py", function)
    insert_after("experiments/catalogue.py", "FIGURES = [", figure)
    append("../../workflow/rules/figures.smk", f"\n\n{rule}")

    def run(*arguments):
        done = subprocess.run(
            [sys.executable, *map(str, arguments)],
            env=os.environ | {"PYTHONPATH": str(folder / "src")},
            capture_output=True,
            text=True,
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


def test_the_help_lists_what_was_added(python):
    text = python("-m", "localpath", "evaluate", "--help-all")
    for name in ("harmonic", "CN over each degree", "first_hit", "arrows", "--min-degree K"):
        assert name in text


def test_the_new_index_metric_and_format_work_together(python, tmp_path):
    # With a–c hidden, a and c have the degrees 2 and 3, and share b and d. The pair b–d
    # scores 2/2 + 2/2, which is more than a–c's 2/2 + 2/3.
    links = ["a => b", "a => d", "b => c", "c => d", "c => e", "a => c"]
    (tmp_path / "net.txt").write_text("\n".join(links))
    (tmp_path / "probe.txt").write_text("a => c\n")
    options = ["--probe", tmp_path / "probe.txt", "--index", "harmonic", "--metric", "first_hit"]
    table = python("-m", "localpath", "evaluate", tmp_path / "net.txt", *options, "--csv")
    row = dict(zip(*(line.split(",") for line in table.splitlines())))
    assert (float(row["auc"]), float(row["first_hit"])) == (0.75, 1 / 2)


def test_the_new_option_is_a_keyword_and_a_config_key_and_leaves_the_paper(python, tmp_path):
    config = tmp_path / "config.yaml"
    entry = {"path": str(FRIENDS), "min_degree": 2}
    datasets = {"Friends": entry, "Plain": entry | {"min_degree": 1}}
    config.write_text(json.dumps({"datasets": datasets}))
    program = f"""
import os, localpath
from localpath.study.config.loading import load_config
from localpath.study.config.datasets import Dataset
os.chdir({str(tmp_path)!r})
print(load_config()["datasets"]["Friends"]["min_degree"])
print(len(localpath.evaluate({str(FRIENDS)!r}, "cn", min_degree=2)))
print("min_degree" in localpath.evaluate.__doc__)
print(*(Dataset(name, load_config()).is_as_in_the_paper for name in ("Friends", "Plain")))
"""
    assert python("-c", program).split() == ["2", "1", "True", "False", "True"]


@pytest.mark.slow
def test_the_new_figure_is_drawn_and_the_report_waits_for_it(python, tmp_path):
    (tmp_path / "config.yaml").write_text(f"datasets: {{Friends: {{path: {FRIENDS}}}}}")
    reproduce = ["-m", "localpath", "reproduce", "--directory", tmp_path]
    python(*reproduce, "figures/degrees.pdf")
    assert (tmp_path / "figures/degrees.pdf").is_file()
    assert "pictures/degrees.png" in python(*reproduce, "-n").partition("rule write_report:")[2]


def test_every_family_of_indices_is_registered():
    for module in pkgutil.iter_modules(localpath.indices.__path__, "localpath.indices."):
        family = importlib.import_module(module.name)
        advice = f"Add {module.name} to FAMILIES in registry.py, or no SPEC can name its indices."
        for value in [*vars(family).values(), *getattr(family, "INDICES", [])]:
            if isinstance(value, Index):
                assert value.name in built_in_indices(), advice + " List each in its INDICES."
        assert family in FAMILIES or not hasattr(family, "INDICES"), advice


@pytest.mark.parametrize(
    "name", [name for name in localpath.__all__ if inspect.isfunction(getattr(localpath, name))]
)
def test_a_public_docstring_has_every_argument_and_an_example(name):
    function = getattr(localpath, name)
    text = inspect.getdoc(function)
    assert "\nReturns\n---" in text and "\nExamples\n---" in text and ">>>" in text
    documented = ", ".join(re.findall(r"(?m)^([\w, *]+?) : ", text)).split(", ")
    arguments = set(inspect.signature(function).parameters) - {"options"}
    assert arguments <= set(documented)
