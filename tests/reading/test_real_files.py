"""Files as real programs write them: the right network with no option, or a clear refusal."""

import gzip
import io
import json
import pickle
import tracemalloc

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse as sp
from oracles import ROOT, rows
from samples import expected, links_of, zipped

from localpath import LocalpathError
from localpath.reading.load import load
from localpath.reading.tables import arrow_cells, link_tables

INPUTS = ROOT / "tests/inputs"
STYLES = [
    int,
    lambda n: 1000 + 7 * n,
    "g{}".format,
    lambda n: "".join("aeikmnorst"[int(d)] for d in f"{n}42"),
]


def invented(seed, styles=STYLES):
    rng = np.random.default_rng(seed)
    size = int(rng.choice([15, 40, 150]))
    graph = nx.powerlaw_cluster_graph(size, int(rng.integers(2, 5)), 0.3, seed)
    order = rng.permutation(size).tolist() if rng.random() < 0.5 else range(size)
    graph = nx.relabel_nodes(graph, dict(zip(graph, map(styles[seed % len(styles)], order))))
    for *_, fields in graph.edges(data=True):
        fields |= {"weight": int(rng.integers(1, 6)), "note": str(rng.choice(["a, b", "c d", "e"]))}
    return graph, rng


@pytest.mark.parametrize("row", rows(INPUTS / "expected.csv"), ids=lambda row: row["file"])
def test_the_invented_files(command, row):
    if row["options"] == "--member":
        assert "--member" in command("stats", INPUTS / row["file"], code=1)[1]
        return
    (found,), said = command("stats", INPUTS / row["file"], *row["options"].split())
    assert (found["nodes"], found["links"]) == (row["nodes"], row["links"])
    assert "read as" in said and "the first link is" in said


def dumped(function):
    return lambda graph, path: path.write_text(json.dumps(function(graph)))


def through_igraph(method):
    def write(graph, path):
        copy = igraph.Graph.TupleList([(str(x), str(y)) for x, y in graph.edges])
        getattr(copy, method)(str(path))

    return write


WRITERS = {
    "a.edgelist": nx.write_edgelist,
    "b.csv": lambda graph, path: nx.write_edgelist(graph, path, delimiter=","),
    "c.txt": nx.write_weighted_edgelist,
    "d.txt": nx.write_adjlist,
    "e.txt": nx.write_multiline_adjlist,
    "f.txt": lambda graph, path: path.write_text("\n".join(nx.generate_adjlist(graph))),
    "g.gml": nx.write_gml,
    "h.graphml": nx.write_graphml,
    "i.gexf": nx.write_gexf,
    "j.net": nx.write_pajek,
    "k.json": dumped(nx.node_link_data),
    "l.json": dumped(nx.adjacency_data),
    "m.cyjs": dumped(nx.cytoscape_data),
    "n.csv": lambda graph, path: nx.to_pandas_edgelist(graph).to_csv(path),
    "o.parquet": lambda graph, path: nx.to_pandas_edgelist(graph).to_parquet(path),
    "p.xlsx": lambda graph, path: nx.to_pandas_edgelist(graph).to_excel(path),
    "q.csv": lambda graph, path: nx.to_pandas_adjacency(graph).to_csv(path),
    "r.json": lambda graph, path: nx.to_pandas_edgelist(graph).to_json(path, orient="records"),
    "s.gml": through_igraph("write_gml"),
    "t.graphml": through_igraph("write_graphml"),
    "u.ncol": lambda graph, path: nx.write_edgelist(graph, path, data=False),
}
NUMBERED = {
    "a.npz": lambda a, path: sp.save_npz(path, a),
    "b.npy": lambda a, path: np.save(path, a.toarray()),
    "c.npy": lambda a, path: np.save(path, np.array(a.nonzero())),
    "d.npz": lambda a, path: np.savez(path, edge_index=np.array(a.nonzero()).T, x=np.eye(3)),
    "e.mtx": lambda a, path: scipy.io.mmwrite(path, a.toarray()),
    "f.txt": lambda a, path: np.savetxt(path, a.toarray()),
    "g.mat": lambda a, path: scipy.io.savemat(path, {"A": a}, do_compression=True),
}


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("name", WRITERS)
@pytest.mark.slow
def test_what_libraries_write(tmp_path, name, seed):
    graph, _ = invented(seed)
    WRITERS[name](graph, tmp_path / name)
    assert links_of(tmp_path / name) == expected(graph)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("name", NUMBERED)
