"""The paper's open question: does regular equivalence predict better?"""

from typing import NamedTuple

import numpy as np

from localpath.experiments.paper.claims.verdicts import is_clearly_ahead
from localpath.experiments.paper.optima import edge_notes, has_edge_optimum, is_at_edge
from localpath.indices.equivalence import LHN2
from localpath.reporting.results import Results
from localpath.reporting.tables import Cell, PrintedTable, bold_best, explain_empty_cells
from localpath.scoring.index import Spec
from localpath.support.arrays import Array
from localpath.support.wording import count_of, join_words

_RIVALS = ["LP", "Katz"]
_REGULAR = ["SimRank", "LHN2"]
_INDICES = [*_RIVALS, *_REGULAR, "ACT"]


class Answer(NamedTuple):
    headline: str
    evidence: str
    table: PrintedTable


def answer_open_question(results: Results) -> Answer | None:
    """None if the target `equivalence` has not been run."""
    if "equivalence" not in results.files:
        return None
    aucs = {}
    for dataset in results.where("equivalence")["dataset"].unique():
        aucs[dataset] = {index: _aucs(results, dataset, index) for index in _INDICES}
    sentences = [_against_lp(aucs, index) for index in _REGULAR]
    return Answer(_headline(aucs), " ".join(sentences).strip(), _table(results, aucs))


def _aucs(results: Results, dataset: str, index: str) -> Array:
    table = "realisations" if index in _RIVALS else "equivalence"
    return results.values(table, "auc", dataset=dataset, index=index)


def _beats(first: Array, second: Array) -> bool:
    """Beyond sampling error. A single split has none, so there the higher AUC is ahead."""
    if len(first) == len(second) == 1:
        return bool(first[0] > second[0])
    return is_clearly_ahead(first, second)


def _headline(aucs: dict[str, dict[str, Array]]) -> str:
    won = []
    for dataset, by_index in aucs.items():
        rivals = [by_index[rival] for rival in _RIVALS if len(by_index[rival])]
        for index in _REGULAR:
            if rivals and all(_beats(by_index[index], rival) for rival in rivals):
                won.append(dataset)
                break
    networks = count_of(len(aucs), "network")
    if not won:
        return f"No: neither SimRank nor LHN2 beats both LP and Katz on any of the {networks}."
    if len(won) == len(aucs):
        opening = "Yes"
    elif 2 * len(won) > len(aucs):
        opening = "Mostly"
    else:
        opening = "Mostly not"
    return (
        f"{opening}: SimRank or LHN2 beats both LP and Katz on {len(won)} of {networks}, "
        f"{join_words(won)}."
    )


def _against_lp(aucs: dict[str, dict[str, Array]], index: str) -> str:
    outcomes: dict[str, list[str]] = {"ahead of LP": [], "level with LP": [], "behind LP": []}
    for dataset, by_index in aucs.items():
        ours = by_index[index]
        lp = by_index["LP"]
        if not (len(ours) and len(lp)):
            continue
        if _beats(ours, lp):
            outcomes["ahead of LP"].append(dataset)
        elif _beats(lp, ours):
            outcomes["behind LP"].append(dataset)
        else:
            outcomes["level with LP"].append(dataset)
    parts = [f"{outcome} on {join_words(names)}" for outcome, names in outcomes.items() if names]
    if not parts:
        return ""
    return f"{index} is {', and '.join(parts)}."


def _table(results: Results, aucs: dict[str, dict[str, Array]]) -> PrintedTable:
    rows = []
    for dataset, by_index in aucs.items():
        cells = [_mean_cell(values) for values in by_index.values()]
        rows.append([Cell(dataset), *bold_best(cells)])
    caption = (
        "Mean AUC on the splits of the first seed, at the optimal parameter. SimRank is not tuned. "
        "The best is in bold."
    )
    notes = _edge_notes(results, list(aucs)) + explain_empty_cells(results["equivalence"])
    return PrintedTable(caption, ["Network", *_INDICES], rows, notes)


def _edge_notes(results: Results, datasets: list[str]) -> list[str]:
    at_edge: dict[str, list[str]] = {index: [] for index in (*_RIVALS, "LHN2")}
    for dataset in datasets:
        for index in _RIVALS:
            if has_edge_optimum(results, index, dataset=dataset):
                at_edge[index].append(dataset)
        phis = results.values("equivalence", "parameter", dataset=dataset, index="LHN2")
        if len(phis) > 0 and is_at_edge(phis[0], np.array(Spec(LHN2).grid())):
            at_edge["LHN2"].append(dataset)
    return edge_notes(at_edge)


def _mean_cell(aucs: Array) -> Cell:
    if not len(aucs):
        return Cell("–")
    return Cell(f"{aucs.mean():.3f}", float(aucs.mean()))
