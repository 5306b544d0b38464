"""Whole commands against `plain_scripts`, on one thread, at a usual size and at ten times it."""

import io
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks import graphs
from benchmarks.measure import Run, command
from benchmarks.rows import Row, capped, faster, within
from benchmarks.scale import LOCALPATH

ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
#: The script for the users' lists holds a dense matrix of the items, which must fit in memory.
_MAX_DENSE_ITEMS = 30_000


def _save(table: pd.DataFrame, name: str) -> Path:
    path = graphs.OUTPUT / "data" / f"{name}.csv"
    path.parent.mkdir(parents=True, exist_ok=True)
    table.to_csv(path, index=False)
    return path


def _with_hubs(n_links: int) -> Path:
    labels = np.random.default_rng(0).permutation(n_links // 5)
    links = labels[graphs.heavy_tailed_graph(len(labels)).links]
    return _save(
        pd.DataFrame(links, columns=["source", "target"]).sample(frac=1, random_state=0),
        f"hubs-{n_links}",
    )


def _purchases(n_rows: int) -> Path:
    """A user has 20 rows on average, and an item 100. Both are far from even."""
    rng = np.random.default_rng(0)
    columns = {}
    for name, count, power in (("user", n_rows // 20, 0.5), ("item", n_rows // 100, 0.8)):
        chances = rng.permutation(np.arange(1, count + 1) ** -power)
        numbers = rng.choice(count, n_rows, p=chances / chances.sum())
        columns[name] = name[0] + pd.Series(numbers).astype(str)
    return _save(pd.DataFrame(columns).drop_duplicates(), f"purchases-{n_rows}")


def _ours(*words: object) -> Run:
    return command([*LOCALPATH, *words, "--csv"], None, **ONE_THREAD)


def _positive_scores(run: Run) -> np.ndarray:
    scores = np.sort(pd.read_csv(io.StringIO(run.output), usecols=[2]).to_numpy(float).ravel())
    return scores[scores > 0]


def _race(work: str, ours: Run, script: Sequence[object], least: float) -> Row:
    theirs = command([sys.executable, "benchmarks/plain_scripts.py", *script], None, **ONE_THREAD)
    assert np.allclose(_positive_scores(ours), _positive_scores(theirs), rtol=1e-5, atol=0), work
    return faster(work, ours, "the script", theirs, least)


def lists(scale: int) -> Iterator[Row]:
    n_links = scale * 10**6
    links = _with_hubs(n_links)
    for index in ("cn", "ra"):
        ours = _ours("predict", links, "--index", index, "--per-node", 10)
        work = f"The best 10 of each node by {index.upper()}, {n_links:,} links with hubs"
        yield _race(work, ours, ["best_of_each_node", links, index], 3)


def users(scale: int) -> Iterator[Row]:
    n_rows = scale * 10**6
    rows = _purchases(n_rows)
    lists_of_users = ["predict", rows, "--bipartite", "--per-node", 10, "--side", "left"]
    ours = _ours(*lists_of_users, "--index", "l3", "--max-operations", 1e13)
    work = f"The best 10 of each user by L3, {n_rows:,} rows"
    if n_rows // 100 > _MAX_DENSE_ITEMS:
        yield capped(f"{work}; the script does not fit in memory", ours)
    else:
        yield _race(work, ours, ["best_of_each_user", rows], 1.5)


def walks(scale: int) -> Iterator[Row]:
    n_links = scale * 500_000
    links = _with_hubs(n_links)
    ends = pd.read_csv(links).to_numpy().ravel()
    drawn = np.random.default_rng(0).choice(np.unique(ends), (100, 2))
    pairs = _save(pd.DataFrame(drawn, columns=["source", "target"]), "pairs")
    beta = 0.002 / scale**0.5  # The largest eigenvalue grows with the hubs.
    ours = _ours("score", links, "--pairs", pairs, "--index", f"katz:{beta}")
    work = f"Katz on 100 pairs, {n_links // 5:,} nodes with hubs"
    yield _race(work, ours, ["katz_of_pairs", links, pairs, beta], 2)


def default_list(scale: int) -> Iterator[Row]:
    sizes = [scale * n_links for n_links in (50_000, 90_000, 110_000)]
    runs = [_ours("predict", _with_hubs(n_links)) for n_links in sizes]
    for n_links, run in zip(sizes[:-1], runs):
        work = f"The default `predict`, {n_links:,} links with hubs"
        yield within(work, run, f"on {sizes[-1]:,} links", runs[-1], 1)


def races(scale: int) -> Iterator[Row]:
    for part in (lists, walks, default_list, users):
        yield from part(scale)
