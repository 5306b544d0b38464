"""Tables as people keep them: read rightly with no false alarm, or refused for the true cause."""

import json
import subprocess
import sys

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from oracles import ROOT, rows

from localpath import LocalpathError
from localpath.options.reading import ReadOptions
from localpath.reading.load import load

EVERYDAY = ROOT / "tests/everyday"
EXPECTED = {row["file"]: row for row in rows(EVERYDAY / "expected.csv")}
#: These link plants to fungi, and enzymes to traits. The hint about two modes is true of them.
TWO_MODES = {"two_words_above_codes_refused.txt", "pandas_index_past_6000_rows.csv.gz"}


def notes_on(source, **options):
    return " ".join(load(source, ReadOptions(**options), giant=True).notes)


def assert_counts(source, name):
    network = load(source, giant=True).network
    assert network.size == int(EXPECTED[name]["nodes"])
    assert len(network.links) == int(EXPECTED[name]["links"])


@pytest.mark.parametrize("name", [name for name, row in EXPECTED.items() if not row["doubt"]])
def test_a_plain_file_is_read_with_no_false_alarm(name):
    assert_counts(EVERYDAY / name, name)
    notes = notes_on(EVERYDAY / name)
    assert "check the reading" not in notes
    assert ("--bipartite" in notes) == (name in TWO_MODES)


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("incidence_matrix_blank_corner_repeated_rows.csv", "rows of the matrix have the same"),
        ("json_links_under_another_key.json", '"connections"'),
        ("json_pairs_by_time_step.json", "several lists of pairs"),
        ("many_rows_with_blank_end.csv", "12 of the 49 rows do. Remove"),
        ("pair_in_one_cell_advice_fails.txt", "both nodes in one cell"),
    ],
)
def test_a_rare_layout_is_refused_for_its_true_cause(name, cause):
    with pytest.raises(LocalpathError, match=cause) as refusal:
        load(EVERYDAY / name)
    assert "--columns" not in str(refusal.value)


def test_the_advice_of_those_refusals_works(tmp_path):
    def assert_mended(name, text):
        (tmp_path / name).write_text(text)
        assert_counts(tmp_path / name, name)

    name = "pair_in_one_cell_advice_fails.txt"
    assert_mended(name, (EVERYDAY / name).read_text().replace("\t", ","))
    name = "many_rows_with_blank_end.csv"
    assert_mended(name, pd.read_csv(EVERYDAY / name).dropna().to_csv(index=False))
    name = "json_links_under_another_key.json"
    text = (EVERYDAY / name).read_text().replace("connections", "links")
    assert_mended(name, text.replace("stop1", "source").replace("stop2", "target"))
    name = "incidence_matrix_blank_corner_repeated_rows.csv"
    assert_mended(name, pd.read_csv(EVERYDAY / name, index_col=0).groupby(level=0).max().to_csv())
    name = "json_pairs_by_time_step.json"
    steps = json.loads((EVERYDAY / name).read_text())
    assert_mended(name, json.dumps([pair for step in steps for pair in step]))


def test_several_nodes_in_a_cell_are_pointed_out():
    notes = notes_on(EVERYDAY / "several_nodes_in_one_cell.csv")
    assert "check the reading" in notes and "Column 3 has several values" in notes


def test_two_modes_of_like_size_get_the_hint():
    assert "--bipartite" in notes_on(EVERYDAY / "two_modes_of_like_size_merged_silently.dat")


def test_the_papers_networks_raise_no_alarm(shared):
    paths = sorted((shared / "datasets").glob("*.txt"))
    assert len(paths) >= 6
    for path in paths:
        notes = notes_on(path)
        assert "--bipartite" not in notes and "check the reading" not in notes, path


@pytest.mark.parametrize("seed", range(12))
def test_the_hint_follows_the_evidence(seed, tmp_path):
    def gets_hint(pairs):
        np.savetxt(tmp_path / "a.txt", rng.permutation(pairs), "%d")
        return "--bipartite" in notes_on(tmp_path / "a.txt")

    def shuffled(graph):
        labels = rng.permutation(len(graph))
        return rng.permuted(labels[np.array(graph.edges)], axis=1)

    rng = np.random.default_rng(seed)
    assert not gets_hint(shuffled(nx.random_labeled_tree(300, seed=seed)))
    assert not gets_hint(shuffled(nx.powerlaw_cluster_graph(300, 2, 0.6, seed=seed)))
    sparse = shuffled(nx.gnm_random_graph(300, 400, seed=seed))
    assert not gets_hint(np.vstack([sparse, sparse[:30, ::-1]]))
    assert not gets_hint(np.vstack([sparse, sparse[:20, [0, 0]]]))
    ratings = np.column_stack([rng.integers(1, 200, 2000), rng.integers(1, 500, 2000)])
    assert gets_hint(np.unique(ratings, axis=0))


@pytest.mark.parametrize("line", ["{0} pp", "{0} 9{0}9"])
def test_a_file_of_two_columns_is_not_told_to_choose_columns(line, tmp_path):
    (tmp_path / "a.txt").write_text("\n".join(line.format(number) for number in range(20)))
    notes = notes_on(tmp_path / "a.txt")
    assert "check the reading" in notes and "--columns" not in notes


@pytest.mark.parametrize("n_rows", [100, 7000, 30_000])
def test_the_index_of_pandas_is_no_node_at_any_length(n_rows, tmp_path):
    pairs = np.random.default_rng(0).integers(0, 900, (n_rows, 2))
    frame = pd.DataFrame({"Enzyme_ID": pairs[:, 0], "Trait_ID": [f"K{n}" for n in pairs[:, 1]]})
    frame.to_csv(tmp_path / "a.csv")
    assert len(load(tmp_path / "a.csv").network.links) == len(frame.drop_duplicates())


@pytest.mark.parametrize(("start", "is_noted"), [(45_292, True), (1, False), (10**9, False)])
def test_serial_numbers_of_dates_are_pointed_out(start, is_noted):
    frame = pd.DataFrame(nx.path_graph(9).edges, columns=["source", "target"])
    notes = notes_on(frame.assign(date=start + np.arange(8)), time="date")
    assert ("45292 is 2024-01-01" in notes) == is_noted
    assert ("serial" in notes) == is_noted


def test_a_large_file_leaves_arrows_allocator_as_it_was(tmp_path):
    pairs = np.random.default_rng(0).integers(0, 10**5, (200_000, 2))
    np.savetxt(tmp_path / "a.csv", pairs, "n%d", delimiter=",")
    program = (
        "import sys, pyarrow, localpath.reading.load as reading\n"
        "before = pyarrow.default_memory_pool().backend_name\n"
        "reading.load(sys.argv[1])\n"
        "assert pyarrow.default_memory_pool().max_memory() > 0\n"
        "assert pyarrow.default_memory_pool().backend_name == before != 'system'"
    )
    subprocess.run([sys.executable, "-c", program, tmp_path / "a.csv"], env={}, check=True)
