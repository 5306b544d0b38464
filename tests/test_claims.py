"""The verdict rules, and the claims on made-up results."""

import numpy as np
import pandas as pd
import pytest

from localpath.paper.claims import judge
from localpath.paper.claims import verdicts as rule
from localpath.paper.published import printed, published
from localpath.paper.tables import TOPOLOGY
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
