"""The quantities of Table I."""

from typing import Any

import numpy as np

from localpath.arrays import Array
from localpath.kernels.compiling import kernel
from localpath.network.graph import Network
from localpath.runtime import parallel_map
from localpath.seeds import generator

EXACT_DISTANCE_NODES = 20_000
SAMPLED_SOURCES = 256


def topology(
    network: Network,
    exact_distance_nodes: int = EXACT_DISTANCE_NODES,
    sampled_sources: int = SAMPLED_SOURCES,
    seed: int = 0,
) -> dict[str, int | float | bool]:
    """Table I's row, and what else the network's kind has to tell. Only `links` heeds directions.

    Above `exact_distance_nodes`, the distances are those from a uniform sample of sources.
    """
    whole, network = network, network.plain()
    degrees = network.degrees.astype(float)
    sources = np.arange(network.size)
    if network.size > max(exact_distance_nodes, sampled_sources):
        sources = generator(seed, "", 0, "distances").choice(sources, sampled_sources, False)
    pairs = distance_counts(network, sources)[1:]
    distance = np.arange(1, len(pairs) + 1)
    return {
        "nodes": network.size,
        "links": len(whole.links),
        "mean_degree": float(degrees.mean()),
        "harmonic_distance": float(len(sources) * (network.size - 1) / (pairs / distance).sum()),
        "arithmetic_distance": float((pairs * distance).sum() / pairs.sum()),
        "clustering": clustering(network),
        "assortativity": assortativity(network),
        "heterogeneity": heterogeneity(degrees),
        "distances_estimated": len(sources) < network.size,
    } | _of_its_kind(whole)


def _of_its_kind(network: Network) -> dict[str, int | float]:
    row: dict[str, int | float] = {}
    if network.directed:
        row["reciprocity"] = float((network.positions(network.links[:, ::-1]) >= 0).mean())
    if network.left:
        row |= {"left_nodes": network.left, "right_nodes": network.size - network.left}
    if network.weights is not None:
        row["mean_weight"] = float(network.weights.mean())
    if network.loops is not None:
        row["self_loops"] = int(np.count_nonzero(network.loops))
    if network.rows is not None and network.rows.times is not None:
        times: Any = network.rows.standing(network.directed).that_count(loops=True).times
        row |= {"first_time": float(times.min()), "last_time": float(times.max())}
    return row


def distance_counts(network: Network, sources: Array) -> Array:
    """How many nodes lie at each distance from the sources."""
    lists = network.lists[:2]
    shares = np.array_split(sources, min(64, len(sources)))
    counts = parallel_map(lambda share: _breadth_first(*lists, share), shares, "distances")
    return np.trim_zeros(sum(counts, np.zeros(network.size, np.int64)), "b")


def clustering(network: Network) -> float:
    """The mean clustering coefficient of the nodes with two or more neighbours."""
    counted = network.degrees > 1
    return float(node_clustering(network)[counted].mean()) if counted.any() else float("nan")


def node_clustering(network: Network) -> Array:
    degrees = network.degrees
    triangles = _triangles(*network.lists[:2], degrees)
    return 2 * triangles / np.maximum(degrees * (degrees - 1), 1)


def heterogeneity(degrees: Array) -> float:
    """H = ⟨k²⟩/⟨k⟩², which is 1 if all the degrees are equal."""
    return float((degrees.astype(float) ** 2).mean() / degrees.mean() ** 2)


def assortativity(network: Network) -> float:
    """The correlation of the degrees at the two ends of a link; NaN if all are equal."""
    ends = network.degrees[network.links].astype(float)
    ends -= ends.mean()
    variance = (ends**2).mean()
    return float((ends[:, 0] * ends[:, 1]).mean() / variance) if variance else float("nan")


@kernel
def _breadth_first(starts: Array, neighbours: Array, sources: Array) -> Array:
    size = len(starts) - 1
    counts = np.zeros(size, np.int64)
    queue = np.empty(size + 1, np.uint32)
    for source in sources:
        seen = np.zeros(size, np.bool_)
        seen[source], queue[0] = True, source
        head, tail, distance = 0, 1, 0
        while head < tail:
            counts[distance] += tail - head
            first, head = head, tail
            for position in range(first, head):
                node = queue[position]
                for at in range(starts[node], starts[node + 1]):
                    queue[tail] = neighbours[at]
                    tail += not seen[neighbours[at]]
                    seen[neighbours[at]] = True
            distance += 1
    return counts


@kernel
def _triangles(starts: Array, neighbours: Array, degrees: Array) -> Array:
    """Triangles at each node. A link scans only the list of its lesser end, so hubs are cheap."""
    size = len(degrees)
    twice = np.zeros(size, np.int64)
    beside = np.zeros(size, np.int32)
    for x in range(size):
        for at in range(starts[x], starts[x + 1]):
            beside[neighbours[at]] = x + 1
        for at in range(starts[x], starts[x + 1]):
            y = neighbours[at]
            if degrees[y] < degrees[x] or (degrees[y] == degrees[x] and y < x):
                common = 0
                for other in range(starts[y], starts[y + 1]):
                    common += beside[neighbours[other]] == x + 1
                twice[x] += common
                twice[y] += common
    return twice // 2
