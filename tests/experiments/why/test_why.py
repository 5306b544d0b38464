"""The experiments behind "Why" against independent answers, and their verdicts both ways."""

import itertools

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from oracles import dense, random_network, results_of

from localpath.evaluation.metrics import count_blind_tests, count_tests
from localpath.evaluation.ranking import RankCounts, Ranking
from localpath.experiments.equivalence.verdicts import answer_open_question
from localpath.experiments.paper.published import published
from localpath.experiments.paper.run import (
    model_indices,
    run_other_seeds,
    sweep_aucs,
    table_indices,
    tuned_rows,
)
from localpath.experiments.survey.page import judge_rich_club
from localpath.experiments.why.names import POSITIVE_LP, TIE_BREAKER
from localpath.experiments.why.run import (
    degree_rows,
    draw_of_equal_degree,
    effort_rows,
    group_rows,
    rows_of_other_seeds,
    run_by_distance,
    run_model_controls,
)
from localpath.experiments.why.tables import by_distance, effort_table, reach_table
from localpath.experiments.why.verdicts import judge_explanations
from localpath.network.model import grow_network
from localpath.network.rich_club import rich_club_coefficient
from localpath.options.budget import Budget
from localpath.options.model import Model
from localpath.options.protocol import Protocol
from localpath.reading.load import load
from localpath.splits.drawing import draw_absent_links, draw_split
from localpath.splits.realisations import Splits

NOISE = np.linspace(-0.002, 0.002, 10)


def test_the_tests_needed_are_the_mean_over_every_order_of_the_ties():
    # From the top: a negative, then 2 links tied with 2 negatives, a negative, and a link.
    ranking = Ranking(np.array([2, 1]), RankCounts(np.array([1, 4]), np.array([2, 0]), total=5))
    orders = [[0, *tie, 0, 1, 0] for tie in itertools.permutations([1, 1, 0, 0])]
    blind = list(itertools.combinations(range(1, 9), 3))
    for n in (1, 2, 3):
        ranks = [np.flatnonzero(order)[n - 1] + 1 for order in orders]
        assert count_tests(ranking, n) == pytest.approx(np.mean(ranks))
        assert count_blind_tests(ranking, n) == pytest.approx(np.mean(blind, axis=0)[n - 1])


def test_the_groups_add_up_to_the_sweep_and_a_tiny_epsilon_only_breaks_ties(tmp_path):
    network, protocol = random_network(2, 80), Protocol(realisations=3)
    splits = Splits(network, protocol, validated=True)
    sweeps = sweep_aucs(splits, model_indices([0.3, 1], [0.1, 0.5]), Budget())
    rows = group_rows(run_by_distance(splits, sweeps, Budget()), splits)
    results = results_of(tmp_path, groups=[row | {"dataset": "A"} for row in rows])
    groups = by_distance(results, "A")
    for index, sweep in sweeps.items():
        expected = [row["auc"] for row in sweep.tuned_rows("auc", on_probe=True)]
        assert groups.total(index) == pytest.approx(expected, abs=1e-12)
        assert groups.aucs(index) @ groups.shares() == pytest.approx(np.mean(expected))

    split = draw_split(network, protocol, 1)
    a = dense(split.training)
    keys = 1000 * a @ a + a @ a @ a
    gaps = keys[tuple(split.probe.T)][:, None] - keys[np.triu(dense(network) == 0, 1)]
    assert groups.total(TIE_BREAKER)[0] == pytest.approx((np.sign(gaps).mean() + 1) / 2)
    (row,) = reach_table(results).rows
    assert row[1].text == f"{groups.share(['2']):.0%}"


def test_both_controls_lift_the_random_model_to_a_half():
    networks = [grow_network(Model(500, 10, 1), number) for number in range(6)]
    splits = Splits(networks, Protocol("random", realisations=6))
    sweeps = sweep_aucs(splits, model_indices([0.01], [0.01]), Budget())
    rows = pd.DataFrame(run_model_controls(splits, sweeps, Budget()))
    assert np.mean([row["auc"] for row in sweeps["Katz"].all_rows()]) < 0.44
    means = rows.groupby(["control", "index"])["auc"].mean()
    assert means.tolist() == pytest.approx([0.5] * 6, abs=0.025)


