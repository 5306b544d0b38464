"""The searches that skip pairs, and the iteration, against dense matrices."""

import logging
import os
import pty
import subprocess
import sys

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from oracles import FRIENDS, ROOT, dense_scores

import localpath
from localpath.options.budget import Budget
from localpath.options.reading import ReadOptions
from localpath.reading.load import load
from localpath.registry import parse_spec
from localpath.scoring import iteration, top_sums
from localpath.scoring.scores import TopRequest

SUMS = ["cn", "ra", "aa", "jaccard", "salton", "sorensen", "hpi", "hdi", "lhn", "l3", "lp:0.1"]
WEIGHTED = ["cn", "ra", "l3", "lp:0.1", "lp4:0.1"]


def links_with_hubs(seed, size=260, n_links=1100, n_right=0):
    """The largest hubs have over a hundred links, and many pairs tie."""
    rng = np.random.default_rng(seed)

    def draw(n_nodes):
        chances = 1 / np.arange(1, n_nodes + 1)
        return rng.permutation(n_nodes)[rng.choice(n_nodes, n_links, p=chances / chances.sum())]

    sources = rng.integers(size, size=n_links) if seed % 2 else draw(size)
    targets = size + draw(n_right) if n_right else draw(size)
    table = pd.DataFrame({"source": sources, "target": targets})
    return table[table.source != table.target].drop_duplicates()


def best_by_sorting(links, spec, options):
    """Every absent pair's score by `score`, which skips nothing, from the best down."""
    nodes = np.unique(links[["source", "target"]])
    sources = targets = nodes
    if options.get("bipartite"):
        sources, targets = np.unique(links.source), np.unique(links.target)
    pairs = pd.MultiIndex.from_product([sources, targets])
    taken = list(zip(links.source, links.target)) + list(zip(nodes, nodes))
    if not options.get("directed"):
        taken += list(zip(links.target, links.source))
    pairs = np.array(pairs.difference(taken).tolist())
    scores = localpath.score(links, pairs, spec, **options)[spec].to_numpy()
    table = pd.DataFrame({"source": pairs[:, 0], "target": pairs[:, 1], "score": scores})
    table["level"] = [float(f"{score:.10g}") for score in scores]
    return table.sort_values(["level", "source", "target"], ascending=[False, True, True])


def assert_same(found, expected):
    columns = ["source", "target"]
    assert found[columns].astype(int).to_numpy().tolist() == expected[columns].to_numpy().tolist()
    assert found.score.to_numpy() == pytest.approx(expected.score.to_numpy(), rel=1e-12)


CASES = [(spec, {}) for spec in [*SUMS, "lp4:0.1"]]
CASES += [(spec, {"weight": "weight"}) for spec in WEIGHTED]
CASES += [(spec, {"directed": True}) for spec in ["cn", "ra", "jaccard", "l3", "lp:0.1"]]
CASES += [(spec, {"bipartite": True}) for spec in ["l3", "lp:0.1"]]
CASES += [("l3", {"bipartite": True, "weight": "weight"})]


WAYS = [(*case, False) for case in CASES]
WAYS += [(spec, options, True) for spec, options in CASES if spec.startswith(("l3", "lp"))]


@pytest.mark.parametrize(("spec", "options", "by_columns"), WAYS, ids=str)
def test_the_best_pairs_are_those_of_a_full_sort(spec, options, by_columns, monkeypatch):
    monkeypatch.setattr(top_sums, "count_column_steps", lambda *_: 0 if by_columns else np.inf)
    monkeypatch.setattr(top_sums, "_LARGE_HUB_DEGREE", 40)
    monkeypatch.setattr(top_sums, "_SOURCES_A_BATCH", 50)
    seed = CASES.index((spec, options))
    links = links_with_hubs(seed, n_right=90 if options.get("bipartite") else 0)
    if "weight" in options:
        links = links[links.source < links.target]
        links = links.assign(weight=np.random.default_rng(seed).integers(1, 5, len(links)) / 2)
    ranked = best_by_sorting(links, spec, options)

    side = "left" if options.get("bipartite") else None
    of_each = ranked.sort_values("source", kind="stable").groupby("source").head(4)
    assert_same(localpath.predict(links, spec, per_node=4, side=side, **options), of_each)
    if not options.get("directed"):
        ranked = ranked[ranked.source < ranked.target]
    for top in (3, 700):
        assert_same(localpath.predict(links, spec, top, **options), ranked[:top])