def test_what_numpy_and_scipy_write(tmp_path, name, seed):
    graph, _ = invented(seed, [int])
    NUMBERED[name](nx.to_scipy_sparse_array(graph, sorted(graph)), tmp_path / name)
    first = int(not name.endswith(("npy", "npz")))
    assert links_of(tmp_path / name) == expected(nx.relabel_nodes(graph, lambda n: n + first))


def extra_columns(rng, count):
    return {
        "id": np.arange(count) + 1,
        "key": rng.permutation(10**6)[:count] + 10**5,
        "time": 1_400_000_000 + 20 * np.sort(rng.integers(count, size=count)),
        "date": [f"2020-01-{day:02d}" for day in rng.integers(1, 29, count)],
        "layer": np.sort(rng.integers(1, 4, count)),
        "relation": rng.choice(["binds", "blocks"], count),
        "weight": rng.random(count).round(3) + 0.001,
        "count": rng.integers(1, 30, count),
    }


LAYOUTS = [
    *("x y count", "x y layer time", "x y relation", "x y weight date", "x y id", "id x y"),
    *("key x y relation", "time x y", "time x y layer layer", "date x y count", "layer x y weight"),
    *("x relation y", "id x relation y weight", "weight x y", "relation x y", "x layer y"),
]


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.slow
def test_the_node_columns_are_found_or_asked_for_and_never_mistaken(tmp_path, layout):
    refused = 0
    for seed in range(24):
        graph, rng = invented(seed)
        links = [*graph.edges] if seed % 3 else sorted(graph.edges)
        columns = extra_columns(rng, len(links)) | dict(zip("xy", zip(*links)))
        names = [("who", "whom"), ("Gene A", "Gene B"), ("node", "node"), None, None][seed % 5]
        header = names and [dict(zip("xy", names)).get(name, name) for name in layout.split()]
        pd.DataFrame(dict(enumerate(columns[name] for name in layout.split()))).to_csv(
            path := tmp_path / "links",
            sep=rng.choice([*",\t;"]),
            header=header or False,
            index=False,
        )
        try:
            assert links_of(path) == expected(graph), seed
        except LocalpathError as error:
            assert "--columns" in str(error)
            refused += 1
    assert refused <= 2


RING = {frozenset(link) for link in ("ab", "bc", "ca", "cd")}
YED = '<node id="n{}"><data key="d"><y:Shape><y:NodeLabel>{}</y:NodeLabel></y:Shape></data></node>'


@pytest.mark.parametrize(
    "content",
    [
        "dl n=4 format=edgelist1\nlabels embedded:\ndata:\na b\nb c 2\nc a\nc d\na d 0\n",
        "DL N=4\nFORMAT=NODELIST1\nLABELS:\na,b,c,d\nDATA:\n1 2 3\n3 2 4\n",
        "dl n=4 format=lowerhalf diagonal absent labels: a b c d data: 1 1 1 0 0 1",
        "dl n=4 labels embedded\ndata:\nd c b a\na 0 1 1 0\nb 0 1 0 1\nc 1 0 1 1\nd 0 1 0 0\n",
        "1 a\n2 b\n3 c\n4 d\n#\n1 2 x\n2 3\n3 1\n3 4\n",
        '{"nodes":[{"name":"a"},{"name":"b"},{"name":"c"},{"name":"d"}],"links":[{"source":0,'
        '"target":1},{"source":1,"target":2},{"source":2,"target":0},{"source":2,"target":3}]}',
        '<graphml xmlns:y="y"><key id="d" for="node" yfiles.type="nodegraphics"/><graph>'
        + "".join(YED.format(*node) for node in enumerate("abcd"))
        + "".join(f'<edge source="n{x}" target="n{y}"/>' for x, y in ("01", "12", "20", "23"))
        + "</graph></graphml>",
        "*Vertices 4\n1 a\n2 b\n3 c\n4 d\n*Edgeslist\n1 2 -3\n3 -2 4\n",
        "source,target,label\na,b,1\nb,c,1\na,d,0\nc,a,1\nc,d,1\n",
        "from,to,is_friend\na,b,True\nb,c,True\na,d,False\nc,a,True\nc,d,True\n",
        "a,b,1\na,c,1\na,d,0\nb,c,1\nb,d,0\nc,d,1\n",
        "from,to\na,b\n#N/A,a\nb,c\nc,a\nc,#REF!\nc,d\n",
        "a\tb,c\nb\ta,c\nc\ta,b,d\nd\tc\n",
        "A survey\nage,name,pal1,pal2,pal3\n9,a,b,c,\n9,b,c,,\n8,c,d,a,b\n9,d,c,,\n",
        "a: b c\nb: a c\nc: a b d\nd: c\n",
        "Id A\tId B\tName A\tName B\n1\t2\ta\tb\n2\t3\tb\tc\n3\t1\tc\ta\n3\t-\tc\td\n",
        zipped(
            {"net.txt": "The links of a net, as in the paper", "net.csv": "a,b\nb,c\nc,a\nc,d\n"}
        ),
    ],
)
def test_other_forms(tmp_path, content):
    (path := tmp_path / "net").write_bytes(
        content if isinstance(content, bytes) else content.encode()
    )
    assert links_of(path) == RING


