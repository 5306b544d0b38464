"""What the article says follows from the result files."""

import numpy as np
import pandas as pd
import pytest
from made_up_paper import NOISE, judged_on, the_papers_results
from oracles import ROOT, results_of

from localpath.experiments.article.findings import Findings
from localpath.experiments.article.tables import datasets_table, parameters_table
from localpath.experiments.article.text import write_up
from localpath.experiments.article.verdicts import Verdicts
from localpath.experiments.paper.figures import agreement_figure
from localpath.experiments.paper.optima import is_at_edge
from localpath.experiments.paper.published import published
from localpath.experiments.paper.tables import accuracy_table, higher_order_table
from localpath.reporting.document import as_markdown
from localpath.reporting.pdf import as_pdf
from localpath.reporting.results import Results
from localpath.study.config.loading import load_config


def results_for(folder, changes=None, without=(), labels=None, **more):
    """The paper's own values with these changes, and the verdicts on them."""
    tables = the_papers_results(changes or {}) | more
    for row in tables["topology"]:
        row |= {"arithmetic_distance": row["harmonic_distance"] + 0.5, "notes": ""}
    for row in tables["timing"]:
        row["hardware"] = "an abacus"
    for name, rows in tables.items():
        tables[name] = [row for row in rows if row["dataset"] not in without]
    aucs = pd.DataFrame(tables["realisations"]).groupby(["dataset", "index"], sort=False)["auc"]
    means = aucs.agg(auc_mean="mean", auc_sd="std", realisations="size").reset_index()
    tables["accuracy"] = means.assign(status="ok", parameter=0.01)
    claims, conclusions = judged_on(folder, **tables)
    results = results_of(folder, claims=claims, conclusions=conclusions)
    return Results(results.files.values(), labels)


@pytest.fixture
def config(monkeypatch):
    monkeypatch.chdir(ROOT)
    return load_config()


def test_it_opens_with_what_the_results_show(tmp_path, config):
    text = as_markdown(write_up(results_for(tmp_path, {("PB", "Katz"): 0.9}), config))
    abstract = text.partition("## The paper's claims")[0]
    assert "By our own count, the paper makes 106 claims" in abstract
    assert (
        "Of its 30 AUCs on real networks that we ran, 29 are reproduced and 1 differs" in abstract
    )
    assert "For Katz on PB we find 0.900, and the paper has 0.936." in abstract
    assert "within 0.00 of Table I, while the arithmetic mean is off by 0.50" in abstract
    assert "| 2. LP is competitive with Katz | differs |" not in abstract
    assert "| 4. ε needs no tuning | reproduced | holds |" in abstract
    assert "noise of p" not in abstract and "hides links" not in abstract
    assert all(cell.count("<br>") <= 1 for cell in text.split("|"))


def test_a_missing_network_is_in_no_number(tmp_path, config):
    text = as_markdown(write_up(results_for(tmp_path, without=["Grid", "NS"]), config))
    assert "Of its 20 AUCs" in text and "Our 8 ratios" in text and "On 4 networks" in text
    assert "0.952" not in text.partition("## Appendix")[0]


def test_a_label_renames_one_of_the_papers_networks_in_the_verdicts(tmp_path, config):
    """The verdicts are stored with the key, which is what makes the network the paper's."""
    document = write_up(results_for(tmp_path, labels={"Grid": "Power", "LP": "x"}), config)
    text = as_markdown(document)
    assert "On Power it is far behind" in text and "every network but Power" in text
    assert "Grid" not in text.partition("## References")[0]
    assert as_pdf(document, {}).startswith(b"%PDF")


