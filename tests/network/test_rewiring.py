"""What rewiring keeps."""

import networkx as nx
import numpy as np

from localpath.network.rewiring import rewire
from localpath.options.reading import ReadOptions
from localpath.reading.load import load


def test_a_directed_links_weight_stays_with_its_source():
    graph = nx.gnm_random_graph(30, 120, seed=1, directed=True)
    for weight, link in enumerate(graph.edges, 1):
        graph.edges[link]["weight"] = weight
    network = load(graph, ReadOptions(directed=True, weight="weight")).network
    rewired = rewire(network, np.random.default_rng(0))
    assert not np.array_equal(rewired.links, network.links)
    assert sorted(zip(rewired.weights, rewired.links[:, 0])) == sorted(
        zip(network.weights, network.links[:, 0])
    )
