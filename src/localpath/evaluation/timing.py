"""The time and the memory that the paper's algorithms take, on one thread."""

import time
import tracemalloc
from collections.abc import Callable, Sequence
from functools import cache, partial

import numpy as np

from localpath.budget import FLOPS_PER_OPERATION, Budget, Cost
from localpath.errors import TooLargeError
from localpath.kernels.neighbours import neighbour_sums
from localpath.network.graph import Network, network_from_pairs
from localpath.network.spectrum import largest_eigenvalue
from localpath.runtime import serial_blas
from localpath.scoring.plain import dense_katz, traverse

ALGORITHMS = ("CN", "LP", "Katz")
_LENGTHS = {"CN": 2, "LP": 3, "LP4": 4}
#: A traversal follows about this many walks in a few seconds.
MOST_WALKS = 2e9
#: The parameters change no step of the work. β is in units of 1/λ_max.
EPSILON, BETA = 0.01, 0.5


def timings(
    network: Network,
    seconds: float,
    budget: Budget,
    names: Sequence[str] = ALGORITHMS,
    most_walks: float = MOST_WALKS,
) -> list[dict[str, object]]:
    """A row for each algorithm. A quick one is repeated for `seconds`, and its median is kept."""
    _warm_up()
    network = network.to_simple()
    rows: list[dict[str, object]] = []
    for name in names:
        row: dict[str, object] = {
            "index": name,
            "milliseconds": None,
            "bytes": None,
            "status": "ok",
        }
        cost, run, share = (
            _katz(network) if name == "Katz" else _traversal(network, _LENGTHS[name], most_walks)
        )
        try:
            budget.check(f"the paper's algorithm for {name}", cost)
        except TooLargeError as error:
            row["status"] = f"too large: {error}"
        else:
            with serial_blas():
                milliseconds, held = _measure(run(), seconds)
            row["milliseconds"] = milliseconds / share
            row["bytes"] = held + sum(part.nbytes for part in network.outgoing) * (name != "Katz")
            row |= {"estimated": True} if share < 1 else {}
        rows.append(row)
    return rows


#: The cost, a function that prepares the run, and the share of the whole work that the run does.
_Plan = tuple[Cost, Callable[[], Callable[[], object]], float]


def _katz(network: Network) -> _Plan:
    cost = Cost(network.size**3 / FLOPS_PER_OPERATION, 8 * network.size**2)
    return cost, lambda: partial(dense_katz, network, BETA / largest_eigenvalue(network)), 1


def _traversal(network: Network, length: int, most_walks: float) -> _Plan:
    """Past `most_walks`, only random sources are timed, and their share of the walks is known."""
    walks, sources, share = network.degrees.astype(float), None, 1.0
    for _ in range(length - 1):
        walks = neighbour_sums(network.outgoing, walks, False)
    if walks.sum() > most_walks:
        order = np.random.default_rng(0).permutation(network.size)
        sources = np.sort(order[: 1 + np.searchsorted(np.cumsum(walks[order]), most_walks)])
        share = float(walks[sources].sum() / walks.sum())
    cost = Cost(share * walks.sum(), 8 * len(network.links) + 17 * network.size)
    return cost, lambda: partial(traverse, network, length, EPSILON, sources), share


@cache
def _warm_up() -> None:
    path = network_from_pairs(3, np.array([[0, 1], [1, 2]]))
    traverse(path, 3, EPSILON)
    dense_katz(path, BETA)


def _measure(run: Callable[[], object], seconds: float) -> tuple[float, int]:
    """The median time in milliseconds, and the peak of the bytes allocated.

    Only the first run is traced. Its handful of allocations cost microseconds, and it is left out
    of the median whenever there are others.
    """

    def timed() -> float:
        start = time.perf_counter()
        run()
        return time.perf_counter() - start

    tracemalloc.start()
    times = [timed()]
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    deadline = time.perf_counter() + seconds - times[0]
    while time.perf_counter() < deadline:
        times.append(timed())
    return 1000 * float(np.median(times[1:] or times)), peak
