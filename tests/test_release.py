"""The two promises, held against what commit 0722dd2 printed and stored (see release/README.md)."""

import inspect
import json
import shlex
import shutil
import subprocess
import sys

import pytest
from oracles import ROOT, rows

import localpath
from localpath.cli import main
from localpath.paper.tables import TABLES
from localpath.reporting.parameters import parameters_figure
from localpath.reporting.results import Results
from localpath.reporting.tabular import save_table

RELEASE = ROOT / "tests/release"
COMMANDS = json.loads((RELEASE / "commands.json").read_text())
STORED = RELEASE / "study/results"
#: These differ from run to run, or are prose.
FREE = {"milliseconds", "bytes", "seconds", "hardware", "notes", "note"}


def cell(text):
    try:
        return pytest.approx(float(text), rel=1e-9, abs=1e-13, nan_ok=True)
    except ValueError:
        return text


def same(found, stored):
    return found == stored or (stored != "" and float(found) == cell(stored))


@pytest.mark.parametrize("call", COMMANDS)
def test_a_command_prints_what_it_printed(call, capsys, monkeypatch):
    monkeypatch.chdir(RELEASE / "study")
    assert main(shlex.split(call)) == 0
    for found, stored in zip(capsys.readouterr().out.splitlines(), COMMANDS[call], strict=True):
        assert all(same(*cells) for cells in zip(found.split(","), stored.split(","), strict=True))


def test_the_functions_take_the_arguments_that_they_took():
    for name, arguments in json.loads((RELEASE / "signatures.json").read_text()).items():
        now = inspect.signature(getattr(localpath, name)).parameters
        for position, (key, kind, default) in enumerate(arguments):
            if kind == "VAR_KEYWORD":
                assert list(now.values())[-1].kind.name == kind
                continue
            assert kind == "KEYWORD_ONLY" or list(now)[position] == key
            assert default is None or repr(now[key].default) == default
    assert issubclass(localpath.TooLargeError, localpath.LocalpathError)
    assert issubclass(localpath.LocalpathError, ValueError)


def test_a_stored_study_runs_again_and_keeps_every_file_column_and_value(tmp_path):
    shutil.copytree(RELEASE / "study", tmp_path, dirs_exist_ok=True)
    targets = ["all", "compare", "predictions", "splits", "--cores", "2"]
    done = subprocess.run(
        [sys.executable, "-m", "localpath", "reproduce", *targets],
        cwd=tmp_path,
        capture_output=True,
    )
    assert done.returncode == 0, done.stderr.decode()
    working = {"datasets", "model", "runs", "downloads"}
    public = [path for path in STORED.rglob("*.*") if not working & set(path.parts[-4:])]
    assert len(public) > 60
    for path in public:
        now = tmp_path / "results" / path.relative_to(STORED)
        assert now.is_file()
        if path.suffix != ".csv" or path.stem == "table3_time":
            continue
        before, after = rows(path), rows(now)
        assert list(after[0])[: len(before[0])] == list(before[0]), path
        if path.stem == "claims":
            keys = ("place", "dataset", "quantity", "verdict")
            old, new = ({tuple(r[key] for key in keys) for r in own} for own in (before, after))
            assert old <= new
            continue
        for old, new in zip(before, after, strict=True):
            assert all(same(new[key], old[key]) for key in old.keys() - FREE), (path, old, new)


def test_stored_results_give_their_tables_and_figures_with_no_experiment(tmp_path):
    results = Results(STORED.rglob("*.*"))
    for name, table in TABLES.items():
        save_table(
            table(results), name, [f"{tmp_path}/{name}.{kind}" for kind in ("csv", "md", "tex")]
        )
        assert rows(tmp_path / f"{name}.csv") == rows(STORED / f"tables/{name}.csv")
    assert len(parameters_figure(results).axes) == 9
