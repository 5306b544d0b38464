"""The verdict rules, and the claims on made-up results."""

import itertools
from collections import Counter

import pandas as pd
import pytest
from made_up_paper import NOISE, judged_on, the_papers_results
from scipy.stats import t, ttest_rel

from localpath.experiments.paper.claims import verdicts as rule
from localpath.experiments.paper.claims.judging import judge
from localpath.experiments.paper.conclusions import draw_conclusions
from localpath.experiments.paper.figures import mean_controls
from localpath.experiments.paper.published import published, published_cells
from localpath.experiments.paper.tables import TOPOLOGY
from localpath.reporting.results import Results


def test_each_rule_can_go_both_ways():
    outcomes = [
        (rule.exact("4.59", 4.594), rule.exact("4.59", 4.584)),
        (rule.sampled("0.950", 0.953 + NOISE, 10), rule.sampled("0.950", 0.954 + NOISE, 10)),
        (rule.ahead(9 * NOISE + 1e-4, 9 * NOISE), rule.ahead(NOISE + 1e-3, -NOISE)),
        (rule.within(1, NOISE + 0.992, NOISE + 1), rule.within(1, NOISE + 0.988, NOISE + 1)),
    ]
    assert {(good.verdict, bad.verdict) for good, bad in outcomes} == {("reproduced", "differs")}
    assert rule.everywhere(dict(zip("ab", outcomes[0]))).note == "Not at b (4.58)."
    assert rule.sampled("0.950", NOISE[:1], 10).verdict == "not run"


@pytest.fixture
def verdicts(tmp_path):
    """Judge results for Grid that are the paper's own, but for the given changes."""

    def judged(auc_shift=0.0, protocol=None, **topology):
        cells = (
            published_cells("Table IV") | published_cells("Table II") | published_cells("Table I")
        )
        row = {column: cells.get(("Grid", name), 0) for name, (column, _) in TOPOLOGY.items()}
        row |= {"dataset": "Grid", "status": "ok", "distances_estimated": False}
        row |= {"sha256": published()["datasets"]["Grid"]} | topology
        aucs = [
            {"dataset": "Grid", "index": index, "parameter": 0.01, "auc": auc}
            for index in ("CN", "LP", "Katz", "LP*", "LP4")
            for auc in float(cells["Grid", index]) + NOISE + auc_shift * (index == "Katz")
        ]
        (folder := tmp_path / "results").mkdir(exist_ok=True)
        empty = (
            "timing accuracy sweeps model_accuracy model_realisations timing_nodes timing_degree"
        )
        for name in empty.split():
            (folder / f"{name}.csv").write_text(
                "dataset,index,parameter,nodes,degree,noise,milliseconds,bytes\n"
            )
        pd.DataFrame([row]).to_csv(folder / "topology.csv", index=False)
        pd.DataFrame(aucs).to_csv(folder / "realisations.csv", index=False)
        (folder / "ties.json").write_text(
            '{"datasets": {"Grid": {"p_max": 9, "rankings": 1}}, "model": []}'
        )
        protocols = {"Grid": published()["protocol"] | (protocol or {})}
        claims = judge(Results(folder.iterdir()), protocols, published()["model"])
        return {claim[:3]: claim.verdict for claim in claims}

    return judged


def test_the_papers_own_values_are_reproduced_and_the_rest_is_not_run(verdicts):
    found = verdicts()
    for place in ("Table I", "Table II", "Table IV"):
        for dataset, quantity in published_cells(place):
            assert found[place, dataset, quantity] == (
                "reproduced" if dataset == "Grid" else "not run"
            )
    assert "differs" not in found.values()


def test_a_wrong_result_flips_its_verdict_alone(verdicts):
    wrong = {key for key, verdict in verdicts(0.01, links=6595).items() if verdict == "differs"}
    assert wrong == {("Table II", "Grid", "Katz"), ("Table I", "Grid", "M")}