def test_a_cell_its_verdict_and_its_bar_share_one_sample(tmp_path):
    aucs = {"CN": 0.94, "LP": 0.95, "Katz": 0.956, "LP4": 0.97}
    seeds = [
        {"dataset": "USAir", "seed": 1, "index": index, "auc": auc + noise, "parameter": 1}
        for index, auc in aucs.items()
        for noise in NOISE
    ]
    results = results_for(tmp_path, {("Grid", "Katz"): 0.964}, seeds=seeds)
    claims = results.where("claims", dataset="USAir").drop_duplicates("quantity")
    ours = claims.set_index("quantity")["ours"]
    table = accuracy_table(results, detailed=True)
    assert table.rows[0][-1].text.startswith("0.949") and ours["CN"] == "0.9490"
    assert "over all 20 splits of USAir" in table.notes[-1]
    assert accuracy_table(results).rows[0][-1].text.startswith("0.958")
    improvement = higher_order_table(results, detailed=True).rows[-1][1]
    assert improvement.value == pytest.approx(float(ours["Improvement"]), abs=1e-4)

    bars = [own.get_segments()[0][:, 1] for own in agreement_figure(results).axes[1].collections]
    cells = results["claims"].query("quantity in ['CN', 'LP', 'Katz', 'LP*', 'LP4']")
    verdicts = list(cells.drop_duplicates(["dataset", "quantity"])["verdict"])
    assert ["differs" if low * high > 0 else "reproduced" for low, high in bars] == verdicts
    assert "differs" in verdicts


def controls(**networks):
    """Each network has CN, LP, Katz and PA under the connected split, and then the random one."""
    return [
        {"dataset": name, "control": control, "index": index, "auc_mean": auc}
        for name, both in networks.items()
        for control, aucs in zip(("connected", "random", "rewired"), both)
        for index, auc in zip(("CN", "LP", "Katz", "PA"), aucs)
    ]


def test_a_large_change_is_found_on_any_network(tmp_path):
    rows = controls(
        Calm=[(0.9, 0.9, 0.9, 0.92), (0.86, 0.86, 0.86, 0.1), (0.5, 0.5, 0.5, 0.6)],
        Lead=[(0.9, 0.9, 0.9), (0.9, 0.93, 0.868)],
        Wires=[(0.624, 0.695, 0.964, 0.58), (0.6, 0.638, 0.661, 0.45), (0.5, 0.5, 0.5, 0.7)],
        Huge=[(0.7, 0.8), (0.8, 0.81)],
    )
    found = Findings(results_of(tmp_path, controls=rows))
    assert found.split_changes() == [
        "On Wires, Katz falls from 0.964 to 0.661, and its lead over LP falls from 0.269 to 0.023.",
        "On Huge, CN rises from 0.700 to 0.800.",
        "On Lead, Katz falls from 0.900 to 0.868, and its lead over LP falls from 0.000 to −0.062.",
    ]
    assert found.degrees_alone() == (
        "The connected split favours high degrees the most on Calm. There PA has an AUC of 0.920, "
        "against LP's 0.900. It has 0.600 after rewiring, and 0.100 with a random split."
    )


def test_the_findings_on_tables_i_and_iii_by_hand(tmp_path):
    changes = {("NS", "Katz time"): 27479 / 3.95, ("PB", "⟨d⟩"): 2.54, ("PB", "validated"): 0.931}
    found = Findings(results_for(tmp_path / "a", changes))
    assert "Our 12 ratios lie within a factor of 4.0 " in found.time_ratios()
    assert "On 6 networks, that is within 0.03 of Table I" in found.harmonic_mean()
    assert "off by 0.50 to 0.53" in found.harmonic_mean()
    assert found.tuning_loss().endswith("The largest loss is 0.0100, for LP on PB.")
    assert "by −0.0035 on average" in found.tuning_loss()  # (−7 + 10 + 5 + 6) / 4 thousandths
    assert found.largest_gap() == "0.004"  # 3.25 × 0.00202 × √0.2 + 0.0005
    assert Findings(results_for(tmp_path / "b", {("PB", "⟨d⟩"): 2.1})).harmonic_mean() == ""


