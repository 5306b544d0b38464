"""Given splits, scores of given pairs, curves, and the API as a notebook uses it."""

from functools import partial

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from oracles import FRIENDS, SPECS, dense_scores, levels, random_graph, rows
from scipy.stats import rankdata
from sklearn.metrics import (
    average_precision_score,
    precision_recall_curve,
    roc_auc_score,
    roc_curve,
)

import localpath
from localpath import LocalpathError


def made(seed):
    """Training links, test links, absent pairs and the dense A. Two nodes are new in the test."""
    rng = np.random.default_rng(seed)
    links = rng.permutation(np.array(random_graph(seed).edges))
    training, test = links[12:], np.vstack([links[:12], [[3, 40], [41, 40]]])
    graph = nx.Graph(np.vstack([links, test]).tolist())
    absent = rng.permutation(np.array(list(nx.non_edges(graph))))
    a = np.zeros((42, 42))
    a[tuple(training.T)] = 1
    return training, test, absent, a + a.T


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("spec", ["cn", "lp:0.01", "lp4:1e-9", "ra", "pa", "katz:0.02", "rwr:0.5"])
def test_metrics_against_all_shared_and_own_negatives(spec, seed):
    training, test, absent, a = made(seed)
    matrix = levels(dense_scores(spec, a).ravel()).reshape(a.shape)
    hit, metrics = matrix[tuple(test.T)], ["mrr", "hits@5", "ap"]
    for negatives in (None, absent[:50], absent[:140].reshape(14, 10, 2)):
        miss = matrix[tuple(np.moveaxis(absent if negatives is None else negatives, -1, 0))]
        rivals = np.broadcast_to(miss, (14, miss.shape[-1]))
        ranks = np.array([rankdata(-np.append(own, rest))[0] for own, rest in zip(hit, rivals)])
        hits = ranks <= 5 if miss.ndim == 2 else hit > np.sort(miss)[-5]
        found = localpath.evaluate(training, spec, test=test, negatives=negatives, metrics=metrics)
        expected = [1 - (ranks.mean() - 1) / miss.shape[-1], (1 / ranks).mean(), hits.mean()]
        assert found[["auc", "mrr", "hits@5"]].values[0] == pytest.approx(expected, abs=1e-12)


def test_the_published_citeseer_split(shared, command):
    folder = shared / "given/citeseer"
    for row in rows(shared / "reference/citeseer.csv"):
        (found,), _ = command(
            "evaluate", folder / "train_pos.txt", "--test", folder / "test_pos.txt",
            "--index", row["index"],
            "--negatives", folder / row["negatives"], "--metric", "mrr", "hits@10",
        )  # fmt: skip
        for name in ("auc", "mrr", "hits@10"):
            assert float(found[name]) == pytest.approx(float(row[name]), abs=6e-10)
        assert row["published_mrr"] in ("", f"{float(found['mrr']):.4f}")


def test_the_files_of_split_give_the_drawn_result(command, tmp_path):
    command("split", FRIENDS, "--out", tmp_path, "--realisations", 1)
    options, training = ("--index", "cn", "lp:0.01", "katz:0.05"), tmp_path / "1/training.csv"
    given = command("evaluate", training, "--test", tmp_path / "1/probe.csv", *options)[0]
    assert given == command("evaluate", FRIENDS, "--realisations", 1, *options)[0]
    assert (
        "--test"
        in command("evaluate", training, "--probe", tmp_path / "1/probe.csv", *options, code=1)[1]
    )


@pytest.mark.parametrize("heading", [["source", "target", "label"], False])
@pytest.mark.parametrize("no", [0, -1])
def test_a_labelled_test_file_gives_the_negatives(tmp_path, heading, no):
    training, test, absent, _ = made(2)
    labelled = pd.DataFrame(np.vstack([np.c_[absent[:20], [no] * 20], np.c_[test, [1] * 14]]))
    labelled.to_csv(tmp_path / "test.csv", header=heading, index=False)
    expected = localpath.evaluate(training, "ra", test=test, negatives=absent[:20])
    assert localpath.evaluate(training, "ra", test=tmp_path / "test.csv").equals(expected)