@pytest.mark.parametrize("share", [0.1, 0.45, 1])
def test_absent_links_are_all_different(share):
    network = random_network(1)
    count = round(share * network.absent_count)
    pairs = draw_absent_links(network, count, np.random.default_rng(0))
    assert len(set(map(tuple, pairs))) == count and network.are_absent(pairs).all()


def test_the_rich_club_against_networkx():
    graph = nx.gnm_random_graph(100, 150, 0)
    graph.add_edges_from(itertools.combinations(range(10), 2))
    rich = sorted(graph, key=graph.degree)[-10:]
    counts = []
    for seed in range(20):
        twin = nx.double_edge_swap(graph.copy(), 2000, 50_000, seed=seed)
        counts.append(twin.subgraph(rich).size())
    found = rich_club_coefficient(load(graph).network, np.random.default_rng(0))
    assert found == pytest.approx(45 / np.mean(counts), rel=0.1) and found > 2


@pytest.mark.parametrize(
    ("n_clubs", "verdict"), [(10, "holds"), (7, "holds in part"), (3, "fails")]
)
def test_the_verdict_on_rich_clubs(n_clubs, verdict):
    table = pd.DataFrame({"pa": [0.9] * 10 + [0.5], "pa_rewired": 0.8, "rich_club": 1.0})
    table.loc[: n_clubs - 1, "rich_club"] = 2
    found = judge_rich_club(table)
    assert found.verdict == verdict and f"10 of 11 networks, and {n_clubs} of" in found.evidence


def made_up_groups(dataset, by, split, shares, aucs):
    """`shares` is by group, and `aucs` has each index's AUC on each group."""
    keys = {"dataset": dataset, "by": by, "split": split, "ties": 0}
    return [
        keys | {"index": index, "realisation": number, "group": group, "share": share, "auc": value}
        for index, values in aucs.items()
        for (group, share), auc in zip(shares.items(), values)
        for number, value in enumerate(auc + NOISE)
    ]


def explanations(folder, ties=0.99, far=0.6, small=0.5, cut_off=0.1, control=0.5, tests=100):
    by_distance = {
        "CN": [0.99, 0.5, 0.5],
        "LP": [0.99, 0.99, 0.5],
        "Katz": [0.99, 0.99, 0.9],
        TIE_BREAKER: [0.99, ties, 0.5],
    }
    groups = made_up_groups(
        "Grid", "distance", "connected", {"2": 0.8 - far, "3": 0.2, "5+": far}, by_distance
    )
    groups += made_up_groups("USAir", "distance", "connected", {"2": 0.9, "3": 0.1}, by_distance)
    by_degree = {"CN": [0.5, 0.9], POSITIVE_LP: [small - 0.2, 1.4 - small]}
    first_group = {"connected": "0" if cut_off == 1 else "1", "random": "0"}
    for split, group in first_group.items():
        groups += made_up_groups("USAir", "degree", split, {group: 0.1, "4-7": 0.9}, by_degree)
    names = ["Grid", "USAir"]
    model = {"nodes": 1000, "degree": 10, "noise": 1, "index": "LP"}
    results = results_of(
        folder,
        groups=groups,
        topology=[
            {"dataset": name, "status": "ok", "sha256": published()["datasets"][name]}
            for name in names
        ],
        effort=[
            {"dataset": "Grid", "index": index, "links": 50, "tests": count}
            for index, count in (("Blind", 5000), ("LP", tests))
        ],
        model_realisations=[model | {"auc": auc} for auc in 0.46 + NOISE],
        model_controls=[model | {"control": "free degrees", "auc": auc} for auc in control + NOISE],
    )
    protocols = dict.fromkeys(names, published()["protocol"])
    return judge_explanations(results, protocols, published()["model"])


