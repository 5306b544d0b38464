"""The same work, as a competent user would write it with other libraries."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

import numpy as np
import scipy.linalg
import scipy.sparse as sp

from localpath.network.graph import Network
from localpath.splits.split import Split
from localpath.support.arrays import Array


def sorted_auc(probe: Array, others: Array, absent: int) -> float:
    """Exact AUC. `others` are the scores of the absent pairs, and those left out are zero."""
    others = np.sort(others)
    halves = np.searchsorted(others, probe, "left") + np.searchsorted(others, probe, "right")
    halves += (absent - len(others)) * (np.sign(probe).astype(np.int64) + 1)
    return float(halves.sum() / (2 * len(probe) * absent))


def sparse_auc(scores: Any, split: Split) -> float:
    upper = sp.triu(scores, 1, "csr")
    if split.full_network.directed:
        upper = upper + sp.tril(scores, -1, "csr")
    others = upper - upper.multiply(split.full_network.adjacency() != 0)
    return sorted_auc(upper[tuple(split.probe.T)], others.data, split.full_network.absent_count)


def scipy_sweep(split: Split, epsilons: Sequence[Any], betas: Sequence[Any]) -> list[float]:
    """CN, LP, LP4 and Katz: each power is formed once, and only non-zero scores are sorted."""
    a, absent = split.training.adjacency(), split.full_network.absent_count
    unlinked = np.triu(split.full_network.adjacency().toarray() == 0, 1)
    probe_at = tuple(split.probe.T)
    power, powers, aucs = a, [], []
    for _ in range(3):
        power = a @ power
        powers.append(power)
        x, y = sum(powers[1:], powers[0]).nonzero()
        x, y = x[keep := unlinked[x, y]], y[keep]
        whole = [own.toarray() for own in powers]
        others, probe = (np.array([own[at] for own in whole]) for at in ((x, y), probe_at))
        for epsilon in epsilons if len(powers) > 1 else [0]:
            ratio = Fraction(str(epsilon))
            factors = [
                float(ratio**i * ratio.denominator ** (len(powers) - 1)) for i in range(len(powers))
            ]
            aucs.append(sorted_auc(factors @ probe, factors @ others, absent))
    dense = a.toarray()
    for beta in betas:
        matrix = -beta * dense
        np.fill_diagonal(matrix, 1)
        inverse = scipy.linalg.inv(matrix, overwrite_a=True, check_finite=False, assume_a="pos")
        aucs.append(sorted_auc(inverse[probe_at], inverse[unlinked], absent))
    return aucs


def scipy_cn(split: Split) -> Callable[[], float]:
    a = split.training.adjacency().astype(np.float32)
    return lambda: sparse_auc(a @ a, split)


def networkit_cn(split: Split) -> Callable[[], float]:
    """Score only the pairs at distance 2. Building the graph is not timed."""
    import networkit as nk

    graph = nk.Graph(split.full_network.size)
    for x, y in split.training.links.tolist():
        graph.addEdge(x, y)

    def run() -> float:
        index = nk.linkprediction.CommonNeighborsIndex(graph)
        scored = index.runOn(nk.linkprediction.MissingLinksFinder(graph).findAtDistance(2))
        return _auc_of_scored(dict(scored), split)

    return run


def networkx_cn(split: Split) -> Callable[[], float]:
    """Count over each node's pairs of neighbours, which beats a call for each pair."""
    from collections import Counter
    from itertools import combinations

    import networkx as nx

    graph = nx.Graph(split.training.links.tolist())

    def run() -> float:
        counts = Counter(pair for node in graph for pair in combinations(sorted(graph[node]), 2))
        for x, y in graph.edges:
            counts.pop((min(x, y), max(x, y)), None)
        return _auc_of_scored(counts, split)

    return run


def _auc_of_scored(scores: dict[tuple[int, int], Any], split: Split) -> float:
    probe = np.array([scores.pop((x, y), 0) for x, y in split.probe.tolist()], float)
    return sorted_auc(probe, np.fromiter(scores.values(), float), split.full_network.absent_count)


def scipy_lp(split: Split) -> Callable[[], Any]:
    """100 (A² + 0.01 A³) in two products and no sum, with 32-bit entries."""
    a = split.training.adjacency().astype(np.float32)
    shifted = a + 100 * sp.eye_array(a.shape[0], dtype=np.float32, format="csr")
    return lambda: shifted @ (a @ a)


def graphblas_lp(split: Split) -> Callable[[], Any]:
    import graphblas as gb

    adjacency = split.training.adjacency().astype(np.float32)
    identity = sp.eye_array(adjacency.shape[0], dtype=np.float32, format="csr")
    a, shifted = (gb.io.from_scipy_sparse(own) for own in (adjacency, adjacency + 100 * identity))

    def run() -> Any:
        # The rows are left unsorted, as SciPy leaves them.
        return shifted.mxm(a.mxm(a, gb.semiring.plus_pair).new()).new()

    return run


def _factors(network: Network, index: str) -> tuple[Any, Any, Any]:
    """A, the last factor of CN or of 100 × LP, and the pairs to leave out."""
    a = sp.csr_matrix(network.adjacency(), dtype=np.float32)
    identity = sp.identity(network.size, np.float32, "csr")
    return a, a if index == "CN" else a + 100 * identity, a + identity


def topn_best(network: Network, index: str, top: int) -> Callable[[], Any]:
    """It has no filter, so one more block of the product pushes the known pairs below zero."""
    from sparse_dot_topn import sp_matmul, sp_matmul_topn

    a, last, known = _factors(network, index)
    right, push = (
        sp.vstack([last, known], "csr"),
        -1e6 * sp.identity(network.size, np.float32, "csr"),
    )

    def run() -> Any:
        left = sp.hstack([a if index == "CN" else sp_matmul(a, a, n_threads=2), push], "csr")
        return sp_matmul_topn(left, right, top, threshold=0, sort=True, n_threads=2)

    return run


def similaripy_best(network: Network, index: str, top: int) -> Callable[[], Any]:
    from similaripy import dot_product

    a, last, known = _factors(network, index)
    options = {"k": top, "filter_cols": known, "verbose": False, "num_threads": 2}
    return lambda: dot_product(a if index == "CN" else a @ a, last, **options)