def test_validation_links_choose_the_parameter_and_stay_out_of_training():
    training, test, absent, _ = made(2)
    call, grid = partial(localpath.evaluate, training), "lp:-0.5,0.01,0.5"
    best = call(grid, test=test[:7], negatives=absent[:30])["parameter"][0]
    found = call(
        grid,
        test=test[7:],
        negatives=absent[30:90],
        validation=test[:7],
        validation_negatives=absent[:30],
    )
    assert found.equals(call(f"lp:{best}", test=test[7:], negatives=absent[30:90]))


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({"test": "5 1\n2 1\n3 2\n"}, "2 of 3 test links are training links.*line 2: 2 – 1"),
        ({"test": "5 1\n", "negatives": "1 4\n4 3\n"}, "1 of 2 negatives are links.*line 2"),
        ({"test": "5 1\n", "negatives": "1 5\n"}, "negatives are test links.*line 1"),
        ({"test": "5 1\n", "validation": "1 5\n"}, "validation links are test links"),
        ({"test": "5 1 1\n1 4 0\n", "negatives": "1 3\n"}, "give one"),
        ({"validation": "1 5\n"}, "`test="),
    ],
)
def test_leaks_are_refused(tmp_path, files, cause):
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    with pytest.raises(LocalpathError, match=cause):
        localpath.evaluate(
            [(1, 2), (2, 3), (3, 4), (4, 5)], "cn", **{name: tmp_path / name for name in files}
        )


def test_component_all_keeps_every_node():
    graph = nx.disjoint_union(nx.karate_club_graph(), nx.complete_graph(4))
    graph.add_node(99)
    assert localpath.stats(graph, component="all")["nodes"][0] == 39
    found = localpath.evaluate(graph, "cn", probe=[(34, 35)], component="all")
    a = nx.to_numpy_array(graph, weight=None)
    absent = np.triu(a == 0, 1)
    a[34, 35] = a[35, 34] = 0
    assert found["auc"][0] == pytest.approx(
        roc_auc_score([1] + [0] * absent.sum(), [2, *(a @ a)[absent]])
    )


@pytest.mark.parametrize("count", [30, 11_000])
@pytest.mark.slow
def test_scores_of_any_pairs_in_their_order(count):
    graph = random_graph(2)
    pairs = np.random.default_rng(0).integers(40, size=(count, 2))
    pairs = pairs[pairs[:, 0] != pairs[:, 1]]
    found = localpath.score(graph, pairs, SPECS, node_objects=True)
    assert list(found) == ["source", "target", *SPECS] and (found.values[:, :2] == pairs).all()
    for spec in SPECS:
        expected = dense_scores(spec, nx.to_numpy_array(graph, range(40)))[tuple(pairs.T)]
        assert found[spec].values == pytest.approx(expected.astype(float), rel=1e-11), spec


def test_an_unknown_node_is_an_error_or_isolated(command, tmp_path):
    (pairs := tmp_path / "pairs.csv").write_text("Dara,Gus\n=Nemo,Ada\n")
    call = ("score", FRIENDS, "--pairs", pairs, "--index", "LP:0.01")
    assert "pairs.csv: line 2: the network has no node '=Nemo'" in command(*call, code=1)[1]
    found = command(*call, "--unknown", "isolated")[0]
    assert [list(row.values()) for row in found] == [
        ["Dara", "Gus", "4.2"],
        ["'=Nemo", "Ada", "0.0"],
    ]
    assert list(found[0])[2] == "LP:0.01"


@pytest.mark.parametrize("spec", ["cn", "katz:0.05"])
def test_curves_are_scikit_learns(spec):
    training, test, absent, a = made(2)
    scores = levels(dense_scores(spec, a)[tuple(np.vstack([test, absent]).T)])
    truth = np.arange(len(scores)) < len(test)
    found = localpath.curves(training, spec, test=test)
    for theirs, columns in (
        (roc_curve, ["false_positive_rate", "recall"]),
        (precision_recall_curve, ["precision", "recall"]),
    ):
        points = np.column_stack(theirs(truth, scores, drop_intermediate=False)[:2]).round(12)
        assert {*map(tuple, found[columns].values.round(12))} <= {*map(tuple, points)}
    assert np.trapezoid(found["recall"], found["false_positive_rate"]) == pytest.approx(
        roc_auc_score(truth, scores)
    )
    assert found["precision"] @ found["recall"].diff().fillna(0) == pytest.approx(
        average_precision_score(truth, scores)
    )


def test_every_form_of_network_gives_one_result_and_its_own_nodes():
    graph = nx.relabel_nodes(nx.karate_club_graph(), lambda n: n + 100)
    frame = nx.to_pandas_edgelist(graph)
    named = igraph.Graph.TupleList(graph.edges)
    expected = localpath.predict(graph, "ra", node_objects=True)
    assert all(row.source in graph for row in expected.itertuples())
    for form in (
        frame,
        frame.values[:, :2],
        list(graph.edges),
        graph.edges(data=True),
        named,
        nx.to_pandas_adjacency(graph),
    ):
        assert localpath.predict(form, "ra", node_objects=True).equals(expected)
    assert localpath.predict(nx.grid_2d_graph(3, 3), "cn", 1, node_objects=True)["target"][0] == (
        1,
        1,
    )


