"""The time and the memory that the paper's algorithms take, on one thread."""

import time
import tracemalloc
from collections.abc import Callable
from functools import cache, partial

import numpy as np

from localpath.budget import FLOPS_PER_OPERATION, Budget, Cost
from localpath.errors import TooLargeError
from localpath.kernels.neighbours import neighbour_sums
from localpath.network.graph import Network, numbered
from localpath.network.spectrum import largest_eigenvalue
from localpath.runtime import serial_blas
from localpath.scoring.plain import dense_katz, traverse

ALGORITHMS = ("CN", "LP", "Katz")
#: The parameters change no step of the work. β is in units of 1/λ_max.
EPSILON, BETA = 0.01, 0.5


def timings(network: Network, seconds: float, budget: Budget) -> list[dict[str, object]]:
    """A row for each algorithm. A quick one is repeated for `seconds`, and its median is kept."""
    _warm_up()
    network = network.plain()
    rows: list[dict[str, object]] = []
    for name in ALGORITHMS:
        row: dict[str, object] = {
            "index": name,
            "milliseconds": None,
            "bytes": None,
            "status": "ok",
        }
        try:
            budget.check(f"the paper's algorithm for {name}", _cost(name, network))
        except TooLargeError as error:
            row["status"] = f"too large: {error}"
        else:
            with serial_blas():
                row["milliseconds"], held = _measure(_run(name, network), seconds)
            row["bytes"] = held + sum(part.nbytes for part in network.lists) * (name != "Katz")
        rows.append(row)
    return rows


def _run(name: str, network: Network) -> Callable[[], object]:
    if name == "Katz":
        return partial(dense_katz, network, BETA / largest_eigenvalue(network))
    network.lists  # noqa: B018  (the neighbour lists are the input, so they are built beforehand)
    return partial(traverse, network, 2 if name == "CN" else 3, EPSILON)


def _cost(name: str, network: Network) -> Cost:
    if name == "Katz":
        return Cost(network.size**3 / FLOPS_PER_OPERATION, 8 * network.size**2)
    k = network.degrees.astype(float)
    walks = k @ (k if name == "CN" else neighbour_sums(network.lists, k, False))
    return Cost(float(walks), 8 * len(network.links) + 17 * network.size)


@cache
def _warm_up() -> None:
    path = numbered(3, np.array([[0, 1], [1, 2]]))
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
