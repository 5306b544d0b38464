"""localpath against its peers, in one process and on the same splits. Answers are checked first."""

from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from multiprocessing import get_context
from typing import Any

import numpy as np

from benchmarks import graphs, peers
from benchmarks.measure import peak_memory, side_by_side
from localpath.evaluation.metrics import auc
from localpath.evaluation.protocol import Protocol
from localpath.evaluation.ranking import rankings
from localpath.evaluation.split import Split
from localpath.indices.registry import parse_spec

#: The work, our figure, the peer's, the outcome, the target, and whether it is met.
Row = tuple[str, str, str, str, str, bool | None]


def ours(split: Split, *specs: str) -> Callable[[], list[float]]:
    """Each call starts from a fresh split, so it builds its own neighbour lists and ordering."""
    grids = [(spec.index, spec.parameters(split.network)) for spec in map(parse_spec, specs)]

    def run() -> list[float]:
        fresh = replace(split)
        return [auc(ranking) for index, grid in grids for ranking in rankings(index, grid, fresh)]

    return run


def sweep() -> Iterator[Row]:
    times = {}
    for name, network in graphs.paper_networks().items():
        split = Protocol(name=name).draw(network, 1)
        epsilons, betas = (parse_spec(spec).parameters(network) for spec in ("lp", "katz"))
        own, peer = (
            ours(split, "cn", "lp", "lp4", "katz"),
            partial(peers.scipy_sweep, split, epsilons, betas),
        )
        tolerance = [1e-11] * (1 + 2 * len(epsilons)) + [1e-5] * len(betas)
        assert (np.abs(np.subtract(own(), peer())) < tolerance).all(), name
        times[name] = side_by_side({"ours": own, "peer": peer}, 3)
    mine, theirs = (sum(own[side] for own in times.values()) for side in ("ours", "peer"))
    work = "One realisation's whole sweep, six networks"
    yield (
        work,
        f"{mine:.2f} s",
        f"SciPy {theirs:.1f} s",
        f"{theirs / mine:.1f}×",
        "≥ 20×",
        theirs >= 20 * mine,
    )
    for name, own_times in times.items():
        mine, theirs = own_times.values()
        yield (
            f"… on {name}",
            f"{mine:.3f} s",
            f"SciPy {theirs:.2f} s",
            f"{theirs / mine:.1f}×",
            "≥ 1×",
            theirs >= mine,
        )


def common_neighbours() -> Iterator[Row]:
    totals = dict.fromkeys(("ours", "NetworKit", "NetworkX"), 0.0)
    for name, network in graphs.paper_networks().items():
        split = Protocol(name=name).draw(network, 1)
        runs: list[Any] = [ours(split, "cn"), peers.networkit_cn(split), peers.networkx_cn(split)]
        assert np.ptp(np.hstack([run() for run in runs])) < 1e-11, name
        for side, seconds in side_by_side(dict(zip(totals, runs)), 5).items():
            totals[side] += seconds
    mine = totals.pop("ours")
    for side, theirs in totals.items():
        target, met = ("≥ 10×", theirs >= 10 * mine) if side == "NetworKit" else ("", None)
        yield (
            "CN and its AUC, six networks",
            f"{mine:.3f} s",
            f"{side} {theirs:.2f} s",
            f"{theirs / mine:.1f}×",
            target,
            met,
        )


_LP_SIDES: dict[str, Callable[[Split], Callable[[], Any]]] = {
    "ours": lambda split: ours(split, "lp:0.01"),
    "SciPy": peers.scipy_lp,
    "GraphBLAS": peers.graphblas_lp,
}


def _random_split(nodes: int) -> Split:
    return Protocol().draw(graphs.giant(graphs.random_graph(nodes)), 1)


def _lp_memory(side: str) -> tuple[float, float]:
    """In a process of its own, after a small run that loads the code."""
    _LP_SIDES[side](_random_split(1000))()
    return peak_memory(_LP_SIDES[side](_random_split(100_000)))


def local_path() -> Iterator[Row]:
    import graphblas as gb

    split = _random_split(100_000)
    runs = {side: prepare(split) for side, prepare in _LP_SIDES.items()}
    (expected,) = runs["ours"]()
    assert abs(peers.sparse_auc(runs["SciPy"](), split) - expected) < 1e-11
    assert (
        abs(peers.sparse_auc(gb.io.to_scipy_sparse(runs["GraphBLAS"]()), split) - expected) < 1e-11
    )
    times = side_by_side(runs, 7)
    mine = times.pop("ours")
    fastest = min(times, key=times.__getitem__)
    work = "LP, 100,000 nodes; the peers skip the AUC"
    for side, theirs in times.items():
        target, met = ("≥ 8×", theirs >= 8 * mine) if side == fastest else ("", None)
        yield work, f"{mine:.2f} s", f"{side} {theirs:.2f} s", f"{theirs / mine:.1f}×", target, met
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        (added, whole), (their_added, their_whole) = pool.map(_lp_memory, ["ours", fastest])
    ratio = their_added / added
    yield (
        "… memory that the work adds",
        f"{added:.0f} MB",
        f"{fastest} {their_added:.0f} MB",
        f"{ratio:.1f}× less",
        "≥ 10×",
        ratio >= 10,
    )
    yield (
        "… memory of the whole process",
        f"{whole:.0f} MB",
        f"{fastest} {their_whole:.0f} MB",
        f"{their_whole / whole:.1f}× less",
        "",
        None,
    )
