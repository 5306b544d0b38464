"""The report as one HTML page, and its snapshot in Markdown for the docs."""

import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any, get_args

import pandas as pd
import yaml

from localpath.errors import FAILED, NOT_DOWNLOADED, OK, short_status
from localpath.evaluation.metrics import find_metric
from localpath.experiments.catalogue import FIGURES, Figure, Section
from localpath.experiments.compare.tables import networks_table, summary_table
from localpath.experiments.equivalence.verdicts import answer_open_question
from localpath.experiments.paper.claims.verdicts import (
    DIFFERS,
    MEASURED,
    NOT_RUN,
    REPRODUCED,
    UNDECIDED,
    VERDICTS,
)
from localpath.experiments.paper.evidence import FAILS, HOLDS, HOLDS_IN_PART
from localpath.experiments.paper.names import PAPER_INDICES
from localpath.experiments.paper.published import published
from localpath.experiments.paper.tables import (
    accuracy_table,
    higher_order_table,
    time_table,
    topology_table,
)
from localpath.experiments.predictions.tables import shown_predictions
from localpath.experiments.why.tables import describe_network, effort_table
from localpath.reporting.page import render
from localpath.reporting.results import Results
from localpath.reporting.tables import (
    MAX_NETWORKS_SHOWN,
    PrintedTable,
    escape_markdown,
    to_markdown,
)
from localpath.study.jobs import provenance
from localpath.support.files import Row
from localpath.support.wording import join_words

#: What the tables are called in a study of other networks, in the order of their interest there.
_SUBJECTS = {
    "Table II": "Accuracy",
    "Table I": "The networks",
    "Table IV": "Longer walks",
    "Table III": "Time",
}
_TEMPLATES = Path(__file__).with_name("templates")

_REACH = (
    "Once a link is hidden, its two ends are some steps apart. CN reaches the link if they are "
    "two steps apart, LP if they are at most three, and Katz if any path joins them. A link beyond "
    "an index's reach scores zero. It then ties with most of the pairs that have no link, and a "
    "tie counts as half a win. So in a sparse network, an index's AUC is about the share of the "
    "probe links within its reach, plus half of the rest."
)

_EQUIVALENCE = (
    "CN, LP and Katz take two nodes to be alike if they share neighbours, or are near. The paper "
    "asks whether regular equivalence would do better: two nodes are alike if their neighbours "
    "are alike. SimRank and LHN2 measure that. ACT is 1 over the time that a random walk takes to "
    "go from one node to the other and back."
)


def report_page(results: Results, config: dict[str, Any], left_out: Sequence[str] = ()) -> str:
    """The report, in HTML. The results of the targets in `left_out` are out of date."""
    content = _shared_content(results)
    is_user_study = _is_user_study(results)
    title = "Does the local path paper hold?"
    if is_user_study:
        title = "Link prediction on your networks"
        tables = content["tables"]
        content["tables"] = {place: tables[place] for place in _SUBJECTS if place in tables}

    comparison = {}
    for metric in results["compare/summary"]["metric"].unique():
        label = find_metric(metric).label
        comparison[label] = (summary_table(results, metric), networks_table(results, metric))

    claims = results["claims"]
    is_judged = (claims["kind"] == MEASURED) & (claims["verdict"] != NOT_RUN)
    config_text = yaml.safe_dump(
        config, sort_keys=False, allow_unicode=True, default_flow_style=None
    )
    return render(
        _TEMPLATES / "report.html",
        results,
        **content,
        title=title,
        is_user_study=is_user_study,
        subjects=_SUBJECTS,
        rankings=_ranking_sentences(results),
        judged=is_judged.any(),
        comparison=comparison,
        predictions=shown_predictions(results),
        compared=len(results.where("compare/networks", control="")),
        left_out=left_out,
        config=config,
        config_text=config_text,
        datasets=results["topology"].astype(object).fillna("").to_dict("records"),
        key_of=results.key_of,
        commit=provenance.commit(),
    )


def snapshot_page(results: Results, seed: int) -> str:
    """The paper's part of the report, in Markdown."""
    return render(
        _TEMPLATES / "snapshot.md",
        results,
        **_shared_content(results),
        seed=seed,
        markdown=to_markdown,
        text=escape_markdown,
    )


