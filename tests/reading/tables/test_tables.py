"""Real and invented tables: the right network, or a message that leads to it."""

import json
import re
from functools import partial

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from oracles import ROOT, rows
from samples import expected, links_of

import localpath
from localpath import LocalpathError
from localpath.options.reading import ReadOptions
from localpath.reading.load import load
from localpath.study.collections import list_members
from localpath.study.config.datasets import Dataset
from localpath.study.config.loading import ConfigSources, load_config

FAULTS, INVENTED = ROOT / "tests/faults", ROOT / "tests/tables"
KARATE = list(nx.karate_club_graph().edges)


def judged(folder, row):
    """Whether it was read rightly, and whether it was doubted."""
    try:
        network, notes, *_ = load(folder / row["file"], giant=True)
        said, counts = " ".join(notes), [str(network.size), str(len(network.links))]
    except LocalpathError as error:
        said, counts = str(error), None
    right, doubted = counts == [row["nodes"], row["links"]], "check the reading" in said
    if not right:
        assert row["doubt"], (row["file"], said)
        assert row["doubt"] == "any" or row["doubt"] in said, (row["file"], said)
        assert row["doubt"] not in ("any", "--columns") or doubted or not counts, row["file"]
    return right, doubted


@pytest.mark.parametrize("row", rows(INVENTED / "expected.csv"), ids=lambda row: row["file"])
def test_the_invented_tables(row):
    assert judged(INVENTED, row)[0] or row["doubt"]


def test_the_public_tables_and_how_many_are_doubted(shared):
    folder = shared / "tables/public"
    found = [judged(folder, row) for row in rows(folder / "expected.csv")]
    doubts = [doubted for right, doubted in found if right]
    assert 5 * sum(doubts) <= len(doubts)


