"""No output replaces an input, or a file of the user's under a name that they did not give."""

import shutil
from pathlib import Path

import pytest
from oracles import ROOT

FRIENDS = ROOT / "examples/friends.csv"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(FRIENDS, "net.csv")


def contents():
    return {str(path): path.read_bytes() for path in Path().rglob("*") if path.is_file()}


@pytest.mark.parametrize("name", ["net.csv", "./sub/../net.csv", "link.csv", "t.csv", "s.csv"])
def test_curves_replace_no_input_under_any_name(command, name):
    Path("sub").mkdir()
    Path("link.csv").symlink_to("net.csv")
    Path("t.csv").write_text("source,target\nAda,Jun\n")
    Path("s.csv").write_text("source,target,score\nAda,Jun,1\n")
    before = contents()
    how = ["--index", "scores:s.csv", "--test", "t.csv", "--curves", name]
    assert "is an input" in command("evaluate", "net.csv", *how, code=1)[1]
    assert contents() == before


def test_curves_replace_another_file_that_the_user_names(command):
    Path("curves.csv").write_text("old")
    command("evaluate", "net.csv", "--index", "cn", "--curves", "curves.csv")
    assert Path("curves.csv").read_text().startswith("index,")


@pytest.mark.parametrize("name", ["nodes.csv", "1/probe.csv"])
@pytest.mark.parametrize("was_ours", [False, True])
def test_split_replaces_no_file_that_the_user_wrote_or_edited(command, name, was_ours):
    if was_ours:
        command("split", "net.csv", "--out", "out")
    Path("out/1").mkdir(parents=True, exist_ok=True)
    Path("out", name).write_text("node,name,age\n")
    before = contents()
    assert "is in the way" in command("split", "net.csv", "--out", "out", code=1)[1]
    assert contents() == before


def test_split_does_not_replace_its_own_input(command):
    command("split", "net.csv", "--out", "out")
    before = contents()
    assert "is an input" in command("split", "out/1/training.csv", "--out", "out", code=1)[1]
    assert contents() == before


def test_split_leaves_nothing_of_an_older_run_and_all_of_the_users(command):
    command("split", "net.csv", "--out", "out", "--realisations", 3, "--samples", 10)
    Path("out/3/scores.csv").write_text("mine")
    command("split", "net.csv", "--out", "out", "--realisations", 1)
    ours = {"nodes.csv", "1/training.csv", "1/probe.csv", "1/validation.csv"}
    found = {path.relative_to("out").as_posix() for path in Path("out").rglob("*.csv")}
    assert found == {*ours, "3/scores.csv"}
