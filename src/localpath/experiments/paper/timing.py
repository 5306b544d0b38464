"""The paper's own algorithms with no short cut, and the time and memory that they take.

Table III and Figs. 3–5 are about these. They run on one thread, by the clock of that thread, which
stands still while other work has the processor.
"""

import time
import tracemalloc
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cache, partial

import numpy as np

from localpath.errors import OK, TooLargeError, error_status
from localpath.experiments.paper.names import PAPER_INDICES
from localpath.kernels.inverses import invert_upper
from localpath.kernels.neighbours import neighbour_sums
from localpath.kernels.paper_traversal import follow_walks
from localpath.network.graph import Network, network_from_pairs
from localpath.network.spectrum import largest_eigenvalue
from localpath.options.budget import FLOPS_PER_OPERATION, Budget, Cost
from localpath.support.arrays import Array
from localpath.support.files import Row
from localpath.support.runtime import serial_blas

_WALK_LENGTHS = {"CN": 2, "LP": 3, "LP4": 4}
#: A traversal follows about this many walks in a few seconds.
MAX_WALKS = 2e9
#: The parameters change no step of the work. β is in units of 1/λ_max.
EPSILON = 0.01
BETA = 0.5
#: An algorithm that has run for this long in all sits out any further rounds.
_ENOUGH_SECONDS = 0.3
#: The first columns of a table of times, in order.
TIMING_COLUMNS = ("index", "milliseconds", "bytes", "status", "hardware", "estimated")


@dataclass
class _Stopwatch:
    """One algorithm on one network, and the seconds that its runs have taken."""

    run: Callable[[], object]
    #: The share of the whole work that a run does.
    share: float = 1
    #: The memory that the algorithm needs, and that a run does not allocate.
    input_bytes: int = 0
    peak_bytes: int = 0
    times: list[float] = field(default_factory=list)

    def run_for(self, seconds: float) -> None:
        """At least once. Only the very first run is traced, which costs it microseconds."""
        deadline = sum(self.times) + seconds
        if self.times:
            self._run_once()
        else:
            tracemalloc.start()
            self._run_once()
            _, self.peak_bytes = tracemalloc.get_traced_memory()
            tracemalloc.stop()
        spent = sum(self.times)
        while spent < deadline:
            spent += self._run_once()

    def _run_once(self) -> float:
        start = time.thread_time()
        self.run()
        self.times.append(time.thread_time() - start)
        return self.times[-1]

    def summarise(self) -> Row:
        """The median, and the quartiles between which half of the runs lie."""
        low, median, high = np.percentile(self.times, [25, 50, 75]) * 1000 / self.share
        row: Row = {"milliseconds": float(median), "bytes": self.peak_bytes + self.input_bytes}
        if self.share < 1:
            row["estimated"] = True
        return row | {"milliseconds_low": float(low), "milliseconds_high": float(high)}


def time_algorithms(
    network: Network,
    seconds: float,
    budget: Budget,
    names: Sequence[str] = PAPER_INDICES,
    max_walks: float = MAX_WALKS,
    rounds: int = 1,
) -> list[Row]:
    """A row for each algorithm. In each round, a quick one is repeated for `seconds`.

    With several rounds the algorithms take turns, so that a slow spell of the machine falls on all.
    """
    _warm_up()
    network = network.to_simple()
    rows: dict[str, Row] = {}
    stopwatches = {}
    for name in names:
        rows[name] = {"index": name, "milliseconds": None, "bytes": None, "status": OK}
        try:
            if name == "Katz":
                stopwatches[name] = _prepare_katz(network, budget)
            else:
                stopwatches[name] = _prepare_traversal(network, name, budget, max_walks)
        except TooLargeError as error:
            rows[name]["status"] = error_status(error)

    with serial_blas():
        for _ in range(rounds):
            for stopwatch in stopwatches.values():
                if sum(stopwatch.times) < _ENOUGH_SECONDS:
                    stopwatch.run_for(seconds)
    for name, stopwatch in stopwatches.items():
        rows[name] |= stopwatch.summarise()
    return list(rows.values())


def _prepare_katz(network: Network, budget: Budget) -> _Stopwatch:
    cost = Cost(network.size**3 / FLOPS_PER_OPERATION, 8 * network.size**2)
    budget.check("the paper's algorithm for Katz", cost)
    return _Stopwatch(partial(dense_katz, network, BETA / largest_eigenvalue(network)))


def _prepare_traversal(network: Network, name: str, budget: Budget, max_walks: float) -> _Stopwatch:
    """Past `max_walks`, only random sources are timed, and their share of the walks is known."""
    length = _WALK_LENGTHS[name]
    walks = network.degrees.astype(float)
    for _ in range(length - 1):
        walks = neighbour_sums(network.outgoing, walks, weighted=False)
    sources = None
    share = 1.0
    if walks.sum() > max_walks:
        sources = _sample_sources(walks, max_walks)
        share = float(walks[sources].sum() / walks.sum())
    cost = Cost(share * walks.sum(), 8 * len(network.links) + 17 * network.size)
    budget.check(f"the paper's algorithm for {name}", cost)
    list_bytes = sum(array.nbytes for array in network.outgoing)
    return _Stopwatch(partial(traverse, network, length, EPSILON, sources), share, list_bytes)


def _sample_sources(walks: Array, max_walks: float) -> Array:
    order = np.random.default_rng(0).permutation(len(walks))
    n_sources = 1 + np.searchsorted(np.cumsum(walks[order]), max_walks)
    return np.sort(order[:n_sources])


@cache
def _warm_up() -> None:
    """Load the compiled code, which must not count."""
    path = network_from_pairs(3, np.array([[0, 1], [1, 2]]))
    traverse(path, 3, EPSILON)
    dense_katz(path, BETA)


def traverse(network: Network, length: int, epsilon: float, sources: Array | None = None) -> Array:
    """Follow every walk of length 2 up to this length, which is at most 4, from each source.

    A source's scores are complete before the next begins, and are not kept, so the memory is that
    of the neighbour lists. The last source's scores are returned.
    """
    if sources is None:
        sources = np.empty(0)  # The kernel then takes every node.
    indptr, indices, _ = network.outgoing
    return follow_walks(indptr, indices, length, float(epsilon), np.asarray(sources, np.int64))


def dense_katz(network: Network, beta: float) -> Array:
    """The upper triangle of (I − βA)⁻¹, by a dense inverse."""
    matrix = np.eye(network.size)
    matrix[network.links[:, 0], network.links[:, 1]] = -beta
    invert_upper(matrix)
    return matrix


def trace(network: Network) -> dict[str, list]:
    """The traversal from the first node: each node's list, the nodes met at each step, the counts.

    >>> from localpath.network.graph import network_from_pairs
    >>> trace(network_from_pairs(3, np.array([[0, 1], [1, 2]])))["steps"]
    [[1], [0, 2], [1, 1]]
    """
    neighbours = [network.neighbours(node).tolist() for node in range(network.size)]
    steps = [neighbours[0]]
    for _ in range(2):
        reached = []
        for node in steps[-1]:
            reached += neighbours[node]
        steps.append(reached)
    first_node = np.zeros(1)
    walks_of_2 = traverse(network, 2, 1, first_node)
    walks_of_3 = traverse(network, 3, 1, first_node) - walks_of_2
    counts = np.column_stack([walks_of_2, walks_of_3]).astype(int).tolist()
    return {"lists": neighbours, "steps": steps, "counts": counts}
