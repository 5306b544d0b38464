"""Every form of the nodes' attributes gives the same values, and a doubtful one is refused."""

import gzip
import re

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse as sp

import localpath
from localpath import LocalpathError

NAMED = [("a", "b"), ("b", "c"), ("c", "d"), ("d", "e")]
NUMBERED = [(0, 1), (1, 2), (2, 3), (3, 4)]
PEOPLE = pd.DataFrame(
    {
        "Label": ["Ann", "Bo", "Cy", "Di", "Ed"],
        "Id": list("abcde"),
        "team": ["red", "blue", None, "red", "blue"],
        "age": [20, 30, 20, None, 50],
    }
)
#: Blue, red, and the age, whose mean fills its gap.
EXPECTED = [[0, 1, 20], [1, 0, 30], [0, 0, 20], [0, 1, 30], [1, 0, 50]]
MATRIX = np.array([[1, 0, 0.5], [0, 2, -1], [0, 0, 3], [1, 0, 4], [0, 0, 7]])


def seen(network, attributes, **options):
    """What a user's index is handed."""
    handed = []

    def index(adjacency, attributes):
        handed.append(attributes.toarray().tolist())
        return adjacency

    localpath.predict(network, index, attributes=attributes, **options)
    return handed[0]


TABLE_WRITERS = {
    "a.csv": lambda frame, path: frame.to_csv(path, index=False),
    "index.csv": lambda frame, path: frame.to_csv(path),
    "a.csv.gz": lambda frame, path: frame.to_csv(path, index=False, sep=";", decimal=","),
    "a.content": lambda frame, path: frame.to_csv(path, index=False, header=False, sep="\t"),
    "r.txt": lambda frame, path: frame.set_index("Id").to_csv(
        path, sep=" ", na_rep="NA", index_label=False
    ),
    "utf16.csv": lambda frame, path: frame.to_csv(path, index=False, encoding="utf-16"),
    "a.xlsx": lambda frame, path: frame.to_excel(path, index=False),
    "a.parquet": lambda frame, path: frame.set_index("Id").to_parquet(path),
}


@pytest.mark.parametrize("name", TABLE_WRITERS)
def test_every_kind_of_table(name, tmp_path):
    TABLE_WRITERS[name](PEOPLE.iloc[[3, 0, 4, 2, 1]], tmp_path / name)
    assert seen(NAMED, tmp_path / name) == EXPECTED


def test_frames_and_dictionaries_and_the_note(caplog):
    indexed = PEOPLE.set_index("Id")
    for source in (PEOPLE, indexed, indexed.rename_axis(None), indexed.to_dict("index")):
        assert seen(NAMED, source) == EXPECTED
    assert (
        "with the ids in column 2 (Id); 5 of the 5 nodes matched; as categories: team; as numbers: "
        "age; left out, since it differs for every node: Label"
    ) in caplog.text
    assert seen(NUMBERED, PEOPLE) == EXPECTED  # By its row numbers.
    assert seen(NAMED, indexed["age"]) == [[20], [30], [20], [30], [50]]


def test_a_workbook_with_links_and_nodes(tmp_path):
    with pd.ExcelWriter(path := tmp_path / "a.xlsx") as book:
        pd.DataFrame(NAMED, columns=["source", "target"]).to_excel(
            book, sheet_name="1", index=False
        )
        PEOPLE.to_excel(book, sheet_name="2", index=False)
    assert seen(path, path) == EXPECTED


@pytest.mark.parametrize("write", [nx.write_gml, nx.write_graphml, nx.write_gexf, None, "igraph"])
def test_the_attributes_inside_a_network(write, tmp_path):
    source = nx.Graph(NAMED)
    for node, row in PEOPLE.set_index("Id")[["team", "age"]].iterrows():
        source.nodes[node].update(row.dropna())
    if write == "igraph":
        source = igraph.Graph.from_networkx(source, vertex_attr_hashable="name")
    elif write:
        write(source, tmp_path / "a")
        source = tmp_path / "a"
    assert sorted(zip(*seen(source, True))) == sorted(zip(*EXPECTED))
    if callable(write):
        assert seen(NAMED, source) == seen(source, True)


