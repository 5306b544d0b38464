"""LP's tally against SciPy's sparse powers, on both sides of the fast path's limits."""

from collections import Counter

import networkx as nx
import numpy as np
import pytest
import scipy.sparse as sp

from localpath.kernels.sifting import sift_walk_counts
from localpath.network.graph import network_from_pairs
from localpath.options.protocol import Protocol
from localpath.scoring.walks import walk_histograms
from localpath.splits.drawing import draw_split

GRAPHS = {
    "more nodes than hash slots": lambda: nx.gnm_random_graph(70_000, 150_000, 0),
    "hubs": lambda: nx.powerlaw_cluster_graph(3000, 4, 0.5, 0),
    "lattice": lambda: nx.convert_node_labels_to_integers(nx.grid_2d_graph(30, 30)),
    "most common neighbours": lambda: nx.complete_bipartite_graph(8, 68),
    "most walks of length 3": lambda: nx.complete_bipartite_graph(36, 36),
    "lists longer than a copy": lambda: nx.gnm_random_graph(9000, 90_000, 0),
}


@pytest.mark.parametrize("name", GRAPHS)
@pytest.mark.slow
def test_the_tally_is_that_of_the_sparse_powers(name):
    graph = GRAPHS[name]()
    # Isolated nodes make any graph sparse enough for the fast path.
    network = network_from_pairs(len(graph) + 10_000, np.array(graph.edges))
    split = draw_split(network, Protocol(split="random"), 1)
    sources = np.arange(1, len(graph), 1 + len(graph) // 4000)

    a = split.training.adjacency()
    second = a[sources] @ a
    both = sp.coo_array(2**20 * second + second @ a)
    x, y = sources[both.row], both.col
    wanted = (y > x) & (network.link_positions(np.column_stack([x, y])) < 0)
    cells, pairs = np.unique(both.data[wanted].astype(int), return_counts=True)

    found = Counter()
    for tally in walk_histograms(split.training, network, sources, 3, None):
        for (two, three), count in zip(tally.terms.T, tally.counts):
            found[2**20 * two + three] += count
    assert found == dict(zip(cells, pairs))
    assert sift_walk_counts(split.training.outgoing, network.outgoing, sources)[1].sum() > 0
