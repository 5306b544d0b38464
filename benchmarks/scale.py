"""The command as a user runs it, start-up and reading included."""

import io
import re
import subprocess
import sys
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.ticker import LogLocator

import localpath
from benchmarks import graphs
from benchmarks.measure import Run, command
from benchmarks.rows import Row, capped, within
from localpath.network.graph import Network
from localpath.reading.load import load
from localpath.reporting.style import new_figure, paper_style, save_figure, use_style

LOCALPATH = [sys.executable, "-m", "localpath"]
SIZES = (1000, 10_000, 100_000, 300_000, 1_000_000)
KATZ_SIZES = (1000, 3000, 10_000)
Words = Sequence[object]
#: The commands whose price is compared with their peak memory, by name.
_PRICED: dict[str, tuple[Words, Run]] = {}


def evaluating(path: Path, spec: str, *more: object) -> Words:
    return [*LOCALPATH, "evaluate", path, "--index", spec, "--realisations", 1, "--csv", *more]


def in_turns(*commands: Words, rounds: int = 3, last_is_release: bool = False) -> list[Run]:
    """The median run of each."""
    variables: list[dict[str, str]] = [{} for _ in commands[1:]] + [
        graphs.released() if last_is_release else {}
    ]
    runs = [
        [command(words, None, **own) for words, own in zip(commands, variables)]
        for _ in range(rounds)
    ]
    return [sorted(own)[rounds // 2] for own in zip(*runs)]


def table(run: Run) -> pd.DataFrame:
    return pd.read_csv(io.StringIO(run.output))


@cache
def random_file(nodes: int) -> Path:
    return graphs.as_text(graphs.random_graph(nodes).links, f"random{nodes}")


def groups() -> Iterator[Row]:
    """What `--by` adds to an evaluation of LP."""
    paths = {name: graphs.paper_file(name) for name in graphs.paper_networks()}
    for name, path in (paths | {"a million nodes": random_file(1_000_000)}).items():
        plain = evaluating(path, "lp:0.01")
        runs = in_turns(plain, [*plain, "--by", "distance"], [*plain, "--by", "degree"])
        for by, run in zip(("distance", "degree"), runs[1:]):
            yield within(f"`evaluate --by {by}`, {name}", run, "plain", runs[0], 1.5)


def explain() -> Iterator[Row]:
    """The two largest hubs, which the most walks join."""
    network = graphs.heavy_tailed_graph(1_000_000)
    path = graphs.as_text(network.links, "hubs1000000")
    hubs = np.argsort(network.degrees)[-2:]
    program = f"from localpath.reading.load import load; load({str(path)!r})"
    words = [*LOCALPATH, "explain", path, "--pair", *hubs, "--index", "lp:0.01", "--csv"]
    ours, reading = in_turns(words, [sys.executable, "-c", program])
    score = localpath.score(network.links, [hubs], "lp:0.01")["lp:0.01"][0]
    assert np.isclose(table(ours)["contribution"].sum(), score)
    yield within("`explain --pair`, two hubs among a million nodes", ours, "reading", reading, 2)


def node_metrics() -> Iterator[Row]:
    path = random_file(100_000)
    metrics = ["--metric", "node_precision@10", "node_recall@10", "node_ndcg@10"]
    for spec in ("cn", "lp:0.01"):
        listing = [*LOCALPATH, "predict", path, "--index", spec, "--per-node", 10, "--csv"]
        ours, other = in_turns(evaluating(path, spec, *metrics), listing)
        yield within(f"Each node's metrics by {spec}, 100,000 nodes", ours, "its lists", other, 2)


def million() -> Iterator[Row]:
    curves = {}
    for label, spec in (("CN", "cn"), ("LP", "lp:0.01"), ("Katz", "katz:0.01")):
        command(evaluating(random_file(1000), spec))  # Compiles whatever is not cached.
        sizes = KATZ_SIZES if label == "Katz" else SIZES
        curves[label] = {size: command(evaluating(random_file(size), spec)) for size in sizes}
    _plot(curves)
    words = evaluating(random_file(1_000_000), "lp:0.01")
    large, before = in_turns(words, words, last_is_release=True)
    assert large.output == before.output
    _PRICED["LP, a million nodes"] = words, large
    yield capped("`evaluate` LP, a million nodes", large, 30, 2)
    yield within("… against the release", large, graphs.RELEASE, before, 1.05)
    yield within("… against a tenth of the size", large, "100,000 nodes", curves["LP"][100_000], 15)
    huge = command(words := evaluating(random_file(10_000_000), "lp:0.01"))
    assert abs(table(huge)["auc"][0] - 0.5) < 1e-4  # A random graph has nothing to predict.
    _PRICED["LP, ten million nodes"] = words, huge
    yield within("`evaluate` LP, ten million nodes", huge, "a million", large, 12)
    yield capped("… its memory", huge, gigabytes=4)


def pairs() -> Iterator[Row]:
    network = graphs.random_graph(1_000_000)
    files = [
        graphs.as_text(
            network.links, f"labels{prefix}", ",", prefix, np.full(len(network.links), 700)
        )
        for prefix in ("", "ENSP")
    ]
    assert all(len(load(path)[0].links) == len(network.links) for path in files)
    numbers, names = in_turns(*(evaluating(path, "lp:0.01") for path in files))
    yield within(
        "`evaluate` LP, five million rows with text labels", names, "integers", numbers, 1.4
    )
    chosen = graphs.as_text(
        np.random.default_rng(1).choice(np.unique(network.links), (1_000_000, 2)), "pairs"
    )
    words = [
        *LOCALPATH,
        "score",
        random_file(1_000_000),
        "--pairs",
        chosen,
        "--csv",
        "--index",
        "cn",
        "aa",
        "ra",
        "lp:0.01",
    ]
    scored, exact = in_turns(words, evaluating(random_file(1_000_000), "lp:0.01"))
    found, a = table(scored).nlargest(50, "lp:0.01"), network.adjacency()
    rows = a[found["source"]] @ a
    assert np.allclose((rows + 0.01 * rows @ a)[np.arange(50), found["target"]], found["lp:0.01"])
    yield within(
        "`score` a million pairs by four indices, a million nodes",
        scored,
        "`evaluate` LP",
        exact,
        2,
    )


def kinds() -> Iterator[Row]:
    links = graphs.random_graph(100_000).links
    path = graphs.as_text(links, "weights", values=np.random.default_rng(1).random(len(links)))
    options = ((), ("--directed",), ("--weight", 3))
    plain, *others = in_turns(*(evaluating(path, "lp:0.01", *own) for own in options), rounds=5)
    for (flag, *_), run in zip(options[1:], others):
        assert abs(table(run)["auc"][0] - 0.5) < 0.01  # A random graph has nothing to predict.
        yield within(f"`evaluate {flag}` LP, 100,000 nodes", run, "plain", plain, 3)


def model() -> Iterator[Row]:
    command([*LOCALPATH, "model"])  # Compiles whatever is not cached.
    flags = ["--nodes", 10_000, "--heterogeneity", 2, "--assortativity", 0.3]
    run = command([*LOCALPATH, "model", *flags])
    assert len(table(run)) == 50_000
    yield capped("`model` with uneven and correlated degrees, 10,000 nodes", run, 10)


def shortcuts() -> Iterator[Row]:
    for name, make, limit in (
        ("with hubs", lambda n: graphs.heavy_tailed_graph(n, 3), 3),
        ("random", graphs.random_graph, 2),
    ):
        _check_shortcuts(make(20_000))
        path = graphs.as_text(make(1_000_000).links, "shortcuts " + name)
        commands = [
            evaluating(path, "cn"),
            _predicting(path),
            evaluating(path, "lp:0.01", "--samples", 1_000_000),
        ]
        cn, best, sampled = runs = in_turns(*commands)
        for work, *priced in zip(("CN", "The best 100 by LP", "Sampled LP"), commands, runs):
            _PRICED[f"{work}, a million nodes, {name}"] = priced[0], priced[1]  # type: ignore[assignment]
        yield within(
            f"`predict` the best 100 by LP, a million nodes, {name}",
            best,
            "`evaluate` CN",
            cn,
            limit,
        )
        if name == "with hubs":
            yield within(
                "`evaluate` LP with a million samples, the same graph",
                sampled,
                "`evaluate` CN",
                cn,
                3,
            )


def _predicting(path: Path) -> Words:
    return [*LOCALPATH, "predict", path, "--index", "lp:0.01", "--top", 100, "--csv"]


def _check_shortcuts(network: Network) -> None:
    """On a smaller graph of the same kind, where the release can rank every pair."""
    path = graphs.as_text(network.links, "check")
    ours, theirs = in_turns(_predicting(path), _predicting(path), rounds=1, last_is_release=True)
    assert ours.output == theirs.output
    exact, sampled = (
        table(command(evaluating(path, "lp:0.01", *more))) for more in ((), ("--samples", 10**6))
    )
    assert abs(exact["auc"][0] - sampled["auc"][0]) < 4 * sampled["auc_se"][0]


def hubs() -> Iterator[Row]:
    files = {
        "100,000 nodes with hubs": graphs.as_text(graphs.heavy_tailed_graph(100_000).links, "heavy")
    }
    for name in ("facebook.txt", "BlogCatalog.mat"):
        if (path := Path("../shared/formats", name)).exists():
            files[name] = path
        else:
            print(f"{path} is absent, and is left out", file=sys.stderr)
    commands = {f"LP, {name}": evaluating(path, "lp:0.01") for name, path in files.items()}
    clustered = graphs.as_text(graphs.clustered_graph(20_000).links, "clustered")
    commands["Katz, clustered, 20,000 nodes"] = evaluating(clustered, "katz:0.005")
    for work, words in commands.items():
        ours, before = in_turns(words, words, last_is_release=True)
        assert abs(table(ours)["auc"][0] - table(before)["auc"][0]) < 1e-9
        _PRICED[work] = words, ours
        yield within(f"`evaluate` {work}", ours, graphs.RELEASE, before)


def prices() -> Iterator[Row]:
    """For the commands that the other parts have run. A price leaves out the loaded libraries."""
    idle = command(evaluating(random_file(1000), "lp:0.01")).megabytes
    for work, (words, run) in _PRICED.items():
        price = 0.0
        # Katz is priced in two steps, and each refusal names the next.
        for _ in range(1 + ("Katz" in work)):
            said = subprocess.run(
                [*map(str, words), "--max-memory-mb", str(price + 1)],
                capture_output=True,
                text=True,
            )
            found = re.search(r"about ([\d,]+) MB", said.stderr)
            price = float(found[1].replace(",", "")) if found else price
        ratio = (idle + price) / run.megabytes
        cells = (
            f"{price:.0f} + {idle:.0f} MB",
            f"peak {run.megabytes:.0f} MB",
            f"{ratio:.2f}× the peak",
        )
        yield Row(f"Price: {work}", *cells, "within 1.5×", 1 / 1.5 <= ratio <= 1.5)


def _plot(curves: dict[str, dict[int, Run]]) -> None:
    use_style()
    figure = new_figure(7.4, 3)
    panels = zip(figure.subplots(1, 2), ("seconds", "megabytes"), ("Time (s)", "Peak memory (MB)"))
    for axes, field, title in panels:
        for label, runs in curves.items():
            axes.loglog(
                list(runs),
                [getattr(run, field) for run in runs.values()],
                label=label,
                **paper_style(label),
            )
        axes.set(xlabel="Nodes $N$", ylabel=title)
        axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 3, 5)))
        axes.yaxis.set_major_formatter("{x:g}")
        axes.minorticks_off()
        axes.legend(loc="upper left")
    save_figure(figure, "scaling", [graphs.OUTPUT / "scaling.png"])
