"""The nodes' attributes in `cosine`, in `auto` and in the user's own methods."""

from dataclasses import replace

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from oracles import FRIENDS, ROOT, levels
from sklearn.metrics import roc_auc_score
from sklearn.metrics.pairwise import cosine_similarity
from sklearn.preprocessing import normalize

import localpath
from localpath import LocalpathError
from localpath.learning import lookalikes
from localpath.learning.attribute_features import ATTRIBUTES
from localpath.network.graph import network_from_pairs
from localpath.reading.attributes.columns import matrix_attributes
from localpath.splits.split import Predefined
from localpath.study.jobs.storage import open_network, save_network
from localpath.study.networks import open_dataset

PEOPLE = ROOT / "examples/people.csv"


def dense_cosines(words, numbers):
    """tf-idf with a smoothed idf, and standardised numbers, by their formulas."""

    def unit(rows):
        return rows / np.maximum(np.linalg.norm(rows, axis=1, keepdims=True), 1e-300)

    idf = 1 + np.log((1 + len(words)) / (1 + (words > 0).sum(axis=0)))
    standard = (numbers - numbers.mean(axis=0)) / numbers.std(axis=0)
    words_a_node = (words > 0).sum(axis=1).mean()
    vectors = unit(np.hstack([unit(words * idf) * words_a_node**0.5, standard]))
    return vectors @ vectors.T


@pytest.mark.parametrize("n_numbers", [0, 6])
@pytest.mark.parametrize("directed", [False, True])
def test_cosine_is_the_dense_formula(directed, n_numbers):
    rng = np.random.default_rng(n_numbers)
    graph = nx.gnm_random_graph(50, 150, 0, directed)
    words, numbers = rng.poisson(0.15, (50, 20)), rng.normal(3, 2, (50, n_numbers))
    expected = dense_cosines(words, numbers)
    how = {"attributes": np.hstack([numbers, words]), "directed": directed, "component": "all"}
    a = nx.to_numpy_array(graph, range(50))
    allowed = ~np.eye(50, dtype=bool) if directed else np.triu(np.ones((50, 50), bool), 1)

    scores = localpath.score(graph, np.argwhere(allowed), "cosine", **how)["cosine"]
    assert scores.values == pytest.approx(expected[allowed], abs=1e-12)
    best = localpath.predict(graph, "cosine", 9999, **how)["score"]
    assert best.values == pytest.approx(np.sort(expected[allowed & (a == 0)])[::-1], abs=1e-12)
    probe = np.argwhere(allowed & (a > 0))[::5]
    ranked = allowed & (a == 0)
    ranked[tuple(probe.T)] = True
    found = localpath.evaluate(graph, "cosine", probe=probe, **how)["auc"][0]
    assert found == pytest.approx(roc_auc_score(a[ranked], levels(expected[ranked])), abs=1e-12)


@pytest.mark.parametrize("directed", [False, True])
def test_the_features_are_the_dense_formulas(directed):
    rng = np.random.default_rng(1)
    links = np.array(nx.gnm_random_graph(40, 70, 1, directed).edges)
    words = rng.poisson(0.2, (40, 20))
    words[3] = 0
    network = replace(network_from_pairs(40, links), attributes=matrix_attributes(words))
    if directed:
        network = replace(network, directed=True).with_links(links)
    pairs = rng.permutation(np.argwhere(~np.eye(40, dtype=bool)))
    features = ATTRIBUTES.prepare(network, network.to_simple(), 0)(pairs)

    a = np.eye(40)
    a[links[:, 0], links[:, 1]] = a[links[:, 1], links[:, 0]] = 1
    blend = a / np.sqrt(np.outer(a.sum(axis=1), a.sum(axis=1)))
    vectors = normalize(words * (1 + np.log(41 / (1 + (words > 0).sum(axis=0)))))
    has_words = words.any(axis=1, keepdims=True)
    centred = has_words * (vectors - vectors.sum(axis=0) / has_words.sum())
    cosines = cosine_similarity(vectors)
    usual = np.sort(cosines - np.diag(cosines.diagonal()))[:, -10:].mean(axis=1)
    against = cosine_similarity(vectors, blend @ vectors)
    for name, matrix in {
        "cosine of the attributes, above the usual": cosines - np.add.outer(usual, usual) / 2,
        "cosine of the attributes within 1 step": cosine_similarity(blend @ vectors),
        "cosine of the attributes within 2 steps": cosine_similarity(blend @ blend @ centred),
        "attributes against the other's neighbours, higher": np.maximum(against, against.T),
        "attributes against the other's neighbours, lower": np.minimum(against, against.T),
    }.items():
        assert features[name] == pytest.approx(matrix[tuple(pairs.T)], abs=1e-5), name


