"""A study of one's own networks, alone and as a module of another workflow."""

import re
import subprocess
import sys

import pytest
from oracles import ROOT, paper_file, rows
from workspace import Workspace, run

from localpath import LocalpathError
from localpath.cli import main
from localpath.experiments.paper.published import published
from localpath.planning.code_versions import code_version
from localpath.reporting.style import use_style
from localpath.study.config.loading import load_config


def test_init_writes_the_default_config_once(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    defaults = load_config()
    assert main(["init"]) == 0 and load_config() == defaults | {"mirrors": ["data/mirror"]}
    assert (tmp_path / "examples/friends.csv").is_file()
    (tmp_path / "Snakefile").unlink()
    (tmp_path / "config.yaml").write_text("seed: 3\n")
    assert main(["init"]) == 1 and load_config()["seed"] == 3
    assert (tmp_path / "Snakefile").is_file()


def test_init_keeps_a_mirror_that_is_there(tmp_path, monkeypatch):
    (tmp_path / "shared/datasets").mkdir(parents=True)
    (tmp_path / "study").mkdir()
    monkeypatch.chdir(tmp_path / "study")
    assert main(["init"]) == 0
    assert load_config()["mirrors"] == ["data/mirror", "../shared/datasets"]


def test_own_folder_parts_formats_and_style(tmp_path):
    figures = {"formats": ["svg"], "style": "big.mplstyle"}
    work = Workspace(tmp_path, output="my study", parts=["networks"], figures=figures)
    (work / "big.mplstyle").write_text("font.size: 12\nsvg.fonttype: none\n")
    work.run(full=False)
    lines = work.output.splitlines()
    assert len(lines) < 15 and lines[-1] == "Open my study/results/report.html"
    assert {path.name for path in (work / "my study").iterdir()} == {"results", "figures", "logs"}
    assert not (work / "results").exists() and not list(tmp_path.glob("*/results/*model*"))
    assert not list(tmp_path.glob("*/results/*timing*"))
    assert {path.suffix for path in (work / "my study/figures").iterdir()} == {".svg"}
    assert re.search(r"font(-size)?: 12px", (work / "my study/figures/parameters.svg").read_text())
    page = (work / "my study/results/report.html").read_text()
    assert "Karate, from the highest AUC down" in page and "not run" not in page
    assert "<h1>Link prediction on Karate" in page and "The chosen parameters" in page
    assert "claims" not in page
    assert not (work / "my study/results/article.pdf").exists()
    (work / "big.mplstyle").write_text("font.size: 11\n")
    assert set(work.run("-n")) == {"draw_parameters", "write_report", "all"}


@pytest.mark.parametrize("line", ["font.sise: 12", "font.size: large print", "font.size = 12"])
def test_a_fault_in_the_style_names_its_line(tmp_path, line):
    (path := tmp_path / "a.mplstyle").write_text(f"# Mine\n{line}\n", "utf-8-sig")
    with pytest.raises(LocalpathError, match=r"a\.mplstyle: .*line 2"):
        use_style(str(path))


def test_a_module_takes_the_config_that_it_is_given(tmp_path):
    (tmp_path / "config.yaml").write_text("samples_of_the_importer: 3\n")
    (tmp_path / "Snakefile").write_text(
        f"""
configfile: "config.yaml"
module paths:
    snakefile: "{ROOT}/Snakefile"
    config: {{"datasets": {{"Club": {{"networkx": "karate_club"}}}}, "realisations": 2}}
    prefix: "inner"
use rule * from paths as paths_*
assert config == {{"samples_of_the_importer": 3}}
"""
    )
    run(["snakemake", "inner/results/accuracy.csv", "--cores", "2"], tmp_path)
    found = rows(tmp_path / "inner/results/accuracy.csv")
    assert {(row["dataset"], row["realisations"]) for row in found} == {("Club", "2")}
    dry_run = ["snakemake", "inner/results/accuracy.csv", "-n"]
    assert "Nothing to be done" in run(dry_run, tmp_path)
    (tmp_path / "inner/results/accuracy.csv").write_text("from a backup")
    assert "rule paths_gather_accuracy" in run(dry_run, tmp_path)


def test_snakemakes_linter_asks_only_for_environments(tmp_path):
    words = ["-s", ROOT / "Snakefile", "--lint", "--configfile", ROOT / "tests/small.yaml"]
    output = run(["snakemake", *words], tmp_path, code=1)
    (complaint,) = set(re.findall(r"(?m)^ +\* (.*)", output))
    assert complaint.startswith("Specify a conda environment")


def test_without_posix_locks_the_library_imports_and_the_workflow_says_what_to_use(tmp_path):
    code = """
import importlib, pkgutil, sys
sys.modules["fcntl"] = None
import localpath.cli
for module in pkgutil.walk_packages(localpath.__path__, "localpath."):
    importlib.import_module(module.name)
sys.exit(localpath.cli.main(["reproduce"]))
"""
    done = subprocess.run(
        [sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True
    )
    (line,) = done.stderr.splitlines()
    assert done.returncode == 1 and "WSL" in line


def test_only_our_own_modules_count_by_their_text(tmp_path, monkeypatch):
    """An installed copy has every other package beside it."""
    monkeypatch.setattr("localpath.support.imports.LIBRARY", tmp_path)
    (script := tmp_path / "script.py").write_text("import numpy")
    versions = []
    for text in ("a = 1", "a = 2"):
        (tmp_path / "numpy.py").write_text(text)
        versions.append(code_version(script))
    assert versions[0] == versions[1]


def test_the_default_target_has_the_article_where_one_of_the_papers_networks_is_run(
    tmp_path, shared
):
    work = Workspace(tmp_path, parts=["networks"])
    entry = {"path": str(paper_file(shared, "USAir")), "sha256": published()["datasets"]["USAir"]}
    work.config["datasets"] = {"USAir": entry}
    assert "write_article" in work.run("-n")
    assert "results/tables/with_paper/table2_accuracy.tex" in work.output
