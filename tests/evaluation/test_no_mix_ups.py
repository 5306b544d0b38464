"""One pair, file or index does not change the answer for another, and a doubt is said aloud."""

import sys

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from oracles import rows

import localpath
from localpath import LocalpathError

GRAPH = nx.powerlaw_cluster_graph(120, 3, 0.5, seed=0)
LINKS = list(GRAPH.edges)
ABSENT = list(nx.non_edges(GRAPH))[::97]

FUNCTION = """
import numpy as np
{imports}
def score(adjacency):
    {late_imports}
    return np.full(adjacency.shape, float(helper.VALUE))
"""


@pytest.mark.parametrize("is_late", [False, True])
@pytest.mark.parametrize(
    ("file", "statement"),
    [
        ("helper.py", "import helper"),
        ("helper/__init__.py", "import helper"),
        ("parts/helper.py", "from parts import helper"),
    ],
)
def test_each_index_gets_the_helper_of_its_own_folder(tmp_path, file, statement, is_late):
    specs = []
    for value in (1, 2):
        helper = tmp_path / f"v{value}" / file
        helper.parent.mkdir(parents=True)
        helper.write_text(f"VALUE = {value}")
        imports = {"imports": statement, "late_imports": ""}
        if is_late:
            imports = {"imports": "", "late_imports": statement}
        (tmp_path / f"v{value}/mine.py").write_text(FUNCTION.format(**imports))
        specs.append(f"{tmp_path}/v{value}/mine.py:score")
    path_before = list(sys.path)
    assert localpath.score(LINKS, ABSENT[:1], specs).iloc[0, 2:].tolist() == [1, 2]
    assert "helper" not in sys.modules and sys.path == path_before
    helper.write_text("VALUE = 3")
    assert localpath.score(LINKS, ABSENT[:1], specs).iloc[0, 2:].tolist() == [1, 3]


@pytest.mark.slow
def test_an_unknown_node_changes_no_other_score():
    indices = ["auto", "spm", "katz:0.01", "rwr:0.5", "lrw:3", "pa"]
    alone = localpath.score(LINKS, ABSENT, indices)
    one = localpath.score(LINKS, [*ABSENT, (5, 500)], indices, unknown="isolated")
    many = localpath.score(
        LINKS, [*ABSENT, (5, 500), (-4, 7), (-4, 900)], indices, unknown="isolated"
    )
    assert one[indices][:-1].equals(alone[indices])
    assert many[indices][:-2].equals(one[indices])
    assert not many[["katz:0.01", "rwr:0.5", "pa"]][-3:].to_numpy().any()


def test_an_unknown_node_on_either_side_scores_as_one_with_no_link():
    links = [(f"u{x}", f"i{y}") for x, y in LINKS]
    pairs = [("u0", "new"), ("u3", "i100"), ("other", "i9"), ("other", "new")]
    table = localpath.score(links, pairs, ["lp:1", "pa"], unknown="isolated", bipartite=True)
    known = localpath.score(links, pairs[1:2], ["lp:1", "pa"], bipartite=True)
    assert table["pa"].tolist() == [0, known["pa"][0], 0, 0] and known["pa"][0] > 0
    assert table["lp:1"].tolist() == [0, known["lp:1"][0], 0, 0]


@pytest.mark.parametrize(("fraction", "share"), [(0.1, 0.1), (0.2, 0.2), (0.5, 0.2), (0.9, 0.2)])
def test_validation_hides_at_most_a_fifth(command, tmp_path, fraction, share):
    nx.write_edgelist(nx.gnm_random_graph(100, 1000, seed=0), tmp_path / "a.txt", data=False)
    how = ["--split", "random", "--probe-fraction", fraction, "--realisations", 1]
    command("split", tmp_path / "a.txt", "--out", tmp_path, *how)
    n_training = len(rows(tmp_path / "1/training.csv"))
    assert len(rows(tmp_path / "1/validation.csv")) == round(share * n_training)


def test_validation_keeps_lp_above_chance_when_nine_tenths_are_hidden(shared, caplog):
    path = shared / "datasets/USAir.txt"
    how = {"probe_fraction": 0.9, "split": "random"}
    fixed = localpath.evaluate(path, "lp:0.01", **how)["auc"][0]
    localpath.evaluate(path, "lp", tune="validation")
    assert "to tune on" not in caplog.text
    assert localpath.evaluate(path, "lp", tune="validation", **how)["auc"][0] > fixed - 0.01
    assert "only 43 validation links to tune on" in caplog.text


