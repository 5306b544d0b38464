"""Attributes reach the right nodes, with the right meaning."""

import json
import shlex

import networkx as nx
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
import scipy.io
import scipy.sparse as sp
from oracles import ROOT

import localpath
from localpath import LocalpathError

RING = [(node, (node + 1) % 6) for node in range(6)]
FROM_ONE = [(x + 1, y + 1) for x, y in RING]
TEAMS = list("aabbca")
FLAGS = [[1, 0, 0], [1, 0, 0], [0, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 0]]
MATRIX = np.array(FLAGS) * [0.5, 2, -1]
LOANS = pd.DataFrame({"reader_id": [1, 1, 2, 3], "book_id": [1, 2, 2, 1]})


def seen(network, attributes, **options):
    """The matrix that a user's index is handed."""
    handed = []

    def index(adjacency, attributes):
        handed.append(attributes.toarray().tolist())
        return adjacency

    localpath.predict(network, index, attributes=attributes, **options)
    return handed[0]


@pytest.fixture
def file(tmp_path):
    def write(content, name="nodes.txt"):
        (tmp_path / name).write_text(content if isinstance(content, str) else json.dumps(content))
        return tmp_path / name

    return write


@pytest.mark.parametrize(
    ("words", "auc"),
    [
        ("loans.csv --bipartite --attributes readers.csv --attributes books.csv", 0.843),
        ("loans.csv --bipartite --attributes books.csv --attributes readers.csv", 0.843),
        ("birds.csv --attributes tags_in_a_cell.csv", 0.800),
        ("numbered.csv --attributes vector_in_a_cell.txt", 0.767),
        ("birds.csv --attributes coded_groups.csv --categories class", 0.814),
        ("birds.csv --attributes distinct_amounts.csv", 0.789),
        ("birds.csv --attributes missing_ids.csv", 0.814),
        ("from_one.csv --attributes rows_in_order.csv", 0.814),
        ("numbered.csv --attributes long_features.csv", 0.767),
        ("bundle.npz --attributes true", 0.767),
        ("birds.csv --attributes vectors.emb", 0.819),
        ("nested.json --attributes true", 0.814),
    ],
)
def test_an_invented_file_has_its_known_auc(words, auc, command, monkeypatch):
    monkeypatch.chdir(ROOT / "tests/attributes")
    (row,), _ = command("evaluate", *shlex.split(words), "--index", "cosine", "--realisations", 1)
    assert round(float(row["auc"]), 3) == auc


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("birds.csv --attributes coded_groups.csv", "`--categories class`"),
        ("birds.csv --attributes layout.csv", "if x, y came from the links"),
        ("from_one.csv --attributes rank_equals_id.csv", "repeats the ids: seniority"),
        ("birds.csv --attributes missing_ids.csv", "dropped 3 rows with no id"),
        ("some_labels.gml --attributes by_id.csv", "60 of the 60 nodes matched"),
        ("numbered.csv --attributes index_and_id.csv --attribute-columns id,flock", "1 (index)"),
        ("birds.csv --attributes tags_in_a_cell.csv --attribute-columns 2", "not chosen: ring"),
    ],
)
def test_an_invented_file_gets_its_note(words, said, command, monkeypatch):
    monkeypatch.chdir(ROOT / "tests/attributes")
    assert said in command("stats", *shlex.split(words))[1]


@pytest.mark.parametrize("spell", ["{}", "{}.0", "{:03}"])
@pytest.mark.parametrize("heading", ["id", "paper"])
def test_ids_in_another_spelling_beat_the_row_numbers(spell, heading, file):
    frame = pd.DataFrame({heading: map(spell.format, range(6)), "team": TEAMS})
    frame = frame.sort_values("team").reset_index(drop=True)
    assert seen(RING, frame) == seen(RING, file(frame.to_csv())) == FLAGS


def test_rows_go_by_order_only_where_the_labels_are_their_numbers(file, caplog):
    frame = pd.DataFrame({"team": TEAMS})
    for source in (frame, frame.to_csv(), frame.to_csv(index=False), "\n".join(TEAMS)):
        assert seen(FROM_ONE, file(source) if isinstance(source, str) else source) == FLAGS
    assert seen(RING, file("".join(f"{a} {b} {c}\n" for a, b, c in MATRIX))) == MATRIX.tolist()
    assert "check the reading" not in caplog.text
    assert seen(FROM_ONE, frame.assign(id=list("uvwxyz"))) == FLAGS
    assert "the column id holds no node" in caplog.text
    with pytest.raises(LocalpathError, match="matches no node"):
        seen(FROM_ONE, file(frame[1:].to_csv(index=False)))


