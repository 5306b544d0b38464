"""Components, topology and the model."""

import networkx as nx
import numpy as np
import pytest
from oracles import paper_file, random_graph

import localpath
from localpath.experiments.paper.ties import tie_shares
from localpath.network.model import grow_network
from localpath.network.topology import measure_topology
from localpath.options.model import Model
from localpath.reading.load import load


@pytest.mark.parametrize("seed", range(8))
def test_topology_matches_networkx(seed):
    whole = random_graph(seed)
    graph = whole.subgraph(max(nx.connected_components(whole), key=len))
    row = localpath.stats(whole).iloc[0]
    clustering = [c for node, c in nx.clustering(graph).items() if graph.degree[node] > 1]
    degrees = np.array([degree for _, degree in graph.degree])
    assert row.to_dict() == pytest.approx(
        {
            "nodes": len(graph),
            "links": graph.size(),
            "mean_degree": degrees.mean(),
            "harmonic_distance": 1 / nx.global_efficiency(graph),
            "arithmetic_distance": nx.average_shortest_path_length(graph),
            "clustering": np.mean(clustering),
            "assortativity": nx.degree_assortativity_coefficient(graph),
            "heterogeneity": (degrees**2).mean() / degrees.mean() ** 2,
            "distances_estimated": False,
        }
    )


def test_sampled_distances_are_marked_and_close():
    network = load(nx.powerlaw_cluster_graph(2000, 3, 0.3, 0))[0]
    exact, sampled = measure_topology(network), measure_topology(network, exact_distance_nodes=1000)
    assert sampled["distances_estimated"] and not exact["distances_estimated"]
    assert sampled["harmonic_distance"] == pytest.approx(exact["harmonic_distance"], rel=0.02)


def test_what_is_dropped_is_counted():
    graph = nx.MultiDiGraph([(1, 2), (2, 1), (1, 2), (2, 3), (3, 3), (7, 8)])
    network, notes, *_ = load(graph, giant=True)
    assert network.labels.tolist() == ["1", "2", "3"]
    assert notes == [
        "dropped the direction of 6 links, 1 reversed duplicate, 1 repeated link, 1 self-loop; "
        "to keep them, see --directed, --self-loops",
        "dropped 1 smaller component with 2 nodes and 1 link",
    ]


def test_a_graph_and_its_matrix_give_one_result():
    graph = nx.karate_club_graph()
    results = [
        localpath.evaluate(s, ["lp", "ra"]) for s in (graph, nx.to_scipy_sparse_array(graph))
    ]
    assert results[0].equals(results[1])


def test_the_model_is_regular_for_every_possible_small_size():
    for nodes in range(2, 16):
        for degree in (k for k in range(1, nodes) if k * nodes % 2 == 0):
            for seed, noise in enumerate((0, 0.3, 1) * 5):
                assert set(grow_network(Model(nodes, degree, noise), seed).degrees) == {degree}


@pytest.mark.parametrize(
    ("point", "cause"),
    [((5, 3, 0), "even"), ((5, 5, 0), "below"), ((6, 0, 0), "at least"), ((6, 2, 1.5), "0 to 1")],
)
def test_impossible_models_are_refused(point, cause):
    with pytest.raises(localpath.LocalpathError, match=cause):
        Model(*point)


def test_the_models_tie_shares():
    shares = tie_shares(grow_network(Model(1000, 10, 0)))
    assert shares["zero_share"] == pytest.approx(94.05, abs=4 * 0.04)
    assert shares["one_share"] == pytest.approx(79.7, abs=4 * 0.3)


def test_tie_shares_on_int(shared):
    shares = tie_shares(load(paper_file(shared, "INT"))[0])
    assert [round(share, 2) for share in shares.values()] == [99.48, 92.04]