@pytest.mark.parametrize("spec", ["ra", "lp:-2"])
def test_a_short_list_is_filled_with_zeros_before_any_negative_score(spec):
    """The first nodes are near each other, so a node's first zeros lie far down its row."""
    graph = nx.disjoint_union_all([nx.ladder_graph(3), nx.star_graph(14), nx.path_graph(4)])
    graph.add_edge(0, 6)
    links = pd.DataFrame(graph.edges, columns=["source", "target"])
    ranked = best_by_sorting(links, spec, {})
    of_each = ranked.sort_values("source", kind="stable").groupby("source").head(3)
    assert_same(localpath.predict(links, spec, per_node=3), of_each)
    assert_same(localpath.predict(links, spec, 200), ranked[ranked.source < ranked.target][:200])


def test_a_hubs_heavy_links_count_in_its_bound(monkeypatch):
    """The best pair, 40–41, comes last, and its one walk passes the hub."""
    monkeypatch.setattr(top_sums, "_LARGE_HUB_DEGREE", 20)
    monkeypatch.setattr(top_sums, "_SOURCES_A_BATCH", 5)
    rows = [(0, 1, 5), (1, 2, 5), (40, 50, 10), (41, 50, 10)]
    rows += [(leaf, 50, 1) for leaf in range(3, 40)]
    links = pd.DataFrame(rows, columns=["source", "target", "weight"])
    best = localpath.predict(links, "lp:0.01", 1, weight="weight")
    assert best.to_numpy().tolist() == [["40", "41", 100]]


@pytest.mark.parametrize("spec", ["cn", "ra", "jaccard", "l3", "lp:0.01"])
def test_the_ties_of_a_star_are_skipped(spec):
    """Its 450 million pairs would be far over this budget."""
    links = [(0, leaf) for leaf in range(1, 30_000)]
    best = localpath.predict(links, spec, 3, max_operations=2e7)
    assert best[["source", "target"]].to_numpy().tolist() == [["1", "2"], ["1", "3"], ["1", "4"]]


def test_a_search_gives_up_at_its_limit():
    network = load(nx.gnm_random_graph(300, 3000, 1))[0]
    top_pairs = parse_spec("ra").index.scorer(network)(None).top_pairs
    for owners in (None, np.arange(300)):
        assert top_pairs(TopRequest(network, 5, owners, 1000)) is None
        assert top_pairs(TopRequest(network, 5, owners, 1e7)) is not None


@pytest.fixture
def iterations(monkeypatch):
    """The costs always choose the iteration. The list counts its uses."""
    uses = []
    solve = iteration.iterated_resolvent
    monkeypatch.setattr(iteration, "_OPERATIONS_AN_ENTRY", 0)
    monkeypatch.setattr(
        iteration, "iterated_resolvent", lambda *a, **k: uses.append(1) or solve(*a, **k)
    )
    return uses


ITERATED = [
    (spec, kind)
    for spec in ["katz:0.02", "rwr:0.85", "rwr:0.1", "lhn2:0.5"]
    for kind in [{}, {"weight": "weight", "self_loops": True}]
]


@pytest.mark.parametrize(("spec", "kind"), [*ITERATED, ("katz:0.02", {"directed": True})], ids=str)
def test_the_iteration_agrees_with_the_factors_on_far_pairs_too(spec, kind, request):
    graph = nx.gnm_random_graph(40, 120, 3, directed=True)
    nx.add_path(graph, range(39, 100))
    graph.add_edges_from([(5, 5), (200, 201)])
    links = nx.to_pandas_edgelist(graph)
    if "weight" in kind:
        links["weight"] = np.random.default_rng(0).uniform(0.5, 1.5, len(links))
    pairs = [(x, y) for x in (0, 7, 99, 200, *range(20, 36)) for y in graph if x != y]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(iteration, "_OPERATIONS_AN_ENTRY", 1e9)
        direct = localpath.score(links, pairs, spec, **kind)[spec].to_numpy()
    uses = request.getfixturevalue("iterations")
    iterated = localpath.score(links, pairs, spec, **kind)[spec].to_numpy()
    assert uses and iterated == pytest.approx(direct, rel=1e-9, abs=0)
    assert 0 < direct[direct > 0].min() < 1e-12 and (direct == 0).any()


def test_the_iteration_gives_the_dense_inverse_in_a_list_and_on_test_pairs(iterations):
    graph = nx.les_miserables_graph()
    nodes = sorted(graph)
    matrix = nx.to_numpy_array(graph, nodes, weight=None)
    katz = pd.DataFrame(dense_scores("katz:0.05", matrix), nodes, nodes)
    best = localpath.predict(graph, "katz:0.05", 5, node="Myriel")
    expected = katz.Myriel.drop(["Myriel", *graph["Myriel"]]).nlargest(5)
    assert iterations and list(best.target) == list(expected.index)
    assert best.score.to_numpy() == pytest.approx(expected.to_numpy(), rel=1e-11)

    iterations.clear()
    given = {"probe": [("Valjean", "Javert")], "negatives": [("Myriel", "Gavroche")]}
    assert localpath.evaluate(graph, "katz:0.05", **given).auc[0] == 1 and iterations