def test_one_column_does_not_drown_the_others():
    """Nodes 0 and 1 have the same ten rare words. They differ in how often they say "the"."""
    words = np.kron(np.eye(10), np.ones((2, 10)))
    the = np.array([[1], [9]] * 10)
    scores = localpath.score(
        nx.path_graph(20), [(0, 1), (0, 2)], "cosine", attributes=np.hstack([words, the])
    )
    assert scores["cosine"].tolist() == pytest.approx([9 / 11, 1 / 11])

    gifts = pd.DataFrame(
        {"club": list("ab") * 10, "town": list("xy") * 10, "gift": [0] * 14 + [5000] * 6}
    )
    scores = localpath.score(nx.path_graph(20), [(0, 18)], "cosine", attributes=gifts)
    assert scores["cosine"][0] > 0.25


def test_a_lone_flag_has_two_sides_in_a_table_and_in_a_matrix():
    leanings = np.array([[0], [0], [1], [1]])
    with_empty_columns = np.hstack([leanings, np.zeros((4, 2)), np.full((4, 1), np.nan)])
    for source in (leanings, with_empty_columns, pd.DataFrame(leanings, columns=["leaning"])):
        pairs = [(0, 1), (2, 3), (0, 2)]
        scores = localpath.score(nx.path_graph(4), pairs, "cosine", attributes=source)
        assert scores["cosine"].tolist() == [1, 1, -1]


def test_attributes_change_no_other_index_and_no_set_of_nodes():
    indices = ["cn", "lp", "katz", "pa"]
    for how in ({}, {"component": "all", "split": "random"}):
        plain = localpath.evaluate(FRIENDS, indices, realisations=2, **how)
        ours = localpath.evaluate(FRIENDS, indices, realisations=2, attributes=PEOPLE, **how)
        assert ours.equals(plain)
    assert localpath.stats(FRIENDS, attributes=PEOPLE, component="all")["nodes"][0] == 24


@pytest.mark.slow
def test_auto_finds_the_models_rule_in_its_numbers(tmp_path):
    links = localpath.model(200, 4, 0, vectors=tmp_path / "vectors.csv")
    table = pd.read_csv(tmp_path / "vectors.csv")
    ceiling = f"{ROOT}/examples/model_similarity.py:similarity"
    how = {"realisations": 1, "samples": 3000}
    ours = localpath.evaluate(links, ["auto", ceiling], attributes=table, **how)["auc"]
    links_alone = localpath.evaluate(links, ["auto", "lp:0.01"], **how)["auc"]
    assert ours[0] > links_alone[0] + 0.02 and ours[1] > max(0.95, links_alone[1] + 0.1)
    shuffled = table.sample(frac=1, random_state=0)
    assert (
        localpath.evaluate(links, "auto", attributes=shuffled, threads=1, **how)["auc"][0]
        == ours[0]
    )
    assert localpath.explain(links, 3, attributes=table)["feature"].str.contains("attributes").any()


