"""Breadth-first search, against NetworkX."""

from collections import Counter

import networkx as nx
import numpy as np

from localpath.kernels.distances import new_search, nodes_within
from localpath.reading.load import load


def test_evenly_spread_draws_pick_every_near_node_equally_often():
    graph = nx.gnm_random_graph(40, 70, seed=2)
    network = load(graph).network
    near = set(nx.single_source_shortest_path_length(graph, 0, cutoff=2)) - {0}
    n_draws = 3 * len(near)
    draws = (np.arange(n_draws) + 0.5) / n_draws
    search = new_search(network.size)
    sizes, picked = nodes_within(
        network.outgoing, 2, np.array([0]), np.array([n_draws]), draws, search
    )
    assert sizes.tolist() == [len(near)]
    assert Counter(picked.tolist()) == dict.fromkeys(near, 3)
