"""Which of our files a job depends on."""

import ast
import re

import pytest
from oracles import ROOT

from localpath.support.imports import imported_names, walk_imports


def parsed_names(node):
    if isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        assert not node.level, "Spell an import of ours from `localpath` on."
        yield from (f"{node.module}.{alias.name}" for alias in node.names)
    elif not (isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"):
        for child in ast.iter_child_nodes(node):
            yield from parsed_names(child)


def test_the_scan_finds_the_imports_that_pythons_parser_finds():
    for path in [*ROOT.glob("src/**/*.py"), *ROOT.glob("scripts/*.py")]:
        text = path.read_text()
        assert set(imported_names(text)) == set(parsed_names(ast.parse(text))), path


def files_of(script):
    files = walk_imports(ROOT / "scripts" / f"{script}.py").files
    return [path.relative_to(ROOT).as_posix() for path in files]


@pytest.mark.parametrize("script", ["grow_model", "model_sweep", "time_model", "trace_traversal"])
def test_no_job_of_the_model_depends_on_a_reader(script):
    assert [path for path in files_of(script) if "/reading/" in path] == []


def test_only_a_job_that_draws_depends_on_a_figure():
    for script in ROOT.glob("scripts/*.py"):
        drawn = [path for path in files_of(script.stem) if re.search("figure|plots|style", path)]
        assert script.stem in ("draw", "survey_page", "tabulate_robustness") or not drawn