@pytest.mark.parametrize("max_exact_nodes", [10_000, 0])
@pytest.mark.slow
def test_nodes_with_no_link_are_proposed_by_their_attributes(max_exact_nodes, monkeypatch, caplog):
    monkeypatch.setattr(lookalikes, "_MAX_EXACT_NODES", max_exact_nodes)
    monkeypatch.setattr(lookalikes, "_GROUP_SIZE", 64)
    graph = nx.random_partition_graph([10] * 60, 0.6, 0.001, seed=0)
    groups = {node: f"group {node // 10}" for node in graph} | {"new": "group 37"}
    lists = localpath.predict(graph, per_node=3, attributes=groups, split="random")
    targets = lists["target"][lists["source"] == "new"].astype(int)
    assert (targets // 10).tolist() == [37] * 3 and "cosine propose" in caplog.text


def test_a_node_with_no_link_has_one_score_in_every_command():
    listed = localpath.predict(FRIENDS, node="Yara", top=3, attributes=PEOPLE)
    pairs = [*zip(listed["source"], listed["target"]), ("Ada", "Nobody")]
    scores = localpath.score(FRIENDS, pairs, "auto", attributes=PEOPLE, unknown="isolated")
    assert scores["auto"].tolist()[:3] == listed["score"].tolist()
    assert set(listed["target"]) <= {"Bo", "Dara", "Émile", "Wen", "Zoë"}


def test_with_two_modes_a_new_node_takes_the_side_that_it_is_asked_for():
    links = [("ann", "tea"), ("bo", "tea"), ("bo", "ale"), ("cy", "ale"), ("cy", "gin")]
    tastes = {"ann": "mild", "tea": "mild", "ale": "sour", "gin": "sharp", "cy": "sharp"}
    how = {"bipartite": True, "attributes": tastes | {"new": "sharp"}}
    assert localpath.predict(links, "cosine", 1, node="new", **how)["target"][0] == "gin"
    as_item = localpath.predict(links, "cosine", node="new", per_node=1, side="right", **how)
    assert as_item["target"][0] == "cy"
    pairs = [("new", "gin"), ("new", "tea"), ("cy", "new")]
    assert localpath.score(links, pairs, "cosine", **how)["cosine"].tolist() == [1, 0, 1]
    with pytest.raises(LocalpathError, match="no node 'other'"):
        localpath.score(links, [("other", "gin")], "cosine", **how)


def test_an_unknown_node_gets_its_own_attributes_and_no_others():
    teams = {0: "x", 1: "y", 2: "x", 3: "x", 7: "y"}
    how = {"attributes": teams, "unknown": "isolated", "component": "giant"}
    for pair, expected in (((0, 9), 0), ((1, 7), 1), ((0, 7), 0)):
        assert localpath.score(nx.path_graph(3), [pair], "cosine", **how)["cosine"][0] == expected


class Fitted:
    def __init__(self, power=1):
        self.power = power

    def fit(self, adjacency, attributes, seed):
        self.ages = attributes.toarray()[:, 0]

    def score(self, pairs):
        return self.ages[pairs].prod(axis=1) ** self.power


@pytest.mark.parametrize(
    "method",
    [
        lambda adjacency, attributes: attributes @ attributes.T,
        lambda adjacency, attributes, sources, one=1: one * attributes[sources] @ attributes.T,
        lambda adjacency, sources, one=1, attributes=None: one * attributes[sources] @ attributes.T,
        lambda adjacency, pairs, *, attributes: attributes.toarray()[pairs, 0].prod(axis=1),
        Fitted,
        Fitted(),
    ],
)
def test_a_method_gets_the_attributes_wherever_it_names_them(method):
    how = {"attributes": PEOPLE, "attribute_columns": "age"}
    assert localpath.score(FRIENDS, [("Ada", "Bo")], method, **how).iloc[0, 2] == 34 * 24


def test_without_attributes():
    for index in ("cosine", Fitted, lambda adjacency, attributes: adjacency):
        with pytest.raises(LocalpathError, match="needs the nodes' attributes"):
            localpath.evaluate(FRIENDS, index)
    optional = localpath.score(FRIENDS, [("Ada", "Jun")], lambda a, attributes=None: a @ a)
    assert optional.iloc[0, 2] == 3


@pytest.mark.parametrize(
    ("name", "read"), [("a.graphml", nx.read_graphml), ("a.gexf", nx.read_gexf)]
)
def test_the_graph_file_carries_them(name, read, tmp_path):
    people = pd.read_csv(PEOPLE).rename(columns={"age": "start"})
    localpath.predict(FRIENDS, "cosine", attributes=people, out=tmp_path / name)
    nodes = read(tmp_path / name).nodes
    assert nodes["Yara"] == {"label": "Yara", "club": "rowing", "node start": 25}
    assert nodes["Rui"] == {"label": "Rui", "club": "football"}


def test_they_are_stored_whole(tmp_path):
    network, *_ = open_dataset(FRIENDS, {"attributes": str(PEOPLE)})
    save_network(tmp_path / "a.npz", network, Predefined())
    stored = open_network(str(tmp_path / "a.npz"))
    assert stored.attributes.cells(stored.attribute_rows[1]) == {"club": "rowing", "age": 24}
    assert (stored.attributes.vectors != network.attributes.vectors).nnz == 0


def test_citeseer_on_its_validation_links(shared, command):
    folder = shared / "given/citeseer"
    files = {"test": "valid_pos.txt", "negatives": "valid_neg.txt", "attributes": "features.mtx.gz"}
    words = [word for flag, name in files.items() for word in (f"--{flag}", folder / name)]
    rows, _ = command("evaluate", folder / "train_pos.txt", *words, "--index", "auto", "cosine")
    assert float(rows[0]["auc"]) > float(rows[1]["auc"]) + 0.05 > 0.9
