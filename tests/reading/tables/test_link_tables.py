"""Edge lists as people save them: read right, or refused with the option that settles it."""

import csv
import io

import numpy as np
import pytest

from localpath import LocalpathError
from localpath.options.reading import ReadOptions
from localpath.reading.load import load
from localpath.reading.tables import link_tables

WORDS = [("Ann", "Bo"), ("Bo", "Zoë"), ("Zoë", "Ann"), ("Ann", "Di"), ("Di", "Ed"), ("Ed", "Bo")]
NUMBERS = [("1", "2"), ("2", "30"), ("30", "1"), ("1", "4"), ("4", "5"), ("5", "2")]
AWKWARD = [
    "Smith, J",
    'the "Boss"',
    "a;b",
    "NA",
    "007",
    "7",
    "1e3",
    "=1+1",
    "O'Neil",
    "東京",
    "a|b",
]


@pytest.fixture
def read(tmp_path):
    def links(content, **options):
        path = tmp_path / "links.CSV"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        network = load(path, ReadOptions(**options))[0]
        return as_set(network.unique_labels[network.links].tolist())

    return links


def as_set(links):
    return {frozenset(link) for link in links}


def text(links, row="{0},{1}\n"):
    return "".join(row.format(*link, number) for number, link in enumerate(links, 1))


@pytest.mark.parametrize("links", [WORDS, NUMBERS])
@pytest.mark.parametrize(
    ("above", "row"),
    [
        ("", "{0}\t{1}\r"),
        ("", "  {0}   {1}  \r\n\r\n"),
        ("", "{0} , {1},\n,,\n"),
        ("", "{0}, \t{1}\n"),
        ("", "'{0}' '{1}'\n"),
        ("", '"{0}" ; "{1}"\n'),
        ("", "{0} {1} 0,5\n"),
        ("", "{0};{1};0,5\n"),
        ("", "{0} {1} {{'weight': 4}}\n"),
        ("", "{0} {1} # a remark\n# another, longer\n"),
        ("", ",{0},{1}\n"),
        ("", "{2},{0},{1}\n"),
        ("", "e{2},{0},{1}\n"),
        ("", "{0} knows {1}\n"),
        ("", "1600{2}0 {0} {1}\n"),
        ("sep=;\n", "{0};{1}\n"),
        ("% sym unweighted\n% 6 5 5\n", "{0} {1}\n"),
        ("# id source target\n", "{2} {0} {1}\n"),
        ("Source,Target\n", "{0},{1}\n"),
        ("protein1 protein2 score\n", "{0} {1} 900\n"),
        ("Friends, by survey, 2020\n\nfrom,to\n", "{0},{1}\n"),
        ("My network\nsource target\n", "{0} {1}\n"),
        ("Title,,\nid,weight,Node A,Node B\n", "{2},0.5,{0},{1}\n"),
        (",0,1\n", "{2},{0},{1}\n"),
        ('"from" "to"\n', '"{2}" "{0}" "{1}"\n'),
        ("id,caller,callee\n", "{2},{0},{1}\n"),
        ("who,whom,since\n", "{0},{1},1999\n"),
        ("source,target,note\n", '{0},{1},"two\nlines"\n'),
        ("source,target\n", "{0},{1}\nsource,target\n"),
    ],
)
def test_layouts(read, links, above, row):
    assert read(above + text(links, row)) == as_set(links)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_encodings(read, encoding):
    assert read(text(WORDS).encode(encoding)) == as_set(WORDS)


def test_a_hash_inside_a_label_is_kept(read):
    links = [*WORDS, ("Ann", "Room # 5")]
    assert read(text(links)) == as_set(links)


def test_the_order_of_nodes_ignores_their_spelling(tmp_path):
    (path := tmp_path / "a.csv").write_text("10.0,9.0\n9.0,E\u0301mile\n9.0,Hana\n")
    assert load(path)[0].labels.tolist() == ["9.0", "10.0", "Hana", "E\u0301mile"]


def test_hashtags_are_not_comments(read):
    links = [(f"#{x}", f"#{y}") for x, y in WORDS]
    assert read("# A comment\n" + text(links)) == as_set(links)


