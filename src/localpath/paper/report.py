"""The report as one HTML page, and its snapshot in Markdown for the docs."""

from pathlib import Path
from typing import Any

import pandas as pd
import yaml

from localpath.paper.claims.verdicts import VERDICTS
from localpath.paper.published import published
from localpath.paper.tables import TABLES
from localpath.pipeline import provenance
from localpath.reporting.comparison_tables import metric_table
from localpath.reporting.page import render
from localpath.reporting.results import Results
from localpath.reporting.tabular import markdown, markdown_text

_SPREAD = "Bars show one standard deviation over the realisations."
_SLOPES = f"Lines are fitted to the larger half of the points. {_SPREAD}"
FIGURES = {
    "Fig. 1": ("fig1_noise", f"Accuracy against noise, at the optimal parameters. {_SPREAD}"),
    "Fig. 2": ("fig2_density", f"Accuracy against degree, at the optimal parameters. {_SPREAD}"),
    "Fig. 3": (
        "fig3_traversal",
        "Step 2 counts the walks of length 2, and step 3 those of length 3.",
    ),
    "Fig. 4": ("fig4_time_size", f"Time against the number of nodes. {_SLOPES}"),
    "Fig. 5": ("fig5_time_degree", f"Time against the degree. {_SLOPES}"),
}
DIAGNOSTICS = {
    "Every AUC against the paper's": (
        "agreement",
        "The AUC cells of Tables II and IV. Bars show one standard error of our mean.",
    ),
    "The AUC against ε and β": (
        "parameters",
        "Mean AUC at each parameter. Each panel has its own scale, and a star marks the optimum.",
    ),
    "The AUC against the weighting": (
        "weighting",
        "Mean AUC, at the best ε or β for each point. A negative power favours weak "
        "ties, 0 ignores "
        "the weights, and a short half-life favours recent links.",
    ),
}


#: What the tables are called in a study of other networks, in the order of their interest there.
SUBJECTS = {
    "Table II": "Accuracy",
    "Table I": "The networks",
    "Table IV": "Longer walks",
    "Table III": "Time",
}
_TEMPLATES = Path(__file__).with_name("templates")


def report_page(results: Results, config: dict[str, Any], outdated_comparison: bool = False) -> str:
    content, topology = _content(results), results["topology"]
    claims = results["claims"]
    papers = (claims["dataset"] != "model") & (claims["verdict"] != "not run")
    awaited = topology["dataset"].isin(published()["datasets"]) & (topology["status"] != "ok")
    own_study = "accuracy" in results.files and not (any(papers) or awaited.any())
    if own_study:
        tables = content["tables"]
        content["tables"] = {place: tables[place] for place in SUBJECTS if place in tables}
    metrics = results["compare/summary"]["metric"].unique()
    return render(
        _TEMPLATES / "report.html",
        results,
        **content,
        title="Link prediction on your networks"
        if own_study
        else "Does the local path paper hold?",
        own_study=own_study,
        subjects=SUBJECTS,
        winners=_winners(results),
        judged=content["counts"]["not run"] < len(content["claims"]),
        comparison=[metric_table(results, name) for name in metrics],
        outdated_comparison=outdated_comparison,
        config=config,
        config_text=yaml.safe_dump(
            config, sort_keys=False, allow_unicode=True, default_flow_style=None
        ),
        datasets=topology.fillna("").to_dict("records"),
        commit=provenance.commit(),
    )


def _winners(results: Results) -> list[str]:
    rows = results.where("accuracy")
    lines = []
    for name, own in rows[rows["index"].isin(["CN", "LP", "Katz"])].groupby("dataset", sort=False):
        ranked = own.sort_values("auc_mean", ascending=False, kind="stable")
        aucs = (f"{index} {auc:.3f}" for index, auc in zip(ranked["index"], ranked["auc_mean"]))
        lines.append(f"{name}, from the highest AUC down: {', '.join(aucs)}.")
    return lines


def snapshot_page(results: Results, seed: int) -> str:
    content = _content(results) | {"seed": seed, "markdown": markdown, "text": markdown_text}
    return render(_TEMPLATES / "snapshot.md", results, **content)


def _content(results: Results) -> dict[str, Any]:
    claims = results["claims"].to_dict("records")
    sources = {
        "Table I": "topology",
        "Table II": "accuracy",
        "Table III": "timing",
        "Table IV": "accuracy",
    }
    tuning = [
        row | {"bias": row["auc_mean"] - row["validated_auc_mean"]}
        for row in results.where("accuracy").to_dict("records")
        if pd.notna(row["validated_auc_mean"])
    ]
    empty = pd.concat([results[name][["dataset", "status"]] for name in ("topology", "accuracy")])
    empty = empty[empty["status"].str.startswith(("failed", "not"))].drop_duplicates()

    def drawn(pictures: dict[str, tuple[str, str]]) -> dict[str, tuple[str, str]]:
        return {key: own for key, own in pictures.items() if f"pictures/{own[0]}" in results.files}

    timed = ("timing", "timing_nodes", "timing_degree")
    return {
        "claims": claims,
        "counts": {v: sum(claim["verdict"] == v for claim in claims) for v in VERDICTS},
        "by_place": {
            place: (int((verdicts == "reproduced").sum()), len(verdicts))
            for place, verdicts in results["claims"].groupby("place", sort=False)["verdict"]
        },
        "differences": _differences(claims),
        "missing": {
            status.rstrip("."): list(names) for status, names in empty.groupby("status")["dataset"]
        },
        "tables": {
            place: table(results, True)
            for (place, source), table in zip(sources.items(), TABLES.values())
            if source in results.files
        },
        "figures": drawn(FIGURES),
        "diagnostics": drawn(DIAGNOSTICS),
        "tuning": sorted(tuning, key=lambda row: -row["bias"]),
        "versions": ", ".join(f"{name} {number}" for name, number in provenance.versions().items()),
        "hardware": sorted({own for name in timed for own in results.values(name, "hardware")}),
    }


def _differences(claims: list[dict[str, str]]) -> list[dict[str, str]]:
    """A number that the paper prints in two tables is listed once, with both places."""
    listed: dict[tuple[str, ...], dict[str, str]] = {}
    for claim in (claim for claim in claims if claim["verdict"] == "differs"):
        key = tuple(value for column, value in claim.items() if column != "place")
        places = [listed[key]["place"]] if key in listed else []
        listed[key] = claim | {"place": " and ".join([*places, claim["place"]])}
    return list(listed.values())
