"""The store of compiled kernels, and the helper that fills it."""

import os
import shutil
import subprocess
import sys

import psutil
import pytest
from oracles import FRIENDS, ROOT

from localpath import runtime
from localpath.cli import first_run
from localpath.kernels.compiling import COMPILING


@pytest.fixture
def package(tmp_path):
    """A copy with one more kernel. `run` gives the value of an expression, and if it compiled."""
    shutil.copytree(ROOT / "src", tmp_path, dirs_exist_ok=True, ignore=lambda *_: ["__pycache__"])
    (tmp_path / "localpath/kernels/trial.py").write_text(
        '"""A kernel."""\nfrom localpath.arrays import SOURCE_AS_FLOOR\n'
        "from localpath.kernels.compiling import kernel\n"
        "@kernel\ndef lowered(value):\n    return value + SOURCE_AS_FLOOR\n"
    )

    def run(expression):
        code = f"from localpath.kernels.trial import lowered; print({expression})"
        environment = os.environ | {"PYTHONPATH": str(tmp_path), "PYTHONDONTWRITEBYTECODE": "1"}
        environment.pop("NUMBA_CACHE_DIR", None)
        done = subprocess.run(
            [sys.executable, "-c", code], env=environment, capture_output=True, text=True
        )
        return done.stdout.strip(), COMPILING in done.stderr

    return tmp_path / "localpath", run


def test_a_kernel_is_compiled_again_after_an_edit_of_another_file(package):
    folder, run = package
    assert [run("lowered(0)"), run("lowered(0)")] == [("-2", True), ("-2", False)]
    arrays = folder / "arrays.py"
    arrays.write_text(arrays.read_text().replace("SOURCE_AS_FLOOR = -2", "SOURCE_AS_FLOOR = -3"))
    assert run("lowered(0)") == ("-3", True)


def test_code_that_another_process_stored_for_other_types_is_not_run(package):
    folder, run = package
    assert run("lowered(1), lowered(0.5)") == ("-1 -1.5", True)
    for_integers, for_floats = sorted(folder.rglob("trial.*.nbc"))
    shutil.copy(for_integers, for_floats)
    assert [run("lowered(0.5)"), run("lowered(0.5)")] == [("-1.5", True), ("-1.5", False)]


@pytest.mark.parametrize(
    ("is_first", "threads", "helpers"), [(True, 2, 1), (True, 1, 0), (False, 2, 0)]
)
def test_only_a_first_command_has_a_helper_and_ends_it(is_first, threads, helpers, monkeypatch):
    monkeypatch.setattr(first_run, "nothing_is_compiled", lambda: is_first)
    before = set(psutil.Process().children())
    with pytest.raises(KeyboardInterrupt), runtime.threads(threads), first_run.compile_ahead():
        started = set(psutil.Process().children()) - before
        raise KeyboardInterrupt
    assert len(started) == helpers and not any(own.is_running() for own in started)


def test_a_command_does_without_a_helper_that_cannot_start(command, monkeypatch, tmp_path):
    words = ("evaluate", FRIENDS, "--index", "cn", "--threads", 2)
    expected = command(*words)[0]
    monkeypatch.setattr(first_run, "nothing_is_compiled", lambda: True)
    monkeypatch.setattr(sys, "executable", str(tmp_path / "absent"))
    assert command(*words)[0] == expected
