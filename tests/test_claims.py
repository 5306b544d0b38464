"""The verdict rules, and the claims on made-up results."""

import itertools
import json
from collections import Counter

import numpy as np
import pandas as pd
import pytest

from localpath.paper.claims import judge
from localpath.paper.claims import verdicts as rule
from localpath.paper.conclusions import conclusions
from localpath.paper.published import printed, published
from localpath.paper.tables import TOPOLOGY
from localpath.reporting.control_plots import mean_controls
from localpath.reporting.results import Results

NOISE = np.linspace(-0.003, 0.003, 10)


def test_each_rule_can_go_both_ways():
    outcomes = [
        (rule.exact("4.59", 4.594), rule.exact("4.59", 4.584)),
        (rule.sampled("0.950", 0.953 + NOISE, 10), rule.sampled("0.950", 0.954 + NOISE, 10)),
        (rule.ahead(9 * NOISE + 1e-4, 9 * NOISE), rule.ahead(NOISE + 1e-3, -NOISE)),
        (rule.within(1, NOISE + 0.992, NOISE + 1), rule.within(1, NOISE + 0.988, NOISE + 1)),
        (rule.exponent(3, 2.6), rule.exponent(3, 2.4)),
        (rule.ratio(100, 11), rule.ratio(100, 9)),
    ]
    assert {(good.verdict, bad.verdict) for good, bad in outcomes} == {("reproduced", "differs")}
    assert rule.everywhere(dict(zip("ab", outcomes[0]))).note == "Not at b (4.58)."
    assert rule.sampled("0.950", NOISE[:1], 10).verdict == "not run"


@pytest.fixture
def verdicts(tmp_path):
    """Judge results for Grid that are the paper's own, but for the given changes."""

    def judged(auc_shift=0.0, protocol=None, **topology):
        cells = printed("Table IV") | printed("Table II") | printed("Table I")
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
        for dataset, quantity in printed(place):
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
    assert {own.verdict for own in conclusions(Results([]), claims)} == {"not run"}


def judged_on(folder, **tables):
    (folder := folder / "results").mkdir(parents=True)
    for name, table in tables.items():
        if name == "ties":
            (folder / "ties.json").write_text(json.dumps(table))
        else:
            pd.DataFrame(table).to_csv(folder / f"{name}.csv", index=False)
    results = Results(folder.iterdir())
    claims = judge(
        results,
        dict.fromkeys(published()["datasets"], published()["protocol"]),
        published()["model"],
    )
    return claims, conclusions(results, claims)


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


def test_a_verdict_that_another_seed_flips_says_so(tmp_path):
    row = {column: 1 for column, _ in TOPOLOGY.values()} | {"dataset": "USAir", "status": "ok"}
    row |= {"sha256": published()["datasets"]["USAir"], "distances_estimated": False}

    def aucs(lead):
        leads = {"CN": 0, "LP": lead, "Katz": -0.01, "LP4": -0.02}
        return [
            {"dataset": "USAir", "index": index, "parameter": 0.01, "auc": 0.9 + own + e}
            for index, own in leads.items()
            for e in NOISE
        ]

    seeds = [own | {"seed": seed} for seed, lead in ((1, 0.01), (2, -0.001)) for own in aucs(lead)]
    claims, _ = judged_on(tmp_path, topology=[row], realisations=aucs(0.01), seeds=seeds)
    found = {claim.quantity: claim for claim in claims if claim.dataset == "USAir"}
    for quantity in ("LP ahead of CN", "highest AUC"):
        assert "rests on noise: it is reproduced with 2 of 3 seeds" in found[quantity].note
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
