"""Pairs that are kept off a list, against a longer list with those pairs struck out."""

import networkx as nx
import pandas as pd
import pytest
from cases import Case
from oracles import FRIENDS

import localpath


def struck_out(table, excluded, directed):
    key = tuple if directed else frozenset
    gone = set(map(key, excluded.values[:, :2]))
    return table[[key(pair) not in gone for pair in table.values[:, :2]]]


@pytest.mark.parametrize("index", ["cn", "lp:0.01", "l3", "pa", "katz:0.0001", "distance"])
@pytest.mark.parametrize("seed", range(6))
def test_the_list_is_the_longer_one_without_those_pairs(index, seed):
    case = Case(seed) if seed else Case(0, weight=False, half_life=False, directed=False)
    options = case.options | {"index": index}
    directed = options.get("directed")
    excluded = localpath.predict(case.rows, top=40, **options)[::2]
    for query, n_rows in (({"top": 999}, 25), ({"top": 999, "node": [0, 1]}, 5)):
        whole = localpath.predict(case.rows, **query, **options)
        found = localpath.predict(case.rows, exclude=excluded, **query | {"top": n_rows}, **options)
        expected = struck_out(whole, excluded, directed)[:n_rows]
        pd.testing.assert_frame_equal(found, expected.reset_index(drop=True))
    whole = localpath.predict(case.rows, per_node=99, **options)
    found = localpath.predict(case.rows, per_node=3, exclude=excluded, **options)
    expected = struck_out(whole, excluded, directed).groupby("source", sort=False).head(3)
    pd.testing.assert_frame_equal(found, expected.reset_index(drop=True))


@pytest.mark.parametrize("index", ["cn", "lp:0.01", "pa"])
@pytest.mark.parametrize("query", [{"top": 20}, {"per_node": 2}], ids=str)
def test_the_quick_searches_of_a_simple_network_obey_it(index, query):
    graph = nx.powerlaw_cluster_graph(60, 3, 0.5, 0)
    excluded = localpath.predict(graph, index, **query)
    longer = dict.fromkeys(query, 99)
    expected = struck_out(localpath.predict(graph, index, **longer), excluded, directed=False)
    expected = expected[:20] if "top" in query else expected.groupby("source").head(2)
    found = localpath.predict(graph, index, exclude=excluded[["target", "source"]], **query)
    assert found.equals(expected.reset_index(drop=True))


@pytest.mark.slow
def test_it_changes_no_score_of_auto():
    whole = localpath.predict(FRIENDS, top=6)
    assert localpath.predict(FRIENDS, top=4, exclude=whole[:2]).values.tolist() == (
        whole[2:].values.tolist()
    )


def test_unknown_nodes_are_counted_and_links_are_passed_over(command, tmp_path):
    path = tmp_path / "tested.csv"
    path.write_text("source,target\nFatima,Bo\nAda,Dara\nAda,Nobody\nNobody,Noone\n")
    rows, said = command("predict", FRIENDS, "--index", "ra", "--top", 1, "--exclude", path)
    assert (rows[0]["source"], rows[0]["target"]) == ("Chen", "Fatima")
    assert f"{path}: it names 2 unknown nodes" in said and "in 2 pairs" in said


@pytest.mark.parametrize("nothing", [[], pd.DataFrame(columns=["source", "target"])])
def test_a_first_round_has_nothing_to_exclude(nothing):
    assert localpath.predict(FRIENDS, "ra", exclude=nothing).equals(
        localpath.predict(FRIENDS, "ra")
    )


def test_the_note_on_zero_labels_gives_advice_that_works(command, tmp_path):
    links = pd.read_csv(FRIENDS).assign(label=1)
    failed = localpath.predict(FRIENDS, "ra", 3)[["source", "target"]].assign(label=0)
    pd.concat([links, failed]).to_csv(path := tmp_path / "rounds.csv", index=False)
    rows, said = command("predict", path, "--index", "ra")
    assert "give this table as --exclude too" in said
    assert command("predict", path, "--index", "ra", "--exclude", path)[0][:7] == rows[3:]
