"""A figure has a function, an entry in the catalogue and a rule. None may be forgotten."""

import html
import re
from pathlib import Path
from pkgutil import resolve_name

import pytest
from oracles import ROOT
from workspace import Workspace

from localpath.experiments.article.text import write_up
from localpath.experiments.catalogue import FIGURES, TARGETS
from localpath.reporting.page import as_page
from localpath.reporting.results import Results
from localpath.study.config.loading import load_config

EXPERIMENTS = ROOT / "src/localpath/experiments"
each_figure = pytest.mark.parametrize("figure", FIGURES, ids=lambda figure: figure.name)


def test_every_function_that_draws_has_an_entry():
    listed = {figure.function for figure in FIGURES}
    for path in EXPERIMENTS.glob("*/*figure*.py"):
        for name in re.findall(
            r"(?m)^def ([a-z]\w*)\(\s*results[^)]*\) -> Figure", path.read_text()
        ):
            function = f"{path.parent.name}.{path.stem}:{name}"
            assert function in listed, f"Give {function} an entry in experiments/catalogue.py."


@each_figure
def test_an_entry_has_a_function_a_caption_and_a_row_in_the_docs(figure):
    assert callable(resolve_name(f"localpath.experiments.{figure.function}"))
    assert figure.title and figure.caption.endswith("."), "Give it a title, and a whole sentence."
    page = (ROOT / "docs/reference/outputs.md").read_text()
    assert f"`{figure.name}`" in page, f"Give {figure.name} a row in docs/reference/outputs.md."


@pytest.mark.slow
def test_every_figure_and_target_has_a_rule(tmp_path):
    model = {"nodes": [40], "noise": [0.1, 0.2]}
    work = Workspace(tmp_path, compare={}, collections={"Models": {"model": model}})
    targets = [*TARGETS, *(f"figures/{figure.name}.png" for figure in FIGURES)]
    try:
        work.run(*targets, "-n")
    except AssertionError as error:
        pytest.fail(f"Give each entry of the catalogue a rule in workflow/rules/.\n{error}")


def test_the_pages_show_every_figure_with_its_caption(tmp_path, monkeypatch):
    (tmp_path / "results/pictures").mkdir(parents=True)
    for figure in FIGURES:
        (tmp_path / f"results/pictures/{figure.name}.png").touch()
    stored = ROOT / "tests/release/b0b9396/study/results"
    results = Results(
        [*stored.glob("*.csv"), *stored.glob("compare/*.csv"), *tmp_path.rglob("*.png")]
    )
    monkeypatch.chdir(stored.parent)
    monkeypatch.setattr("localpath.experiments.article.text._is_blank", lambda *_: False)
    for is_user_study in (True, False):
        monkeypatch.setattr(
            "localpath.experiments.article.text._is_user_study", lambda _, own=is_user_study: own
        )
        page = html.unescape(as_page(write_up(results, load_config()), results))
        for figure in FIGURES:
            advice = f"No template of experiments/article/ shows the section {figure.section!r}."
            is_the_papers = figure.section == "agreement"
            assert figure.caption in page or (is_user_study and is_the_papers), advice


@each_figure
def test_a_figure_reads_only_the_files_of_its_entry(figure, monkeypatch):
    """Any other is an empty table to it, so the figure would lack something, with no error."""
    asked = set()
    get_table = Results.__getitem__
    monkeypatch.setattr(
        Results, "__getitem__", lambda self, name: asked.add(name) or get_table(self, name)
    )
    stored = [
        ROOT / "tests/release" / commit / "study/results" for commit in ("0722dd2", "b0b9396")
    ]
    files = [folder / name for folder in stored for name in figure.results]
    settings = {"points": [[60, 6, 0.2]], "metrics": ["auc"], "metric": "auc", "labels": {}}
    draw = resolve_name(f"localpath.experiments.{figure.function}")
    draw(
        Results(filter(Path.exists, files)),
        **figure.arguments,
        **{key: settings[key] for key in figure.settings},
    )
    missing = asked - {name.rpartition(".")[0] for name in figure.results}
    assert not missing, f"Add {missing} to the `results` of {figure.name} in the catalogue."
