"""The quantities of Table I."""

from typing import Any

import numpy as np

from localpath.arrays import Array
from localpath.kernels.topology import count_by_distance, count_triangles
from localpath.network.graph import Network
from localpath.runtime import parallel_map
from localpath.seeds import make_rng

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
        sources = make_rng(seed, "", 0, "distances").choice(sources, sampled_sources, False)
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
    counts = parallel_map(lambda share: count_by_distance(*lists, share), shares, "distances")
    return np.trim_zeros(sum(counts, np.zeros(network.size, np.int64)), "b")


def clustering(network: Network) -> float:
    """The mean clustering coefficient of the nodes with two or more neighbours."""
    counted = network.degrees > 1
    return float(node_clustering(network)[counted].mean()) if counted.any() else float("nan")


def node_clustering(network: Network) -> Array:
    degrees = network.degrees
    triangles = count_triangles(*network.lists[:2], degrees)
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
