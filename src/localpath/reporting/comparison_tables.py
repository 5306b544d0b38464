"""The tables of `compare`."""

import math
from dataclasses import replace
from typing import Any

import pandas as pd

from localpath.evaluation.metrics import find_metric
from localpath.reporting.results import Results
from localpath.reporting.tabular import Cell, PrintedTable, bold_best, number, reasons
from localpath.statistics.across_networks import ALL

SIGNIFICANCE = 0.05


def metric_table(results: Results, name: str) -> PrintedTable:
    runs = results["compare/timing"]
    datasets, indices = list(runs["dataset"].unique()), list(runs["index"].unique())
    summary = results.where("compare/summary", metric=name)
    means, statuses = _by_cell(summary), _by_cell(runs)
    tests = _by_cell(results.where("compare/tests", metric=name))
    best = summary.groupby("dataset")["mean"].max()

    def cell(key: tuple[str, str]) -> Cell:
        if key not in means:
            # Where the AUC had to be sampled, no other metric is estimated.
            return Cell(statuses[key]["status"].partition(":")[0].replace("ok", "too large"))
        mean, error = means[key]["mean"], means[key]["se"]
        spec = _decimals(best[key[0]])
        text = "≈" * pd.notna(means[key].get("auc_se")) + format(mean, spec)
        text += f" ± {error:{spec}}" * pd.notna(error)
        if key in tests and tests[key]["p_holm"] < SIGNIFICANCE:
            text += " ↑" if tests[key]["difference"] > 0 else " ↓"
        return Cell(text, float(mean))

    columns = [bold_best([cell((dataset, index)) for index in indices]) for dataset in datasets]
    notes = [
        f"↑ and ↓: above or below {reference} in a paired test that allows for the overlap of the "
        f"splits, with Holm's correction over this table, at p < {SIGNIFICANCE}."
        for reference in results["compare/tests"]["reference"].unique()
    ]
    if any(own.text[0] == "≈" for column in columns for own in column):
        notes.append("≈ marks an estimate from a sample of the absent pairs.")
    return PrintedTable(
        f"{find_metric(name).label}: mean ± standard error over the realisations. The best is in bold.",
        ["Index", *datasets],
        [[Cell(index), *cells] for index, cells in zip(indices, zip(*columns))],
        notes + reasons(runs, indices),
        by_network=True,
    )


def _decimals(best: float) -> str:
    """Three decimals, or as many as show two digits of the best value.

    >>> _decimals(0.95), _decimals(0.00042), _decimals(0)
    ('.3f', '.5f', '.3f')
    """
    return f".{max(3, 1 - math.floor(math.log10(best))) if best > 0 else 3}f"


def _by_cell(rows: pd.DataFrame) -> dict[tuple[str, str], dict[str, Any]]:
    names = list(rows)
    records = (dict(zip(names, row)) for row in zip(*(rows[name].tolist() for name in names)))
    return {(record["dataset"], record["index"]): record for record in records}


def summary_table(results: Results, name: str) -> PrintedTable:
    rows = results.where("compare/ranks", metric=name)
    overall = rows[rows["group"] == ALL].sort_values("mean_rank", kind="stable")
    groups = {
        group: own.set_index("index")
        for group, own in rows.groupby("group", sort=False)
        if group != ALL
    }
    lines, spec = [], _decimals(overall["mean"].max())
    for row in overall.to_dict("records"):
        cells = [
            Cell(row["index"]),
            Cell(number(row["mean"], spec), row["mean"]),
            Cell(number(row["mean_rank"], ".2f"), row["mean_rank"]),
        ]
        compared = row["wins"] + row["ties"] + row["losses"]
        cells += [
            Cell(str(row[key]), row[key]) if compared else Cell("–")
            for key in ("wins", "ties", "losses")
        ]
        cells.append(Cell(_spelled(row["p_holm"]), row["p_holm"]))
        for own in groups.values():
            mean, rank = own.reindex([row["index"]]).iloc[0][["mean", "mean_rank"]]
            cells.append(
                Cell(
                    f"{number(mean, spec)} ({number(rank, '.1f')})",
                    mean,
                    rank == own["mean_rank"].min(),
                )
            )
        lines.append(cells)
    count, friedman = (
        overall[["networks", "friedman_p"]].iloc[0] if len(overall) else (0, float("nan"))
    )
    reference = "".join(results["compare/tests"]["reference"].unique()) or "the reference"
    return PrintedTable(
        f"{find_metric(name).label}. Means and ranks are over the {count:.0f} networks on which every "
        "index ran. Wins, ties and losses count all the networks on which an index is above, level "
        f"with and below {reference}. p is Wilcoxon's test of that, with Holm's correction."
        + " Each group shows the mean and (mean rank), with the best rank in bold."
        * bool(groups),
        [
            "Index",
            "Mean",
            "Mean rank",
            "Wins",
            "Ties",
            "Losses",
            "p",
            *(f"{group} ({own['networks'].iloc[0]})" for group, own in groups.items()),
        ],
        lines,
        [
            "Friedman's test that all the indices are alike gives p "
            f"{'= ' * (friedman >= 1e-4)}{_spelled(friedman)}."
        ]
        * pd.notna(friedman),
    )


def _spelled(p: float) -> str:
    return "< 0.0001" if p < 1e-4 else number(p, ".2g")


def comparison_tables(results: Results, name: str) -> tuple[PrintedTable, PrintedTable]:
    """For the report: the summary, and a row for each network with what tells them apart."""
    table = metric_table(results, name).turned()
    networks = results["compare/networks"].set_index("dataset")
    shown = [key for key in ("group", "split") if networks[key].nunique() > 1] + ["nodes", "links"]
    facts = networks[shown].to_dict("index")

    def fact(value: Any) -> Cell:
        return Cell(value) if isinstance(value, str) else Cell(number(value, ".0f"), value)

    rows = [[row[0], *map(fact, facts[row[0].text].values()), *row[1:]] for row in table.rows]
    header = [table.header[0], *map(str.title, shown), *table.header[1:]]
    return summary_table(results, name), replace(table, header=header, rows=rows)