def test_another_file_or_protocol_is_not_judged(verdicts):
    assert set(verdicts(sha256="0").values()) == {"not run"}
    found = verdicts(protocol={"probe_fraction": 0.2})
    assert (found["Table I", "Grid", "N"], found["Table II", "Grid", "CN"]) == (
        "reproduced",
        "not run",
    )


def test_repeats_theorems_and_constructions_are_marked():
    claims = judge(Results([]), {}, published()["model"])
    kinds = Counter(claim.kind for claim in claims)
    assert [kinds[kind] for kind in ("repeat", "theorem", "construction")] == [12, 6, 7]
    papers = {"/".join(claim[:3]): claim.paper for claim in claims}
    assert all(papers[claim.same_as] == claim.paper for claim in claims if claim.kind == "repeat")
    assert {own.verdict for own in draw_conclusions(Results([]), claims)} == {"not run"}


def made_up_model(good):
    """Results that bear out every claim on the model, or none."""
    sign, text = 1 if good else -1, published()["text"]
    points = [(10, p) for p in (0, 0.2, 0.5, 1)] + [(4, 0.2), (50, 0.2)]

    def auc(k, p, index):
        lead = {"CN": 0, "LP": 0.02, "Katz": 0.01}[index] * sign * (1 + (k == 10))
        return 0.5 + sign * (0.2 - 0.3 * p + 0.002 * k) + lead - (index == "LP" and not good) * 0.03

    cells = [
        {"nodes": 1000, "degree": k, "noise": p, "index": index, "parameter": 0.01 if good else 0.5}
        | {"auc_mean": auc(k, p, index)}
        for k, p in points
        for index in ("CN", "LP", "Katz")
    ]
    tables = {
        "model_accuracy": cells,
        "model_realisations": [own | {"auc": own["auc_mean"] + e} for own in cells for e in NOISE],
        "model_sweeps": [
            own | {"parameter": 0.01, "auc": own["auc_mean"] - 0.1 * (not good)} for own in cells
        ],
        "ties": {
            "datasets": {},
            "model": [
                {k: float(v) + e + (not good) for k, v in text["model_ties"].items()} for e in NOISE
            ],
        },
    }
    for at, axis in enumerate(("nodes", "degree")):
        tables[f"timing_{axis}"] = tables[f"timing_{axis}_lp4"] = [
            {"nodes": 1000, "degree": 10, "noise": 0.2, "index": index, axis: x}
            | {"milliseconds": x ** (powers[at] + (not good))}
            | {"bytes": x ** (text["memory"].get(index, powers)[at] + (not good))}
            for index, powers in text["time"].items()
            for x in (2, 4, 8, 16)
        ]
    return tables


@pytest.mark.parametrize(("good", "verdict"), [(True, "reproduced"), (False, "differs")])
def test_every_claim_on_the_model_can_go_both_ways(tmp_path, good, verdict):
    claims, concluded = judged_on(tmp_path, **made_up_model(good))
    assert [c[:3] for c in claims if c.dataset == "model" and c.verdict != verdict] == []
    assert concluded[0].verdict == concluded[3].verdict == ("holds" if good else "fails")


def test_a_verdict_rests_on_all_the_splits_and_says_how_many_seeds_show_it(tmp_path):
    row = {column: 1 for column, _ in TOPOLOGY.values()} | {"dataset": "USAir", "status": "ok"}
    row |= {"sha256": published()["datasets"]["USAir"], "distances_estimated": False}

    def aucs(lead):
        leads = {"CN": 0, "LP": lead, "Katz": -0.01, "LP4": -0.02}
        return [
            {"dataset": "USAir", "index": index, "parameter": 0.01, "auc": 0.9 + own + e}
            for index, own in leads.items()
            for e in NOISE
        ]

    seeds = [own | {"seed": seed} for seed, lead in ((1, 0.01), (2, 0.01)) for own in aucs(lead)]
    claims, _ = judged_on(tmp_path, topology=[row], realisations=aucs(-0.001), seeds=seeds)
    found = {claim.quantity: claim for claim in claims if claim.dataset == "USAir"}
    for quantity in ("LP ahead of CN", "highest AUC"):
        assert "reproduce it with 2 of 3 seeds" in found[quantity].note
        assert found[quantity].verdict == "reproduced" and not found[quantity].fragile
    assert found["LP ahead of CN"].ours.startswith("by +0.0063")
    assert not found["n = 3 ahead of n = 4"].fragile
    assert "CN passes this test too" in found["LP against Katz"].note