@pytest.mark.parametrize("directed", [False, True])
def test_the_iteration_streams_each_absent_pair_of_the_dense_inverse(directed):
    graph = nx.gnm_random_graph(40, 120, 3, directed=directed)
    network = load(graph, ReadOptions(directed=directed)).network
    matrix = network.adjacency().toarray()
    inverse = dense_scores("katz:0.05", matrix)
    absent = (matrix == 0) & ~np.eye(network.size, dtype=bool)
    if not directed:
        absent = np.triu(absent)

    streamed = np.zeros_like(inverse)
    scores = iteration.iterated_resolvent(network, np.ones(network.size), 0.05)
    for task in scores.blocks(network):
        for block in task():
            streamed[block.sources, block.targets] += block.scores
    assert streamed == pytest.approx(inverse * absent, rel=1e-9, abs=1e-17)


def test_few_pairs_of_a_large_network_need_no_factors(monkeypatch):
    monkeypatch.setattr(iteration, "resolvent_cost", None)
    graph = nx.gnm_random_graph(20_000, 100_000, 0)
    (score,) = localpath.score(graph, [(0, 1)], "katz:0.01", max_memory_mb=100)["katz:0.01"]
    step = 0.01 * nx.to_scipy_sparse_array(graph)
    walks = np.eye(1, 20_000)[0]
    assert score == pytest.approx(sum((walks := step @ walks)[1] for _ in range(40)), rel=1e-10)


def test_the_budget_counts_the_rehearsals():
    links = [(i, (i + step) % 300) for i in range(300) for step in (1, 7)]
    vectors = np.random.default_rng(0).normal(size=(300, 3))
    network = load(links)[0]
    one_pass = parse_spec("distance").index.cost(network, [None], Budget(), None).operations
    options = {"attributes": vectors, "max_operations": 3 * one_pass}
    assert len(localpath.predict(links, "distance", 5, **options)) == 5
    with pytest.raises(localpath.TooLargeError, match="with its rehearsals needs"):
        localpath.predict(links, "distance", 5, chance=True, **options)


def test_spurious_links_over_the_budget_are_never_drawn(monkeypatch):
    monkeypatch.setattr("localpath.splits.realisations.Splits.draw", None)
    links = [(i, (i + step) % 5000) for i in range(5000) for step in (1, 7)]
    with pytest.raises(localpath.TooLargeError, match="drawing the spurious links"):
        localpath.evaluate(links, "cn", spurious=50, realisations=1, max_memory_mb=5)


def test_a_long_list_quotes_its_labels_as_csv_does(tmp_path, command):
    labels = ["a,b", 'say "hi"', "two\nlines", "plain", "é"]
    file = tmp_path / "links.csv"
    pd.DataFrame({"source": "hub", "target": labels}).to_csv(file, index=False)
    rows, _ = command("predict", file, "--index", "ra", "--per-node", 4)
    assert {(row["source"], row["target"], row["score"]) for row in rows} == {
        (x, y, "0.2") for x in labels for y in labels if x != y
    }


@pytest.mark.slow
def test_a_terminal_shows_that_a_silent_step_goes_on(tmp_path):
    (tmp_path / "slow.py").write_text(
        "import logging, time\n"
        "def score(A):\n"
        "    time.sleep(2)\n"
        f"    logging.getLogger('localpath').log({logging.WARNING}, 'a [note]')\n"
        "    return A @ A\n"
    )
    terminal, other_end = pty.openpty()
    words = ["predict", FRIENDS, "--index", f"{tmp_path}/slow.py:score", "--top", "1"]
    process = subprocess.Popen(
        [sys.executable, "-m", "localpath", *words], cwd=ROOT, stdout=other_end, stderr=other_end,
        env=os.environ | {"TERM": "xterm"},
    )  # fmt: skip
    os.close(other_end)
    shown = b""
    with os.fdopen(terminal, "rb", buffering=0) as screen:
        while process.poll() is None or not shown.endswith(b"END"):
            try:
                shown += screen.read(10_000)
            except OSError:  # The command has closed its end.
                shown += b"END"
    text = shown.decode()
    assert text.index("working") < text.index("a [note]") < text.index("source    target")
