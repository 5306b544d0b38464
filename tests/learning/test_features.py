"""Every feature of `auto`, and its examples, against NumPy and NetworkX."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from numpy.linalg import matrix_power
from oracles import dense, long_range_scores

import localpath
from localpath.commands.inputs import load_to_predict
from localpath.learning.attribute_features import ATTRIBUTES
from localpath.learning.auto import GROUPS
from localpath.learning.examples import count_rounds, draw_examples, find_contenders, inner_splits
from localpath.learning.features import Features
from localpath.learning.reasons import describe_features
from localpath.network.attribute_vectors import DIMENSIONS
from localpath.network.graph import network_from_pairs
from localpath.network.pairs import decode_pairs
from localpath.options.budget import Budget
from localpath.options.command import Options
from localpath.scoring.index import Context
from localpath.splits.split import Split


def features_of(network, pairs):
    groups = [group for group in GROUPS if group.suits(network)]
    names, values, _ = Features(network, groups, 0).table(np.array(pairs))
    return dict(zip(names, values))


def read(source, **options):
    return load_to_predict(source, Options.from_mapping(options)).network


def assert_features(found, expected, pairs):
    for name, matrix in expected.items():
        assert found[name] == pytest.approx(matrix[tuple(pairs.T)], rel=1e-4, abs=1e-6), name


def of_nodes(graph):
    nodes = sorted(graph)
    a = nx.to_numpy_array(graph, nodes, weight=None)
    k = a.sum(axis=1)
    ranks = np.ones(len(a))
    for _ in range(30):
        ranks = 0.15 + 0.85 * a @ (ranks / k)
    by_node = {
        "clustering": nx.clustering(graph),
        "core number": nx.core_number(graph),
        "mean neighbour degree": nx.average_neighbor_degree(graph),
        "nodes within 2 steps": {n: len(nx.ego_graph(graph, n, 2)) - 1 for n in graph},
        "component's share": {
            n: len(nx.node_connected_component(graph, n)) / len(a) for n in graph
        },
    }
    features = {name: np.array([values[n] for n in nodes]) for name, values in by_node.items()}
    return features | {"degree": k, "PageRank": ranks, "largest neighbour degree": (a * k).max(1)}


def resemblances(a):
    """Each at [x, y], for an absent pair."""
    k, c = a.sum(axis=1), a @ a
    np.fill_diagonal(c, 0)
    plain = c / np.sqrt(np.outer(k, k))
    closed = (c + 2 * a) / np.sqrt(np.outer(k + 1, k + 1))
    ratio = np.minimum(k[:, None] + 1, k) / np.maximum(k[:, None] + 1, k)

    def share(likeness):
        return likeness**4 @ a / (0.01 + (likeness**4).sum(axis=1)[:, None] - likeness**4)

    return {
        "mean likeness": plain @ a / k,
        "close likeness": plain**4 @ a,
        "best likeness": (plain[:, :, None] * a).max(axis=1),
        "close likeness with links": closed**4 @ a,
        "best likeness with links": (closed[:, :, None] * a).max(axis=1),
        "share of close likeness": share(plain),
        "share of close likeness with links": share(closed),
        "cover of the neighbours": (c / k[:, None]) ** 2 @ a / k,
        "likeness of the common neighbours": closed * a @ a,
        "likeness in degree": ratio @ a / k,
        "close likeness in degree": ratio**4 @ a,
        "neighbours of that degree": (ratio == 1) @ a,
        "gap to the neighbours' degree": np.abs(np.log1p(k)[:, None] - np.log1p(a @ k / k)),
    }


def test_the_features_of_a_simple_network():
    graph = nx.disjoint_union(nx.powerlaw_cluster_graph(30, 2, 0.5, 1), nx.lollipop_graph(3, 3))
    network = read(graph)
    a = dense(network)
    pairs = np.argwhere(np.triu(1 - a, 1))
    found = features_of(network, pairs)

    k = a.sum(axis=1)
    kx, ky, cn, three = k[:, None], k, a @ a, matrix_power(a, 3)
    scaled = a / np.sqrt(kx * ky)
    steps = nx.floyd_warshall_numpy(graph, range(36))
    is_apart = np.isinf(steps)
    steps = np.where(is_apart, 26, steps).astype(int)
    n_paths = np.choose(np.where(is_apart, 0, steps), [matrix_power(a, n) for n in range(9)])
    expected = {
        "distance": steps,
        "parity of the distance": np.where(is_apart, 2, steps % 2),
        "shortest paths": np.log1p(n_paths),
        "pa": kx * ky,
        "cn": cn,
        "ra": a / k @ a,
        "aa": a / np.log(np.maximum(k, 2)) @ a,
        "jaccard": cn / (kx + ky - cn),
        "hpi": cn / np.minimum(kx, ky),
        "hdi": cn / np.maximum(kx, ky),
        "l3": a / np.sqrt(k) @ a / np.sqrt(k) @ a,
        "lrw:3": a / k @ a / k @ a,
        "share of walks of 3": three / (kx * ky),
    }
    for length in (2, 3):
        for name in ("ch2", "ch3"):
            expected[f"{name}:{length}"] = long_range_scores(name, length, a)
    expected |= {f"normalised walks of {n}": matrix_power(scaled, n) for n in (2, 3, 4, 5)}
    expected |= {f"walks of {n}": matrix_power(a, n) for n in (3, 4, 5)}
    for damping in (0.5, 0.9):
        terms = [damping**n * matrix_power(scaled, n + 2) for n in range(13)]
        expected[f"long walks damped by {damping}"] = sum(terms)
    lower, higher = np.minimum(kx, ky), np.maximum(kx, ky)
    sizes = np.array([len(nx.node_connected_component(graph, node)) for node in range(36)])
    log_k = np.log1p(k)
    expected |= {f"distance is {n}": steps == n for n in (2, 3, 4, 5)}
    expected |= {f"lower degree is {n}": lower == n for n in (0, 1, 2)}
    expected |= {f"higher degree is {n}": higher == n for n in (1, 2)}
    expected |= {
        "no path": is_apart,
        "smaller component": np.minimum.outer(sizes, sizes),
        "all neighbours are common": cn == lower,
        "gap between the degrees": np.abs(log_k[:, None] - log_k),
        "agreement of the degrees": np.outer(log_k - log_k.mean(), log_k - log_k.mean()),
    }
    assert_features(found, {name: 1.0 * values for name, values in expected.items()}, pairs)

    # The lesser end has the smaller degree, unless its PageRank is very much higher.
    nodes = of_nodes(graph)
    sizes = (nodes["PageRank"] + 2 * k)[pairs]
    is_clear = np.ptp(sizes, axis=1) > 1e-9
    ends = np.take_along_axis(pairs, sizes.argsort(axis=1), axis=1)[is_clear]
    for name, values in nodes.items():
        for title, end in zip(("lesser", "greater"), ends.T):
            assert found[f"{name} of the {title} end"][is_clear] == pytest.approx(values[end]), name
    of_ends = resemblances(a)
    for name, matrix in of_ends.items():
        for title, (x, y) in (("lesser", ends.T), ("greater", ends.T[::-1])):
            values = found[f"{name} of the {title} end"][is_clear]
            assert values == pytest.approx(matrix[x, y], rel=1e-5, abs=1e-6), name

    left, values, right = np.linalg.svd(a)
    for rank in (4, 12, 32):
        matrix = left[:, :rank] * values[:rank] @ right[:rank]
        assert found[f"reconstruction of rank {rank}"] == pytest.approx(
            matrix[tuple(pairs.T)], abs=1e-4
        )
    assert len(found) == len(expected) + 2 * len(nodes) + 2 * len(of_ends) + 3


def test_distances_past_the_limit_are_not_told_apart():
    found = features_of(read(nx.path_graph(40)), [(0, 24), (0, 25), (0, 39)])
    assert found["distance"].tolist() == [24, 25, 25]


def test_the_features_of_directions_weights_and_times():
    rng = np.random.default_rng(0)
    graph = nx.gnm_random_graph(25, 90, 0, directed=True)
    rows = pd.DataFrame(list(graph.edges), columns=["from", "to"])
    rows = rows.assign(w=rng.integers(1, 9, 90), when=100 + rng.integers(60, size=90))
    network = read(rows, directed=True, weight="w", time="when")
    a = nx.to_numpy_array(graph, range(25))
    pairs = np.argwhere(~np.eye(25, dtype=bool) & (a == 0))
    found = features_of(network, pairs)

    out, into = a.sum(axis=1), a.sum(axis=0)
    expected = {
        "directed cn": a @ a,
        "directed walks of 3": a @ a @ a,
        "directed ra": a / np.maximum(out, 1) @ a,
        "returned": a.T,
        "cn backwards": (a @ a).T,
        "out-degree of the source": np.outer(out, np.ones(25)),
        "in-degree of the target": np.outer(np.ones(25), into),
    }
    ages = rows["when"].max() - rows["when"]
    for prefix, weights in (
        ("weighted", rows["w"]),
        ("recent", rows["w"] / 2 ** (20 * ages / ages.max())),
    ):
        w = np.zeros((25, 25))
        w[rows["from"], rows["to"]] = weights / weights.mean()
        kx, ky = w.sum(axis=1)[:, None], w.sum(axis=0)
        step = w / np.where(kx.T > 0, kx.T, 1)
        expected |= {
            f"{prefix} cn": w @ w,
            f"{prefix} ra": step @ w,
            f"{prefix} lrw:3": step @ step @ w,
            f"{prefix} pa": kx * ky,
            f"{prefix} lower strength": np.minimum(kx, ky),
            f"{prefix} higher strength": np.maximum(kx, ky),
        }
    assert_features(found, expected, pairs)


def test_the_features_of_a_few_columns_of_attributes():
    people = pd.DataFrame({"club": ["a", "a", "b", None], "age": [20.5, 31.5, None, 40.5]})
    found = features_of(read(nx.path_graph(4), attributes=people), [(0, 1), (1, 2), (3, 0)])
    assert found["same club"].tolist() == [1, 0, 0]
    assert found["gap in age"].tolist() == [11, 0, 20]
    assert found["unknown club"].tolist() == [0, 0, 1]
    assert found["unknown age"].tolist() == [0, 1, 0]
    assert (
        found["how common the attributes are, higher"]
        > found["how common the attributes are, lower"]
    ).all()


@pytest.mark.parametrize(
    ("n_links", "n_rounds"), [(100, 30), (10_000, 5), (12_600, 4), (90_000, 1)]
)
def test_the_rounds_hide_five_thousand_links_if_thirty_can(n_links, n_rounds):
    path = np.c_[np.arange(n_links), np.arange(n_links) + 1]
    assert count_rounds(network_from_pairs(n_links + 1, path)) == n_rounds


@pytest.mark.parametrize("max_sources", [2000, 60])
def test_the_weights_of_the_negatives_add_up_to_the_pairs_they_stand_for(max_sources, monkeypatch):
    monkeypatch.setattr("localpath.learning.examples._MAX_SOURCES", max_sources)
    monkeypatch.setattr("localpath.learning.examples._CONTENDERS", 150)
    graph = nx.connected_watts_strogatz_graph(200, 4, 0.1, seed=0)
    network = read(graph)
    split = Split.from_held_out(network, np.arange(0, 400, 10))
    steps = nx.floyd_warshall_numpy(nx.from_numpy_array(dense(split.training)))
    is_absent = np.triu(dense(network) == 0, 1)
    contenders = find_contenders(network, Budget())
    draws, weights = np.zeros((2, 200, 200))
    for seed in range(50):
        pairs, is_link, own = draw_examples(
            split, split.training, contenders, 30, np.random.default_rng(seed)
        )
        assert pairs[is_link].tolist() == split.probe.tolist() and (own[is_link] == 1).all()
        np.add.at(draws, tuple(pairs[~is_link].T), 1 / 50)
        np.add.at(weights, tuple(pairs[~is_link].T), own[~is_link] / 50)
    is_top = np.zeros((200, 200), bool)
    is_top[tuple(decode_pairs(contenders.codes[contenders.ranks <= 30]).T)] = True
    kinds = [is_absent & (steps > 3), is_absent & (steps <= 3), is_top]
    assert [weights[kind].mean() for kind in kinds] == pytest.approx([1, 1, 1], rel=0.04)
    far, near, top = (draws[kind].mean() for kind in kinds)
    assert not draws[~is_absent].any() and far == pytest.approx(240 / is_absent.sum(), rel=0.04)
    assert top >= 1 > near > 5 * far


def test_a_contenders_rank_is_the_better_of_its_two():
    graph = nx.powerlaw_cluster_graph(30, 2, 0.5, 1)
    expected = {}
    for index in ("ra", "l3"):
        best = localpath.predict(graph, index, 1000, node_objects=True).query("score > 0")
        for rank, pair in enumerate(zip(best["source"], best["target"]), 1):
            expected[pair] = min(rank, expected.get(pair, rank))
    codes, ranks = find_contenders(read(graph), Budget())
    assert dict(zip(map(tuple, decode_pairs(codes).tolist()), ranks)) == expected


def test_ten_random_rounds_hide_each_link_once():
    network = read(nx.gnm_random_graph(60, 200, 0))
    splits = inner_splits(network, Context.from_options(Options.from_mapping({"split": "random"})))
    hidden = np.concatenate([split.probe for split in splits[10:20]])
    assert sorted(hidden.tolist()) == network.links.tolist()


def test_every_feature_has_plain_words_with_its_value():
    links = [("a", "b"), ("b", "c"), ("c", "d"), ("a", "e"), ("e", "c"), ("d", "f"), ("d", "g")]
    rows = pd.DataFrame(links, columns=["from", "to"]).assign(w=2, when=range(7))

    def phrases(**options):
        network = read(rows, **options)
        features = Features(network, [group for group in GROUPS if group.suits(network)], 0)
        pair = np.array([3, 0])
        table = features.table(pair[None])
        return dict(zip(table.names, describe_features(features, pair, table)))

    plain = phrases()
    assert plain["walks of 3"] == "2 walks of 3 steps"
    assert plain["shortest paths"] == "2 shortest paths"
    assert plain["distance is 2"] == "a distance of 3 steps"
    assert plain["lower degree is 1"] == "degrees of 2 and 3"
    assert plain["degree of the lesser end"] == "2 neighbours of a"
    assert plain["no path"] == "a path between them"
    assert plain["best likeness of the lesser end"] == (
        "the neighbour of d that is most like a (0.816)"
    )
    for name, words in phrases(directed=True, weight="w", time="when").items():
        bare = name.removesuffix(" of the source").removesuffix(" of the target")
        assert not words.startswith(f"{bare} ("), f"give {bare!r} words in learning/reasons.py"


def ring(size, degree):
    rows = pd.DataFrame(
        nx.circulant_graph(size, range(1, degree // 2 + 1)).edges, columns=["from", "to"]
    )
    words = np.tile(np.eye(20), (size // 20, 1))
    return read(rows.assign(w=2, when=rows.index), weight="w", time="when", attributes=words)


@pytest.mark.parametrize("group", GROUPS, ids=lambda group: group.name)
def test_a_groups_cost_follows_the_size_the_degree_and_the_pairs(group):
    """The costs decide which features a large network goes without."""
    cost, doubled = group.cost(ring(400, 4), 100), group.cost(ring(800, 4), 200)
    growth = 4 if group.name.startswith("walks of 4") else 2  # Each source walks all the links.
    assert doubled.operations == pytest.approx(growth * cost.operations, rel=0.02)
    assert (
        doubled.memory == pytest.approx(2 * cost.memory, rel=0.02)
        or group.is_local
        or group.name in ("weights", "times")
    )
    assert group.cost(ring(400, 8), 100).operations > cost.operations > 0
    assert group.cost(ring(400, 4), 200).operations > cost.operations


def test_the_cost_of_the_attributes_by_hand():
    """400 nodes have a word each and a blend of 5 nodes. An empty row stands for the unknown."""
    words = 400 / 401
    cost = ATTRIBUTES.cost(ring(400, 4), 100)
    assert cost.operations == pytest.approx(words * 5 * 1100 + DIMENSIONS * 4100 / 4)
    assert cost.memory == pytest.approx(400 * (20 * DIMENSIONS + 40 * words))


def test_by_time_it_learns_from_the_four_latest_cuts():
    links = np.random.default_rng(0).permutation(list(nx.gnm_random_graph(40, 500, 0).edges))
    network = read(pd.DataFrame(links, columns=["from", "to"]).assign(when=range(500)), time="when")
    splits = inner_splits(network, Context.from_options(Options.from_mapping({"split": "time"})))
    assert [len(split.training.links) for split in splits] == pytest.approx(
        500 * 0.9 ** np.arange(1, 5), abs=1
    )


@pytest.mark.parametrize(
    ("split", "n_parts", "is_cut"),
    [("connected", 1, False), ("random", 1, True), ("connected", 2, True)],
)
def test_it_hides_links_by_the_splits_rule_unless_the_network_is_in_pieces(split, n_parts, is_cut):
    graph = nx.disjoint_union_all([nx.lollipop_graph(8, 8)] * n_parts)
    splits = inner_splits(read(graph), Context.from_options(Options.from_mapping({"split": split})))
    parts = [
        nx.number_connected_components(nx.from_numpy_array(dense(own.training))) for own in splits
    ]
    assert len(splits) == 30 and (max(parts) > n_parts) == is_cut


@pytest.mark.parametrize(("n_rounds", "n_uniform"), [(30, 240), (125, 160), (1000, 80)])
def test_a_hidden_link_gets_two_to_six_negatives_of_each_kind(n_rounds, n_uniform):
    network = read(nx.cycle_graph(400))
    split = Split.from_held_out(network, np.arange(0, 400, 10))
    none = find_contenders(network, Budget(max_operations=1))
    examples = draw_examples(split, split.training, none, n_rounds, np.random.default_rng(0))
    assert network.absent_count / examples.weights.max() == pytest.approx(n_uniform)