def test_the_mean_of_the_controls_compares_the_same_networks():
    cells = itertools.product(
        ["whole", "tree"], ["connected", "random", "rewired"], ["CN", "LP", "Katz", "PA"]
    )
    rows = pd.DataFrame(cells, columns=["dataset", "control", "index"])
    rows["auc_mean"] = rows["dataset"].map({"whole": 0.9, "tree": 0.1})
    means = mean_controls(rows.query("dataset == 'whole' or control != 'connected'"))
    assert means["auc_mean"].tolist() == [0.9] * 12


@pytest.mark.parametrize(
    ("number", "changes", "verdict", "words"),
    [
        (1, {}, "holds", "On PPI, NS, Grid, PB, INT and USAir its AUC is higher"),
        (1, {("USAir", "validated"): 0.95}, "holds in part", "LP has 0.950 against CN's 0.958"),
        (1, {("NS", "CN"): 0.99}, "holds in part", "On NS it is no higher"),
        (1, {("all", "CN"): 0.99}, "fails", "no higher"),
        (2, {("Grid", "Katz"): 0.7}, "holds", "It matches Katz on PPI, NS, Grid"),
        (2, {}, "holds in part", "0.697 against 0.952, as the paper admits"),
        (2, {("all", "LP"): 0.6}, "fails", "On PB it is far behind, at 0.600 against 0.936."),
        (3, {}, "holds", "slower on PB and USAir, and the paper promises no gain"),
        (
            3,
            {("Grid", "LP time"): 1e9, ("INT", "LP time"): 1e9},
            "holds in part",
            "and INT, despite",
        ),
        (3, {("all", "LP time"): 1e9}, "fails", "slower on PPI, Grid and INT, despite"),
        (4, {}, "holds", "loses at most 0.21%"),
        (4, {("USAir", 0.01): 0.955}, "holds in part", "only once the sign of ε is tuned"),
        (
            4,
            {("all", 0.01): 0.5, ("all", -0.01): 0.5},
            "fails",
            "On Grid, ε = 0.01 loses 28.26%, which",
        ),
        (3, {("PPI", "Katz time"): 6.7 * 543589}, "holds in part", "only 6.7 times faster on PPI"),
        (5, {}, "holds", "add 8.9% on Grid (mean distance 15.9), where"),
        (5, {("Grid", "LP4"): 0.697}, "fails", "1.7% on INT, but the paper calls that little"),
        (
            5,
            {("PB", "LP4"): 0.99},
            "holds in part",
            "(mean distance 2.5), where distances are short",
        ),
        (5, {("all", "LP4"): 0.6}, "fails", "Despite long distances"),
    ],
)
def test_each_conclusion_can_hold_hold_in_part_and_fail(tmp_path, number, changes, verdict, words):
    found = judged_on(tmp_path, **the_papers_results(changes))[1][number - 1]
    assert found.verdict == verdict and words in found.evidence


@pytest.mark.parametrize(("auc", "is_known"), [(0.964, True), (0.6, False)])
def test_a_known_cause_is_given_only_for_the_value_that_it_explains(tmp_path, auc, is_known):
    changes = {("Grid", "Katz"): auc, ("NS", "M"): 914 if is_known else 700}
    notes = {own[:3]: own.note for own in judged_on(tmp_path, **the_papers_results(changes))[0]}
    assert ("independent implementation" in notes["Table II", "Grid", "Katz"]) == is_known
    assert ("swapped" in notes["Table I", "NS", "M"]) == is_known


