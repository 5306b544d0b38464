"""The command, with the user's own indices and outside scores."""

import subprocess
import sys

import networkx as nx
import pytest
from oracles import FRIENDS, ROOT, rows

import localpath
from localpath.cli import main
from localpath.cli.arguments import parser
from localpath.indices.user import functions
from localpath.scoring import rows as row_blocks

EXAMPLE = f"{ROOT}/examples/damped_neighbours.py:damped_neighbours"


def aucs(found):
    return [row["auc"] for row in found]


def test_the_columns(command):
    assert list(command("stats", FRIENDS)[0][0])[:2] == ["nodes", "links"]
    assert list(command("predict", FRIENDS, "--index", "cn")[0][0]) == ["source", "target", "score"]
    found, _ = command("evaluate", FRIENDS, "--index", "katz", "cn", "lp:-0.01", "--metric", "ap")
    assert list(found[0]) == ["index", "parameter", "auc", "auc_sd", "realisations", "ap", "ap_sd"]
    assert [(row["index"], row["parameter"]) for row in found[1:]] == [("cn", ""), ("lp", "-0.01")]


def test_help_loads_no_heavy_library():
    code = "import sys, localpath.cli; localpath.cli.arguments.parser(); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"numpy", "numba", "pandas", "scipy", "snakemake"} & set(loaded)


def test_predict_covers_every_component_and_disarms_formulas(command, tmp_path):
    (path := tmp_path / "a.csv").write_text("source,target\n1,2\n2,3\n3,4\n=1+1,x\nx,@y\n-5,x\n")
    found, _ = command("predict", path, "--index", "cn", "--top", 3, "--node", "=1+1")
    assert [list(row.values()) for row in found] == [
        ["'=1+1", "-5", "1.0"],
        ["'=1+1", "'@y", "1.0"],
        ["'=1+1", "1", "0.0"],
    ]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("evaluate --index katz:0.5", "1/λ_max = 0.1"),
        ("evaluate --index rwr:1", "(0, 1)"),
        ("evaluate --index lp:abc", "not a number"),
        ("evaluate --index cn:1", "no parameter"),
        ("evaluate --index nope", "unknown index 'nope'"),
        ("evaluate --index cn --probe-fraction 0.9", "split: random"),
        ("evaluate --index katz --max-operations 10", "over the budget"),
        ("evaluate --index lp --max-memory-mb 0.1", "--max-memory-mb"),
        ("predict --index lp", "one value"),
        ("predict --index cn --node Nobody", "no node 'Nobody'"),
        ("stats --columns a,b", "no column 'a'"),
        ("stats --encoding klingon", "unknown encoding"),
    ],
)
def test_errors(command, arguments, cause):
    name, *rest = arguments.split()
    assert cause in command(name, FRIENDS, *rest, code=1)[1]


@pytest.mark.parametrize(("line", "cause"), [("Ada,Bo", "--test"), ("Ada,Nemo", "'Nemo'")])
def test_a_bad_probe_link_is_named_by_its_line(command, tmp_path, line, cause):
    (probe := tmp_path / "probe.csv").write_text(f"Ada,Dara\n{line}\n")
    _, error = command("evaluate", FRIENDS, "--index", "cn", "--probe", probe, code=1)
    assert "probe.csv: line 2" in error and cause in error


def test_katz_on_a_huge_network_is_refused_before_it_starts():
    with pytest.raises(localpath.TooLargeError, match="Katz needs"):
        localpath.evaluate(nx.to_scipy_sparse_array(nx.cycle_graph(200_000)), ["cn", "katz"])


@pytest.mark.parametrize("entries", [2**21, 100])
def test_the_example_index_is_cn_and_ra_in_blocks_of_any_size(command, monkeypatch, entries):
    monkeypatch.setattr(row_blocks, "BLOCK_ENTRIES", entries)
    monkeypatch.setattr(functions, "KEPT_ENTRIES", entries)
    found, _ = command("evaluate", FRIENDS, "--index", f"{EXAMPLE}:0", EXAMPLE, "cn", "ra")
    assert aucs(found[:2]) == aucs(found[2:])
    for node in (None, "Sana"):
        own, built_in = (localpath.predict(FRIENDS, s, node=node) for s in (f"{EXAMPLE}:0", "cn"))
        assert own.equals(built_in)


def test_a_users_index_sees_only_the_training_set(command, tmp_path):
    (path := tmp_path / "own.py").write_text("def peek(a):\n    print('hello')\n    return a\n")
    assert aucs(command("evaluate", FRIENDS, "--index", f"{path}:peek")[0]) == ["0.5"]


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("return a[sources, :3]", "shape (24, 3)"),
        ("return a[sources].toarray() * float('nan')", "NaN for the nodes 'Ada' and 'Bo'"),
        ("return 1 / 0", "line 2: ZeroDivisionError"),
        ("pass", "shape ()"),
        ("return (", "SyntaxError"),
    ],
)
def test_a_faulty_index_is_reported_under_its_name(command, tmp_path, body, cause):
    (path := tmp_path / "own.py").write_text(f"def mine(a, sources):\n    {body}\n")
    _, error = command("evaluate", FRIENDS, "--index", f"{path}:mine", code=1)
    assert "own.py:mine" in error and cause in error


def test_an_outside_method_joins_through_exported_splits(command, tmp_path):
    command("split", FRIENDS, "--out", tmp_path, "--realisations", 2)
    for number in ("1", "2"):
        graph = nx.Graph(tuple(row.values()) for row in rows(tmp_path / number / "training.csv"))
        lines = [f"{y}\t{x}\t{s - 9}\n" for x, y, s in nx.jaccard_coefficient(graph) if s]
        (tmp_path / f"{number}.tsv").write_text("".join(lines))
    spec = f"scores:{tmp_path}/{{realisation}}.tsv"
    found, warning = command("evaluate", FRIENDS, "--index", spec, "jaccard", "--realisations", 2)
    assert found[0]["auc"] == found[1]["auc"] and "leaves out" in warning

    one = ("--probe", tmp_path / "1/probe.csv", "--index", f"scores:{tmp_path}/1.tsv", "jaccard")
    assert len(set(aucs(command("evaluate", FRIENDS, *one)[0]))) == 1
    (tmp_path / "1.tsv").write_text("Ada,Bo,1\nBo,Ada,2\n")
    assert "line 1 and line 2" in command("evaluate", FRIENDS, *one, code=1)[1]


def test_metrics_may_be_joined_by_commas(command):
    arguments = ("evaluate", FRIENDS, "--index", "cn", "--metric")
    rows, _ = command(*arguments, "ap,mrr")
    assert {"ap", "mrr"} <= set(rows[0]) and rows == command(*arguments, "ap", "mrr")[0]


@pytest.mark.parametrize("name", ["", *parser()._subparsers._group_actions[0].choices])
def test_help_opens_with_an_example(name, capsys):
    with pytest.raises(SystemExit):
        main([*name.split(), "--help"])
    text = capsys.readouterr().out
    assert text.startswith("example") and "Table I" not in text


def test_evaluate_compares_three_indices_by_default(command):
    rows, _ = command("evaluate", FRIENDS)
    assert rows == command("evaluate", FRIENDS, "--index", "cn", "lp:0.01", "ra")[0]
    assert localpath.evaluate(FRIENDS).auc.tolist() == [float(row["auc"]) for row in rows]