def test_the_findings_on_the_model_by_hand(tmp_path):
    point = {"nodes": 1000, "degree": 10, "realisation": 1}
    tuned = [
        point | {"noise": noise, "index": index, "auc": auc, "parameter": epsilon}
        for noise, lp, epsilon in ((0, 0.9, 0.1), (0.5, 0.7, 0.1), (1, 0.4, 1))
        for index, auc in (("CN", 0.7), ("LP", lp))
    ]
    swept = [row | {"parameter": epsilon} for row in tuned for epsilon in (0.01, 0.1, 1)]
    found = Findings(
        results_of(tmp_path, model_realisations=tuned, model_accuracy=tuned, model_sweeps=swept)
    )
    assert found.noises_where_lp_loses() == ["1"]
    assert found.model_edges().endswith("its grid for LP at 1 of the 3 points.")


@pytest.mark.parametrize(
    ("grid", "at_edge"),
    [
        ([0.1, 0.5, 0.9], [0.1, 0.9]),
        ([-1, -0.1, 0, 0.1, 1], [-1, 1]),
        ([0.8], []),
        ([2, 3], [2, 3]),
    ],
)
def test_the_ends_of_a_grid(grid, at_edge):
    assert [value for value in grid if is_at_edge(value, np.array(grid))] == at_edge


def test_an_optimum_at_the_end_of_its_grid_is_marked(tmp_path):
    row = {"realisation": 1, "status": "ok", "auc_mean": 0.9, "auc_sd": 0, "realisations": 1}
    tuned = [
        row | {"dataset": dataset, "index": index, "parameter": value, "validated_auc": 0.8}
        for dataset, value in (("A", 1), ("B", 0.1))
        for index in ("CN", "LP", "Katz", "LP*")
    ]
    swept = [own | {"parameter": value} for own in tuned for value in (0.01, 0.1, 1)]
    results = results_of(tmp_path, accuracy=tuned, realisations=tuned, sweeps=swept)
    texts = [[cell.text for cell in cells] for cells in parameters_table(results).rows]
    assert texts == [
        ["A", "1 ‡", "1 ‡", "–", "0.800", "0.800", "–"],
        ["B", "0.1", "0.1", "–", "0.800", "0.800", "–"],
    ]
    assert "The optimum is at an end of its grid for LP on A; Katz on A." in (
        accuracy_table(results).notes
    )


def test_an_added_network_is_marked_and_so_is_another_file_of_the_same_name(tmp_path, config):
    sha256 = published()["datasets"]["PPI"]
    files = {"PPI": sha256, "NS": sha256, "LesMis": ""}
    topology = [{"dataset": name, "status": "ok", "sha256": own} for name, own in files.items()]
    rows = datasets_table(results_of(tmp_path, topology=topology), config).rows
    assert [(row[0].text, row[1].text) for row in rows] == [
        ("PPI", "Interactions between the proteins of yeast"),
        ("NS", "Our addition: NS.txt"),
        ("LesMis", "Our addition: NetworkX's les_miserables"),
    ]


def test_each_claim_that_is_not_plainly_reproduced_is_listed_under_its_cause(tmp_path):
    changes = {("PPI", "Katz time"): 8073316 / 10, ("NS", "M"): 914, ("PB", "C"): 0.5}
    groups = Verdicts(results_for(tmp_path, changes)).differences()
    listed = {title: [own["quantity"] for own in claims] for title, claims in groups.items()}
    assert listed["Undecided"] == ["time of Katz / LP"]
    assert listed["Slips of print and rounding"] == ["M"]
    assert listed["Differences with no known cause"][0] == "C"


def test_only_the_reasons_that_were_tested_are_shown(tmp_path, config):
    results_for(tmp_path)
    reasons = [
        {"explanation": name, "verdict": verdict, "evidence": "So."}
        for name, verdict in (("Tested", "holds"), ("Skipped", "not run"))
    ]
    text = as_markdown(write_up(results_of(tmp_path, explanations=reasons), config))
    assert "1. **Tested: holds.** So." in text and "Skipped" not in text
    assert "\n1 holds." in text and "on the real networks, all 6 are reproduced" in text
