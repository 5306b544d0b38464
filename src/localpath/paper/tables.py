"""The paper's four tables, in its layout. In the report, each cell also shows its comparison."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import pandas as pd

from localpath.paper.published import printed
from localpath.reporting.results import Results
from localpath.reporting.tabular import Cell, PrintedTable, bold_best, number, reasons

#: Table I's headings, each with its column of topology.csv and its format.
TOPOLOGY = {
    "N": ("nodes", ".0f"),
    "M": ("links", ".0f"),
    "⟨k⟩": ("mean_degree", ".3f"),
    "⟨d⟩": ("harmonic_distance", ".2f"),
    "⟨d⟩ arithmetic": ("arithmetic_distance", ".2f"),
    "C": ("clustering", ".3f"),
    "r": ("assortativity", ".3f"),
    "H": ("heterogeneity", ".3f"),
}


def table1(results: Results, detailed: bool = False) -> PrintedTable:
    rows = []
    for row in results["topology"].to_dict("records"):
        cells = {heading: _topology_cell(row, heading) for heading in TOPOLOGY}
        if detailed:
            cells = {
                q: _compared(c, results, "Table I", row["dataset"], q) for q, c in cells.items()
            }
        rows.append([Cell(row["dataset"]), *cells.values()])
    header, notes = ["Networks", *TOPOLOGY], []
    estimated = [any(cell.text.startswith("≈") for cell in row[1:]) for row in rows]
    if any(estimated):
        header.append("Distances")
        rows = [[*row, Cell("estimated" * own)] for row, own in zip(rows, estimated)]
        notes.append("≈ marks an estimate from the distances of a sample of source nodes.")
    return PrintedTable(
        "Each network as it was used, which by default is its giant component: "
        "nodes N, links M, mean degree ⟨k⟩, harmonic mean distance ⟨d⟩ and "
        "its arithmetic counterpart, clustering C without the nodes of degree 1, assortativity r, "
        "and heterogeneity H = ⟨k²⟩/⟨k⟩².",
        header,
        rows,
        notes + reasons(results["topology"]),
    )


def table2(results: Results, detailed: bool = False) -> PrintedTable:
    indices = ["CN", "LP", "Katz", "LP*"]
    names = list(results["accuracy"]["dataset"].unique())
    columns = [_auc_column(results, name, indices, "Table II" * detailed, 3) for name in names]
    parameters = results.where("accuracy").set_index(["index", "dataset"])["parameter"]
    negative = [name for name in names if parameters.get(("LP", name), 0) < 0]
    fixed = results.where("accuracy", index="LP*").groupby("parameter", sort=False)["dataset"]
    notes = [f"The optimal ε is negative for {', '.join(negative)}."] * bool(negative)
    for row in results.where("accuracy", index="LP").to_dict("records"):
        if chosen := [
            f"{key} {number(row[key], 'g')}"
            for key in ("weight_power", "half_life")
            if pd.notna(row.get(key))
        ]:
            notes.append(f"On {row['dataset']}, LP is at {' and '.join(chosen)}.")
    if "auc_se" in results["accuracy"]:
        notes.append("≈ marks an estimate from a sample of the absent pairs.")
    if len(fixed):
        uses = (f"ε = {number(value, 'g')} for {', '.join(group)}" for value, group in fixed)
        notes.append(f"LP* has {'; '.join(uses)}.")
    return PrintedTable(
        "Exact AUC: the mean over the realisations ± its standard error. LP and Katz are at their "
        "optimal parameter, and LP* is LP at a fixed ε. "
        "The best of CN, LP and Katz is in bold.",
        ["Nets", *names],
        [[Cell(index), *cells] for index, cells in zip(indices, zip(*columns))],
        notes + reasons(results["accuracy"], indices),
        by_network=True,
    )


def table3(results: Results, detailed: bool = False) -> PrintedTable:
    indices, timing = ["CN", "LP", "Katz"], results["timing"]
    names = list(timing["dataset"].unique())
    columns = []
    for name in names:
        rows = timing[timing["dataset"] == name].to_dict("records")
        cells = bold_best([_cell(row, "milliseconds", _three_digits) for row in rows], min)
        if detailed and name in set(results["claims"]["dataset"]):
            paper = [f"paper {printed('Table III')[name, index]}" for index in indices]
            cells = [replace(cell, details=(own,)) for cell, own in zip(cells, paper)]
        columns.append(cells)
    machines = dict.fromkeys(results.values("timing", "hardware"))
    return PrintedTable(
        "Time in milliseconds of the paper's algorithms on one thread: neighbour traversal for CN "
        "and LP, and a dense inverse for Katz. The shortest is in bold.",
        ["Nets", *names],
        [[Cell(index), *cells] for index, cells in zip(indices, zip(*columns))],
        [f"Hardware: {machine}." for machine in machines]
        + ["≈ marks an estimate from the time of a sample of the source nodes."]
        * ("estimated" in timing)
        + reasons(timing, indices),
        by_network=True,
    )


def table4(results: Results, detailed: bool = False) -> PrintedTable:
    topology = results["topology"].reindex(columns=[*{*results["topology"], "harmonic_distance"}])
    names, columns = [], []
    for row in topology.sort_values("harmonic_distance", kind="stable").to_dict("records"):
        names.append(name := row["dataset"])
        third, fourth = _auc_column(results, name, ["LP", "LP4"], "Table IV" * detailed, 2)
        distance = _topology_cell(row, "⟨d⟩")
        gain = Cell((third if third.value is None else fourth).text)
        if third.value and fourth.value is not None:
            percent = 100 * (fourth.value / third.value - 1)
            gain = Cell(number(percent, ".3f"), percent)
        if detailed:
            distance = _compared(distance, results, "Table IV", name, "⟨d⟩")
            gain = _compared(gain, results, "Table IV", name, "Improvement")
        columns.append([distance, third, fourth, gain])
    labels = ["⟨d⟩", "n = 3", "n = 4", "Improvement (%)"]
    return PrintedTable(
        "Exact AUC of the local path index of order n = 3 and n = 4, ± its standard error, each "
        "at its optimal ε, with the better in bold. "
        "The networks are in order of harmonic mean distance ⟨d⟩.",
        ["Nets", *names],
        [[Cell(label), *cells] for label, cells in zip(labels, zip(*columns))],
        reasons(results["accuracy"], ["LP", "LP4"]),
        by_network=True,
    )


TABLES = {
    "table1_topology": table1,
    "table2_accuracy": table2,
    "table3_time": table3,
    "table4_higher_order": table4,
}


def _cell(row: dict[str, Any], column: str, spell: Callable[[float], str]) -> Cell:
    if row["status"] != "ok":
        return Cell(row["status"].partition(":")[0])
    estimate = row.get("estimated") is True or pd.notna(row.get("auc_se"))
    return Cell("≈" * estimate + spell(row[column]), row[column])


def _three_digits(value: float) -> str:
    return f"{value:.0f}" if value >= 99.95 else f"{value:#.3g}"


def _topology_cell(row: dict[str, Any], heading: str) -> Cell:
    column, spec = TOPOLOGY[heading]
    estimate = "distance" in column and row.get("distances_estimated") is True
    cell = _cell(row, column, lambda value: "≈" * estimate + number(value, spec))
    return replace(cell, value=int(cell.value)) if spec == ".0f" and cell.value else cell


def _auc_column(
    results: Results, dataset: str, indices: list[str], place: str, rivals: int
) -> list[Cell]:
    """The first `rivals` indices compete for the bold. With a `place`, the cells are detailed."""
    accuracy = results["accuracy"]
    rows = (
        accuracy[accuracy["dataset"] == dataset].set_index("index").loc[indices].to_dict("records")
    )
    cells = [_cell(row, "auc_mean", "{:.3f}".format) for row in rows]
    cells[:rivals] = bold_best(cells[:rivals])
    for position, row in enumerate(rows):
        cell = cells[position]
        if pd.notna(row["auc_sd"]):
            cell = replace(
                cell, text=f"{cell.text} ± {row['auc_sd'] / row['realisations'] ** 0.5:.3f}"
            )
        if place:
            cell = _compared(cell, results, place, dataset, indices[position])
        if place and pd.notna(validated := row["validated_auc_mean"]):
            cell = replace(cell, details=(*cell.details, f"validated {validated:.3f}"))
        cells[position] = cell
    return cells


def _compared(cell: Cell, results: Results, place: str, dataset: str, quantity: str) -> Cell:
    for claim in results.where(
        "claims", place=place, dataset=dataset, quantity=quantity
    ).itertuples():
        detail = "≠ " * (claim.verdict == "differs") + f"paper {claim.paper.replace('-', '−')}"
        details = [detail]
        if quantity != "Improvement" and pd.notna(gap := getattr(claim, "largest_gap", math.nan)):
            details.append(f"gap < {math.ceil(1000 * gap) / 1000:.3f}")
        return replace(cell, details=tuple(details), verdict=claim.verdict)
    return cell
