"""The two promises, held against what each release printed and stored (see release/README.md)."""

import inspect
import json
import re
import shlex
import shutil

import pandas as pd
import pytest
from oracles import ROOT, rows
from workspace import run

import localpath
from localpath.cli import main
from localpath.experiments.paper.figures import parameters_figure
from localpath.experiments.paper.tables import TABLES
from localpath.reporting.results import Results
from localpath.reporting.table_files import save_table

pytestmark = pytest.mark.slow

COMMITS = ("0722dd2", "84fe041", "b8e9068", "b0b9396")
RELEASES = [ROOT / "tests/release" / commit for commit in COMMITS]
FIRST, SECOND, THIRD, FOURTH = RELEASES
#: Where each release's study keeps its results.
RESULTS = {FIRST: "results", SECOND: "out/results", THIRD: "results", FOURTH: "results"}
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
#: These differ from run to run, or are prose.
FREE = {"milliseconds", "bytes", "seconds", "hardware", "notes", "note", "evidence"}


def cell(text):
    try:
        return pytest.approx(float(text), rel=1e-9, abs=1e-13, nan_ok=True)
    except ValueError:
        return text


def same(found, stored, key=""):
    if found == stored or stored == "":
        return found == stored
    if key == "auc_se":  # Corrected: it has a floor now.
        return float(found) >= float(stored) - 1e-13
    return float(found) == cell(stored)


def corrected(release, path, row):
    """The cells of a row that follow from a result in docs/reference/upgrading.md."""
    if row.get("index") == "LHN2":
        return {"parameter", "auc"}
    if path.stem == "curves" and row["index"] in ("srw", "Spectral"):  # AUC and AP choose apart.
        return {"precision"}
    if release in (THIRD, FOURTH):
        return set()
    if path.stem == "controls" and row["index"] == "LP":
        return {"auc_mean", "auc_sd"}
    if release == FIRST:
        return set()
    if path.stem in ("ranks", "pairs") or path.stem.endswith("_summary"):
        return set(row) - {"group", "metric"}  # They pool the weighted networks with the others.
    weighted = {"Calls", "Calls (rewired)", "Weighted/calls", "Weighted/calls (rewired)"}
    has_grid = row.get("index") not in ("CN", "LP*", "PA", "ra") or path.stem == "tests"
    if row.get("dataset") in weighted and has_grid:
        return set(row) - {"dataset", "index", "realisation", "status"}
    return weighted | {"p_holm"}


def recorded(name):
    return [
        pytest.param(release, call, lines, id=call)
        for release in RELEASES
        if (release / name).exists()
        for call, lines in json.loads((release / name).read_text()).items()
    ]


def changed_columns(call):
    """`auto` has new scores, and so a new list. An unknown node changed what `spm` learnt."""
    if "--unknown isolated" in call:
        return ("auto", "spm")
    if "auto" in call:
        return ("source", "target", "score", "auc")
    if call.startswith("explain") and "pair" not in call:
        return ("feature", "share")
    return ()


def assert_same_lines(text, lines, corrected_columns=()):
    header = lines[0].split(",")
    for found, stored in zip(text.splitlines(), lines, strict=True):
        for key, new, old in zip(header, found.split(","), stored.split(","), strict=True):
            assert key in corrected_columns or same(new, old, key), (key, found, stored)


@pytest.mark.parametrize(("release", "call", "lines"), recorded("commands.json"))
def test_a_command_prints_what_it_printed(release, call, lines, capsys, monkeypatch):
    monkeypatch.chdir(release / "study")
    assert main(shlex.split(call)) == 0
    assert_same_lines(capsys.readouterr().out, lines, changed_columns(call))


@pytest.mark.parametrize(("release", "call", "lines"), recorded("calls.json"))
def test_a_function_returns_what_it_returned(release, call, lines, monkeypatch):
    monkeypatch.chdir(release / "study")
    assert_same_lines(eval(f"localpath.{call}").to_csv(index=False), lines, changed_columns(call))