def _is_user_study(results: Results) -> bool:
    """Whether networks were run, and none of them is one of the paper's."""
    if "accuracy" not in results.files and "compare/summary" not in results.files:
        return False
    claims = results["claims"]
    network_claims = claims[claims["dataset"] != "model"]
    if (network_claims["verdict"] != NOT_RUN).any():
        return False
    # One of the paper's networks that could not be fetched still makes it a reproduction.
    topology = results["topology"]
    paper_networks = topology[topology["dataset"].map(results.key_of).isin(published()["datasets"])]
    return bool((paper_networks["status"] == OK).all())


def _ranking_sentences(results: Results) -> list[str]:
    """For each network, the paper's three indices in order. None if the networks are many."""
    rows = results.where("accuracy")
    rows = rows[rows["index"].isin(PAPER_INDICES)]
    if rows["dataset"].nunique() > MAX_NETWORKS_SHOWN:
        return []
    sentences = []
    for dataset, dataset_rows in rows.groupby("dataset", sort=False):
        ranked = dataset_rows.sort_values("auc_mean", ascending=False, kind="stable")
        aucs = [f"{index} {auc:.3f}" for index, auc in zip(ranked["index"], ranked["auc_mean"])]
        sentences.append(f"{dataset}, from the highest AUC down: {', '.join(aucs)}.")
    return sentences


def _shared_content(results: Results) -> dict[str, Any]:
    """The variables that the templates of both pages use."""
    claims = _verdicts(results, "claims")
    measured = [claim for claim in claims if claim["kind"] == MEASURED]
    agreeing = [claim for claim in measured if claim["verdict"] == REPRODUCED]
    versions = [f"{package} {version}" for package, version in provenance.versions().items()]
    return {
        "claims": claims,
        "counts": _count_verdicts(measured, about="indices"),
        "described": _count_verdicts(measured, about="networks"),
        "kinds": Counter(claim["kind"] for claim in claims),
        "conclusions": _verdicts(results, "conclusions"),
        "fragile": [claim for claim in agreeing if claim["fragile"]],
        "undecided": [claim for claim in measured if claim["verdict"] == UNDECIDED],
        "protocol": _protocol_paragraph(results),
        "differences": _differences_by_cause(measured),
        "missing": _missing_datasets(results),
        "tables": _tables(results),
        "figures": _drawn_figures(results),
        "tuning": _tuning_biases(results),
        "versions": ", ".join(versions),
        "hardware": _hardware(results),
        **_content_of_why(results),
    }


def _verdicts(results: Results, name: str) -> list[Row]:
    """The rows of a file of verdicts. Its sentences name the paper's networks by their keys."""
    table = results[name].copy()
    paper_network = re.compile(rf"\b({'|'.join(published()['datasets'])})\b")
    for column in {"conclusion", "explanation", "evidence", "note", "same_as"} & set(table):
        table[column] = table[column].str.replace(
            paper_network, lambda match: results.label_of(match[0]), regex=True
        )
    return table.to_dict("records")


def _content_of_why(results: Results) -> dict[str, Any]:
    datasets = results.where("groups")["dataset"].unique()
    if len(datasets) > MAX_NETWORKS_SHOWN:
        datasets = datasets[:0]
    reasons = {dataset: describe_network(results, dataset) for dataset in datasets}
    explanations = [row for row in _verdicts(results, "explanations") if row["verdict"] != NOT_RUN]
    return {
        "explanations": explanations,
        "explanation_counts": _count_explanations([row["verdict"] for row in explanations]),
        "reach_paragraph": _REACH,
        "reasons": {dataset: text for dataset, text in reasons.items() if text},
        "effort": effort_table(results),
        "equivalence_paragraph": _EQUIVALENCE,
        "open_question": answer_open_question(results),
    }


def _count_explanations(verdicts: list[str]) -> str:
    """Such as "3 hold and 1 holds in part"."""
    counts = []
    for verdict, plural in ((HOLDS, "hold"), (HOLDS_IN_PART, "hold in part"), (FAILS, "fail")):
        count = verdicts.count(verdict)
        if count:
            counts.append(f"{count} {verdict if count == 1 else plural}")
    return join_words(counts or ["none was run"])


