"""localpath against its peers, in one process and on the same splits. Answers are checked first."""

from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from multiprocessing import get_context
from typing import Any
from unittest.mock import patch

import numpy as np

from benchmarks import graphs, peers
from benchmarks.measure import peak_memory, side_by_side
from benchmarks.rows import Row, faster, within
from localpath.evaluation.metrics import auc
from localpath.evaluation.ranking import rank_probe_links
from localpath.network.graph import Network
from localpath.network.pairs import simplify_pairs
from localpath.options.budget import Budget
from localpath.options.protocol import Protocol
from localpath.prediction.query import Query
from localpath.prediction.search import predict_links
from localpath.registry import parse_spec
from localpath.scoring.scores import Block
from localpath.scoring.simrank import simrank_matrix
from localpath.splits.drawing import draw_split
from localpath.splits.split import Split


def ours(split: Split, *specs: str) -> Callable[[], list[float]]:
    """Each call starts from a fresh split, so it builds its own neighbour lists and ordering."""
    grids = [(spec.index, spec.parameters(split.full_network)) for spec in map(parse_spec, specs)]

    def run() -> list[float]:
        fresh = replace(split)
        return [
            auc(ranking)
            for index, grid in grids
            for ranking in rank_probe_links(index, grid, fresh)
        ]

    return run


def sweep() -> Iterator[Row]:
    times = {}
    for name, network in graphs.paper_networks().items():
        split = draw_split(network, Protocol(name=name), 1)
        epsilons, betas = (parse_spec(spec).parameters(network) for spec in ("lp", "katz"))
        own, peer = (
            ours(split, "cn", "lp", "lp4", "katz"),
            partial(peers.scipy_sweep, split, epsilons, betas),
        )
        tolerance = [1e-11] * (1 + 2 * len(epsilons)) + [1e-5] * len(betas)
        assert (np.abs(np.subtract(own(), peer())) < tolerance).all(), name
        times[name] = side_by_side({"ours": own, "peer": peer}, 3)
    mine, theirs = (sum(own[side] for own in times.values()) for side in ("ours", "peer"))
    yield faster("One realisation's whole sweep, six networks", mine, "SciPy", theirs, 20)
    for name, own_times in times.items():
        yield faster(f"… on {name}", own_times["ours"], "SciPy", own_times["peer"], 1)


def common_neighbours() -> Iterator[Row]:
    totals = dict.fromkeys(("ours", "NetworKit", "NetworkX", "SciPy"), 0.0)
    for name, network in graphs.paper_networks().items():
        split = draw_split(network, Protocol(name=name), 1)
        runs: list[Any] = [
            ours(split, "cn"),
            peers.networkit_cn(split),
            peers.networkx_cn(split),
            peers.scipy_cn(split),
        ]
        assert np.ptp(np.hstack([run() for run in runs])) < 1e-11, name
        for side, seconds in side_by_side(dict(zip(totals, runs)), 5).items():
            totals[side] += seconds
    mine = totals.pop("ours")
    for side, theirs in totals.items():
        yield faster(
            "CN and its AUC, six networks", mine, side, theirs, {"NetworKit": 10}.get(side)
        )


_LP_SIDES: dict[str, Callable[[Split], Callable[[], Any]]] = {
    "ours": lambda split: ours(split, "lp:0.01"),
    "SciPy": peers.scipy_lp,
    "GraphBLAS": peers.graphblas_lp,
}


def _random_split(nodes: int) -> Split:
    return draw_split(graphs.giant(graphs.random_graph(nodes)), Protocol(), 1)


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
        yield faster(work, mine, side, theirs, 8 if side == fastest else None)
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        memory = zip(*pool.map(_lp_memory, ["ours", fastest]))
    for work, least, (own, peer) in zip(
        ("that the work adds", "of the whole process"), (10, 0), memory
    ):
        row = Row(
            f"… memory {work}",
            f"{own:.0f} MB",
            f"{fastest} {peer:.0f} MB",
            f"{peer / own:.1f}× less",
        )
        yield row._replace(target=f"≥ {least}×", met=peer >= least * own) if least else row


def sifting() -> Iterator[Row]:
    """LP's second tally earns its place, against the general one alone."""
    run = ours(_random_split(100_000), "lp:0.01")

    def unsifted() -> list[float]:
        with patch("localpath.scoring.walks.SIFTED_NODES", np.inf):
            return run()

    assert run() == unsifted()
    times = side_by_side({"with": run, "without": unsifted}, 7)
    yield faster("LP with sifting, 100,000 nodes", times["with"], "without", times["without"])


def kinds() -> Iterator[Row]:
    """The same 500,000 links, with random directions or with random weights."""
    rng, network = np.random.default_rng(0), graphs.giant(graphs.random_graph(100_000))
    turned = np.where(
        rng.random((len(network.links), 1)) < 0.5, network.links, network.links[:, ::-1]
    )
    networks = {
        "plain": network,
        "directed": replace(network, links=simplify_pairs(turned, True), directed=True),
        "weighted": replace(network, weights=rng.integers(1, 10, len(network.links)).astype(float)),
    }
    runs = {}
    for kind, own in networks.items():
        runs[kind] = ours(split := draw_split(own, Protocol(), 1), "lp:0.01")
        assert abs(peers.sparse_auc(peers.scipy_lp(split)(), split) - runs[kind]()[0]) < 1e-9, kind
    times = side_by_side(runs, 7)
    for kind in ("directed", "weighted"):
        yield within(
            f"{kind.title()} LP and its AUC alone, 100,000 nodes",
            times[kind],
            "plain",
            times["plain"],
            3,
        )


def _best_ten(network: Network, text: str) -> Block:
    spec, wanted = parse_spec(text), Query(10, per_node=True)
    return predict_links(
        replace(network), spec.index, spec.single_parameter(network), wanted, Budget()
    )


def per_node() -> Iterator[Row]:
    network = graphs.random_graph(100_000)
    for label, text, unit in (("CN", "cn", 1), ("LP", "lp:0.01", 100)):
        runs: dict[str, Callable[[], Any]] = {
            "ours": partial(_best_ten, network, text),
            "sparse_dot_topn": peers.topn_best(network, label, 10),
            "similaripy": peers.similaripy_best(network, label, 10),
        }
        best = runs["ours"]()
        expected = np.bincount(best.sources, (unit * best.scores).round())
        for side in list(runs)[1:]:
            assert (np.ravel(runs[side]().sum(axis=1)) == expected).all(), side
        times = side_by_side(runs, 5)
        for side in list(runs)[1:]:
            yield faster(
                f"The best 10 of each node by {label}, 100,000 nodes",
                times["ours"],
                side,
                times[side],
                2,
            )


def simrank() -> Iterator[Row]:
    """All the pairs of PPI. NetworkX stops at a change of 0.0001, and we go on much further."""
    import networkx as nx

    network = graphs.paper_networks()["PPI"]
    graph = nx.from_scipy_sparse_array(network.adjacency())
    answers: dict[str, Any] = {}
    calls = {
        "ours": lambda: answers.update(ours=simrank_matrix(network, 0.8)),
        "peer": lambda: answers.update(peer=nx.simrank_similarity(graph, importance_factor=0.8)),
    }
    simrank_matrix(graphs.random_graph(50), 0.8)  # Compiles the kernel.
    times = side_by_side(calls, 1)
    theirs = np.array([list(row.values()) for row in answers["peer"].values()])
    assert np.abs(answers["ours"] - theirs).max() < 1e-3
    yield faster("SimRank on PPI", times["ours"], "NetworkX", times["peer"], 5)
