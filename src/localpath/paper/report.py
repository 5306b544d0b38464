"""The report as one HTML page, and its snapshot in Markdown for the docs."""

from collections import Counter
from pathlib import Path
from typing import Any

import pandas as pd
import yaml

from localpath.evaluation.metrics import find_metric
from localpath.paper.claims.verdicts import MEASURED, VERDICTS
from localpath.paper.published import published
from localpath.paper.tables import TABLES
from localpath.pipeline.jobs import provenance
from localpath.reporting.comparison_tables import comparison_tables
from localpath.reporting.page import render
from localpath.reporting.results import Results
from localpath.reporting.tabular import MAX_NETWORKS_SHOWN, markdown, markdown_text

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
        "Mean AUC, at the best ε or β for each point. A negative power favours weak ties, 0 "
        "ignores the weights, and a short half-life favours recent links.",
    ),
}


_CONTROLS = (
    "Mean AUC under each control, with one standard deviation. PA is the product of the two "
    "degrees. ε is chosen within each control. β stays at its optimum in Table II, as a "
    "fraction of 1/λ_max. The dotted line is guessing."
)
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
    own_study = bool({"accuracy", "compare/summary"} & results.files.keys()) and not (
        any(papers) or awaited.any()
    )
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
        judged=any((claims["kind"] == MEASURED) & (claims["verdict"] != "not run")),
        comparison={find_metric(name).label: comparison_tables(results, name) for name in metrics},
        compared=len(results.where("compare/networks", control="")),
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
    return lines if len(lines) <= MAX_NETWORKS_SHOWN else []


def _protocol_paragraph(results: Results) -> str:
    """On the network where Katz owes the most to the connected split."""
    rows = results.where("controls").reindex(columns=["dataset", "index", "control", "auc_mean"])
    aucs = rows.pivot(index="dataset", columns=["index", "control"], values="auc_mean")
    wanted = pd.MultiIndex.from_product([["LP", "Katz", "PA"], ["connected", "random", "rewired"]])
    if (aucs := aucs.reindex(columns=wanted).dropna()).empty:
        return ""
    name = (aucs["Katz", "connected"] - aucs["Katz", "random"]).idxmax()
    lp, katz, pa = (aucs.loc[name, index].map("{:.3f}".format) for index in ("LP", "Katz", "PA"))
    costs = (aucs["LP", "connected"] - aucs["LP", "random"]).drop(name)
    elsewhere = ""
    if len(costs):
        elsewhere = (
            f" On the other networks, the random split changes LP's AUC by {-costs.max():+.3f} to "
            f"{-costs.min():+.3f}."
        )
    return (
        "The paper's connected split never hides the link of a leaf, a node with only one link. "
        "On a sparse network the hidden links therefore join nodes of high degree, and an index "
        f"can score well by favouring those. Here that matters most on {name}. There the product "
        f"of the two degrees (PA) has an AUC of {pa['connected']}, against LP's "
        f"{lp['connected']}, and it has {pa['rewired']} even after the links are rewired at "
        f"random. With a plain random split, Katz goes from {katz['connected']} to "
        f"{katz['random']}, and LP from {lp['connected']} to {lp['random']}.{elsewhere}"
    )


def snapshot_page(results: Results, seed: int) -> str:
    content = _content(results) | {"seed": seed, "markdown": markdown, "text": markdown_text}
    return render(_TEMPLATES / "snapshot.md", results, **content)


def _counts(claims: list[dict[Any, Any]], about: str) -> dict[str, int]:
    verdicts = [claim["verdict"] for claim in claims if claim.get("about", "indices") == about]
    return {verdict: verdicts.count(verdict) for verdict in VERDICTS}


def _content(results: Results) -> dict[str, Any]:
    claims = results["claims"].to_dict("records")
    measured = [claim for claim in claims if claim["kind"] == MEASURED]
    differing = [claim for claim in measured if claim["verdict"] == "differs"]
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
        "counts": _counts(measured, "indices"),
        "described": _counts(measured, "networks"),
        "kinds": Counter(claim["kind"] for claim in claims),
        "conclusions": results["conclusions"].to_dict("records"),
        "fragile": [claim for claim in measured if claim["fragile"] and claim not in differing],
        "protocol": _protocol_paragraph(results),
        "differences": {
            title: own
            for key, title in published()["groups"].items()
            if (own := [c for c in differing if c["cause"] == key])
        },
        "missing": {
            status.rstrip("."): list(names) for status, names in empty.groupby("status")["dataset"]
        },
        "tables": {
            place: table(results, True).readable()
            for (place, source), table in zip(sources.items(), TABLES.values())
            if source in results.files
        },
        "control_caption": _CONTROLS if "pictures/controls" in results.files else "",
        "figures": drawn(FIGURES),
        "diagnostics": drawn(DIAGNOSTICS),
        "tuning": sorted(tuning, key=lambda row: -row["bias"]),
        "versions": ", ".join(f"{name} {number}" for name, number in provenance.versions().items()),
        "hardware": sorted({own for name in timed for own in results.values(name, "hardware")}),
    }
