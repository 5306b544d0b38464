"""The text of the report: a replication of the paper, or else an account of a user's study."""

import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import Any, get_args

import pandas as pd
import yaml

from localpath.errors import FAILED, NOT_DOWNLOADED, OK, short_status
from localpath.evaluation.metrics import find_metric
from localpath.experiments.article import findings, tables
from localpath.experiments.article.verdicts import Verdicts
from localpath.experiments.catalogue import FIGURES, Figure, Section
from localpath.experiments.compare import tables as compare
from localpath.experiments.equivalence.verdicts import answer_open_question
from localpath.experiments.paper import conclusions
from localpath.experiments.paper.claims import time_verdicts
from localpath.experiments.paper.claims import verdicts as rule
from localpath.experiments.paper.published import published
from localpath.experiments.predictions.tables import shown_predictions
from localpath.experiments.why.tables import effort_table, reach_table
from localpath.reporting.document import Document, Fold, compose
from localpath.reporting.results import Results
from localpath.reporting.tables import format_decimal
from localpath.study.jobs import provenance
from localpath.support.wording import count_of, join_words

_TEMPLATES = Path(__file__).with_name("templates")
_TITLE = "The local path index for link prediction: a replication"
#: The title of a user's study names its networks, if they are no more than these.
_MAX_NAMED = 3
#: The thresholds that the text states. It takes them from the code that applies them.
_RULES = {
    "confidence": f"{rule.CONFIDENCE_LEVEL:.0%}",
    "competitive": rule.COMPETITIVE_PERCENT,
    "ratio": time_verdicts.RATIO_FACTOR,
    "faster": conclusions.MUCH_FASTER,
    "helpful": conclusions.HELPFUL_PERCENT,
    "long": conclusions.LONG_DISTANCE,
    "large_change": findings.LARGE_CHANGE,
}


def write_up(results: Results, config: dict[str, Any], left_out: Sequence[str] = ()) -> Document:
    """It covers the given results. Those of the targets in `left_out` are out of date."""
    template = "replication.md"
    title = _TITLE
    if _is_user_study(results):
        template = "study.md"
        title = f"Link prediction on {_name_networks(results)}"
    return compose(
        _TEMPLATES / template,
        title,
        config=config,
        paper=published(),
        rules=_RULES,
        verdicts=Verdicts(results),
        found=findings.Findings(results),
        tables=tables.paper_tables(results),
        datasets=tables.datasets_table(results, config),
        parameters=tables.parameters_table(results),
        figures=_drawn_figures(results),
        reach=reach_table(results),
        effort=effort_table(results),
        open_question=answer_open_question(results),
        comparison=_comparison(results),
        chosen=compare.chosen_parameters_table(results),
        compared=count_of(len(results.where("compare/networks", control="")), "network"),
        predictions=shown_predictions(results),
        missing=_missing_datasets(results),
        left_out=left_out,
        join_words=join_words,
        decimal=format_decimal,
        **_provenance(results, config),
    )


def _is_user_study(results: Results) -> bool:
    """Whether networks were run, and none of them is one of the paper's."""
    if not {"topology", "compare/summary"} & set(results.files):
        return False
    claims = results["claims"]
    network_claims = claims[claims["dataset"] != "model"]
    if (network_claims["verdict"] != rule.NOT_RUN).any():
        return False
    # One of the paper's networks that could not be fetched still makes it a reproduction.
    topology = results["topology"]
    paper_networks = topology[topology["dataset"].map(results.key_of).isin(published()["datasets"])]
    return bool((paper_networks["status"] == OK).all())


def _name_networks(results: Results) -> str:
    compared = results.where("compare/networks", control="")["dataset"]
    names = list(dict.fromkeys([*results["topology"]["dataset"], *compared]))
    if 0 < len(names) <= _MAX_NAMED:
        return join_words(names)
    return count_of(len(names), "network")


def _drawn_figures(results: Results) -> dict[str, list[Figure]]:
    """By their section. A figure is left out if its results give it nothing to show."""
    figures: dict[str, list[Figure]] = {section: [] for section in get_args(Section)}
    for figure in FIGURES:
        if f"pictures/{figure.name}" in results.files and not _is_blank(figure, results):
            figures[figure.section].append(figure)
    return figures


def _is_blank(figure: Figure, results: Results) -> bool:
    if figure.section == "compare":
        return figure.name in compare.blank_figures(results)
    if figure.section == "agreement":
        return Verdicts(results).aucs.empty
    name, _, suffix = figure.results[0].partition(".")
    return suffix == "csv" and results.where(name).empty


def _comparison(results: Results) -> dict[str, Any]:
    """For each metric, its table over all the networks and its table of each one."""
    pairs = {}
    for metric in results["compare/summary"]["metric"].unique():
        summary = compare.summary_table(results, metric)
        pairs[find_metric(metric).label] = (summary, compare.networks_table(results, metric))
    return pairs


def _missing_datasets(results: Results) -> dict[str, list[str]]:
    """The datasets that failed or were not run, by their status."""
    rows = pd.concat([results[name][["dataset", "status"]] for name in ("topology", "accuracy")])
    rows = rows[rows["status"].map(short_status).isin([FAILED, NOT_DOWNLOADED])].drop_duplicates()
    return {status.rstrip("."): list(names) for status, names in rows.groupby("status")["dataset"]}


def _provenance(results: Results, config: dict[str, Any]) -> dict[str, Any]:
    machines: set[str] = set()
    for name in ("timing", "timing_nodes", "timing_degree"):
        machines.update(results.values(name, "hardware"))
    records = results["topology"].astype(object).fillna("").to_dict("records")
    for record in records:
        record["origin"] = tables.origin(config["datasets"][results.key_of(record["dataset"])])
    return {
        "commit": provenance.commit(),
        "versions": [f"{package} {version}" for package, version in provenance.versions().items()],
        "hardware": sorted(machines),
        "files": records,
        "origin": tables.origin,
    }


def with_config(document: Document, config: dict[str, Any]) -> Document:
    """A page has room for the whole config, folded at its end."""
    text = yaml.safe_dump(config, sort_keys=False, allow_unicode=True, default_flow_style=None)
    listing = Fold("The whole config", [textwrap.indent(text, "    ")], is_open=False)
    return document._replace(blocks=[*document.blocks, listing])