@pytest.mark.parametrize("seed", range(40))
def test_trees_and_two_modes_with_whole_weights_keep_their_first_two_columns(tmp_path, seed):
    rng, size = np.random.default_rng(seed), [20, 60, 200][seed % 3]
    tree = [(int(rng.integers(node)), node) for node in range(1, size)]
    two_modes = sorted(
        {(rng.integers(size // 2), size + rng.integers(size)) for _ in range(3 * size)}
    )
    for links in (tree, [link[::-1] for link in tree], two_modes):
        weights = rng.integers(1, [6, 31, 1000][seed // 3 % 3], len(links))
        np.savetxt(tmp_path / "links", np.c_[links, weights], "%d")
        assert links_of(tmp_path / "links") == expected(nx.Graph(links))


def test_two_nodes_from_a_long_table_are_refused_and_the_columns_listed(tmp_path):
    (path := tmp_path / "a.csv").write_text("source,target\n" + "yes,no\nno,yes\n" * 10)
    with pytest.raises(
        LocalpathError, match=r"(?s)only two nodes.*--columns.*2 \(target\): no, yes"
    ):
        load(path)


@pytest.mark.parametrize("name", ["flags", "padded", "grouped"])
def test_a_data_frame_is_read_as_its_file_is(name, tmp_path):
    frame = pd.read_csv(path := FAULTS / f"{name}.csv")
    indexed = frame.set_index(list(frame)[:2])
    indexed.to_parquet(tmp_path / "a.parquet")
    for source in (frame, indexed, tmp_path / "a.parquet"):
        assert links_of(source) == links_of(path) and load(source).network.size == 34


def test_matrices_and_their_containers(tmp_path):
    counts = np.random.default_rng(0).poisson(0.7, (12, 7)) + np.eye(12, 7, dtype=int)
    square = nx.to_pandas_adjacency(nx.karate_club_graph())
    named = pd.DataFrame(counts, [f"p{n}" for n in range(12)], [f"e{n}" for n in range(7)])
    numbered = pd.DataFrame(counts, pd.RangeIndex(100, 112, name="user"), range(1, 8))
    for frame, links in ((square, 78), (named, (counts > 0).sum()), (numbered, (counts > 0).sum())):
        frame.to_csv(tmp_path / "a.csv")
        frame.rename(columns=str).to_parquet(tmp_path / "a.parquet")
        frame.to_excel(tmp_path / "a.xlsx")
        sources = [frame, frame.reset_index(), *tmp_path.iterdir()]
        assert [len(load(own).network.links) for own in sources] == [links] * 5
        assert all(links_of(own) == links_of(frame) for own in sources)


@pytest.fixture(params=[0, 15_000], ids=["small", "large"])
def table(request, tmp_path):
    """Writes the karate club with a third column, on either side of PyArrow's threshold."""

    def write(values, edit=lambda lines: lines, separator=","):
        lines = [f"n{x}|n{y}|{own}|{'.' * request.param}\n" for (x, y), own in zip(KARATE, values)]
        text = "".join(edit(["from|to|when|note\n", *lines]))
        (path := tmp_path / "a.csv").write_text(text.replace("|", separator))
        return path

    return write


def test_stray_quotes_swallow_no_rows(table):
    for column in (0, 1, 2, 3):

        def quoted(lines, column=column):
            cells = [line.rstrip("\n").split("|") for line in lines]
            cells[10][column], cells[14][column] = '"' + cells[10][column], cells[14][column] + '"'
            return ["|".join(own) + "\n" for own in cells]

        with pytest.raises(LocalpathError, match=r"line 11: a stray quote"):
            load(table(range(78), quoted))


@pytest.mark.parametrize(
    "form",
    [" %Y-%m-%d", "%Y/%m/%d", "%d.%m.%Y", "%-m/%-d/%Y", "%d %b %Y", '"%B %-d, %Y"', "%d-%b-%y"],
)
@pytest.mark.parametrize("clock", ["", " %H:%M:%S", " %I:%M %p"])
def test_dates(table, form, clock):
    days = pd.date_range("2023-01-01", periods=78, freq="37h" if clock else "D")
    form = form.removesuffix('"') + clock + '"' * form.endswith('"')
    network = load(table(days.strftime(form)), ReadOptions(time="when")).network
    assert network.rows.times.tolist() == [day.timestamp() for day in days] and network.dated


def test_an_order_of_day_and_month_that_cannot_be_told_is_asked_for(table, command):
    path = table([f"{1 + n % 12}/{1 + n % 5}/2023" for n in range(78)])
    assert "--date-order dmy" in command("stats", path, "--time", "when", code=1)[1]
    for order, last in (("dmy", "2023-05-12"), ("mdy", "2023-12-05")):
        (row,), _ = command("stats", path, "--time", "when", "--date-order", order)
        assert float(row["last_time"]) == pd.Timestamp(last).timestamp()


@pytest.mark.parametrize(
    ("cells", "separator", "weights"),
    [
        (['"1,234,567"', '"1,234"', "12"], ",", [1234567, 1234, 12]),
        (['"1,234.5"', '"2,000"', "1"], ",", [1234.5, 2000, 1]),
        (["1,234", "950", "12,000"], "\t", [1234, 950, 12000]),
        (["1.234,5", "1.234", "0,5"], ";", [1234.5, 1234, 0.5]),
        (["1,234", "2,500", "1"], ";", [1.234, 2.5, 1]),
        (["1.234", "2.500", "950"], ",", [1.234, 2.5, 950]),
        (["1 234", "1'234.5", "7"], ",", [1234, 1234.5, 7]),
        (["1,234", "2,500", "3,125"], "\t", None),
        (["1.234", "950", "12.000"], ";", None),
    ],
)
def test_thousands_marks(table, cells, separator, weights):
    read = partial(load, table(cells * 26, separator=separator))
    if weights is None:
        with pytest.raises(LocalpathError, match="--decimal point"):
            read(ReadOptions(weight="when"))
        decimal = "comma" if separator == ";" else "point"
        assert read(ReadOptions(weight="when", decimal=decimal)).network.weights[0] == 1234
    else:
        assert sorted(read(ReadOptions(weight="when")).network.weights) == sorted(weights * 26)


@pytest.mark.parametrize(
    ("more", "note"),
    [
        (["|n1|1|.\n", "n2| |1|.\n", "n0|n1|1|.\n"], "dropped 2 rows with a blank end"),
        (["Total||3003|.\n"], "1 row at the foot"),
        (["Sum:|78 links|3003|.\n"], "1 row at the foot"),
        (["TOTAL|3003"], "1 row at the foot"),
        (["from|to|when|note\n", " n0 |n1 |1|.\n"], ""),
    ],
)
def test_rows_that_are_no_links(table, more, note):
    path = table(range(1, 79), lambda lines: lines + more)
    for source in (path, pd.read_csv(path)):
        network, notes, *_ = load(source, ReadOptions(weight="when"))
        assert (network.size, len(network.links)) == (34, 78) and note in " ".join(notes)


def test_many_blank_ends_are_refused(table):
    with pytest.raises(LocalpathError, match=r"line 80: .*20 of the 98 rows"):
        load(table(range(78), lambda lines: lines + ["n1||1|.\n"] * 20))


def test_a_gap_does_not_split_a_numbered_node_in_two(tmp_path):
    frame = pd.DataFrame([*KARATE, (3, None), (0, 1)], columns=["from", "to"])
    frame.to_csv(tmp_path / "a.csv", index=False)
    assert links_of(frame) == links_of(tmp_path / "a.csv") == expected(nx.Graph(KARATE))


def test_a_heading_that_the_user_names_shows_the_header(tmp_path):
    (path := tmp_path / "a.csv").write_text(
        "x,y,z\nx,b,2023-01-01\nb,y,2023-01-02\ny,x,2023-01-03\n"
    )
    assert len(load(path, ReadOptions(time="z")).network.rows.pairs) == 3


@pytest.mark.parametrize("unit", ["s", "ms", "ns"])
def test_time_differences_count_in_seconds(unit, tmp_path):
    spans = pd.to_timedelta(np.arange(1, 79) * 5, "h").as_unit(unit)
    frame = pd.DataFrame(KARATE, columns=["from", "to"]).assign(span=spans)
    frame.to_csv(tmp_path / "a.csv", index=False)
    for source in (frame, tmp_path / "a.csv"):
        row = localpath.stats(source, time="span", weight="span").iloc[0]
        assert (row["first_time"], row["mean_weight"]) == (18_000, 18_000 * 39.5)
    frame.loc[4, "span"] = pd.NaT
    for role in ("time", "weight"):
        with pytest.raises(LocalpathError, match=r"row 5: .*missing"):
            localpath.stats(frame, **{role: "span"})


def test_a_view_of_the_edges_is_pairs():
    graph = nx.karate_club_graph()
    assert localpath.score(graph, graph.edges(), "cn").equals(localpath.score(graph, KARATE, "cn"))


def test_a_label_of_the_state_is_no_sign_of_a_link():
    frame = pd.read_csv(FAULTS / "jodie.csv", usecols=[0, 1], index_col=False)
    network = load(FAULTS / "jodie.csv", ReadOptions(bipartite=True, time="timestamp")).network
    assert len(network.rows.pairs) == 293 and len(network.links) == len(frame.drop_duplicates())


def test_the_advice_on_two_modes_leads_to_the_right_network(command):
    path = FAULTS / "two_mode_nx.txt"
    (flag,) = re.findall(r"`(--bipartite[^`]*)`", command("stats", path)[1])
    (row,), _ = command("stats", path, *flag.split())
    users = {word for word in path.read_text().split() if word[0] == "u"}
    assert row["links"] == "120" and str(len(users)) in (row["left_nodes"], row["right_nodes"])
    assert "--bipartite colours" in command("stats", path, "--bipartite")[1]


def test_a_list_of_neighbours_is_advised_only_where_it_could_be_one(tmp_path):
    path = tmp_path / "a.txt"
    for text, advised in (("1 2\n2 3\n3 4 1 2\n4 5\n", True), ("1 2\n2 3\n2 4 17 9\n4 1\n", False)):
        path.write_text(text)
        with pytest.raises(LocalpathError) as refusal:
            load(path)
        assert ("adjlist" in str(refusal.value)) == advised


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"/* by hand */\ngraph G\n{\n a -- b;\n}\n", "DOT.*gv2gml"),
        (b"# a\nb\nc\n# b\nc\n# c\nd\n", "LGL.*write_ncol"),
        (b"".join(b"# n%d\nn%d 0.5\n" % (n, n + 1) for n in range(9)), "LGL"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(99), r"\.xls.*xlsx"),
        (b"RDX3\nX\n\0\0\0\3", "R data.*write.csv"),
        (b"(lp0\n(I1\nI2\ntp1\na.", "pickle.*CSV"),
    ],
)
def test_a_foreign_format_is_named_with_a_way_out(tmp_path, content, words):
    (tmp_path / "net").write_bytes(content)
    with pytest.raises(LocalpathError, match=words):
        load(tmp_path / "net")


@pytest.mark.parametrize(
    ("name", "options", "weights"),
    [
        ("default_all.graphml", {}, [2, 5]),
        ("attdefault.gexf", {"weight": "n"}, [2, 5]),
        ("adjmulti.json", {}, [3, 4, 3]),
        ("fortran.mtx", {}, [150, 0.2]),
        ("int.mtx", {}, [1.5, 0.5]),
    ],
)
def test_weights_as_the_formats_define_them(name, options, weights):
    network = load(FAULTS / name, ReadOptions(**{"weight": "weight"} | options)).network
    assert network.weights.tolist() == weights


def test_directions_and_labels_as_the_formats_define_them(tmp_path):
    directed = ReadOptions(directed=True)
    assert len(load(FAULTS / "mixed1.graphml", directed).network.links) == 3
    assert len(load(FAULTS / "mutual.gexf", directed).network.links) == 5
    assert links_of(FAULTS / "lab_n.dl") == {frozenset(own) for own in ("mn", "n2", "2x")}
    graph = nx.MultiGraph([(0, 1, {"weight": 2}), (1, 2, {"weight": 3}), (1, 1, {"weight": 4})])
    (path := tmp_path / "a.json").write_text(json.dumps(nx.adjacency_data(graph)))
    network = load(path, ReadOptions(weight="weight", directed=True, self_loops=True)).network
    assert (network.adjacency().toarray() == nx.to_numpy_array(graph)).all()
    (path := tmp_path / "a.mtx").write_text((FAULTS / "int.mtx").read_text().replace(".", ","))
    with pytest.raises(LocalpathError, match="no entry"):
        load(path)


def test_the_members_of_a_collection(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("a.edges", "a.edges.gz", "a.info", "b.txt.gz"):
        (tmp_path / name).touch()
    config = load_config(ConfigSources(overrides={"collections": {"C": {"path": "."}}}))
    members = list_members(Dataset("C", config, "collections"), ".")
    assert [member.file for member in members] == ["a.edges", "b.txt.gz"]
    with pytest.raises(LocalpathError, match="fallback='random'"):
        localpath.evaluate(nx.path_graph(30), "cn")
