"""The tables of `compare`."""

import itertools
import math
import statistics
from dataclasses import replace

import pandas as pd

from localpath.errors import OK, TOO_LARGE, short_status
from localpath.evaluation.metrics import find_metric
from localpath.experiments.paper.optima import is_at_edge
from localpath.reporting.results import Results
from localpath.reporting.tables import (
    EDGE_NOTE,
    MAX_NETWORKS_SHOWN,
    Cell,
    PrintedTable,
    bold_best,
    explain_empty_cells,
    format_number,
    networks_that_fell_back,
    parameter_cell,
)
from localpath.statistics.across_networks import ALL, least_corrected_p
from localpath.support.files import Row
from localpath.support.wording import count_of

SIGNIFICANCE = 0.05
#: A smaller p is printed as "< 0.0001".
_SMALLEST_P = 1e-4


def metric_table(results: Results, metric: str) -> PrintedTable:
    """One metric, with a row for each index and a column for each network."""
    runs = results["compare/timing"]
    datasets = list(runs["dataset"].unique())
    indices = list(runs["index"].unique())
    summary = results.where("compare/summary", metric=metric)
    best_means = summary.groupby("dataset")["mean"].max()

    run_records = _by_dataset_and_index(runs)
    estimates = _by_dataset_and_index(summary)
    tests = _by_dataset_and_index(results.where("compare/tests", metric=metric))

    labels = results.labels()
    rows = [[_name_cell(index, labels)] for index in indices]
    for dataset in datasets:
        column = []
        for index in indices:
            key = (dataset, index)
            if key in estimates:
                spec = _number_format(best_means[dataset])
                column.append(_estimate_cell(estimates[key], tests.get(key), spec))
            else:
                column.append(_status_cell(run_records[key]["status"]))
        for row, cell in zip(rows, bold_best(column)):
            row.append(cell)

    notes = []
    for reference in results["compare/tests"]["reference"].unique():
        notes.append(
            f"↑ and ↓: above or below {labels.get(reference, reference)} in a paired test that "
            "allows for the overlap of the splits, with Holm's correction over this table, at "
            f"p < {SIGNIFICANCE}."
        )
    if any(map(_is_sampled, estimates.values())):
        notes.append("≈ marks an estimate from a sample of the absent pairs.")
    notes += explain_empty_cells(runs, indices)

    label = find_metric(metric).label
    caption = f"{label}: mean ± standard error over the realisations. The best is in bold."
    fell_back = networks_that_fell_back(results["compare/networks"])
    header = ["Index", *datasets]
    return PrintedTable(caption, header, rows, notes, by_network=True, fell_back=fell_back)


def _name_cell(index: str, labels: dict[str, str]) -> Cell:
    return Cell(labels.get(index, index), name=index)


def _by_dataset_and_index(rows: pd.DataFrame) -> dict[tuple[str, str], Row]:
    return {(record["dataset"], record["index"]): record for record in rows.to_dict("records")}


def _is_sampled(estimate: Row) -> bool:
    return pd.notna(estimate.get("auc_se"))


def _estimate_cell(estimate: Row, test: Row | None, spec: str) -> Cell:
    """Such as "0.933 ± 0.002 ↑". `test` sets the index against the reference index."""
    text = format(estimate["mean"], spec)
    if _is_sampled(estimate):
        text = f"≈{text}"
    if pd.notna(estimate["se"]):
        text += f" ± {estimate['se']:{spec}}"
    if test is not None and test["p_holm"] < SIGNIFICANCE:
        text += " ↑" if test["difference"] > 0 else " ↓"
    return Cell(text, float(estimate["mean"]))


def _status_cell(status: str) -> Cell:
    if status == OK:
        # The index ran, but on a sample of the pairs, which gives the AUC and no other metric.
        return Cell(TOO_LARGE)
    return Cell(short_status(status))


def _number_format(best: float) -> str:
    """Three decimals, or as many as show two digits of the best value.

    >>> _number_format(0.95), _number_format(0.00042), _number_format(0)
    ('.3f', '.5f', '.3f')
    """
    decimals = 3
    if best > 0:
        decimals = max(decimals, 1 - math.floor(math.log10(best)))
    return f".{decimals}f"


def summary_table(results: Results, metric: str) -> PrintedTable:
    """One metric over all the networks, with a row for each index, best first."""
    ranks = results.where("compare/ranks", metric=metric)
    overall = ranks[ranks["group"] == ALL].sort_values("mean_rank", kind="stable")
    spec = _number_format(overall["mean"].max())

    header = ["Index", "Mean", "Mean rank", "Wins", "Ties", "Losses", "p"]
    labels = results.labels()
    rows = []
    for record in overall.to_dict("records"):
        rows.append([_name_cell(record["index"], labels), *_overall_cells(record, spec)])

    grouped_ranks = ranks[ranks["group"] != ALL]
    for group, group_ranks in grouped_ranks.groupby("group", sort=False):
        header.append(f"{group} ({group_ranks['networks'].iloc[0]})")
        for row, cell in zip(rows, _group_cells(group_ranks, list(overall["index"]), spec)):
            row.append(cell)

    network_count = 0
    notes = []
    if not overall.empty:
        network_count = int(overall["networks"].iloc[0])
        notes = _friedman_notes(overall["friedman_p"].iloc[0])
        n_compared = overall[["wins", "ties", "losses"]].sum(axis=1)
        notes += notes_on_power(int(n_compared.max()), int(overall["p"].notna().sum()))

    reference = "".join(results["compare/tests"]["reference"].unique()) or "the reference"
    reference = labels.get(reference, reference)
    networks = count_of(network_count, "network")
    caption = (
        f"{find_metric(metric).label}. Means and ranks are over the {networks} "
        "on which every index ran. Wins, ties and losses count all the networks on which an index "
        f"is above, level with and below {reference}. p is Wilcoxon's test of that, with Holm's "
        "correction."
    )
    if not grouped_ranks.empty:
        caption += " Each group shows the mean and (mean rank), with the best rank in bold."
    return PrintedTable(caption, header, rows, notes)


