"""Whether the estimate of an index's work grows as its time does."""

import time
from collections.abc import Iterator
from dataclasses import replace

from scipy.sparse import random_array

from benchmarks import graphs
from benchmarks.rows import Row
from localpath.evaluation.runner import Plan, run_experiment
from localpath.network.graph import Network
from localpath.options.budget import Budget
from localpath.options.protocol import Protocol
from localpath.reading.attributes.columns import matrix_attributes
from localpath.registry import built_in_indices, parse_spec
from localpath.splits.realisations import Splits
from localpath.support.runtime import threads

#: The two sizes, in nodes. Indices that score every pair get smaller networks.
_USUAL_SIZES = (10_000, 80_000)
_SIZES = {
    "katz": (700, 2000),
    "rwr": (700, 2000),
    "lhn2": (700, 2000),
    "act": (700, 2000),
    "simrank": (500, 1500),
    "spm": (300, 900),
    "auto": (1000, 3000),
    "cosine": (1000, 4000),
    "distance": (1000, 4000),
    "lp4": (1000, 8000),
    "lrw": (500, 1500),
    "srw": (500, 1500),
    "ch2": (500, 4000),
    "ch3": (500, 4000),
}
#: Pairs of SPECs that differ in the number of steps.
_STEPS = (("lrw:5", "lrw:50"), ("srw:5", "srw:50"), ("ch2:2", "ch2:3"), ("lp4:0.01", "lp6:0.01"))
_TOLERANCE = 3


def _estimate_and_measure(text: str, network: Network) -> tuple[float, float]:
    """The operations, and the processor's seconds in the quicker of two runs."""
    spec = parse_spec(text)
    if spec.index.scope.needs_attributes:
        words = random_array((network.size, 1000), density=0.02, rng=0)
        network = replace(network, attributes=matrix_attributes(words))
    splits = Splits(network, Protocol("random", realisations=1))
    seconds = []
    for _ in range(2):
        start = time.process_time()
        with threads(1):
            run_experiment(splits, Plan({text: spec}))
        seconds.append(time.process_time() - start)
    return spec.index.cost(network, spec.grid(), Budget(), None).operations, min(seconds)


def _compare(work: str, small: tuple[float, float], large: tuple[float, float]) -> Row:
    estimated = large[0] / small[0]
    measured = large[1] / small[1]
    is_met = 1 / _TOLERANCE <= estimated / measured <= _TOLERANCE
    outcome = f"{1e9 * large[1] / large[0]:.1f} ns an operation"
    cells = (f"estimate × {estimated:.1f}", f"time × {measured:.1f}", outcome)
    return Row(f"Cost: {work}", *cells, f"within {_TOLERANCE}×", is_met)


def growth() -> Iterator[Row]:
    for name in built_in_indices():
        sizes = _SIZES.get(name, _USUAL_SIZES)
        costs = [_estimate_and_measure(name, graphs.random_graph(size)) for size in sizes]
        yield _compare(f"{name}, from {sizes[0]:,} to {sizes[1]:,} nodes", *costs)
    network = graphs.random_graph(1000)
    for specs in _STEPS:
        costs = [_estimate_and_measure(text, network) for text in specs]
        yield _compare(f"from {specs[0]} to {specs[1]}", *costs)