@pytest.mark.parametrize("first", [0, 1])
def test_every_kind_of_matrix(first, tmp_path):
    np.save(tmp_path / "a.npy", MATRIX)
    np.savez(tmp_path / "dense.npz", MATRIX)
    sp.save_npz(tmp_path / "a.npz", sp.csc_array(MATRIX))
    scipy.io.mmwrite(tmp_path / "dense.mtx", MATRIX)
    with gzip.open(tmp_path / "a.mtx.gz", "wb") as file:
        scipy.io.mmwrite(file, sp.coo_array(MATRIX))
    for source in (MATRIX, MATRIX.tolist(), sp.lil_matrix(MATRIX), *tmp_path.iterdir()):
        assert seen(np.array(NUMBERED) + first, source) == MATRIX.tolist()


def test_node_zero_counts_even_outside_the_giant_or_only_in_the_test_links():
    ring = [(node, node % 9 + 1) for node in range(1, 10)]
    matrix = np.arange(11)[:, None] + 0.5
    firsts = []

    def index(adjacency, attributes):
        firsts.append(attributes.toarray()[:2, 0].tolist())
        return adjacency

    localpath.evaluate([*ring, (0, 10)], index, attributes=matrix, realisations=1)
    localpath.evaluate(ring, index, attributes=matrix, test=[(0, 3)])
    assert firsts == [[1.5, 2.5], [0.5, 1.5]]


def test_a_first_row_that_has_no_link_is_no_header(tmp_path):
    (tmp_path / "a").write_text("z,1,x\na,0,x\nb,1,y\nc,0,y\nd,0,x\ne,1,x\n")
    assert seen(NAMED, tmp_path / "a")[-1] == [1, 1, 0]
    (tmp_path / "a").write_text("paper,0,1\n0,0,1\n1,1,0\n2,0,0\n3,0,1\n4,1,1\n")
    assert seen(NUMBERED, tmp_path / "a") == [[0, 1], [1, 0], [0, 0], [0, 1], [1, 1]]


def test_row_numbers_never_stand_in_for_ids(tmp_path):
    frame = pd.DataFrame({"paper": [4, 3, 9, 1, 0], "size": [0.5, 1.5, 2.5, 3.5, 4.5]})
    frame.to_csv(tmp_path / "a.csv")
    for source in (frame, tmp_path / "a.csv"):
        assert seen(NUMBERED, source) == [[4.5], [3.5], [2.5], [1.5], [0.5], [2.5]]


def test_a_number_that_equals_a_label_by_accident_is_no_id():
    ring = [(node, (node + 1) % 10) for node in range(10)]
    incomes = [3, *range(100, 1000, 100)]
    frame = pd.DataFrame({"income": incomes, "team": list("ab") * 5})
    assert seen(ring, frame) == [[pay, 1 - row % 2, row % 2] for row, pay in enumerate(incomes)]
    frame["income"] = [3, 1, 4, 5, 9, 20, 60, 50, 30, 80]
    with pytest.raises(LocalpathError, match="columns 1 and 3 both hold"):
        seen(ring, frame)
    assert seen(ring, frame, attribute_columns="income") == [[n] for n in frame["income"]]


def test_ages_that_match_more_labels_than_the_ids_do():
    ring = [(node, (node + 1) % 8) for node in range(8)]
    frame = pd.DataFrame({"age": [*range(8), *range(8)], "user_id": range(2, 18)})
    assert seen(ring, frame)[2:8] == [[age] for age in range(6)]


def test_names_with_a_few_namesakes_are_left_out(caplog):
    ring = [(node, (node + 1) % 40) for node in range(40)]
    frame = pd.DataFrame({"name": [f"n{max(n, 1)}" for n in range(40)], "team": list("ab") * 20})
    assert seen(ring, frame) == [[1, 0], [0, 1]] * 20
    assert "since it differs for nearly every node: name" in caplog.text


@pytest.mark.parametrize("foot", ["Total,,120", "Source: our survey"])
def test_a_foot_is_no_node(foot, tmp_path):
    rows = PEOPLE.drop(columns="Label").to_csv(index=False)
    (tmp_path / "a.csv").write_text(f"Our staff\n{rows}{foot}\n")
    assert seen(NAMED, tmp_path / "a.csv") == EXPECTED


