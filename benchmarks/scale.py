"""The command and the workflow as a user runs them, start-up and reading included."""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import yaml
from matplotlib.ticker import LogLocator

from benchmarks import graphs
from benchmarks.measure import Run, command
from benchmarks.races import Row
from localpath.pipeline.config import load_config
from localpath.reading.load import load
from localpath.reporting.style import SERIES, canvas, save, use_style

LOCALPATH = [sys.executable, "-m", "localpath"]
SIZES = (1000, 10_000, 30_000, 100_000, 300_000, 1_000_000)
KATZ_SIZES = (1000, 3000, 10_000, 20_000)


def evaluate(path: Path, spec: str, rounds: int = 1) -> Run:
    words = [*LOCALPATH, "evaluate", path, "--index", spec, "--realisations", 1, "--csv"]
    return sorted(command(words) for _ in range(rounds))[rounds // 2]


def spelled(run: Run) -> str:
    return f"{run.seconds:.1f} s, {run.megabytes:.0f} MB"


def million() -> Iterator[Row]:
    files = {
        size: graphs.as_text(graphs.random_graph(size), f"random{size}")
        for size in sorted({*SIZES, *KATZ_SIZES})
    }
    curves = {}
    for label, spec in (("CN", "cn"), ("LP", "lp:0.01"), ("Katz", "katz:0.01")):
        evaluate(files[10_000], spec)  # Compiles whatever is not cached.
        sizes, rounds = (KATZ_SIZES, 1) if label == "Katz" else (SIZES, 3)
        curves[label] = {size: evaluate(files[size], spec, rounds) for size in sizes}
    _plot(curves)
    large, small = curves["LP"][1_000_000], curves["LP"][100_000]
    met = large.seconds <= 30 and large.megabytes <= 2000
    yield "`evaluate` LP, 1,000,000 nodes from text", spelled(large), "", "", "≤ 30 s, ≤ 2 GB", met
    growth = large.seconds / small.seconds
    yield (
        "… against 100,000 nodes",
        "",
        f"itself {spelled(small)}",
        f"{growth:.1f}× the time",
        "≤ 15×",
        growth <= 15,
    )


def hubs() -> Iterator[Row]:
    files = {
        "heavy-tailed, 100,000 nodes": graphs.as_text(graphs.heavy_tailed_graph(100_000), "heavy")
    }
    for name in ("facebook.txt", "BlogCatalog.mat"):
        if (path := Path("../shared/formats", name)).exists():
            files[name] = path
        else:
            print(f"{path} is absent, and is left out", file=sys.stderr)
    for name, path in files.items():
        run = evaluate(path, "lp:0.01", 3)
        yield f"`evaluate` LP, {name}", spelled(run), "", f"{run.cores:.1f} cores busy", "", None
    run = evaluate(graphs.as_text(graphs.clustered_graph(20_000), "clustered"), "katz:0.005")
    work = "`evaluate` Katz, clustered, 20,000 nodes"
    yield work, spelled(run), "", f"{run.cores:.1f} cores busy", "≤ 4 GB", run.megabytes <= 4000


def workflow() -> Iterator[Row]:
    """In an empty folder, after the step of `make`'s set-up that compiles the kernels."""
    mirrors = [str(Path(mirror).resolve()) for mirror in load_config()["mirrors"]]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        cache = str(folder / "kernels")
        run = command([sys.executable, "-m", "localpath.precompile"], NUMBA_CACHE_DIR=cache)
        yield "Compiling the kernels, once, in the set-up", spelled(run), "", "", "", None
        (folder / "config.yaml").write_text(
            yaml.safe_dump({"mirrors": mirrors, "require_all_datasets": True})
        )
        for target, work, limit in (
            ("all", "The default workflow", 180),
            ("compare", "Then `compare`: 15 indices, 6 metrics, 7 networks", 300),
        ):
            words = [*LOCALPATH, "reproduce", target, "--cores", 2]
            run = command(words, folder, NUMBA_CACHE_DIR=cache)
            yield (
                work,
                spelled(run),
                "",
                f"{run.cores:.1f} cores busy",
                f"≤ {limit} s",
                run.seconds <= limit,
            )


def _plot(curves: dict[str, dict[int, Run]]) -> None:
    use_style()
    figure = canvas(7.4, 3)
    panels = zip(figure.subplots(1, 2), ("seconds", "megabytes"), ("Time (s)", "Peak memory (MB)"))
    for axes, field, title in panels:
        for label, runs in curves.items():
            axes.loglog(
                list(runs),
                [getattr(run, field) for run in runs.values()],
                label=label,
                **SERIES[label],
            )
        axes.set(xlabel="Nodes $N$", ylabel=title)
        axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 3, 5)))
        axes.yaxis.set_major_formatter("{x:g}")
        axes.minorticks_off()
        axes.legend(loc="upper left")
    save(figure, "scaling", [graphs.OUTPUT / "scaling.png"])


def labels() -> Iterator[Row]:
    network = graphs.random_graph(1_000_000)
    rows = {"numbers": "%d,%d,700", "names": "ENSP%d,ENSP%d,700"}
    files = [graphs.as_text(network, name, row) for name, row in rows.items()]
    assert len({len(load(path)[0].links) for path in files}) == 1
    numbers, names = (evaluate(path, "lp:0.01", 3) for path in files)
    yield against("`evaluate` LP, 5,000,000 rows with text labels", names, "integers", numbers, 1.5)


def against(work: str, run: Run, name: str, other: Run, limit: float) -> Row:
    ratio = run.seconds / other.seconds
    return (
        work,
        spelled(run),
        f"{name} {spelled(other)}",
        f"{ratio:.2f}× the time",
        f"≤ {limit}×",
        ratio <= limit,
    )
