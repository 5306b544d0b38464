"""The quantities of Table I."""

from functools import partial

import numpy as np

from localpath.kernels.topology import count_by_distance, count_triangles
from localpath.network.graph import Network
from localpath.support.arrays import Array
from localpath.support.runtime import parallel_map
from localpath.support.seeds import make_rng

EXACT_DISTANCE_NODES = 20_000
SAMPLED_SOURCES = 256
_MAX_TASKS = 64


def measure_topology(
    network: Network,
    exact_distance_nodes: int = EXACT_DISTANCE_NODES,
    sampled_sources: int = SAMPLED_SOURCES,
    seed: int = 0,
) -> dict[str, int | float | bool]:
    """Table I's row, and what else the network's kind has to tell. Only `links` heeds directions.

    Above `exact_distance_nodes`, the distances are those from a uniform sample of sources.
    """
    simple_network = network.to_simple()
    degrees = simple_network.degrees.astype(float)
    sources = np.arange(network.size)
    if network.size > max(exact_distance_nodes, sampled_sources):
        rng = make_rng(seed, "", 0, "distances")
        sources = rng.choice(sources, sampled_sources, replace=False)

    pair_counts = distance_counts(simple_network, sources)[1:]
    distances = np.arange(1, len(pair_counts) + 1)
    n_pairs = len(sources) * (network.size - 1)
    row = {
        "nodes": network.size,
        "links": len(network.links),
        "mean_degree": float(degrees.mean()),
        "harmonic_distance": float(n_pairs / (pair_counts / distances).sum()),
        "arithmetic_distance": float((pair_counts * distances).sum() / pair_counts.sum()),
        "clustering": clustering(simple_network),
        "assortativity": assortativity(simple_network),
        "heterogeneity": heterogeneity(degrees),
        "distances_estimated": len(sources) < network.size,
    }
    return row | _measure_kind(network)


def _measure_kind(network: Network) -> dict[str, int | float]:
    row: dict[str, int | float] = {}
    if network.directed:
        is_returned = network.link_positions(network.links[:, ::-1]) >= 0
        row["reciprocity"] = float(is_returned.mean())
    if network.is_two_mode:
        row["left_nodes"] = network.left_size
        row["right_nodes"] = network.size - network.left_size
    if network.weights is not None:
        row["mean_weight"] = float(network.weights.mean())
    if network.loops is not None:
        row["self_loops"] = int(np.count_nonzero(network.loops))
    if network.times is not None:
        rows = network.link_rows().apply_removals(network.directed).drop_void(keep_loops=True)
        assert rows.times is not None
        row["first_time"] = float(rows.times.min())
        row["last_time"] = float(rows.times.max())
    return row


def distance_counts(network: Network, sources: Array) -> Array:
    """How many nodes lie at each distance from the sources."""
    indptr, indices, _ = network.outgoing
    batches = np.array_split(sources, min(_MAX_TASKS, len(sources)))
    total = np.zeros(network.size, np.int64)
    for counts in parallel_map(partial(count_by_distance, indptr, indices), batches, "distances"):
        total += counts
    return np.trim_zeros(total, "b")


def clustering(network: Network) -> float:
    """The mean clustering coefficient of the nodes with two or more neighbours."""
    counted = network.degrees > 1
    if not counted.any():
        return float("nan")
    return float(node_clustering(network)[counted].mean())


def node_clustering(network: Network) -> Array:
    indptr, indices, _ = network.outgoing
    degrees = network.degrees
    triangles = count_triangles(indptr, indices, degrees)
    return 2 * triangles / np.maximum(degrees * (degrees - 1), 1)


def heterogeneity(degrees: Array) -> float:
    """H = ⟨k²⟩/⟨k⟩², which is 1 if all the degrees are equal."""
    return float((degrees.astype(float) ** 2).mean() / degrees.mean() ** 2)


def assortativity(network: Network) -> float:
    """The correlation of the degrees at the two ends of a link; NaN if all are equal."""
    ends = network.degrees[network.links].astype(float)
    ends -= ends.mean()
    variance = (ends**2).mean()
    if not variance:
        return float("nan")
    return float((ends[:, 0] * ends[:, 1]).mean() / variance)
