import networkx as nx
import numpy as np
import pytest
from oracles import random_network

from localpath import LocalpathError
from localpath.options.protocol import Protocol
from localpath.reading.load import load
from localpath.splits.drawing import draw_inner_split, draw_split, removable_links


@pytest.mark.parametrize("seed", range(12))
def test_the_fast_split_is_the_literal_remove_and_check(seed):
    network = random_network(seed)
    order = np.random.default_rng(seed).permutation(len(network.links))
    graph, removed = nx.Graph(network.links.tolist()), []
    for position in order:
        graph.remove_edge(*network.links[position])
        if nx.has_path(graph, *network.links[position]):
            removed.append(position)
        else:
            graph.add_edge(*network.links[position])
    assert removable_links(network, order).tolist() == removed


def test_a_split_is_a_connected_tenth_and_validation_stays_inside_it():
    network, protocol = random_network(2, 100), Protocol()
    split = draw_split(network, protocol, 1)
    inner = draw_inner_split(split.training, protocol, 1, "validation")
    assert len(split.probe) == round(len(network.links) / 10)
    assert (split.training.link_positions(split.probe) < 0).all()
    assert (split.training.link_positions(inner.probe) >= 0).all()
    graph = nx.Graph(inner.training.links.tolist())
    assert len(graph) == 100 and nx.is_connected(graph)


def test_the_seed_the_name_and_the_realisation_each_change_the_split():
    network = random_network(1)
    draws = [(Protocol(), 1), (Protocol(), 1), (Protocol(), 2), (Protocol(seed=1), 1)]
    draws.append((Protocol(name="other"), 1))
    assert len({draw_split(network, protocol, n).probe.tobytes() for protocol, n in draws}) == 4


def test_a_tree_names_the_random_split():
    tree = load(nx.path_graph(30))[0]
    with pytest.raises(LocalpathError, match="split: random"):
        draw_split(tree, Protocol(), 1)
    assert len(draw_split(tree, Protocol("random"), 1).probe) == 3


@pytest.mark.parametrize(("size", "cause"), [(2, "too small"), (5, "every pair")])
def test_a_network_with_nothing_to_rank(size, cause):
    with pytest.raises(LocalpathError, match=cause):
        draw_split(load(nx.complete_graph(size))[0], Protocol("random"), 1)