def test_a_table_goes_to_the_side_that_its_heading_names(caplog):
    books = pd.DataFrame({"Book ID": [2, 1, 3], "pages": [20.5, 10.5, 60.5]})
    assert seen(LOANS, books, bipartite=True) == [[30.5]] * 3 + [[10.5], [20.5]]
    apart = LOANS.assign(book_id=LOANS.book_id + 3)  # Book 3 has no loan, and is no reader.
    books = pd.DataFrame({"book": [5, 4, 3], "pages": [20.5, 10.5, 60.5]})
    assert seen(apart, books, bipartite=True) == [[30.5]] * 3 + [[10.5], [20.5]]
    assert "check the reading" not in caplog.text


def test_with_no_such_heading_the_ids_or_the_order_tell_the_side(caplog):
    readers, books = {1: 1.5, 2: 2.5, 3: 5.0}, {1: 7.5, 2: 8.5}
    expected = [[1.5], [2.5], [5], [7.5], [8.5]]
    assert seen(LOANS, [books, readers], bipartite=True) == expected
    assert "check the reading" not in caplog.text
    assert seen(LOANS, [readers | {9: 0.5}, books | {9: 0.5}], bipartite=True) == expected
    assert "given to the nodes of the network's second column" in caplog.text
    matrices = [np.array([[7.5], [8.5]]), np.array([[1.5], [2.5], [5]])]
    by_matrices = [[8, 1.5], [8, 2.5], [8, 5], [7.5, 3], [8.5, 3]]
    assert seen(LOANS, matrices, bipartite=True) == by_matrices


def test_further_tables_add_columns_even_of_one_name():
    ages = {node: {"team": 0.5 + node} for node in range(4)}
    expected = [[*flags, age] for flags, age in zip(FLAGS, [0.5, 1.5, 2.5, 3.5, 2, 2])]
    assert seen(RING, [pd.DataFrame({"team": TEAMS}), ages]) == expected
    halves = [{0: "a", 1: "a", 4: "c"}, {2: "b", 3: "b", 5: "a"}]
    assert seen(RING, halves) == FLAGS


def test_cosine_warns_where_it_can_only_be_zero(caplog):
    localpath.predict(LOANS, "cosine", bipartite=True, attributes={1: "x", 2: "y", 3: "x"})
    assert "cosine scores every candidate zero" in caplog.text


TAGS = [["x", "y"], ["y", "x"], ["z"], [], ["z", "x"], ["y"]]
TAG_FLAGS = [[1, 1, 0], [1, 1, 0], [0, 0, 1], [0, 0, 0], [1, 0, 1], [0, 1, 0]]


@pytest.mark.parametrize(
    "spell", [list, set, np.array, str, json.dumps, "|".join, "; ".join, ", ".join]
)
def test_tags_in_any_order_and_notation(spell, file):
    frame = pd.DataFrame({"id": range(6), "tags": map(spell, TAGS)})
    assert seen(RING, frame) == seen(RING, dict(enumerate(frame.tags))) == TAG_FLAGS
    if isinstance(frame.tags[0], str):
        assert seen(RING, file(frame.to_csv(index=False))) == TAG_FLAGS


def test_text_with_a_comma_is_one_category_unless_its_parts_move():
    towns = dict(enumerate({"a": "Lyon, FR", "b": "Nice, FR", "c": "Ulm, DE"}[t] for t in TEAMS))
    assert seen(RING, towns) == FLAGS
    joined = dict(enumerate({"a": "x|y", "b": "y|x", "c": "z"}[team] for team in TEAMS))
    assert seen(RING, joined, categories="value") == FLAGS


