"""Where the probe links rank in their own nodes' lists, as a recommender shows them.

A node's list has every node that it is not linked to in the training set. A probe link counts in
the lists of both its ends, or of its source alone if that differs in kind from its target.
"""

from typing import NamedTuple

import numpy as np

from localpath.evaluation.score_bins import ScoreBins
from localpath.kernels.node_counts import count_for_nodes
from localpath.network.graph import Network
from localpath.network.pairs import simplify_pairs
from localpath.scoring.scores import Block, BlockTask, Scores
from localpath.splits.split import Split
from localpath.support.arrays import Array
from localpath.support.runtime import parallel_map


class NodeLists(NamedTuple):
    """An entry for each tie that holds probe links, in any node's list."""

    #: Its list, among those of the nodes that have a probe link.
    lists: Array
    #: Its probe links, all its pairs, and the pairs that rank before it.
    n_links: Array
    sizes: Array
    before: Array

    def sum_by_list(self, values: Array) -> Array:
        return np.bincount(self.lists, values)


class _NodeBins(NamedTuple):
    """The ties of each node's probe links, in ascending order. See `count_for_nodes`."""

    owners: Array
    n_links: Array
    starts: Array
    #: Two for each tie, as positions among the edges of the bins of all the probe links.
    edge_positions: Array


def rank_in_node_lists(scores: Scores, split: Split) -> NodeLists:
    network = split.full_network
    probe = simplify_pairs(split.probe, network.directed)
    probe_scores = scores.of_pairs(probe)
    bins = ScoreBins.from_scores(probe_scores, scores.tolerance)
    node_bins = _bin_by_node(network, probe, bins.slots(probe_scores) // 2)
    histogram = _count_absent_pairs(scores, network, bins, node_bins)

    # The slots of a node ascend, and every other one is a tie.
    owners, n_links, starts, _ = node_bins
    tie_slots = 2 * np.arange(len(owners)) + owners + 1
    histogram[tie_slots] += n_links
    cumulative = np.cumsum(histogram)
    before = cumulative[starts[owners + 1] + owners] - cumulative[tie_slots]
    _, lists = np.unique(owners, return_inverse=True)
    return NodeLists(lists, n_links, histogram[tie_slots], before)


def _bin_by_node(network: Network, probe: Array, ties: Array) -> _NodeBins:
    owners = probe[:, 0].astype(np.int64)
    if network.has_unordered_pairs:
        owners = np.concatenate([owners, probe[:, 1]])
        ties = np.concatenate([ties, ties])
    keys, n_links = np.unique(owners << 32 | ties, return_counts=True)
    owners, ties = np.divmod(keys, 2**32)
    starts = 2 * np.searchsorted(owners, np.arange(network.size + 1))
    return _NodeBins(owners, n_links, starts, np.column_stack([2 * ties, 2 * ties + 1]).ravel())


def _count_absent_pairs(
    scores: Scores, network: Network, bins: ScoreBins, node_bins: _NodeBins
) -> Array:
    starts = node_bins.starts
    n_slots = starts[-1] + network.size
    # Scores that no float can hold are replaced by their slots, from 1 up, and the edges likewise.
    slot_edges = node_bins.edge_positions + 2.0
    edges = slot_edges if bins.edges.dtype == object else bins.edges[node_bins.edge_positions]

    def add(histogram: Array, block: Block) -> None:
        values = block.scores.ravel()
        block_edges = edges
        if bins.needs_python_integers(values):
            values = np.where(values != 0, bins.slots(values) + 1.0, 0)
            block_edges = slot_edges
        owners = [block.sources]
        if not network.directed:
            owners.append(block.targets)
        for nodes in owners:
            nodes = np.broadcast_to(nodes, block.scores.shape).astype(np.int32).ravel()
            count_for_nodes(nodes, values, starts, block_edges, histogram)

    def count(task: BlockTask) -> Array:
        histogram = np.zeros(n_slots, np.int64)
        for block in task():
            add(histogram, block)
        return histogram

    tasks = scores.blocks(network)
    histogram = sum(parallel_map(count, tasks, "pairs"), np.zeros(n_slots, np.int64))

    # Whatever was not counted scores zero.
    first_slots = starts[:-1] + np.arange(network.size)
    is_below_zero = node_bins.edge_positions < bins.zero_slot
    edges_below = np.bincount(node_bins.owners.repeat(2)[is_below_zero], minlength=network.size)
    n_counted = np.add.reduceat(histogram, first_slots)
    histogram[first_slots + edges_below] += _count_absent_by_node(network) - n_counted
    return histogram


def _count_absent_by_node(network: Network) -> Array:
    n_targets = network.size - (network.left_size or 1)
    n_loops = 0 if network.loops is None else network.loops != 0
    return n_targets - (network.degrees - n_loops)
