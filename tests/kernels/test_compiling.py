"""The store of compiled kernels, and the helper that fills it."""

import os
import shutil
import subprocess
import sys

import psutil
import pytest
from oracles import FRIENDS, ROOT

from localpath.cli import first_run
from localpath.kernels.compiling import COMPILING, Kernel
from localpath.support import runtime

pytestmark = pytest.mark.slow


@pytest.fixture
def package(tmp_path):
    """A copy with one more kernel. `run` gives the value of an expression, and if it compiled."""
    shutil.copytree(ROOT / "src", tmp_path, dirs_exist_ok=True, ignore=lambda *_: ["__pycache__"])
    (tmp_path / "localpath/kernels/trial.py").write_text(
        '"""A kernel."""\nfrom localpath.support.arrays import SOURCE_AS_FLOOR\n'
        "from localpath.kernels.compiling import kernel\n"
        "@kernel\ndef lowered(value):\n    return value + SOURCE_AS_FLOOR\n"
    )

    def run(expression, is_user_call=False):
        code = (
            "from localpath.errors import user_call; import numpy as np;"
            f"call = user_call(is_from_python=True); {is_user_call} and call.__enter__();"
            f"from localpath.kernels.trial import lowered; print({expression})"
        )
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
    arrays = folder / "support/arrays.py"
    arrays.write_text(arrays.read_text().replace("SOURCE_AS_FLOOR = -2", "SOURCE_AS_FLOOR = -3"))
    assert run("lowered(0)") == ("-3", True)


def test_only_large_work_is_compiled(package):
    _, run = package
    assert run("lowered(np.ones(1000)).sum()", is_user_call=True) == ("-1000.0", False)
    assert run("lowered(np.ones(1001)).sum()", is_user_call=True) == ("-1001.0", True)


def test_python_gives_what_machine_code_does(tmp_path):
    program = """
import hashlib, localpath, pandas as pd
from localpath.registry import built_in_indices
calls = pd.read_csv("examples/calls.csv")
def show(frame):
    print(hashlib.sha256(frame.to_csv(float_format="%.12g").encode()).hexdigest()[:8], len(frame))
show(localpath.model(60, 4, 0.3, heterogeneity=1.5))
for network, options in [
    ("examples/friends.csv", {"attributes": "examples/people.csv"}),
    ("examples/purchases.csv", {"bipartite": True}),
    (calls, {"directed": True, "columns": "1,2"}),
    (calls.iloc[:, :2].assign(weight=1.5), {"weight": "weight", "self_loops": True}),
]:
    show(localpath.stats(network, **options))
    for name in sorted(set(built_in_indices()) - {"auto"}):
        try:
            show(localpath.evaluate(
                network, name, metrics=["ap", "ndcg", "node_recall@2"], realisations=1,
                split="random", **options,
            ))
        except localpath.LocalpathError as error:
            print(error)
    for spec in ("cn", "lp:0.01", "l3", "ra", "katz:0.001"):
        show(localpath.predict(network, spec, per_node=2, **options))
        show(localpath.predict(network, spec, **options))
show(localpath.predict("examples/friends.csv", top=200))
"""
    words = [sys.executable, "-W", "error::RuntimeWarning", "-c", program]
    compiled, interpreted = (
        subprocess.run(
            words, cwd=ROOT, capture_output=True, text=True, check=True,
            env=os.environ | {"NUMBA_DISABLE_JIT": setting},
        ).stdout
        for setting in "01"
    )  # fmt: skip
    assert interpreted == compiled and len(compiled.splitlines()) > 100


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
        assert set(psutil.Process().children()) == before
        if Kernel.before_compiling:
            Kernel.before_compiling()
        started = set(psutil.Process().children()) - before
        raise KeyboardInterrupt
    assert len(started) == helpers and not any(own.is_running() for own in started)


def test_a_command_does_without_a_helper_that_cannot_start(command, monkeypatch, tmp_path):
    words = ("evaluate", FRIENDS, "--index", "cn", "--threads", 2)
    expected = command(*words)[0]
    monkeypatch.setattr(first_run, "nothing_is_compiled", lambda: True)
    monkeypatch.setattr(sys, "executable", str(tmp_path / "absent"))
    assert command(*words)[0] == expected


@pytest.mark.parametrize(
    "change",
    [
        "del caching.CompileResultCacheImpl",
        "del caching.Cache._load_overload",
        "caching.FunctionCache.__init__ = lambda self: None",
        "caching.CacheImpl.filename_base = 'one name for every version'",
    ],
)
def test_kernels_run_when_numbas_private_classes_have_changed(change):
    program = f"""
import numba
from numba.core import caching
{change}
import numpy as np
from localpath.kernels.compiling import nothing_is_compiled
from localpath.kernels.union_find import has_odd_cycle
nothing_is_compiled()
print(has_odd_cycle(3, np.array([[0, 1], [1, 2], [0, 2]], np.int32)))
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert done.stdout == "True\n", done.stderr


def test_nothing_is_left_to_compile_after_precompile():
    program = """
import importlib, pkgutil, localpath, localpath.kernels, pandas as pd
from localpath.kernels.compiling import KERNELS
from localpath.precompile import precompile
from localpath.registry import built_in_indices
for module in pkgutil.iter_modules(localpath.kernels.__path__):
    importlib.import_module(f"localpath.kernels.{module.name}")
precompile()
before = [len(kernel.compiled.signatures) for kernel in KERNELS]
print([k.function.__name__ for k in KERNELS if not k.is_stored() and k.function.__name__[0] != "_"])

calls = pd.read_csv("examples/calls.csv")
weighted = calls.iloc[:, :2].assign(weight=1.5)
for network, options in [
    ("examples/friends.csv", {"attributes": "examples/people.csv"}),
    ("examples/purchases.csv", {"bipartite": True}),
    (calls, {"directed": True, "columns": "1,2"}),
    (weighted, {"weight": "weight", "self_loops": True}),
]:
    localpath.stats(network, **options)
    for name in built_in_indices():
        try:
            for samples in (None, 50):
                localpath.evaluate(
                    network, name, metrics=["ap", "ndcg", "dc_auc"], realisations=1,
                    samples=samples, split="random", **options,
                )
        except localpath.LocalpathError as error:
            assert "no formula" in str(error) or name == "cosine", error
    for spec in ("cn", "lp:0.01", "katz:0.001"):
        localpath.predict(network, spec, per_node=2, **options)
print([k.function for k, count in zip(KERNELS, before) if len(k.compiled.signatures) > count])
"""
    done = subprocess.run([sys.executable, "-c", program], cwd=ROOT, capture_output=True, text=True)
    assert done.stdout == "[]\n[]\n", done.stdout + done.stderr[-2000:]


def test_a_kernel_that_has_run_long_in_python_is_compiled(monkeypatch):
    entry = Kernel(lambda value: value + 1)
    monkeypatch.setattr("localpath.kernels.compiling.is_user_call", lambda: True)
    monkeypatch.setattr(entry, "has_store", False)
    monkeypatch.setattr(entry, "compiled", lambda value: "compiled")
    assert entry.run(1) == 2 and entry.seconds_in_python > 0
    entry.seconds_in_python = 2
    assert entry.run(1) == "compiled"