@pytest.mark.parametrize(
    "spell",
    [np.array, list, tuple, np.array_str, *(lambda v, m=m: m.join(map(str, v)) for m in ", ;|")],
)
def test_a_vector_in_one_cell(spell):
    frame = pd.DataFrame({"id": range(6), "v": [spell(row) for row in MATRIX]})
    assert seen(RING, frame) == MATRIX.tolist()
    assert seen(RING, frame, attribute_columns="v 2") == MATRIX[:, 1:2].tolist()


def test_whole_numbers_are_categories_where_that_is_declared(tmp_path):
    codes = pd.Series(TEAMS).map({"a": 1, "b": 2, "c": 3})
    assert seen(RING, codes.astype("category")) == FLAGS
    assert seen(RING, codes, categories="value") == seen(RING, codes.values, categories=1) == FLAGS
    assert seen(RING, codes) == [[code] for code in codes]
    with pytest.raises(LocalpathError, match="no column 'valeu'; did you mean 'value'"):
        seen(RING, codes, categories="valeu")


def test_dates_are_days_and_go_back_into_a_file_as_dates(tmp_path, caplog):
    days = [0, 1, 1, 31, 365, 13]
    dates = pd.Series(pd.to_datetime(days, unit="D"), name="joined")
    for source in (dates, dates.dt.strftime("%d.%m.%Y"), dates.dt.strftime("%b %d, %Y")):
        assert seen(RING, source) == [[day] for day in days]
    table = pd.DataFrame({"joined": dates, "tags": TAGS})
    localpath.predict(RING, "cn", attributes=table, out=tmp_path / "a.graphml")
    written = nx.read_graphml(tmp_path / "a.graphml").nodes["4"]
    assert (written["joined"], written["tags"]) == ("1971-01-01", "x|z")

    unclear = pd.DataFrame({"team": TEAMS, "joined": [f"0{n}/01/1970" for n in range(1, 7)]})
    assert seen(RING, unclear) == FLAGS and "`date_order='dmy'`" in caplog.text
    assert [row[3] for row in seen(RING, unclear, date_order="dmy")] == [0, 1, 2, 3, 4, 5]


def test_amounts_that_all_differ_are_kept_and_ids_are_not():
    amounts = [700, 20, 3000, 41, 55, 600]
    frame = pd.DataFrame({"paid": amounts, "uid": amounts, "phone": amounts, "n": range(100, 106)})
    assert seen(RING, frame) == [[amount] for amount in amounts]


@pytest.mark.parametrize(
    ("names", "warns"),
    [("x y", 1), ("pos_x pos_y", 1), ("community", 1), ("Louvain", 1), ("x", 0), ("x1 x2", 0)],
)
def test_columns_that_may_come_from_the_links(names, warns, caplog):
    localpath.stats(RING, attributes=pd.DataFrame(dict.fromkeys(names.split(), MATRIX[:, 0])))
    assert caplog.text.count("came from the links") == warns


def test_every_container_of_numbers(file, tmp_path):
    rows = MATRIX.tolist()
    scipy.io.savemat(tmp_path / "a.mat", {"M": MATRIX})
    records = [{"id": node, "v": row} for node, row in enumerate(rows)]
    for source in (
        sp.dok_array(MATRIX),
        pa.table({"id": range(6), "v": rows}),
        tmp_path / "a.mat",
        file(dict(enumerate(rows)), "by_node.json"),
        file(records[::-1], "records.json"),
        file("\n".join(map(json.dumps, records)), "lines.json"),
        file(rows, "rows.json"),
        file(pd.DataFrame(MATRIX, columns=list("abc")).to_json(), "columns.json"),
        file("6 3\n" + "".join(f"{n} {a} {b} {c} \n" for n, (a, b, c) in enumerate(rows)), "w2v"),
    ):
        assert seen(RING, source) == rows
    masked = np.ma.masked_equal([[1.5], [-99], [2.5], [2], [2], [2]], -99)
    assert seen(RING, masked) == [[1.5], [2], [2.5], [2], [2], [2]]
    assert seen(RING, file({0: [7], 1: [7], 2: [8], 3: [8], 4: [9], 5: [7, 7]})) == FLAGS


def test_attributes_beside_the_links_in_one_file(tmp_path):
    adjacency = nx.to_numpy_array(nx.cycle_graph(6))
    scipy.io.savemat(
        tmp_path / "a.mat", {"A": sp.csc_array(adjacency), "Attributes": MATRIX, "y": 1}
    )
    np.savez(tmp_path / "a.npz", edges=RING, node_features=MATRIX, labels=np.arange(6))
    for name in ("a.mat", "a.npz"):
        assert seen(tmp_path / name, True) == MATRIX.tolist()


