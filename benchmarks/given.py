"""A published-style split, against the few lines of SciPy that a user would write instead."""

import logging
import sys
from collections.abc import Iterator
from functools import cache, partial

import numpy as np

import localpath
from benchmarks import graphs, scipy_script
from benchmarks.measure import side_by_side
from benchmarks.rows import Row, faster
from benchmarks.scale import LOCALPATH, in_turns, table
from localpath.support.arrays import Array

_WORK = "and Hits@50 on given pairs, 200,000 nodes and 4 million links"


@cache
def _split() -> tuple[Array, Array, Array]:
    return graphs.published_split(200_000, 4_000_000)


def _hits(index: str) -> float:
    train, test, negatives = _split()
    found = localpath.evaluate(train, index, test=test, negatives=negatives, metrics="hits@50")
    return float(found["hits@50"][0])


def in_memory() -> Iterator[Row]:
    logging.disable(logging.WARNING)
    for index in ("cn", "ra"):
        ours, theirs = partial(_hits, index), partial(scipy_script.hits_at_50, index, *_split())
        assert abs(ours() - theirs()) < 1e-9
        times = side_by_side({"ours": ours, "SciPy": theirs}, 7)
        yield faster(f"{index.upper()} {_WORK}", times["ours"], "SciPy", times["SciPy"], 1.5)


def as_commands() -> Iterator[Row]:
    (folder := graphs.OUTPUT / "data").mkdir(parents=True, exist_ok=True)
    train, test, negatives = paths = [folder / f"{n}.npy" for n in ("train", "test", "negatives")]
    for path, array in zip(paths, _split()):
        np.save(path, array)
    flags = ["--test", test, "--negatives", negatives, "--metric", "hits@50", "--csv"]
    ours, theirs = in_turns(
        [*LOCALPATH, "evaluate", train, "--index", "cn", *flags],
        [sys.executable, scipy_script.__file__, "cn", *paths],
        rounds=9,
    )
    assert abs(table(ours)["hits@50"][0] - float(theirs.output)) < 1e-9
    yield faster(f"CN {_WORK}, as commands on .npy files", ours, "SciPy", theirs, 1)