@each_release
def test_the_functions_take_the_arguments_that_they_took(release):
    for name, arguments in json.loads((release / "signatures.json").read_text()).items():
        now = inspect.signature(getattr(localpath, name)).parameters
        for position, (key, kind, default) in enumerate(arguments):
            if kind == "VAR_KEYWORD":  # Those that it stood for are the command's flags.
                continue
            assert kind == "KEYWORD_ONLY" or list(now)[position] == key
            assert default is None or repr(now[key].default) == default
    assert issubclass(localpath.TooLargeError, localpath.LocalpathError)
    assert issubclass(localpath.LocalpathError, ValueError)


@pytest.mark.parametrize(("release", "command", "flags"), recorded("flags.json"))
def test_a_command_takes_the_flags_that_it_took(release, command, flags, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    assert set(flags) <= set(re.findall(r"--?[a-z][\w-]*", capsys.readouterr().out))


@each_release
def test_a_stored_study_runs_again_and_keeps_every_file_column_and_value(release, tmp_path):
    shutil.copytree(release / "study", tmp_path, dirs_exist_ok=True)
    stored = release / "study" / RESULTS[release]
    targets = ["all", "compare", "predictions", "splits"]
    if release == FOURTH:
        targets += ["robustness", "equivalence"]
    run(["localpath", "reproduce", *targets, "--cores", "2"], tmp_path)
    working = {"datasets", "model", "runs", "downloads"}
    public = [path for path in stored.rglob("*.*") if not working & set(path.parts[-4:])]
    assert len(public) > 60
    for path in public:
        now = tmp_path / RESULTS[release] / path.relative_to(stored)
        assert now.is_file()
        if path.suffix != ".csv" or path.stem == "table3_time":
            continue
        before, after = rows(path), rows(now)
        old_header, new_header = (own.read_text().partition("\n")[0] for own in (path, now))
        assert f"{new_header},".startswith(f"{old_header},"), path
        if path.stem == "claims":
            keys = ("place", "dataset", "quantity", "verdict")
            old, new = ({tuple(r[key] for key in keys) for r in own} for own in (before, after))
            assert old <= new
            continue
        for old, new in zip(before, after, strict=True):
            for key in old.keys() - FREE - corrected(release, path, old):
                assert same(new[key], old[key], key), (path, key, old, new)


@each_release
def test_stored_results_give_their_tables_and_figures_with_no_experiment(release, tmp_path):
    stored = release / "study" / RESULTS[release]
    results = Results(stored.rglob("*.*"))
    for path in stored.glob("tables/table*.csv"):
        files = [f"{tmp_path}/{path.stem}.{kind}" for kind in ("csv", "md", "tex")]
        save_table(TABLES[path.stem](results), path.stem, files)
        assert rows(files[0]) == rows(path)
    datasets = {row["dataset"] for row in rows(stored / "accuracy.csv")}
    assert len(parameters_figure(results).axes) == 3 * len(datasets)


def test_a_released_snakefile_finds_every_rule_that_it_had(tmp_path):
    shutil.copytree(FOURTH / "study", tmp_path, dirs_exist_ok=True)
    listed = run(["snakemake", "--list-rules"], tmp_path)
    released = json.loads((FOURTH / "rules.json").read_text())
    assert set(released) <= set(re.findall(r"(?m)^\w+", listed))


PREDICTORS = sorted(ROOT.glob("tests/release/predictors/*.npz"))


@pytest.mark.parametrize("file", PREDICTORS, ids=lambda file: file.stem)
def test_a_saved_predictor_gives_the_scores_that_it_gave(file):
    recorded = pd.read_csv(file.with_suffix(".csv"), dtype={"source": str, "target": str})
    scores = localpath.load(file).score(recorded[["source", "target"]])
    assert scores.iloc[:, 2].to_numpy() == pytest.approx(recorded.iloc[:, 2].to_numpy(), abs=1e-3)