def test_a_noisier_run_rules_out_less():
    quiet, noisy = (rule.sampled("0.950", 0.951 + scale * NOISE, 10) for scale in (1, 10))
    assert quiet.verdict == noisy.verdict == "reproduced"
    margin = 3.2498 * NOISE.std(ddof=1) * 0.2**0.5
    gaps = [quiet.largest_gap, noisy.largest_gap]
    assert gaps == pytest.approx([0.0015 + margin, 0.0015 + 10 * margin], rel=1e-4)


def test_the_numbers_of_each_rule_are_scipys():
    first, second = 0.95 + 3 * NOISE, 0.94 - NOISE
    low, high = ttest_rel(first, second).confidence_interval(0.99)
    assert rule.ahead(first, second) == (
        f"by +0.0100 ± {(high - low) / 2:.4f}",
        "reproduced",
        "",
        True,
        None,
    )
    assert rule.ahead(second, first).verdict == "differs" and not rule.ahead(second, first).note
    assert "within sampling error" in rule.ahead(first - 0.009, second).note

    assert rule.within(5, second, first)[:3] == (
        "1.05% lower",
        "reproduced",
        f"The data rule out a loss above {100 * high / 0.95:.2f}%.",
    )
    assert rule.within(5, first, second)[::2][:2] == (
        "1.06% higher",
        "The data rule out a loss above 0.00%.",
    )
    assert rule.within(5, second, first[:1]).note == ""
    assert rule.within(5, second, first[:0]).verdict == "not run"

    allowed = t.ppf(0.995, 9) * first.std(ddof=1) * (1 / 10 + 1 / 4) ** 0.5 + 0.005
    assert rule.sampled("0.96", first, 4).largest_gap == pytest.approx(0.01 + allowed)
    assert "The gap is -0.010" in rule.sampled("0.96", first, 4).note


def test_the_highest_mean_and_a_claim_at_every_point():
    aucs = {"CN": 0.5 + NOISE, "LP": 0.9 + NOISE, "Katz": 0.8999 - NOISE}
    assert rule.highest("LP", aucs)[:2] == ("LP", "reproduced") and rule.highest("LP", aucs).fragile
    assert rule.highest("LP", aucs).note.startswith("LP leads Katz by +0.0001")
    assert rule.highest("Katz", aucs).verdict == "differs"
    assert rule.highest("LP", aucs | {"CN": NOISE[:0]}).verdict == "not run"
    points = {"a": rule.holds(True, ""), "b": rule.holds(False, "2"), "c": rule.not_run("why")}
    assert rule.everywhere(points)[:3] == ("at 1 of 2 points", "differs", "Not at b (2).")
    assert rule.everywhere({"c": points["c"]}).note == "why"
    assert [rule.format_ratio(value) for value in (1234.4, 1.2344)] == ["1234", "1.23"]


def test_the_evidence_from_the_papers_own_tables_by_hand(tmp_path):
    """Each number is a difference or a ratio of two cells of the paper."""
    changes = {("USAir", 0.01): 0.955, ("PPI", "Katz time"): 2 * 543589}
    _, conclusions = judged_on(tmp_path, **the_papers_results(changes))
    assert [conclusion.evidence for conclusion in conclusions] == [
        "On PPI, NS, Grid, PB, INT and USAir its AUC is higher, by 0.002 to 0.290.",
        "It matches Katz on PPI, NS, PB, INT and USAir: its AUC is less than 5% lower, and at "
        "worst 3.3%. That test is weak, since CN passes it too on NS, PB and USAir. On Grid it is "
        "far behind, at 0.697 against 0.952, as the paper admits.",
        "With the paper's algorithms, LP is 2,625 to 6,167 times faster on Grid and INT. It is "
        "only 2.0 times faster on PPI, where we ask for 10. It is slower on PB and USAir, and the "
        "paper promises no gain on networks that are so small or dense.",
        "On USAir, ε = 0.01 loses 0.52%, which leaves LP behind CN. There ε = −0.01 loses 0.10%, "
        "so the claim holds only once the sign of ε is tuned. On PPI, NS, Grid, PB and INT, a "
        "fixed ε of 0.01 loses at most 0.21% of the best AUC.",
        "Walks of length 4 add 8.9% on Grid (mean distance 15.9), where distances are long. They "
        "add 1.7% on INT, but the paper calls that little, so it is no evidence that they help. "
        "Longer walks add less than 1% on PPI, NS, PB and USAir, "
        "where the mean distance is at most 4.9.",
    ]