@pytest.mark.parametrize(
    ("content", "remark"),
    [
        ("".join(f"{n} {n + 1} {n % 3}\n" for n in range(20)), "7 rows have a zero.*--zeros drop"),
        ("".join(f"{n} pp\n" for n in range(20)), "nearly every link ends at 'pp'"),
        ("".join(f"{x} {y}\n" for x in range(5) for y in range(x)), "every pair"),
        ("".join(f"{n} {n + 50}\n" for n in range(20)), "most links lie outside"),
        ("A long title\n" * 5 + "1 2\n2 3\n3 1\n" * 4, "5 lines were skipped"),
    ],
)
def test_doubts(tmp_path, content, remark):
    (path := tmp_path / "net").write_text(content)
    assert pd.Series(load(path, giant=True)[1]).str.contains(remark).any()


def pickled():
    np.save(out := io.BytesIO(), np.array([{}], object))
    return out.getvalue()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (pickled, "never loaded"),
        (lambda: pickle.dumps([1]), "never loaded"),
        (lambda: np.random.default_rng(0).bytes(5000), "binary file"),
        (lambda: b"1 2 " * 10**6, "too long for a row"),
        (lambda: gzip.compress(b"1 2\n" * 10**7, 6), "must be repeats"),
    ],
)
def test_refusals_name_the_true_cause(tmp_path, content, cause):
    (path := tmp_path / "net").write_bytes(content())
    with pytest.raises(LocalpathError, match=cause):
        load(path)


