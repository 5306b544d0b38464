"""The time and the memory that the paper's algorithms take, on one thread."""

import time
import tracemalloc
from collections.abc import Callable, Sequence
from functools import cache, partial

import numpy as np

from localpath.arrays import Array
from localpath.budget import FLOPS_PER_OPERATION, Budget, Cost
from localpath.errors import TooLargeError, error_status
from localpath.kernels.neighbours import neighbour_sums
from localpath.network.graph import Network, network_from_pairs
from localpath.network.spectrum import largest_eigenvalue
from localpath.runtime import serial_blas
from localpath.scoring.paper_algorithms import dense_katz, traverse

ALGORITHMS = ("CN", "LP", "Katz")
_WALK_LENGTHS = {"CN": 2, "LP": 3, "LP4": 4}
#: A traversal follows about this many walks in a few seconds.
MAX_WALKS = 2e9
#: The parameters change no step of the work. β is in units of 1/λ_max.
EPSILON = 0.01
BETA = 0.5
Row = dict[str, object]


def time_algorithms(
    network: Network,
    seconds: float,
    budget: Budget,
    names: Sequence[str] = ALGORITHMS,
    max_walks: float = MAX_WALKS,
) -> list[Row]:
    """A row for each algorithm. A quick one is repeated for `seconds`, and its median is kept."""
    _warm_up()
    network = network.to_simple()
    rows = []
    for name in names:
        row: Row = {"index": name, "milliseconds": None, "bytes": None, "status": "ok"}
        try:
            if name == "Katz":
                row |= _time_katz(network, seconds, budget)
            else:
                row |= _time_traversal(network, name, seconds, budget, max_walks)
        except TooLargeError as error:
            row["status"] = error_status(error)
        rows.append(row)
    return rows


def _time_katz(network: Network, seconds: float, budget: Budget) -> Row:
    cost = Cost(network.size**3 / FLOPS_PER_OPERATION, 8 * network.size**2)
    budget.check("the paper's algorithm for Katz", cost)
    beta = BETA / largest_eigenvalue(network)
    milliseconds, peak_bytes = _measure(partial(dense_katz, network, beta), seconds)
    return {"milliseconds": milliseconds, "bytes": peak_bytes}


def _time_traversal(
    network: Network, name: str, seconds: float, budget: Budget, max_walks: float
) -> Row:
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

    run = partial(traverse, network, length, EPSILON, sources)
    milliseconds, peak_bytes = _measure(run, seconds)
    list_bytes = sum(array.nbytes for array in network.outgoing)
    row: Row = {"milliseconds": milliseconds / share, "bytes": peak_bytes + list_bytes}
    if share < 1:
        row["estimated"] = True
    return row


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


def _measure(run: Callable[[], object], seconds: float) -> tuple[float, int]:
    """The median time in milliseconds, and the peak of the bytes allocated.

    Only the first run is traced. Its handful of allocations cost microseconds, and it is left out
    of the median whenever there are others.
    """

    def time_once() -> float:
        start = time.perf_counter()
        run()
        return time.perf_counter() - start

    with serial_blas():
        tracemalloc.start()
        first = time_once()
        _, peak_bytes = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        later = []
        deadline = time.perf_counter() + seconds - first
        while time.perf_counter() < deadline:
            later.append(time_once())
    return 1000 * float(np.median(later or [first])), peak_bytes
