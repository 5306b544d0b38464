"""One small network in the shapes that other programs give it."""

import json

import pandas as pd
import pyarrow as pa
import pytest
from oracles import ROOT

import localpath
from localpath.options.reading import ReadOptions
from localpath.reading.load import load

LINKS = [("a", "b"), ("b", "c"), ("a", "d")]
NUMBERS = [(0, 1), (1, 2), (0, 3)]
ENTRIES = [{"source": x, "target": y} for x, y in LINKS]
FLAT = [{"data": {"id": node}} for node in "abcd"] + [{"data": entry} for entry in ENTRIES]
SHAPES = {
    "flat": FLAT,
    "flat, in elements": {"elements": FLAT[::-1]},
    "CX": [
        {"numberVerification": [{"longNumber": 281474976710655}]},
        {"nodes": [{"@id": 0, "n": "a"}, {"@id": 1, "n": "b"}]},
        {"edges": [{"@id": 9 + y, "s": x, "t": y, "i": "binds"} for x, y in NUMBERS]},
        {"nodes": [{"@id": 2, "n": "c"}, {"@id": 3}]},
        {"nodeAttributes": [{"po": 3, "n": "name", "v": "d"}]},
    ],
    "CX2": [
        {"CXVersion": "2.0"},
        {"nodes": [{"id": key, "v": {"name": name}} for key, name in enumerate("abcd")]},
        {"edges": [{"id": y, "s": x, "t": y, "v": {}} for x, y in NUMBERS]},
    ],
    "by node": {"a": ["b", "d"], "b": ["c"]},
    "by node, with weights": {"a": {"b": 2, "d": 1}, "b": {"c": {"weight": 3}}, "c": {}},
    "by link": dict(enumerate(ENTRIES)),
    "by link, as pairs": {f"e{number}": link for number, link in enumerate(LINKS)},
    "by link, in edges": {"nodes": list("abcd"), "edges": dict(enumerate(ENTRIES))},
    "by column": pd.DataFrame(ENTRIES).to_dict(),
}


def arcs(source, **options):
    network = load(source, ReadOptions(directed=True, **options)).network
    return sorted(map(tuple, network.labels[network.links].tolist()))


@pytest.mark.parametrize("shape", SHAPES)
def test_json(shape, tmp_path):
    (tmp_path / "a").write_text(json.dumps(SHAPES[shape]))
    assert arcs(tmp_path / "a") == sorted(LINKS)


@pytest.mark.parametrize(
    "section", ["*Links\n{} {} 2", "*Intra\n7 {} {} 2", "*Inter\n7 1 8\n*Multilayer\n7 {} 8 {} 2"]
)
def test_infomaps_sections(section, tmp_path):
    sections = [section.format(x + 1, y + 1) for x, y in NUMBERS]
    (tmp_path / "a").write_text("\n".join(["*Vertices 4\n1 a\n2 b\n3 c\n4 d", *sections, ""]))
    assert arcs(tmp_path / "a", weight="weight") == sorted(LINKS)


@pytest.mark.parametrize("creator", ['Creator "Gephi"', ""])
def test_gephis_bare_ids(creator, tmp_path):
    name = {"a": "Ann Lee", "b": "bo@x.org", "c": "Cy de la Mar", "d": "#4 D"}
    nodes = "".join(f"  node\n  [\n    id {own}\n  ]\n" for own in name.values())
    edges = "".join(
        f"  edge\n  [\n    source {name[x]}\n    target {name[y]}\n  ]\n" for x, y in LINKS
    )
    (tmp_path / "a").write_text(f"graph\n[\n  {creator}\n  directed 1\n{nodes}{edges}]\n")
    assert arcs(tmp_path / "a") == sorted((name[x], name[y]) for x, y in LINKS)


@pytest.mark.parametrize(
    "header", ["tail,head", "head,tail", "tail_id,head_id", "Tail entity,Head entity"]
)
@pytest.mark.parametrize("more", ["", ",5"])
def test_head_and_tail_keep_the_files_order(header, more, tmp_path):
    rows = "".join(f"{x},{y}{more}\n" for x, y in LINKS)
    (tmp_path / "a").write_text(f"{header}{more and ',weight'}\n{rows}")
    assert arcs(tmp_path / "a") == sorted(LINKS)


def test_an_arrow_table_with_dates():
    frame = pd.DataFrame(ENTRIES).assign(t=pd.date_range("2024-01-01", periods=3))
    assert localpath.stats(pa.table(frame), time="t").equals(localpath.stats(frame, time="t"))


def test_a_sheet_of_nodes_shows_that_the_links_have_a_header(tmp_path):
    with pd.ExcelWriter(tmp_path / "a.xlsx") as book:
        pd.DataFrame(LINKS, columns=["Wer", "Wen"]).to_excel(book, sheet_name="links", index=False)
        pd.DataFrame({"Nr": range(4), "Name": list("abcd")}).to_excel(
            book, sheet_name="x", index=False
        )
    assert arcs(tmp_path / "a.xlsx") == sorted(LINKS)


@pytest.mark.parametrize(
    ("name", "nodes", "links"),
    [
        ("elements.json", 60, 186),
        ("neighbours.json", 60, 186),
        ("one_heading.csv", 107, 106),
        ("stars.csv", 21, 20),
        ("infomap.net", 64, 244),
    ],
)
def test_an_invented_file_is_read_with_no_warning(name, nodes, links, command):
    (row,), said = command("stats", ROOT / "tests/attributes" / name)
    assert (int(row["nodes"]), int(row["links"])) == (nodes, links) and "warning" not in said
    assert (row.get("left_nodes") == "40") == (name == "infomap.net")