def test_a_distance_that_the_rounded_efficiency_explains(tmp_path):
    """1/15.90 rounds to 0.063, and 1/0.063 is the paper's 15.87."""
    changes = {("Grid", "⟨d⟩"): 15.9, ("PB", "⟨d⟩"): 2.6}
    causes = {own[:3]: own.cause for own in judged_on(tmp_path, **the_papers_results(changes))[0]}
    assert [causes["Table I", name, "⟨d⟩"] for name in ("Grid", "PB")] == ["slip", "unexplained"]


def test_the_other_sign_is_offered_only_where_it_is_good_enough(tmp_path):
    changes = {("PB", 0.01): 0.8, ("PB", -0.01): 0.9}
    assert "sign" not in judged_on(tmp_path, **the_papers_results(changes))[1][3].evidence


def test_an_improvement_that_agrees_but_has_the_other_sign_is_fragile(tmp_path):
    tables = the_papers_results({("USAir", "LP4"): 0.960001})
    claims = {own[:3]: own for own in judged_on(tmp_path, **tables)[0]}
    opposite, same = (claims["Table IV", name, "Improvement"] for name in ("USAir", "NS"))
    assert opposite.fragile and "sign is the opposite" in opposite.note
    assert "opposite" not in same.note


@pytest.mark.parametrize(
    ("number", "changes", "as_published", "under_controls"),
    [
        (1, {("USAir", "validated"): 0.95}, "reproduced", "holds in part"),
        (1, {("NS", "CN"): 0.99}, "differs", "holds in part"),
        (2, {}, "reproduced", "holds in part"),  # Grid is the paper's own exception.
        (2, {("PB", "LP"): 0.8}, "differs", "holds in part"),
        (3, {("PPI", "Katz time"): 6.7 * 543589}, "reproduced", "holds in part"),
        (3, {("PPI", "Katz time"): 8073316 / 10}, "undecided", "holds in part"),
        (3, {("INT", "Katz time"): 20 * 27641}, "differs", "holds"),
        (4, {("USAir", 0.01): 0.955}, "reproduced", "holds in part"),  # So is ε < 0 on USAir.
        (4, {("PB", "LP*"): 0.9}, "differs", "holds"),
        (5, {}, "reproduced", "holds"),
        (5, {("INT", "LP4"): 0.99}, "differs", "holds"),
    ],
)
def test_a_conclusion_has_two_verdicts(tmp_path, number, changes, as_published, under_controls):
    found = judged_on(tmp_path, **the_papers_results(changes))[1][number - 1]
    assert (found.as_published, found.verdict) == (as_published, under_controls)


def test_a_fixed_epsilon_is_judged_on_the_further_seeds_too(tmp_path):
    aucs = {"CN": 0.958, "LP": 0.96, "Katz": 0.956, "LP4": 0.959, "LP*": 0.958, "LP* negated": 0.94}
    epsilons = {"LP*": -0.01, "LP* negated": 0.01}
    seeds = [
        {"dataset": "USAir", "seed": 1, "index": index, "auc": auc + noise}
        | {"parameter": epsilons.get(index, 1)}
        for index, auc in aucs.items()
        for noise in NOISE
    ]
    claims, concluded = judged_on(tmp_path, **the_papers_results({}), seeds=seeds)
    ours = {claim.quantity: claim.ours for claim in claims if claim.dataset == "USAir"}
    assert ours["LP*"] == "0.9585"
    assert ours["CN ahead of LP at ε = 0.01"].startswith("by +0.0085")
    assert "ε = 0.01 loses 1.09%" in concluded[3].evidence  # 1 − 0.9495/0.96
    assert "ε = −0.01 loses 0.16%" in concluded[3].evidence
