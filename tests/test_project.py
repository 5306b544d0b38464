"""The project's own files stay in step."""

import tomllib

import yaml
from oracles import ROOT
from packaging.requirements import Requirement

import localpath

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]


def test_the_conda_environment_has_the_same_dependencies():
    listed = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"][:-2]
    names = [entry.replace("-base", "") for entry in listed]
    from_conda = [
        entry for entry in PROJECT["dependencies"] if not entry.startswith(("snakemake", "typst"))
    ]
    assert names == [f"python{PROJECT['requires-python']}", *from_conda]


def test_every_dependency_is_pinned_within_its_range():
    texts = [(ROOT / folder / "requirements.txt").read_text() for folder in (".", "benchmarks")]
    lines = [line for text in texts for line in text.splitlines() if not line.startswith("#")]
    assert not any("://" in text for text in texts)
    pins = {pin.name: next(iter(pin.specifier)).version for pin in map(Requirement, lines)}
    extras = [entry for extra in PROJECT["optional-dependencies"].values() for entry in extra]
    for wanted in map(Requirement, PROJECT["dependencies"] + extras):
        assert pins[wanted.name] in wanted.specifier


def test_one_version():
    cited = yaml.safe_load((ROOT / "CITATION.cff").read_text())["version"]
    assert cited == PROJECT["version"] == localpath.__version__


def test_nothing_at_the_top_is_a_link():
    assert not any(path.is_symlink() for path in ROOT.iterdir())
