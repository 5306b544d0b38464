"""The paper's timings beside other work."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import psutil

from benchmarks import graphs
from benchmarks.rows import Row
from benchmarks.workflows import reproduce
from localpath.experiments.paper.timing import time_algorithms
from localpath.network.graph import Network
from localpath.options.budget import Budget

#: What the workflow's other jobs do, without end.
_SWEEPS = """
import sys, localpath
while True:
    localpath.evaluate(sys.argv[1], ["lp", "katz"], threads=1)
"""
_TURNS = 7


@contextmanager
def _other_work(count: int) -> Iterator[list[psutil.Popen]]:
    words = [sys.executable, "-c", _SWEEPS, str(graphs.paper_file("PPI"))]
    processes = [psutil.Popen(words, stderr=subprocess.DEVNULL) for _ in range(count)]
    try:
        yield processes
    finally:
        for process in processes:
            process.kill()
            process.wait()


def _log_ratios(network: Network) -> Any:
    """LP over CN, and Katz over LP."""
    rows: Any = time_algorithms(network, 0.01, Budget(), rounds=5)
    return np.diff(np.log([row["milliseconds"] for row in rows]))


def ratios() -> Iterator[Row]:
    """A sweep on the other core is paused and resumed in turns, since the machine's pace drifts."""
    with _other_work(1) as (sweep,):
        for name, network in graphs.paper_networks().items():
            changes = []
            for _ in range(_TURNS):
                sweep.resume()
                beside = _log_ratios(network)
                sweep.suspend()
                changes.append(beside - _log_ratios(network))
            lp, katz = np.expm1(np.median(changes, axis=0))
            work = f"Table III on {name}, beside a sweep and alone"
            outcome = f"LP/CN {lp:+.0%}, Katz/LP {katz:+.0%}"
            yield Row(work, "", "", outcome, "within 10%", max(abs(lp), abs(katz)) <= 0.1)


def verdicts() -> Iterator[Row]:
    tables = []
    for count in (0, 4):
        with tempfile.TemporaryDirectory() as folder, _other_work(count):
            reproduce(Path(folder), {"parts": ["timing"]}, "results/claims.csv")
            claims = pd.read_csv(Path(folder, "results/claims.csv"))
        tables.append(claims["verdict"][claims["verdict"] != "not run"])
    calm, busy = tables
    outcome = f"{(calm == busy).sum()} of {len(calm)} are the same"
    for number in calm.index[calm != busy]:
        claim = ", ".join(claims.loc[number, ["place", "dataset", "quantity"]].dropna())
        outcome += f"; {claim}: {calm[number]}, and then {busy[number]}"
    work = "The verdicts of the part `timing`, beside four busy processes"
    yield Row(work, "", "", outcome, "all", bool((calm == busy).all()))
