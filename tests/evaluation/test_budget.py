"""Work is quick, announced or refused. `benchmarks/costs.py` sets the estimates against a clock."""

from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

import localpath
from localpath import TooLargeError
from localpath.network import model
from localpath.options.budget import Budget
from localpath.options.model import Model
from localpath.reading.attributes.columns import matrix_attributes
from localpath.reading.load import load
from localpath.registry import built_in_indices, parse_spec

STAR = [(0, leaf) for leaf in range(1, 5001)]


def price(spec, graph):
    spec = parse_spec(spec)
    network = load(graph).network
    if spec.index.scope.needs_attributes:
        network = replace(network, attributes=matrix_attributes(np.eye(network.size, 5)))
    return spec.index.cost(network, spec.grid(), Budget(), None).operations


@pytest.mark.parametrize("index", ["cn", "ra", "lp:0.01"])
@pytest.mark.parametrize("query", [{"top": 3}, {"per_node": 3}], ids=str)
def test_the_short_cut_keeps_to_the_budget_where_it_can_skip_little(index, query):
    with pytest.raises(TooLargeError, match="operations"):
        localpath.predict(nx.gnp_random_graph(500, 0.5, 0), index, max_operations=1e7, **query)


def test_the_short_cut_is_not_refused_for_work_that_it_skips():
    square = [(6000, 6001), (6001, 6002), (6002, 6003), (6003, 6000), (6000, 1)]
    table = localpath.predict(STAR + square, "cn", 1, max_operations=1e7, threads=1)
    assert table.to_numpy().tolist() == [["6000", "6002", 2]]


@pytest.mark.parametrize("query", [{"top": 10**6}, {"per_node": 500}], ids=str)
def test_a_huge_list_keeps_to_the_memory(query):
    with pytest.raises(TooLargeError, match=r"a list of 1,000,000 pairs.*MB"):
        localpath.predict(nx.cycle_graph(2000), "cn", max_memory_mb=100, **query)
    assert len(localpath.predict(nx.cycle_graph(20), "cn", max_memory_mb=100, **query)) >= 170


@pytest.mark.parametrize("name", built_in_indices())
def test_the_price_of_every_index_grows_with_the_network(name):
    small, large = (price(name, nx.random_regular_graph(6, size, seed=0)) for size in (500, 2000))
    assert large > 2 * small


@pytest.mark.parametrize(
    ("cheap", "dear", "factor"),
    [("lrw:2", "lrw:100", 100), ("srw:2", "srw:100", 100), ("ch2:2", "ch2:3", 3)],
)
def test_the_price_grows_with_the_steps(cheap, dear, factor):
    graph = nx.random_regular_graph(6, 1000, seed=0)
    assert price(dear, graph) > factor * price(cheap, graph)


@pytest.mark.parametrize("steps", [2, 3, 4])
def test_the_price_of_a_random_walk_follows_the_links_that_it_passes(steps):
    graph = nx.random_regular_graph(4, 1000, seed=0)
    adjacency = nx.to_scipy_sparse_array(graph)
    reached = adjacency
    n_passed = 0
    for _ in range(steps - 1):
        n_passed += np.diff(adjacency.indptr)[reached.indices].sum()
        reached = reached @ adjacency
    assert n_passed <= price(f"lrw:{steps}", graph) <= 12 * n_passed


def test_a_huge_model_is_announced_before_it_grows(monkeypatch, caplog):
    def stop(*arguments):
        raise KeyboardInterrupt

    model.grow_network(Model(100, 4, 0.2))
    assert not caplog.text
    monkeypatch.setattr(model, "_Grower", stop)
    with pytest.raises(KeyboardInterrupt):
        model.grow_network(Model(10**6, 10, 0.2))
    assert "will take roughly" in caplog.text
