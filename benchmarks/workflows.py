"""The workflow, each time in an empty folder and with the kernels compiled."""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pandas as pd
import yaml

from benchmarks import graphs
from benchmarks.measure import Run, command
from benchmarks.rows import Row, capped, within
from benchmarks.scale import LOCALPATH
from localpath.study.config.loading import load_config


def reproduce(folder: Path, config: dict[str, Any], *targets: str, **variables: str) -> Run:
    mirrors = [str(Path(mirror).resolve()) for mirror in load_config()["mirrors"]]
    folder.mkdir(exist_ok=True)
    (folder / "config.yaml").write_text(
        yaml.safe_dump(config | {"mirrors": mirrors, "require_all_datasets": True})
    )
    return command([*LOCALPATH, "reproduce", *targets, "--cores", 2], folder, **variables)


def paper() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as name:
        now, then, cache = (Path(name, own) for own in ("now", "then", "kernels"))
        run = command([sys.executable, "-m", "localpath.precompile"], NUMBA_CACHE_DIR=str(cache))
        yield capped("Compiling the kernels, once, in the set-up", run)
        ours, before = (
            reproduce(now, {}, NUMBA_CACHE_DIR=str(cache)),
            reproduce(then, {}, **graphs.released()),
        )
        for table in ("accuracy", "model_accuracy", "sweeps", "model_sweeps"):
            result = f"results/{table}.csv"
            assert (now / result).read_bytes() == (then / result).read_bytes(), result
        yield within("The default workflow", ours, graphs.RELEASE, before, 0.7)
        run = reproduce(now, {}, "compare", NUMBA_CACHE_DIR=str(cache))
        yield capped("Then `compare`: 15 indices, 6 metrics, 7 networks", run, 300)


def run_example(name: str, **variables: str) -> tuple[Run, pd.DataFrame]:
    """An example config on the 550 networks, and the summary that it writes."""
    config = yaml.safe_load(Path(f"examples/{name}.yaml").read_text())
    entry = config["collections"]["ICON"]
    entry["path"] = str(graphs.icon550().resolve())
    del entry["url"], entry["sha256"]
    with tempfile.TemporaryDirectory() as folder:
        run = reproduce(Path(folder), config, **variables)
        return run, pd.read_csv(Path(folder, name, "results/compare/summary.csv"))


def collection() -> Iterator[Row]:
    run, summary = run_example("icon550")
    assert len(summary) == 550 * 15 * 6 and (summary["realisations"] == 10).all()
    before, expected = run_example("icon550", **graphs.released())
    assert (summary["mean"] - expected["mean"]).abs().max() < 1e-9
    yield within("15 indices and 6 metrics on 550 networks", run, graphs.RELEASE, before, 1)


def first_command() -> Iterator[Row]:
    """The README's examples with no kernel compiled yet, and with all compiled."""
    for name, *options in (
        ("evaluate", "--index", "cn", "lp:0.01", "katz:0.05"),
        ("predict", "--index", "ra", "--chance"),
        ("predict", "--index", "auto"),
    ):
        words = [*LOCALPATH, name, "examples/friends.csv", *options]
        with tempfile.TemporaryDirectory() as cache:
            first = sorted(command(words, None, NUMBA_CACHE_DIR=cache) for _ in range(3))[1]
        later = sorted(command(words) for _ in range(3))[1]
        assert first.output == later.output
        work = f"The first `{name} {' '.join(options)}` after an install"
        yield within(work, first, "a later one", later, 1.5)