def _overall_cells(record: Row, spec: str) -> list[Cell]:
    cells = [
        Cell(format_number(record["mean"], spec), record["mean"]),
        Cell(format_number(record["mean_rank"], ".2f"), record["mean_rank"]),
    ]
    counts = [record["wins"], record["ties"], record["losses"]]
    if any(counts):
        cells += [Cell(str(count), count) for count in counts]
    else:
        cells += [Cell("–") for _ in counts]  # The reference is not compared with itself.
    cells.append(Cell(_format_p(record["p_holm"]), record["p_holm"]))
    return cells


def _group_cells(group_ranks: pd.DataFrame, indices: list[str], spec: str) -> list[Cell]:
    """The column of one group of networks: "mean (mean rank)" for each index."""
    best_rank = group_ranks["mean_rank"].min()
    ordered = group_ranks.set_index("index").reindex(indices)
    cells = []
    for mean, rank in zip(ordered["mean"], ordered["mean_rank"]):
        text = f"{format_number(mean, spec)} ({format_number(rank, '.1f')})"
        cells.append(Cell(text, mean, bold=rank == best_rank))
    return cells


def notes_on_power(n_networks: int, n_tests: int) -> list[str]:
    """Say so if the networks are too few for Wilcoxon's test to find any difference."""
    least_p = least_corrected_p(n_networks, n_tests)
    if not n_tests or least_p < SIGNIFICANCE:
        return []
    needed = next(n for n in itertools.count(2) if least_corrected_p(n, n_tests) < SIGNIFICANCE)
    return [
        "On so few networks, Wilcoxon's test cannot show a difference. "
        f"With {count_of(n_networks, 'network')} and "
        f"{count_of(n_tests, 'test')}, winning on every network gives a corrected p of "
        f"{least_p:.2g}, the least that is possible. To get below {SIGNIFICANCE} takes at least "
        f"{needed} networks."
    ]


def _friedman_notes(p: float) -> list[str]:
    if pd.isna(p):
        return []
    statement = _format_p(p)
    if p >= _SMALLEST_P:
        statement = f"= {statement}"
    return [f"Friedman's test that all the indices are alike gives p {statement}."]


def _format_p(p: float) -> str:
    if p < _SMALLEST_P:
        return f"< {_SMALLEST_P}"
    return format_number(p, ".2g")


def networks_table(results: Results, metric: str) -> PrintedTable:
    """For the report: a row for each network, with what tells it apart and then the metric."""
    table = metric_table(results, metric)
    names = table.header[1:]
    table = table.with_marks().transpose()
    networks = results["compare/networks"].set_index("dataset")
    text_columns = [column for column in ("group", "split") if networks[column].nunique() > 1]
    count_columns = ["nodes", "links"]
    facts_by_network = networks.to_dict("index")

    rows = []
    for name, (name_cell, *metric_cells) in zip(names, table.rows):
        facts = facts_by_network[name]
        row = [name_cell]
        for column in text_columns:
            row.append(Cell(facts[column]))
        for column in count_columns:
            row.append(Cell(format_number(facts[column], ".0f"), facts[column]))
        rows.append(row + metric_cells)

    headings = [column.title() for column in text_columns + count_columns]
    return replace(table, header=[table.header[0], *headings, *table.header[1:]], rows=rows)


def chosen_parameters_table(results: Results) -> PrintedTable:
    """Of the indices that tried several values. It has no rows if the networks are many."""
    tried = results["compare/parameters"]
    datasets = list(tried["dataset"].unique())
    if not 0 < len(datasets) <= MAX_NETWORKS_SHOWN:
        return PrintedTable("", [], [])
    rows = []
    for (index, symbol), _ in tried.groupby(["index", "symbol"], sort=False):
        cells = [_chosen_cell(results, dataset, str(index)) for dataset in datasets]
        rows.append([Cell(f"{results.labels().get(str(index), index)}, {symbol}"), *cells])
    label = find_metric(tried["metric"].iloc[0]).label
    caption = f"The value that was chosen most often over the splits, by the metric {label}."
    return PrintedTable(caption, ["Index", *datasets], rows, [EDGE_NOTE])


def _chosen_cell(results: Results, dataset: str, index: str) -> Cell:
    tried = results.where("compare/parameters", dataset=dataset, index=index)
    if tried.empty:
        return Cell("–")
    keys = {"dataset": dataset, "index": index, "metric": tried["metric"].iloc[0]}
    value = statistics.mode(results.values("compare/scores", "parameter", **keys))
    # Weights scale the grid a little differently on each split.
    grid = tried["parameter"].to_numpy()
    nearest = grid[abs(grid - value).argmin()]
    return parameter_cell(value, is_at_edge=is_at_edge(nearest, grid))


def blank_figures(results: Results) -> set[str]:
    """The figures of `compare` that these results give nothing to show."""
    n_networks = len(results.where("compare/networks", control=""))
    n_pairs = len(results["compare/pairs"].drop_duplicates(["index", "other"]))
    is_blank = {
        "compare_differences": n_networks < 2 or bool(notes_on_power(n_networks, n_pairs)),
        "compare_gains": n_networks < 2,
        "compare_ranks": n_networks < 2,
        "compare_curves": results["compare/curves"].empty,
        "compare_parameters": results["compare/parameters"].empty,
        "compare_time": len(results.values("compare/timing", "seconds")) == 0,
    }
    return {name for name in is_blank if is_blank[name]}
