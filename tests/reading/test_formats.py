"""The other formats, archives, and the limits."""

import bz2
import gzip
import io
import lzma
import tarfile

import networkx as nx
import openpyxl
import pytest
import scipy.io
from oracles import FRIENDS, random_graph
from samples import zipped

from localpath import LocalpathError
from localpath.options.reading import ReadOptions
from localpath.reading import limits
from localpath.reading.load import load


def links_of(source, **options):
    network = load(source, ReadOptions(**options))[0]
    return network.labels[network.links].tolist()


def write_xlsx(graph, path, sheets=("Links",)):
    book = openpyxl.Workbook()
    for title in sheets:
        sheet = book.create_sheet(title)
        for row in [["My network"], [], ["id", "from", "to"]]:
            sheet.append(row)
        for number, (x, y) in enumerate(graph.edges):
            sheet.append([number, x, y])
    book.save(path)


def matrix(graph):
    return nx.to_scipy_sparse_array(graph, sorted(graph), dtype=float)


def write_mtx(graph, path):
    with path.open("wb") as file:
        scipy.io.mmwrite(file, matrix(graph))


WRITERS = {
    "gml": nx.write_gml,
    "net": nx.write_pajek,
    "graphml": nx.write_graphml,
    "gexf": nx.write_gexf,
    "xlsx": write_xlsx,
    "mtx": write_mtx,
    "mat": lambda graph, path: scipy.io.savemat(path, {"A": matrix(graph), "year": 1}),
}


def tarred(files):
    out = io.BytesIO()
    with tarfile.open(fileobj=out, mode="w:gz") as archive:
        for name, content in files.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return out.getvalue()


PACKERS = [
    lambda data: data,
    gzip.compress,
    bz2.compress,
    lzma.compress,
    lambda data: zipped({"net/data": data, "README.txt": b"hello", "__MACOSX/._data": b"x"}),
    lambda data: tarred({"net/out.net": data, "net/meta.net": b"hello"}),
]


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("kind", WRITERS)
def test_round_trip_and_cut_off(tmp_path, kind, seed):
    numeric = kind in ("mtx", "mat")
    graph = nx.relabel_nodes(random_graph(seed), lambda n: n + 1 if numeric else f"Zoë, {n} & co")
    WRITERS[kind](graph, path := tmp_path / f"net.{kind.upper()}")
    path.write_bytes(data := PACKERS[seed](path.read_bytes()))
    assert links_of(path) == links_of(graph)
    path.write_bytes(data[: len(data) // 3])
    with pytest.raises(LocalpathError, match=f"{path.name}: .*cut off"):
        load(path)


def test_pajek_with_every_kind_of_section(tmp_path):
    (path := tmp_path / "a.paj").write_text(
        '*Vertices 5\n1 "a b"\n2 c\n% remark\n*Arcs\n1 2\n*Edges\n2 3 0.5\n*Edgeslist\n4 1 5\n'
    )
    assert links_of(path) == [["3", "c"], ["4", "5"], ["4", "a b"], ["a b", "c"]]


def test_nodes_that_share_a_name_stay_apart(tmp_path):
    (path := tmp_path / "a.net").write_text("*Vertices 3\n1 Li\n2 Li\n3 Bo\n*Edges\n1 3\n2 3\n")
    assert links_of(path) == [["1", "3"], ["2", "3"]]


@pytest.mark.parametrize("kind", ["zip", "tar", "xlsx", "mat"])
def test_several_members_need_a_choice(tmp_path, kind):
    graph, path = nx.cycle_graph(range(1, 6)), tmp_path / f"net.{kind}"
    if kind == "xlsx":
        write_xlsx(graph, path, ["a", "b"])
    elif kind == "mat":
        scipy.io.savemat(path, {"a": matrix(nx.path_graph(3)), "b": matrix(graph)})
    else:
        content = "\n".join(nx.generate_edgelist(graph)).encode()
        path.write_bytes({"zip": zipped, "tar": tarred}[kind]({"a": b"8 9", "b": content}))
    with pytest.raises(LocalpathError, match="member: a"):
        load(path)
    assert links_of(path, member="b") == links_of(graph)


@pytest.mark.parametrize("pack", [zipped, tarred])
def test_an_archive_writes_nothing(tmp_path, monkeypatch, pack):
    (inner := tmp_path / "inner").mkdir()
    monkeypatch.chdir(inner)
    (path := inner / "archive").write_bytes(pack({"../escaped.csv": FRIENDS.read_bytes()}))
    assert links_of(path) == links_of(FRIENDS)
    assert set(tmp_path.rglob("*")) == {inner, path}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('<?xml version="1.0"?><!DOCTYPE g [<!ENTITY a "b">]><graphml>&a;</graphml>', "entities"),
        ("*Vertices 99999999999\n*Edges\n1 2\n", "limit is 50,000,000"),
        ("%%MatrixMarket matrix coordinate pattern general\n900000000 900000000 1\n1 2\n", "limit"),
        ("%%MatrixMarket matrix coordinate pattern general\n9 9 99999999999\n1 2\n", "cut off"),
        ("*Vertices 2\n*Edges\n1 3\n", "line 3"),
    ],
)
def test_refusals(tmp_path, content, cause):
    (path := tmp_path / "net").write_text(content)
    with pytest.raises(LocalpathError, match=cause):
        load(path)


@pytest.mark.parametrize("pack", PACKERS)
def test_size_limits(tmp_path, monkeypatch, pack):
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 50_000)
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 50_000)
    (path := tmp_path / "net").write_bytes(pack(b"1 2\n" * 20_000))
    with pytest.raises(LocalpathError, match="limit is 50,000"):
        load(path)