def test_a_long_table(file):
    wide = pd.DataFrame({"node": range(6), "team": TEAMS, "age": [1.5, 2.5, 3.5, 4.5, 5.5, None]})
    long = wide.melt("node").dropna()
    expected = [[age, *flags] for age, flags in zip([1.5, 2.5, 3.5, 4.5, 5.5, 3.5], FLAGS)]
    assert seen(RING, long) == seen(RING, file(long.to_csv(index=False, header=False))) == expected
    tags = pd.DataFrame({"node": range(6), "tag": TAGS}).explode("tag").dropna()
    assert seen(RING, tags) == TAG_FLAGS
    with pytest.raises(LocalpathError, match="node '0' has two values for 'age'"):
        seen(RING, pd.concat([long, long[6:7].assign(value=9)]))
    with pytest.raises(LocalpathError, match="repeated"):  # Links would leak.
        seen(RING, file("".join(f"{x},{(x + s) % 6},1\n" for x in range(6) for s in (1, 2))))


def test_a_long_table_may_have_as_many_rows_as_there_are_nodes(file):
    rows = "node,tag\n0,a\n0,b\n1,a\n2,b\n3,a\n3,b\n"
    assert seen(RING, file(rows)) == [[1, 1], [1, 0], [0, 1], [1, 1], [0, 0], [0, 0]]


def test_a_long_table_may_begin_with_a_node_that_has_one_row(file):
    rows = "0,a\n" + "".join(f"{node},a\n{node},b\n" for node in range(1, 6))
    assert seen(RING, file(rows)) == [[1, 0]] + 5 * [[1, 1]]


def test_a_column_headed_tag_with_one_row_a_node_is_no_long_table(file):
    rows = "".join(f"{node},{team},{node + 0.5}\n" for node, team in enumerate(TEAMS))
    expected = [[*flags, node + 0.5] for node, flags in enumerate(FLAGS)]
    assert seen(RING, file("node,tag,age\n" + rows)) == expected


@pytest.mark.parametrize("last_line", ["1 0.5 0.5", "2 0.5"])
def test_word2vec_with_a_repeated_node_or_a_short_vector_is_refused(file, last_line):
    with pytest.raises(LocalpathError, match="line 4: expected a new node and 2 numbers"):
        seen(RING, file(f"3 2\n0 0.1 0.2\n1 0.3 0.4\n{last_line}\n"))


def test_a_table_may_go_by_the_ids_of_the_networks_file(tmp_path):
    nx.write_gml(nx.Graph(FROM_ONE), tmp_path / "a.gml")  # Its ids count from 0.
    for first in (0, 1):
        frame = pd.DataFrame({"id": range(first, first + 6), "team": TEAMS})[::-1]
        assert seen(tmp_path / "a.gml", frame) == FLAGS


def test_a_new_node_of_either_side_can_be_asked_about(monkeypatch):
    monkeypatch.chdir(ROOT / "tests/attributes")
    predictor = localpath.fit(
        "visits.csv", "cosine", bipartite=True, attributes="guests_and_cafes.csv"
    )
    assert predictor.predict(2, node="cNew", side="right").target.tolist() == ["g1", "g10"]
    assert predictor.predict(1, targets=["cNew"]).values.tolist() == [["g1", "cNew", 1]]
    assert predictor.predict(node="g1", targets=["cNew"]).score.tolist() == [1]
    for pair in (("g1", "cNew"), ("cNew", "g1")):
        assert predictor.explain(pair=pair).empty
    with pytest.raises(LocalpathError, match="'g1' is not on the right side"):
        predictor.predict(node="g1", side="right")


def test_a_new_node_takes_the_side_of_its_table():
    tables = [{1: "x", 2: "y", 3: "x"}, pd.DataFrame({"book": [1, 2, 7], "value": list("xxy")})]
    predictor = localpath.fit(LOANS, "cosine", bipartite=True, attributes=tables)
    assert predictor.predict(1, node=7).values.tolist() == [[7, 2, 1]]
