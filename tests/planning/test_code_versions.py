"""The walk through a user's imports: an edit of any file that Python would run changes it."""

import re

import pytest
from oracles import ROOT

from localpath.planning.code_versions import code_version
from localpath.support.imports import walk_imports

FILES = {
    "lib/__init__.py": "from .constants import SCALE",
    "lib/constants.py": "SCALE = 1",
    "lib/deep/__init__.py": "",
    "lib/deep/walks.py": "from .. import shared\nfrom . import beside",
    "lib/deep/beside.py": "",
    "lib/shared.py": "",
    "lib/unused.py": "",
}


@pytest.mark.parametrize(
    "statement",
    [
        "import lib.deep.walks",
        "from lib.deep import walks",
        "from lib.deep.walks import *",
        "def f():\n    try:\n        import lib.deep.walks as w\n    finally:\n        pass",
    ],
)
@pytest.mark.parametrize("place", ["beside the file", "on the path"])
def test_every_file_on_the_way_counts_and_no_other(tmp_path, monkeypatch, statement, place):
    home = tmp_path / "home"
    library = home if place == "beside the file" else tmp_path / "elsewhere"
    home.mkdir()
    for name, text in FILES.items():
        (library / name).parent.mkdir(parents=True, exist_ok=True)
        (library / name).write_text(text)
    if place == "on the path":
        monkeypatch.syspath_prepend(library)
    (home / "mine.py").write_text(statement)
    for name, text in FILES.items():
        before = code_version(home / "mine.py", home)
        (library / name).write_text(f"{text}\n# {name} was edited")
        assert (code_version(home / "mine.py", home) == before) == (name == "lib/unused.py"), name


def files_of(script):
    files = walk_imports(ROOT / "scripts" / f"{script}.py").files
    return [path.relative_to(ROOT).as_posix() for path in files]


@pytest.mark.parametrize("script", ["model_sweep", "time_model", "trace_traversal"])
def test_no_job_of_the_model_depends_on_a_reader(script):
    assert [path for path in files_of(script) if "/reading/" in path] == []


def test_only_a_job_that_draws_depends_on_a_figure():
    for script in ROOT.glob("scripts/*.py"):
        drawn = [path for path in files_of(script.stem) if re.search("figure|plots|style", path)]
        assert script.stem in ("draw", "survey_page", "tabulate_robustness") or not drawn