@pytest.mark.parametrize(
    ("number", "changes", "verdict", "words"),
    [
        (0, {}, "holds", "gives 100% of LP's gain on Grid and USAir"),
        (0, {"ties": 0.549}, "fails", "it gives only 10%"),
        (1, {}, "holds", "60% leave no path"),
        (1, {"far": 0.2}, "holds in part", "20% leave no path"),
        (2, {}, "holds in part", "never cuts an airport off"),
        (2, {"cut_off": 1}, "holds", "costs 0.0200 of CN's AUC, and 100%"),
        (2, {"small": 0.7}, "fails", "0% of that falls"),
        (3, {}, "holds", "LP has 0.460. On a random network"),
        (3, {"control": 0.465}, "fails", "becomes 0.465"),
        (3, {"control": 0.485}, "holds", "becomes 0.485"),
        (4, {}, "holds", "50 times fewer"),
        (4, {"tests": 2500}, "fails", "only 2.0 times"),
    ],
)
def test_each_explanation_follows_the_results(tmp_path, number, changes, verdict, words):
    found = explanations(tmp_path, **changes)[number]
    assert found.verdict == verdict and words in found.evidence


@pytest.mark.parametrize(
    ("simrank", "words"), [(0.95, "Yes: "), (0.85, "No: "), (0.7, "SimRank is behind LP on A")]
)
def test_the_answer_to_the_open_question_follows_the_results(tmp_path, simrank, words):
    def rows(**aucs):
        keys = {"dataset": "A", "status": "ok"}
        return [keys | {"index": name, "auc": auc} for name in aucs for auc in aucs[name] + NOISE]

    results = results_of(
        tmp_path, realisations=rows(LP=0.8, Katz=0.9), equivalence=rows(SimRank=simrank, LHN2=0.6)
    )
    answer = answer_open_question(results)
    assert words in answer.headline + answer.evidence
    assert answer.table.rows[0][3].text == f"{simrank:.3f}"


def test_where_the_best_epsilon_is_negative_so_is_the_one_that_breaks_ties():
    network, protocol = random_network(2, 80), Protocol(realisations=1)
    splits = Splits(network, protocol)
    sweeps = sweep_aucs(splits, model_indices([-0.01], [0.1]), Budget())
    (row,) = run_by_distance(splits, sweeps, Budget())[TIE_BREAKER].tuned_rows("auc")
    a = dense(splits.draw(1).training)
    keys = 1000 * a @ a - a @ a @ a
    gaps = keys[tuple(splits.draw(1).probe.T)][:, None] - keys[np.triu(dense(network) == 0, 1)]
    assert row["auc"] == pytest.approx((np.sign(gaps).mean() + 1) / 2)


def test_the_rows_by_degree_and_of_effort_are_those_of_numpy():
    network, protocol = random_network(2, 60), Protocol(realisations=2)
    splits = Splits(network, protocol)
    sweeps = sweep_aucs(splits, model_indices([0.1], [0.1]), Budget())
    by_degree = pd.DataFrame(degree_rows(splits, sweeps, 3, Budget()))
    n_splits = by_degree.groupby(["split", "index"])["realisation"].nunique()
    assert n_splits.tolist() == [6] * 4 and set(by_degree["split"]) == {"connected", "random"}

    split = splits.draw(2)
    a = dense(split.training)
    is_small = np.isin(a.sum(axis=1)[split.probe].min(axis=1), [2, 3])
    row = by_degree.query("split == 'connected' and realisation == 2 and group == '2-3'").iloc[0]
    assert row["share"] == pytest.approx(is_small.mean())
    # The fifth split is the first of the third seed, as in the verdicts.
    third_seed = Splits(network, Protocol(realisations=2, seed=2))
    cn = sweep_aucs(third_seed, model_indices([0.1], [0.1]), Budget())["CN"].tuned_rows("auc")
    fifth = by_degree.query("split == 'connected' and realisation == 5 and index == 'CN'")
    assert fifth["share"] @ fifth["auc"] == pytest.approx(cn[0]["auc"])

    effort = pd.DataFrame(effort_rows(run_by_distance(splits, sweeps, Budget()), splits))
    tests = effort.query("realisation == 2").set_index("index")["tests"]
    n_links, n_pairs = len(split.probe), len(split.probe) + network.absent_count
    assert set(tests.index) == {"Blind", "CN", "LP", "Katz"} and set(effort["links"]) == {n_links}
    assert tests["Blind"] == pytest.approx(n_links * (n_pairs + 1) / (n_links + 1))
    beta = sweeps["Katz"].probe[1][0].parameter
    katz = np.linalg.inv(np.eye(60) - beta * a)
    assert tests["Katz"] == (katz[np.triu(a == 0, 1)] >= katz[tuple(split.probe.T)].min()).sum()


