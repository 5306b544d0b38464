"""The split that hides whole nodes, and what `auto` makes of nodes with no link."""

from collections import Counter

import networkx as nx
import numpy as np
import pytest
from oracles import ROOT
from sklearn.metrics import roc_auc_score

import localpath
from localpath.options.protocol import Protocol
from localpath.options.reading import ReadOptions
from localpath.reading.load import load
from localpath.splits import node_split
from localpath.splits.realisations import Splits

KINDS = [{}, {"directed": True}, {"bipartite": True}]
LINKS = np.random.default_rng(0).integers(30, size=(150, 2))
GROUPS = nx.planted_partition_graph(5, 30, 0.25, 0.01, seed=1)
GROUP_OF = {node: f"g{node // 30}" for node in GROUPS}


@pytest.mark.parametrize("kind", KINDS, ids=str)
def test_it_hides_all_links_of_some_nodes_and_ranks_them_against_the_pairs_of_those(kind):
    network = load(LINKS, ReadOptions(**kind)).network
    splits = Splits(network, Protocol(split="nodes", probe_fraction=0.2))
    split = splits.draw(1)
    hidden = set(np.flatnonzero(split.is_hidden).tolist())
    links = set(map(tuple, network.links.tolist()))
    touching = {
        (x, y)
        for x in range(network.left_size or network.size)
        for y in range(network.left_size, network.size)
        if (x < y or (network.directed and x != y)) and hidden & {x, y}
    }
    assert len(hidden) == round(0.2 * network.size)
    assert set(map(tuple, split.probe.tolist())) == links & touching
    assert set(map(tuple, split.training.links.tolist())) == links - touching
    assert sorted(map(tuple, split.negatives.tolist())) == sorted(touching - links)
    inner = splits.validation(split, 1)
    assert hidden.isdisjoint(np.append(inner.probe, inner.negatives).tolist())


@pytest.mark.parametrize("kind", KINDS, ids=str)
def test_a_sample_is_uniform_among_those_pairs(kind, monkeypatch):
    split = Splits(load(LINKS, ReadOptions(**kind)).network, Protocol(split="nodes")).draw(1)
    monkeypatch.setattr(node_split, "_MAX_TRIES_AT_ONCE", 50)
    n_negatives = len(split.negatives)
    sample, total = node_split.sample_negatives(split, 100 * n_negatives, np.random.default_rng(0))
    counts = Counter(map(tuple, sample.tolist()))
    assert counts.keys() == set(map(tuple, split.negatives.tolist()))
    assert np.std(list(counts.values())) < 13 and total == pytest.approx(n_negatives, rel=0.03)


def test_its_auc_is_that_of_the_pairs_and_too_many_pairs_are_refused():
    split = Splits(load(GROUPS).network, Protocol(split="nodes")).draw(1)
    x, y = np.concatenate([split.probe, split.negatives]).T
    expected = roc_auc_score(np.arange(len(x)) < len(split.probe), x // 30 == y // 30)
    options = {"attributes": GROUP_OF, "split": "nodes", "realisations": 1}
    assert localpath.evaluate(GROUPS, "cosine", **options).auc[0] == pytest.approx(expected)
    large = nx.gnm_random_graph(30_000, 90_000, 0)
    with pytest.raises(localpath.TooLargeError, match=r"hidden nodes needs .* `samples="):
        localpath.evaluate(large, "cn", split="nodes")
    assert localpath.evaluate(large, "cn", split="nodes", samples=99, realisations=1).auc[0] == 0.5


@pytest.mark.slow
def test_auto_finds_the_links_of_newcomers_as_cosine_does_and_nothing_in_noise(monkeypatch):
    options = {"split": "nodes", "realisations": 2, "probe_fraction": 0.2}
    cosine, auto = localpath.evaluate(
        GROUPS, ["cosine", "auto"], attributes=GROUP_OF, **options
    ).auc
    assert auto > cosine - 0.03 > 0.8
    noise = np.random.default_rng(0).normal(size=(150, 4))
    (auc,) = localpath.evaluate(GROUPS, "auto", attributes=noise, **options).auc
    assert auc == pytest.approx(0.5, abs=0.05)

    monkeypatch.chdir(ROOT / "tests/attributes")
    files = {"test": "newcomers.csv", "attributes": "everyone.csv"}
    cosine, auto = localpath.evaluate("known.csv", ["cosine", "auto"], **files).auc
    assert auto > cosine - 0.03


def test_a_newcomers_reasons_add_up_and_a_catalogue_does_not_fill_the_list():
    one = localpath.fit(GROUPS, attributes=GROUP_OF | {999: "g2"})
    best = one.predict(top=20, node=999)
    assert set(best.target // 30) == {2}
    # A link within a group has the odds 1 to 3, and one such node in three is taken to join.
    assert np.exp(best.score.median()) == pytest.approx(1 / 9, rel=0.4)
    rests = [
        one.score([pair]).auto[0] - sum(one.explain(pair=pair).attrs["features"].values())
        for pair in ((999, 0), (999, 70))
    ]
    assert rests[0] == pytest.approx(rests[1])

    catalogue = GROUP_OF | {node: f"g{node % 5}" for node in range(150, 450)}
    best = localpath.predict(GROUPS, top=30, attributes=catalogue, node_objects=True)
    assert best.target.max() < 150