@pytest.mark.parametrize("start", "@=+")
def test_our_own_csv_is_read_back(command, tmp_path, start):
    links = pd.DataFrame(LINKS, columns=["source", "target"]).map(lambda node: f"{start}n{node}")
    links.to_csv(path := tmp_path / "net.csv", index=False)
    predicted, _ = command("predict", path, "--index", "cn", "--top", 5)
    assert predicted[0]["source"].startswith(f"'{start}")
    pd.DataFrame(predicted).to_csv(listed := tmp_path / "listed.csv", index=False)
    for more in ([], ["--unknown", "isolated"]):
        scored, _ = command("score", path, "--pairs", listed, "--index", "cn", *more)
        assert [list(row.values()) for row in scored] == [list(row.values()) for row in predicted]
    (tmp_path / "targets.csv").write_text(predicted[0]["target"])
    ends = ["--node", predicted[0]["source"], "--targets", tmp_path / "targets.csv"]
    assert command("predict", path, "--index", "cn", *ends)[0] == predicted[:1]
    assert command("evaluate", path, "--index", "cn", "--test", listed)[0][0]["auc"] > "0.99"


def test_a_label_that_truly_starts_with_an_apostrophe_is_itself():
    links = [("'@a", "x"), ("@a", "y"), ("x", "b"), ("y", "c")]
    assert localpath.score(links, [("'@a", "b"), ("@a", "b")], "cn")["cn"].tolist() == [1, 0]


def test_unseen_nodes_of_a_test_file_are_kept_with_a_warning(caplog):
    localpath.evaluate(LINKS, "cn", test=ABSENT[:5])
    assert "are kept, with no link" not in caplog.text
    assert localpath.evaluate(LINKS, "cn", test=[(0, 500), (501, 500)])["auc"][0] < 0.5
    assert "lacks 2 nodes" in caplog.text and "are kept, with no link" in caplog.text


def test_a_time_split_with_only_new_nodes_after_the_cut_is_refused():
    links = [*((n, (n + 1) % 9, n) for n in range(9)), (100, 101, 99)]
    frame = pd.DataFrame(links, columns=["source", "target", "t"])
    with pytest.raises(LocalpathError, match="joins two nodes of the earlier network"):
        localpath.evaluate(frame, "cn", time="t", split="time", component="all")


def test_an_exported_time_split_lists_no_later_node(command, tmp_path):
    early = [(x, y, time) for time, (x, y) in enumerate(LINKS)]
    late = [(x, 1000 + x, 900) for x in range(20)] + [(x, y, 900) for x, y in ABSENT[:20]]
    frame = pd.DataFrame(early + late, columns=["source", "target", "time"])
    frame.to_csv(tmp_path / "a.csv", index=False)
    how = ["--time", "time", "--split", "time", "--component", "all"]
    command("split", tmp_path / "a.csv", "--out", tmp_path, *how)
    assert {int(row["node"]) for row in rows(tmp_path / "nodes.csv")} == set(GRAPH)


def test_negatives_that_validation_shares_are_warned_of(caplog):
    given = {"test": ABSENT[:5], "validation": ABSENT[5:10], "negatives": ABSENT[10:30]}
    localpath.evaluate(LINKS, "lp", validation_negatives=ABSENT[30:50], **given)
    assert "validation negatives too" not in caplog.text
    turned = [pair[::-1] for pair in ABSENT[27:50]]
    localpath.evaluate(LINKS, "lp", validation_negatives=turned, **given)
    assert "3 of the 20 negatives are validation negatives too" in caplog.text


def test_auto_says_when_it_cannot_keep_to_connected_splits(caplog):
    caplog.set_level("INFO", "localpath")
    localpath.predict([*LINKS, (500, 501)], "auto", 1, split="connected")
    assert "learns from random splits" in caplog.text


def test_an_array_of_two_pairs_says_how_it_was_read(caplog):
    table = localpath.score(LINKS, np.array([[0, 50], [60, 70]]), "cn")
    assert table["target"].tolist() == ["50", "70"]
    assert "a pair in each row" in caplog.text
