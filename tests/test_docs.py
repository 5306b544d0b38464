"""The docs' examples run, their links lead somewhere, and the references are whole."""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest
from oracles import ROOT

from localpath.cli import main
from localpath.cli.arguments import parser
from localpath.study.config.loading import load_config
from localpath.study.config.schema import load_schema

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
@pytest.mark.slow
def test_examples_run_and_links_resolve(page, tmp_path, monkeypatch, capsys):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    text, names = page.read_text(), {}
    for language, block in re.findall(r"(?ms)^```(\w+)\n(.*?)^```", text):
        if language == "python":
            Path("mine.py").write_text(block)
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
        for line in re.findall(r"(?m)^localpath (.*)", block) if language == "sh" else ():
            assert main(shlex.split(line, comments=True)) == 0
    for path, anchor in re.findall(r'(?:\]\(|src=")(?!http)([^)#"]*)#?([^)"]*)', text):
        target = page.parent / path if path else page
        assert target.exists()
        headings = re.findall(r"(?m)^#+ (.*)", target.read_text()) if anchor else [""]
        assert anchor in [
            re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings
        ]


def keys(rules):
    if isinstance(rules, dict):
        for key, own in rules.get("properties", {}).items():
            yield from (key, *keys(own))
        yield from keys(rules.get("additionalProperties"))


def test_every_config_key_and_flag_is_documented():
    page = (ROOT / "docs/config.md").read_text()
    assert [key for key in keys(load_schema()) if f"`{key}`" not in page] == []
    commands = parser()._subparsers._group_actions[0].choices.values()
    flags = {flag for own in commands for flag in re.findall(r"--[\w-]+", own.format_help())}
    page = (ROOT / "docs/command.md").read_text()
    assert {flag for flag in flags if f"`{flag}" not in page} <= {"--help", "--cores"}


def test_the_readmes_headline_is_the_snapshots():
    headline = re.search(r"\*\*\d+ are reproduced.*?\*\*", (ROOT / "docs/results.md").read_text())
    assert headline[0] in (ROOT / "README.md").read_text()


@pytest.mark.parametrize("page", ["docs/development.md", "figures/README.md"])
def test_every_source_file_that_is_named_exists(page):
    text = re.sub(r"Save this as `.*?`", "", (ROOT / page).read_text())
    folders = (ROOT, ROOT / "src/localpath")
    for name in re.findall(r"`(\w+/[\w/]+\.py)`", text):
        assert any((folder / name).exists() for folder in folders), name