@pytest.mark.parametrize(
    "content",
    [
        "*Vertices 49000000\n*Edges\n1 2\n",
        "%%MatrixMarket matrix coordinate pattern general\n49000000 49000000 1\n1 2\n",
        "dl n=49000000 format=edgelist1 data:\n1 2\n",
    ],
)
def test_declared_nodes_take_no_memory(tmp_path, content):
    (path := tmp_path / "net").write_text(content)
    tracemalloc.start()
    network, notes, *_ = load(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert network.size == 2 and peak < 2e7 and "48,999,998" in notes[0]


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize(
    "row",
    [
        "{},{},{}\n",
        '"{}","{}",{}\n',
        " {}  {}\t{} \n",
        "{}, {},{},\n",
        "{}\t{}\t{}\n# a b\n",
        "{} {} {}\n",
    ],
)
@pytest.mark.slow
def test_pyarrow_reads_as_the_row_reader_does(tmp_path, monkeypatch, row, seed):
    graph, _ = invented(seed, [*STYLES, "0{}".format, "é{}".format, lambda n: n or "x"])
    lines = [row.format("from", "to", "weight")]
    lines += [row.format(x, y, weight - 1) for x, y, weight in graph.edges(data="weight")]
    (path := tmp_path / "net").write_text("".join(lines))
    slow, slow_notes, *_ = load(path)
    monkeypatch.setattr(link_tables, "LARGE_BYTES", 0)
    monkeypatch.setattr(arrow_cells, "_PIECE_BYTES", 200)
    if "#" not in row:
        monkeypatch.setattr(link_tables, "row_cells", None)
    fast, notes, *_ = load(path)
    assert (fast.labels == slow.labels).all() and (fast.links == slow.links).all()
    assert notes == slow_notes


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("row", rows(INPUTS / "expected.csv"), ids=lambda row: row["file"])
def test_a_damaged_file_gives_a_network_or_our_error(tmp_path, row, rounds=30):
    original, rng = (INPUTS / row["file"]).read_bytes(), np.random.default_rng(0)
    pieces = [
        b"",
        b"\n",
        b" ",
        b'"',
        b"-1",
        b"0",
        b"9" * 25,
        b"[",
        b"]",
        b"*",
        b",",
        b"\xff",
        "²".encode(),
    ]
    for _ in range(rounds):
        data = original
        for at in rng.integers(len(data), size=rng.integers(1, 4)):
            data = data[:at] + rng.choice(pieces) + data[at + rng.choice([0, 1, 1, 5, 10**6]) :]
        (path := tmp_path / row["file"]).write_bytes(data)
        try:
            assert len(load(path)[0].links)
        except LocalpathError as error:
            assert row["file"] in str(error)


#: The lines above the links, and a link's line. u and v are numbers, and a and b their names.
SHAPES = {
    "tuples": ("", "({u}, {v})"),
    "quoted tuples": ("", "('{a}', '{b}'),"),
    "lists": ("", "[{u}, {v}, {k}],"),
    "statements": ("", "{u} -- {v};"),
    "double colons": ("", "{u}::{v}::{k}::978300760"),
    "DIMACS": ("c a graph\np edge 60 171\nc more\n", "e {u} {v}"),
    "gSpan": ("t # 0\nv 0 1\nv 1 2\n", "e {u} {v} {k}"),
    "many relations": ("", "{a}\t/film/r{r}\t{b}"),
    "two row numbers": (",u,i,ts,label,idx\n", "{i},{u},{v},{t}.0,0.0,{j}"),
    "names beside ids": ("", "{a}\t{u}\t{b}\t{v}\t0.{k}"),
    "a clock that ticks": ("", "{t}\t{u}\t{v}\tNUR\tPAT{k}"),
    "MITAB": ("#ID(s) interactor A\tID(s) interactor B\tMethod\n", "id:{a}\tid:{b}\tmi:{k}"),
}


@pytest.mark.parametrize("shape", [*SHAPES, "two rows"])
def test_rows_as_other_programs_wrap_them(shape, tmp_path):
    graph, rng = nx.powerlaw_cluster_graph(60, 3, 0.3, 0), np.random.default_rng(0)
    links, path = rng.permutation(graph.edges), tmp_path / "links.txt"
    if shape == "two rows":
        np.savetxt(path, links.T, "%d")
    else:
        top, line = SHAPES[shape]
        for i, (u, v) in enumerate(links):
            more = {"k": rng.integers(1, 6), "r": rng.integers(60), "t": 140 + 20 * (i // 3)}
            top += line.format(u=u, v=v, a=f"n{u}", b=f"n{v}", i=i, j=i + 1, **more) + "\n"
        path.write_text(top)
    found = {frozenset(end.strip("id:n") for end in link) for link in links_of(path)}
    assert found == expected(graph)


def test_what_cannot_be_unwrapped_is_refused_or_doubted(tmp_path):
    path = tmp_path / "links.txt"
    for text, cause in [
        ("t # 0\nv 0 1\ne 0 1 1\nt # 1\ne 0 2 1\n", "several graphs"),
        ("*node data\nID sex\nAda f\n*tie data\nfrom to\nAda Bo\n", "NetDraw"),
    ]:
        path.write_text(text)
        with pytest.raises(LocalpathError, match=cause):
            load(path)
    path.write_text("".join(f"(int({x}), int({y}))\n" for x, y in nx.karate_club_graph().edges))
    assert "half a bracket" in " ".join(load(path)[1])


def test_users_and_items_with_no_header_get_a_warning(tmp_path):
    rng, path = np.random.default_rng(0), tmp_path / "ratings.dat"
    for items, warned in ((90, True), (50, False)):
        np.savetxt(path, rng.integers(1, [50, items], (900, 2)), "%d", "::")
        assert ("--bipartite" in " ".join(load(path)[1])) == warned


@pytest.mark.parametrize("mark, odd", [(" ", "7"), (",", "7"), ("\t", "007"), ("|", "9" * 12)])
def test_a_middling_file_of_integers(mark, odd, tmp_path):
    links = [*np.random.default_rng(0).integers(3000, size=(21_000, 2)).astype(str), ["3000", odd]]
    (tmp_path / "links.txt").write_text("# A comment\n" + "\n".join(map(mark.join, links)))
    assert links_of(tmp_path / "links.txt") == {frozenset(x) for x in links if x[0] != x[1]}


@pytest.mark.parametrize("header", ["", "id,manager_id,age\n", "id,other,age\n"])
def test_nodes_and_their_parents_are_not_taken_for_row_numbers(header, tmp_path):
    rng, path = np.random.default_rng(0), tmp_path / "staff.csv"
    table = [(node, rng.integers(node), rng.integers(20, 65)) for node in range(1, 200)]
    path.write_text(header + "".join("{},{},{}\n".format(*row) for row in table))
    if "other" in header:
        assert "check the reading" in " ".join(load(path).notes)
    assert links_of(path) == expected(nx.Graph(row[:2] for row in table))


def test_a_small_dense_network_keeps_its_first_two_columns(tmp_path):
    graph, rng = nx.gnp_random_graph(25, 0.5, 0), np.random.default_rng(0)
    counts = rng.integers(1, 200, (len(graph.edges), 2))
    np.savetxt(tmp_path / "links.txt", np.hstack([graph.edges, counts]), "%d")
    assert links_of(tmp_path / "links.txt") == expected(graph)
