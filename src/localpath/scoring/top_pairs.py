"""The short cut to CN's and LP's best pairs."""

import numpy as np

from localpath.arrays import OWN_FLOOR, Array
from localpath.kernels.leaders import Search, leaders
from localpath.network.graph import Network
from localpath.runtime import parallel_map, thread_count
from localpath.scoring.forms import Block
from localpath.scoring.walks import EXACT_FLOATS


def best_pairs(
    network: Network, factors: tuple[int, ...], top: int, per_node: bool
) -> Block | None:
    """The best by Σ factor × walks, if the network is plain and floats hold those sums exactly."""
    plain = network.floor == OWN_FLOOR and network.weights is None and network.loops is None
    largest = sum(abs(factor) for factor in factors) * 2 * len(network.links)
    if (
        not plain
        or len(factors) > 2
        or largest >= EXACT_FLOATS
        or top > (1000 if per_node else 10**6)
    ):
        return None
    order = np.argsort(-network.degrees, kind="stable")
    place = np.empty(network.size, np.int32)
    place[order] = np.arange(network.size)
    a, b = (*factors, 0)[:2]
    search = Search(
        float(a), float(b), order, place, np.append(0, np.cumsum(network.degrees[order])), per_node
    )
    count = min(thread_count() * (8 if per_node else 1), network.size)

    def task(first: int) -> tuple[Array, Array]:
        sources = (
            np.array_split(np.arange(network.size), count)[first]
            if per_node
            else order[first::count].copy()
        )
        shape = (len(sources) if per_node else 1, top)
        scores, codes = np.zeros(shape), np.zeros(shape, np.int64)
        leaders(network.lists, search, sources, scores, codes)
        return scores[scores > 0], codes[scores > 0]

    scores, codes = map(np.concatenate, zip(*parallel_map(task, range(count), "pairs")))
    if not per_node:
        best = np.lexsort((codes, -scores))[:top]
        scores, codes = scores[best], codes[best]
    return Block(codes >> 32, codes & 0xFFFFFFFF, scores)
