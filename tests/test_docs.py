"""The docs' examples run, their links lead somewhere, and the references are whole."""

import doctest
import re
import shlex
from pathlib import Path

import networkx as nx
import pytest
import yaml
from oracles import FRIENDS, ROOT
from workspace import run

from localpath.cli import main
from localpath.cli.arguments import parser
from localpath.study.config.loading import load_config
from localpath.study.config.schema import load_schema

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(ROOT.glob("docs/*/*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


@pytest.fixture
def study(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(["init"]) == 0
    return tmp_path


@pytest.fixture
def mirror(study, shared):
    """With it, planning the paper's jobs asks no host."""
    (study / "data").mkdir()
    (study / "data/mirror").symlink_to(shared / "datasets")


@each_page
@pytest.mark.slow
def test_the_examples_run_in_a_new_study(page, study, capsys, request):
    names = {}
    for language, block in re.findall(r"(?ms)^```(\w+)\n(.*?)^```", page.read_text()):
        if language == "python":
            Path("mine.py").write_text(block)
        elif language == "snakemake":
            Path("Snakefile").write_text(f"{Path('Snakefile').read_text()}\n\n{block}")
        elif language == "yaml":
            Path("config.yaml").write_text(block)
            config = load_config()
            assert config["datasets"] or config["collections"]
        elif language == "pycon":
            example = doctest.DocTestParser().get_doctest(block, names, page.name, None, 0)
            assert not doctest.DocTestRunner().run(example, clear_globs=False).failed
            names = example.globs
        elif language == "console":
            for line, shown in re.findall(r"(?m)^\$ localpath (.*)\n((?:[^$].*\n)*)", block):
                capsys.readouterr()
                assert main(shlex.split(line)) == 0 and capsys.readouterr().out == shown
        elif language == "sh":
            for line in block.splitlines():
                run_line(shlex.split(line, comments=True), study, request)


def run_line(words, study, request):
    """The workflow's own tests run its jobs. Here they are only planned."""
    if words[0] == "snakemake":
        request.getfixturevalue("mirror")
        assert "Job stats" in run([*words, "--dry-run"], study)
    elif words != ["localpath", "init"]:  # The fixture has run that.
        assert words[0] == "localpath" and main(words[1:]) == 0


@each_page
def test_every_link_and_anchor_leads_somewhere(page):
    for path, anchor in re.findall(r'(?:\]\(|src=")(?!http)([^)#"]*)#?([^)"]*)', page.read_text()):
        target = page.parent / path if path else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text())
            anchors = [re.sub(r"[^\w -]", "", own.lower()).replace(" ", "-") for own in headings]
            assert anchor in anchors, f"{path}#{anchor}"


def test_the_readme_leads_to_every_page():
    readme = (ROOT / "README.md").read_text()
    assert [page.name for page in PAGES[1:] if f"({page.relative_to(ROOT)})" not in readme] == []


def test_every_picture_is_shown():
    text = "".join(page.read_text() for page in PAGES)
    assert [own.name for own in ROOT.glob("docs/figures/*") if f"/{own.name}" not in text] == []


@pytest.mark.slow
def test_the_picture_of_the_pipeline_is_that_of_the_rules(study, mirror):
    dot = run(["snakemake", "--rulegraph", "--quiet", "all", "--", "all"], study)
    rule_of = dict(re.findall(r'(\d+)\[label = "(\w+)"', dot))
    rules = nx.DiGraph(re.findall(r"(\d+) -> (\d+)", dot))
    rules = nx.relabel_nodes(rules, rule_of)
    rules.remove_node("all")

    picture = (ROOT / "docs/figures/pipeline.svg").read_text()
    shown = dict(re.findall(r"<title>(\d+)</title>\n.*\n<text.*>(\w+)</text>", picture))
    arrows = re.findall(r"<title>(\d+)&#45;&gt;(\d+)</title>", picture)
    expected = set(nx.transitive_reduction(rules).edges)
    assert {(shown[first], shown[second]) for first, second in arrows} == expected, "make pipeline"


def test_what_init_writes_names_only_files_that_the_study_has(study):
    for file in [study / "Snakefile", *study.glob("**/*.yaml"), *study.glob("**/*.py")]:
        text = file.read_text()
        assert not re.search(r"docs/|\.\./|\.md\b", text), file
        for name in re.findall(r"(?:examples|scripts)/\w+\.\w+", text):
            assert (study / name).exists(), file


def test_the_two_lines_that_add_a_dataset_do(study):
    for page in ("README.md", "docs/workflow/tutorial.md"):
        (lines,) = re.findall(r"```text\n(  Friends:\n.*\n)```", (ROOT / page).read_text())
        config = (
            (ROOT / "config.yaml").read_text().replace("\ndatasets:\n", f"\ndatasets:\n{lines}")
        )
        datasets = yaml.safe_load(config)["datasets"]
        assert len(datasets) == 8 and ROOT / datasets["Friends"]["path"] == FRIENDS


def keys(rules):
    if isinstance(rules, dict):
        for key, own in rules.get("properties", {}).items():
            yield from (key, *keys(own))
        yield from keys(rules.get("additionalProperties"))


def test_every_config_key_and_flag_is_documented():
    page = (ROOT / "docs/reference/config.md").read_text()
    assert [key for key in keys(load_schema()) if f"`{key}`" not in page] == []
    commands = parser()._subparsers._group_actions[0].choices.values()
    flags = {flag for own in commands for flag in re.findall(r"--[\w-]+", own.format_help())}
    page = (ROOT / "docs/reference/command.md").read_text()
    assert {flag for flag in flags if f"`{flag}" not in page} <= {"--help", "--cores"}


def test_the_readmes_headline_is_the_snapshots():
    article = (ROOT / "docs/replication/article.md").read_text()
    headline = re.search(r"\*\*\d+ are reproduced.*?\*\*", article)
    assert headline[0] in (ROOT / "README.md").read_text()


def test_every_source_file_that_is_named_exists():
    text = re.sub(r"Save this as `.*?`", "", (ROOT / "CONTRIBUTING.md").read_text())
    folders = (ROOT, ROOT / "src/localpath")
    for name in re.findall(r"`(\w+/[\w/]+\.py)`", text):
        assert any((folder / name).exists() for folder in folders), name