@pytest.mark.parametrize(
    ("content", "options", "links"),
    [
        ("who,whom\n" + text(WORDS), {"header": True}, WORDS),
        ("Xi,Yu\n" + text(WORDS), {"header": False}, [("Xi", "Yu"), *WORDS]),
        ("5 6\n" + text(NUMBERS, "{0} {1}\n"), {"header": 1}, NUMBERS),
        ("7 1 2\n9 2 30\n7 30 1\n8 1 4\n9 4 5\n6 5 2\n", {"columns": [2, 3]}, NUMBERS),
        (text(NUMBERS, "{0} {1}\n") + "1 2 4 5\n", {"columns": "1,2"}, NUMBERS),
        (text(WORDS) + "#Ann,Ed\n", {"comments": True}, WORDS),
        ("#tag,Ed\n" + text(WORDS), {"comments": False}, [("#tag", "Ed"), *WORDS]),
        ("0,1,1\n0,0,0\n1,0,0\n", {"format": "adjacency"}, [("1", "2"), ("1", "3")]),
        (
            "Иван,Анна\nАнна,Олег\n".encode("cp1251"),
            {"encoding": "cp1251"},
            [("Иван", "Анна"), ("Анна", "Олег")],
        ),
    ],
)
def test_an_ambiguous_file_names_the_option_that_settles_it(read, content, options, links):
    (key,) = options
    with pytest.raises(LocalpathError, match=rf"links.CSV: line \d+: .*`{key}: .*`--{key} "):
        read(content)
    assert read(content, **options) == as_set(links)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        ("# nothing\n", "no links"),
        ("source,target\n", "no links"),
        ("5,5\n6,6\n", "no link between two nodes"),
        (text(NUMBERS) + "4,", "line 7.*cut off"),
        (text(NUMBERS, "{0} {1} 0.5\n") + "4 3", "line 7.*cut off"),
        (text(WORDS) + 'Ann,"Smi', "line 7.*quote"),
        ("source,target\n" + text(WORDS) + "Smith, J,Bo\n", "line 8.*Quote"),
        ("# Nodes: 5 Edges: 9\n" + text(NUMBERS), "declares 9 links"),
        ("<!DOCTYPE html>\n<p>Not found</p>", "web page"),
        (b"\x89PNG\0\0\0\0\x01\x02", "not"),
    ],
)
def test_a_bad_file_says_what_is_wrong(read, content, cause):
    with pytest.raises(LocalpathError, match=f"links.CSV: .*{cause}"):
        read(content)


def test_a_bipartite_konect_file_keeps_its_sides_apart(read):
    assert read("% bip unweighted\n1 1\n1 2\n") == as_set([("1", "right:1"), ("1", "right:2")])


@pytest.mark.parametrize("seed", range(60))
def test_round_trip(read, seed):
    rng = np.random.default_rng(seed)
    labels = [AWKWARD, [str(n) for n in range(25)], [f"n {n}" for n in range(9)]][seed % 3]
    links = [tuple(rng.choice(labels, 2, replace=False).tolist()) for _ in range(50)]
    out, weights = io.StringIO(), seed % 2
    writer = csv.writer(
        out,
        delimiter=rng.choice(list(",;\t ")),
        lineterminator=rng.choice(["\n", "\r\n", "\r"]),
        quoting=rng.choice([csv.QUOTE_ALL, csv.QUOTE_MINIMAL]).item(),
    )
    writer.writerows([["source", "target", "weight"][: 2 + weights]] * rng.integers(2))
    writer.writerows([*link, rng.random()][: 2 + weights] for link in links)
    assert read(out.getvalue().encode(rng.choice(["utf-8", "utf-16"]))) == as_set(links)


@pytest.mark.parametrize("row", ["{0} {1}\n", "{0},{1},1e-3\r\n", "\t{0}  {1}\n\n", "0{0},{1}\n"])
def test_the_fast_path_reads_as_the_general_one(read, monkeypatch, row):
    links = np.random.default_rng(0).integers(10**12, size=60)[np.arange(400) ** 2 % 59]
    content = "# made up\n" + text(links.reshape(-1, 2), row)
    general = read(content)
    monkeypatch.setattr(link_tables, "LARGE_BYTES", 0)
    assert read(content) == general