@pytest.mark.parametrize(
    ("column", "cells", "warning"),
    [
        ("team", ["red", "Red", "red", "blue", "blue"], "'Red' and 'red' are different categories"),
        ("age", [20, 21, 22, 20, "ca. 30"], "age has numbers, but 'ca. 30' is none"),
        ("Id", list("abcdE"), "'e' and 'E' are different nodes"),
        ("Id", list("avwxy"), "check the reading: few of the ids"),
    ],
)
def test_a_likely_slip_is_named(column, cells, warning, caplog):
    localpath.stats(NAMED, attributes=PEOPLE)
    assert warning not in caplog.text
    localpath.stats(NAMED, attributes=PEOPLE.assign(**{column: cells}))
    assert warning in caplog.text


def test_numbers_as_people_write_them(tmp_path):
    (tmp_path / "a.csv").write_text(
        "id;pay\na;1 200\nb;950\nc;1\xa0200,5\nd;９５０\ne;-3\n", "utf-8"
    )
    assert seen(NAMED, tmp_path / "a.csv") == [[1200], [950], [1200.5], [950], [-3]]


def test_choosing_columns():
    assert seen(NAMED, PEOPLE, attribute_columns="age") == [row[2:] for row in EXPECTED]
    assert seen(NAMED, PEOPLE, attribute_columns=["Id", 3]) == [row[:2] for row in EXPECTED]
    assert seen(NUMBERED, MATRIX, attribute_columns="3") == MATRIX[:, 2:].tolist()
    ranked = pd.DataFrame({"id": range(5), "rank": [2, 3, 4, 0, 1]})
    assert seen(NUMBERED, ranked, attribute_columns="rank") == [[2], [3], [4], [0], [1]]


def test_sides_that_share_labels():
    teams = {"1": 0.5, "2": 1.5, "right:1": 7.0}
    found = seen([(1, 1), (1, 2), (2, 2)], teams, bipartite=True)
    assert found == [[0.5], [1.5], [7], [3]]


def test_a_column_that_came_from_the_links_is_named(caplog):
    seen(NAMED, PEOPLE.rename(columns={"age": "modularity_class"}))
    assert "if modularity_class came from the links" in caplog.text


@pytest.mark.parametrize(
    ("network", "source", "cause"),
    [
        (NAMED, "id,x\na,1\nb,2\nc,1\na,2\n", "line 5: the id 'a' is repeated from line 2"),
        (NAMED, "id,x\nA,1\nB,2\nC,1\n", "it matches no node"),
        (NAMED, "id,to,x\na,b,1\nb,c,2\nc,a,1\n", "columns 1 and 2 both hold"),
        (
            NUMBERED,
            "Source,Target,Id\n0,1,0\n0,2,1\n0,3,2\n1,2,3\n1,3,4\n1,4,5\n"
            + "".join(f"0,4,{n}\n" for n in range(6, 12)),
            "table of links",
        ),
        (NAMED, "id,x\na,1\nb,2,3\nc,1\nd,1\n", "line 3 has 3 cells"),
        (NAMED, "id,x,y\na,1,1\nb,2,1\nc,1", "line 4: the file is cut off"),
        (NAMED, "id,name\na,Ann\nb,Bo\n", "name differs for every node"),
        (NAMED, "id,x\na,1e200\nb,1\nc,1\n", "node 'a' has 1e+200 as its x"),
        (NAMED, "", "it is empty"),
        (NAMED, True, "the nodes have no attributes"),
        (NAMED, {"z": 0.5, "y": 1.5}, "it matches no node"),
        (NAMED, MATRIX, "the node 'a' has none"),
        (NAMED, 7, "not int"),
        (NUMBERED, MATRIX.T, "3 rows, too few for nodes from 0 to 4"),
        (NUMBERED[1:], MATRIX, "may count from 0 or from 1"),
        (NUMBERED, np.zeros((5, 2)), "nothing but zeros"),
        (NUMBERED, np.full((5, 2), np.inf), "too large"),
        (NUMBERED, np.ones((5, 2, 2)), "no matrix"),
    ],
)
def test_refusals(network, source, cause, tmp_path):
    place = "attributes"
    if isinstance(source, str):
        (tmp_path / "nodes.csv").write_text(source)
        source = tmp_path / "nodes.csv"
        place = "nodes.csv"
    with pytest.raises(LocalpathError, match=f"{place}: .*{re.escape(cause)}"):
        seen(network, source)