def test_a_callable_is_an_index_and_one_node_agrees_with_all():
    def lopsided(adjacency, sources):
        return np.add.outer(sources * 7 % 5, 10 * np.arange(adjacency.shape[0]))

    graph = nx.karate_club_graph()
    found = localpath.evaluate(graph, [lambda a: a @ a, "cn"])
    assert found["auc"][0] == found["auc"][1]
    every = {frozenset(row[:2]): row[2] for row in localpath.predict(graph, lopsided, 999).values}
    assert all(
        every[frozenset(row[:2])] == row[2]
        for row in localpath.predict(graph, lopsided, 99, node=20).values
    )


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"metric": "ap"}, "did you mean 'metrics'"),
        ({"probe": [(0, 9)]}, "row 1: 0 – 9 is not a link"),
        ({"probe": [0, 1]}, "not a pair"),
        ({"test": 5}, "expected a path"),
        ({"realisations": "3"}, "whole number"),
        ({"index": 3}, "a SPEC"),
        ({"metrics": [len]}, "a metric"),
        ({"directed": "yes"}, "True or False"),
    ],
)
def test_a_wrong_argument_is_named(keywords, cause):
    with pytest.raises(LocalpathError, match=cause):
        localpath.evaluate(nx.karate_club_graph(), **{"index": "cn"} | keywords)


def test_outside_scores_of_sampled_negatives_are_refused_unless_named_so(tmp_path):
    training, test, absent, _ = made(2)
    noise = np.random.default_rng(0).random(44)
    for scores in (noise, 0.3 + 1e-16 * np.arange(44)):
        pd.DataFrame(np.vstack([test, absent[:30]])).assign(score=scores).to_csv(
            tmp_path / "s", header=False, index=False
        )
        call = partial(localpath.evaluate, training, f"scores:{tmp_path}/s", test=test)
        with pytest.raises(LocalpathError, match="`negatives="):
            call()
        expected = roc_auc_score(np.arange(44) < 14, scores.round(9))
        assert call(negatives=absent[:30])["auc"][0] == pytest.approx(expected)


@pytest.mark.parametrize(
    "known, given", [("7", "7.0"), ("7", "007"), ("Ada", "ADA"), ("é", "e\u0301")]
)
def test_a_new_node_that_is_nearly_a_known_one_gets_a_warning(known, given, caplog):
    training = [(known, "1"), ("1", "2"), ("2", "3")]
    found = localpath.score(training, [(given, "2")], "cn", unknown="isolated")
    assert found["cn"].tolist() == [0] and f"{known!r} and {given!r} are different" in caplog.text


@pytest.mark.parametrize(
    ("step", "first", "kind"),
    [
        (1, 0, np.int32),
        (7, 3, np.uint16),
        (10**15, 1, np.int64),
        (1, 2**63, np.uint64),
        (3, -90, int),
    ],
)
def test_arrays_of_integers_give_what_their_text_gives(step, first, kind):
    """The test links and the negatives bring new nodes below, between and above the others."""
    rng = np.random.default_rng(0)
    pairs = rng.permutation(np.column_stack(np.triu_indices(80, 1)))[:900]
    is_new = np.isin(pairs, [0, 41, 79]).any(axis=1) | (np.arange(900) % 3 == 0)
    ids = np.array([first + step * node for node in range(80)], kind)
    train, test, negatives = ids[pairs[~is_new]], ids[pairs[is_new][::2]], ids[pairs[is_new][1::2]]

    def found(train, test, negatives):
        how = {"test": test, "negatives": negatives, "metrics": ["hits@20", "dc_auc"]}
        scores = localpath.score(train, test, "lp:0.1", unknown="isolated")
        return localpath.evaluate(train, ["cn", "ra"], **how).to_csv(), scores.to_csv()

    expected = found(train.astype(str), test.astype(str), negatives.astype(str))
    assert found(train, test, negatives) == found(train, test.astype(str), negatives) == expected
    with pytest.raises(LocalpathError, match=f"row 1: the network has no node '{ids[41]}'"):
        localpath.score(train, ids[[[5, 41]]], "cn")
    with pytest.raises(LocalpathError, match="has no node '0"):
        localpath.score(train, [(f"0{ids[70]}", str(ids[71]))], "cn")


def test_the_validation_negatives_decide_the_parameter():
    """The validation link has a walk of three steps, and no common neighbour.

    So a positive ε puts it above a pair with no walk, and a negative one above a pair with two.
    """
    path = [(0, 1), (1, 2), (2, 3)]
    ring = [(10, 11), (11, 12), (12, 13), (13, 14), (14, 15), (15, 10)]
    call = partial(
        localpath.evaluate, path + ring, "lp:-0.1,0.1", test=[(0, 2)], validation=[(0, 3)]
    )
    assert call(validation_negatives=[(0, 10)])["parameter"][0] == 0.1
    assert call(validation_negatives=[(10, 13)])["parameter"][0] == -0.1