def test_a_node_is_replaced_by_any_of_its_degree_and_no_other():
    network = random_network(0)
    nodes = np.arange(network.size).repeat(300)
    drawn = draw_of_equal_degree(network, nodes, np.random.default_rng(0))
    degrees = network.degrees
    assert set(zip(nodes, drawn)) == set(map(tuple, np.argwhere(degrees[:, None] == degrees)))


SHARES = {"2": 0.4, "3": 0.3, "4": 0.2, "5+": 0.1}


def reach_of(folder, **aucs):
    groups = made_up_groups("A", "distance", "connected", SHARES, aucs)
    rows = reach_table(results_of(folder, groups=groups)).rows
    return [" ".join(cell.text for cell in row) for row in rows]


def test_the_table_of_reach_by_hand(tmp_path):
    aucs = {"CN": [0.9, 0.5, 0.5, 0.5], "LP": [0.85, 0.9, 0.5, 0.5]}
    assert reach_of(tmp_path, **aucs, Katz=[0.85, 0.9, 0.8, 0.6]) == [
        "A 40% 30% 30% 0% 0% 0.120 −0.020 0.070 0.000"
    ]
    assert reach_of(tmp_path, **aucs) == ["A 40% 30% 30% 0% 0% 0.120 −0.020 – –"]
    assert reach_of(tmp_path, CN=[0.9] * 4) == []


def test_the_further_seeds_are_grouped_too_and_numbered_on(tmp_path):
    splits = Splits(random_network(0), Protocol("random", realisations=2), validated=True)
    runs = run_other_seeds(splits, 3, table_indices([0.1], [0.1], 0.01), Budget())
    rows = [row | {"dataset": "A"} for row in rows_of_other_seeds(runs.values(), Budget())]
    groups = by_distance(results_of(tmp_path, groups=rows), "A")
    assert list(groups.parts("CN").index) == [3, 4, 5, 6]
    tuned = [row for run in runs.values() for row in tuned_rows(run.sweeps)]
    assert groups.total("LP") == pytest.approx([r["auc"] for r in tuned if r["index"] == "LP"])
    fixed = {row["index"]: row["parameter"] for row in tuned if "*" in row["index"]}
    assert fixed == {"LP*": 0.01, "LP* negated": -0.01}


def test_the_table_of_effort_by_hand(tmp_path):
    tests = [("Blind", 4000), ("Blind", 6000), ("CN", 90), ("LP", 60), ("LP", 80)]
    effort = [{"dataset": "A", "links": 50, "index": name, "tests": n} for name, n in tests]
    (row,) = effort_table(results_of(tmp_path, effort=effort)).rows
    assert [cell.text + "*" * cell.bold for cell in row] == ["A", "50", "5,000", "90", "70*", "–"]


def test_the_evidence_for_the_explanations_by_hand(tmp_path):
    """On Grid, LP gains 0.2 × 0.49 over CN, and Katz 0.6 × 0.4 over LP."""
    assert [found.evidence for found in explanations(tmp_path, ties=0.892, small=0.55)] == [
        "A tiny ε breaks CN's ties, and changes no other comparison. That alone gives 80% of LP's "
        "gain on Grid and USAir. On Grid and USAir, most of the gain is on probe links whose ends "
        "have no common neighbour, so the ties that matter are those at zero.",
        "Of Grid's probe links, 60% leave no path of three steps or fewer between their ends, so "
        "CN and LP give them zero. On the other networks, 0% do. Those links give 100% of Katz's "
        "lead of 0.240 over LP on Grid.",
        "With the connected split, ε = 0.01 costs 0.0600 of CN's AUC, and 25% of that falls on "
        "the links of small airports, those with at most 3 links left. That split never cuts an "
        "airport off, so the mechanism that the paper gives cannot be at work in it. With the "
        "random split, ε = 0.01 costs 0.0600 of CN's AUC, and 25% of that falls on the links of "
        "small airports, those with at most 3 links left. Airports that are cut off, as in the "
        "paper's account, bear 25%.",
        "At p = 1, LP has 0.460. On a random network of the same size whose degrees may differ, "
        "that becomes 0.500.",
        "To find 50 hidden links blindly takes 5,000 tests, and from the top of LP's list it takes "
        "100. That is 50 times fewer on Grid.",
    ]
