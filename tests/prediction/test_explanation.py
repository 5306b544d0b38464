"""Why a pair has its score, against a plain list of every walk."""

import itertools

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from cases import SIZE, Case
from oracles import FRIENDS, random_graph

import localpath
from localpath import LocalpathError
from localpath.indices import KITE

SPECS = ["cn", "lp:0.01", "lp:-0.5", "lp4:0.1", "aa", "ra", "l3", "salton", "jaccard", "srw:3"]


@pytest.mark.parametrize("spec", SPECS)
@pytest.mark.parametrize("seed", range(6))
def test_the_contributions_sum_to_the_score(spec, seed):
    plain = {"weight": False, "half_life": False} if spec in ("aa", "jaccard") else {}
    case = Case(seed, **plain)
    for pair, top in (((0, 3), 3), ((2, 9), 1000), ((4, 5), 1)):
        walks = localpath.explain(case.rows, top, pair=pair, index=spec, **case.options)
        score = localpath.score(case.rows, [pair], spec, **case.options)[spec][0]
        assert walks["contribution"].sum() == pytest.approx(score, rel=1e-10, abs=1e-12)
        assert walks.dropna()["contribution"].abs().is_monotonic_decreasing
        assert len(walks.dropna()) <= top


@pytest.mark.parametrize("seed", range(4))
def test_the_listed_walks_are_the_heaviest(seed):
    case = Case(seed, weight=True, bipartite=False, directed=seed == 1)
    a = case.adjacency(case.rows)
    k = a.sum(axis=1)
    terms = {}
    for u, v in itertools.product(range(SIZE), repeat=2):
        if weight := a[0, u] * a[u, v] * a[v, 5]:
            terms[f"0 – {u} – {v} – 5"] = weight / np.sqrt(k[u] * k[v])
    walks = localpath.explain(case.rows, 2, pair=(0, 5), index="l3", **case.options)
    assert walks["contribution"][:2].tolist() == pytest.approx(sorted(terms.values())[::-1][:2])
    assert walks["contribution"][:2].tolist() == pytest.approx([*map(terms.get, walks["path"][:2])])
    assert walks["path"][2].startswith(f"{len(terms) - 2} other walk")


def test_another_index_gets_the_shortest_paths(caplog):
    graph = random_graph(3)
    expected = sorted(nx.all_shortest_paths(graph, 0, 19))
    for index in ("katz", "auto", "lp50:0.1"):
        walks = localpath.explain(graph, 4, pair=(0, 19), index=index)
        assert walks["path"][:4].tolist() == [" – ".join(map(str, path)) for path in expected[:4]]
        assert walks["path"][4] == f"{len(expected) - 4} other shortest paths"
        assert walks["contribution"].isna().all()
    assert "Katz is no sum over short walks" in caplog.text


def test_a_pair_with_no_walk(command, tmp_path):
    (path := tmp_path / "a.csv").write_text("source,target\na,b\nc,d\n")
    for index, words in (("cn", "score 0, from 0 common neighbours"), ("katz", "No path joins")):
        found, err = command("explain", path, "--pair", "a", "c", "--index", index)
        assert found == [] and words in err
    assert list(localpath.explain(path, pair=("a", "c"))) == ["path", "length", "contribution"]


def test_refusals():
    for more, words in (
        ({"pair": ("Ada", "Nobody")}, "there is no node 'Nobody'"),
        ({"pair": ("Ada", "Ada")}, "two different nodes"),
        ({"pair": "Bo"}, "must be two nodes"),
        ({"index": "cn"}, "give a `pair`"),
        ({"plot": "a.png"}, "give a `pair`"),
    ):
        with pytest.raises(LocalpathError, match=words):
            localpath.explain(FRIENDS, **more)


def test_the_note_counts_the_walks_of_each_length(caplog):
    """In the kite, 0 and 3 share 1 and 2, and the link 1–2 gives two walks of three steps."""
    walks = localpath.explain(KITE, 3, pair=(0, 3), index="lp:-0.25")
    assert (
        "LP gives 0 and 3 the score 1.5, from 2 common neighbours and 2 walks of 3" in caplog.text
    )
    assert walks["path"].tolist() == ["0 – 1 – 3", "0 – 2 – 3", "0 – 1 – 2 – 3", "1 other walk"]
    assert walks["length"][:3].tolist() == [2, 2, 3]
    assert walks["contribution"].tolist() == [1, 1, -0.25, -0.25]
    localpath.explain(KITE, pair=(0, 3), index="cn", directed=True)
    assert "from 2 walks of 2 steps." in caplog.text


def test_the_attributes_in_which_a_pair_is_most_alike_come_first(caplog):
    """A category weighs more the rarer it is: 2 nodes have the town, 4 the club and 6 the job."""
    people = pd.DataFrame(
        {
            "job": list("aaaaaabbbb"),
            "club": list("aaaabbbbbb"),
            "town": list("aabbbbbbbb"),
            "pet": list("ababababab"),
        }
    )
    localpath.explain(nx.path_graph(10), pair=(0, 1), index="cn", attributes=people)
    squares = (1 + np.log(11 / (1 + np.array([6, 4, 2, 5])))) ** 2
    cosine = squares[:3].sum() / squares.sum()
    assert (
        f"is {cosine:.3g}, and they are most alike in town = a, club = a and job = a."
        in caplog.text
    )
    localpath.explain(nx.path_graph(10), pair=(0, 9), index="cn", attributes=people)
    assert caplog.text.endswith("The cosine of their attributes is 0.\n")