def _count_verdicts(claims: list[Row], about: str) -> dict[str, int]:
    counts = Counter(dict.fromkeys(VERDICTS, 0))
    for claim in claims:
        # Earlier releases wrote no column `about`.
        if claim.get("about", "indices") == about:
            counts[claim["verdict"]] += 1
    return counts


def _differences_by_cause(claims: list[Row]) -> dict[str, list[Row]]:
    """The claims that differ, under the heading of their cause."""
    differing = [claim for claim in claims if claim["verdict"] == DIFFERS]
    groups = {}
    for cause, heading in published()["groups"].items():
        members = [claim for claim in differing if claim["cause"] == cause]
        if members:
            groups[heading] = members
    return groups


def _missing_datasets(results: Results) -> dict[str, list[str]]:
    """The datasets that failed or were not run, by their status."""
    rows = pd.concat([results[name][["dataset", "status"]] for name in ("topology", "accuracy")])
    rows = rows[rows["status"].map(short_status).isin([FAILED, NOT_DOWNLOADED])].drop_duplicates()
    return {status.rstrip("."): list(names) for status, names in rows.groupby("status")["dataset"]}


def _tables(results: Results) -> dict[str, PrintedTable]:
    """Those of the paper's tables whose experiment was run."""
    tables = {}
    for place, result_name, make_table in [
        ("Table I", "topology", topology_table),
        ("Table II", "accuracy", accuracy_table),
        ("Table III", "timing", time_table),
        ("Table IV", "accuracy", higher_order_table),
    ]:
        if result_name in results.files:
            tables[place] = make_table(results, detailed=True).fit_to_page()
    return tables


def _drawn_figures(results: Results) -> dict[str, list[Figure]]:
    """By their section of the report."""
    figures: dict[str, list[Figure]] = {section: [] for section in get_args(Section)}
    for figure in FIGURES:
        if f"pictures/{figure.name}" in results.files:
            figures[figure.section].append(figure)
    return figures


def _tuning_biases(results: Results) -> list[Row]:
    """What each AUC owes to choosing its parameter on the probe set, largest first."""
    records = []
    for record in results.where("accuracy").to_dict("records"):
        if pd.notna(record["validated_auc_mean"]):
            records.append(record | {"bias": record["auc_mean"] - record["validated_auc_mean"]})
    return sorted(records, key=lambda record: record["bias"], reverse=True)


def _hardware(results: Results) -> list[str]:
    machines: set[str] = set()
    for name in ("timing", "timing_nodes", "timing_degree"):
        machines.update(results.values(name, "hardware"))
    return sorted(machines)


def _protocol_paragraph(results: Results) -> str:
    """What the connected split supplies, on the network where Katz owes the most to it."""
    rows = results.where("controls").reindex(columns=["dataset", "index", "control", "auc_mean"])
    aucs = rows.pivot(index="dataset", columns=["index", "control"], values="auc_mean")
    needed = pd.MultiIndex.from_product([["LP", "Katz", "PA"], ["connected", "random", "rewired"]])
    aucs = aucs.reindex(columns=needed).dropna()
    if aucs.empty:
        return ""

    dataset = (aucs["Katz", "connected"] - aucs["Katz", "random"]).idxmax()
    auc = aucs.loc[dataset].map("{:.3f}".format)
    paragraph = (
        "The paper's connected split never hides the link of a leaf, a node with only one link. "
        "On a sparse network the hidden links therefore join nodes of high degree, and an index "
        f"can score well by favouring those. Here that matters most on {dataset}. There the "
        f"product of the two degrees (PA) has an AUC of {auc['PA', 'connected']}, against LP's "
        f"{auc['LP', 'connected']}, and it has {auc['PA', 'rewired']} even after the links are "
        f"rewired at random. With a plain random split, Katz goes from {auc['Katz', 'connected']} "
        f"to {auc['Katz', 'random']}, and LP from {auc['LP', 'connected']} to "
        f"{auc['LP', 'random']}."
    )
    changes = (aucs["LP", "random"] - aucs["LP", "connected"]).drop(dataset)
    if not changes.empty:
        paragraph += (
            f" On the other networks, the random split changes LP's AUC by {changes.min():+.3f} "
            f"to {changes.max():+.3f}."
        )
    return paragraph
