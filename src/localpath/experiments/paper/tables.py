"""The paper's four tables, in its layout.

With `detailed`, as in the article, the paper's value stands below ours, and an AUC is the mean on
all the splits that its verdict rests on.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

import pandas as pd

from localpath.errors import OK, short_status
from localpath.experiments.paper.claims.verdicts import DIFFERS
from localpath.experiments.paper.names import PAPER_INDICES
from localpath.experiments.paper.optima import edge_notes, has_edge_optimum
from localpath.experiments.paper.published import TOPOLOGY, published_cells
from localpath.experiments.paper.samples import on_all_splits
from localpath.reporting.results import Results
from localpath.reporting.tables import (
    MAX_NETWORKS_SHOWN,
    Cell,
    PrintedTable,
    bold_best,
    explain_empty_cells,
    format_number,
    networks_that_fell_back,
)
from localpath.statistics.means import error_of_mean
from localpath.support.files import Row
from localpath.support.wording import count_of, join_words


def topology_table(results: Results, *, detailed: bool = False) -> PrintedTable:
    """Table I."""
    rows = []
    for record in results["topology"].to_dict("records"):
        row = [Cell(record["dataset"])]
        for heading in TOPOLOGY:
            cell = topology_cell(record, heading)
            if detailed:
                cell = add_verdict(cell, results, "Table I", record["dataset"], heading)
            row.append(cell)
        rows.append(row)

    header = ["Networks", *TOPOLOGY]
    notes = []
    if any(map(_has_estimate, rows)):
        # The CSV has no ≈, so a column says it too.
        header.append("Distances")
        for row in rows:
            row.append(Cell("estimated" if _has_estimate(row) else ""))
        notes.append("≈ marks an estimate from the distances of a sample of source nodes.")

    caption = (
        "Each network as it was used, which by default is its giant component: "
        "nodes N, links M, mean degree ⟨k⟩, harmonic mean distance ⟨d⟩ and "
        "its arithmetic counterpart, clustering C without the nodes of degree 1, assortativity r, "
        "and heterogeneity H = ⟨k²⟩/⟨k⟩²."
    )
    return PrintedTable(caption, header, rows, notes + explain_empty_cells(results["topology"]))


def _has_estimate(row: list[Cell]) -> bool:
    return any(cell.text.startswith("≈") for cell in row[1:])


def accuracy_table(results: Results, *, detailed: bool = False) -> PrintedTable:
    """Table II."""
    indices = [*PAPER_INDICES, "LP*"]
    columns = {}
    for dataset in results["accuracy"]["dataset"].unique():
        cells = [_auc(results, "Table II", dataset, index, detailed=detailed) for index in indices]
        columns[dataset] = bold_best(cells[: len(PAPER_INDICES)]) + cells[len(PAPER_INDICES) :]

    caption = (
        "Exact AUC: the mean over the realisations ± its standard error. LP and Katz are at their "
        "optimal parameter, and LP* is LP at a fixed ε. "
        "The best of CN, LP and Katz is in bold."
    )
    notes = _accuracy_notes(results) + _edge_notes(results, ["LP", "Katz"])
    notes += explain_empty_cells(results["accuracy"], indices)
    if detailed:
        notes += _sample_notes(results)
    return _mark_fallbacks(_table_by_network(caption, indices, columns, notes), results)


def _mark_fallbacks(table: PrintedTable, results: Results) -> PrintedTable:
    return replace(table, fell_back=networks_that_fell_back(results["accuracy"]))


def _edge_notes(results: Results, indices: Sequence[str]) -> list[str]:
    datasets = results.where("accuracy")["dataset"].unique()
    at_edge = {}
    for index in indices:
        at_edge[index] = [
            name for name in datasets if has_edge_optimum(results, index, dataset=name)
        ]
    if len(datasets) > MAX_NETWORKS_SHOWN:
        at_edge = {
            index: [count_of(len(names), "network")] for index, names in at_edge.items() if names
        }
    return edge_notes(at_edge)


def _sample_notes(results: Results) -> list[str]:
    datasets = results.where("seeds")["dataset"].unique()
    counts = [len(on_all_splits(results, "auc", dataset=name, index="CN")) for name in datasets]
    if not counts:
        return []
    samples = join_words(f"{count} splits of {name}" for name, count in zip(datasets, counts))
    return [f"The means are over all {samples}, as the verdicts are."]


def _accuracy_notes(results: Results) -> list[str]:
    notes = []
    lp_rows = results.where("accuracy", index="LP")
    with_negative_epsilon = list(lp_rows["dataset"][lp_rows["parameter"] < 0])
    if with_negative_epsilon:
        notes.append(f"The optimal ε is negative for {', '.join(with_negative_epsilon)}.")

    for record in lp_rows.to_dict("records"):
        weighting = []
        for column in ("weight_power", "half_life"):
            if pd.notna(record.get(column)):
                weighting.append(f"{column} {format_number(record[column], 'g')}")
        if weighting:
            notes.append(f"On {record['dataset']}, LP is at {' and '.join(weighting)}.")

    if "auc_se" in results["accuracy"]:
        notes.append("≈ marks an estimate from a sample of the absent pairs.")

    fixed_rows = results.where("accuracy", index="LP*")
    fixed_values = []
    for epsilon, datasets in fixed_rows.groupby("parameter", sort=False)["dataset"]:
        fixed_values.append(f"ε = {format_number(epsilon, 'g')} for {', '.join(datasets)}")
    if fixed_values:
        notes.append(f"LP* has {'; '.join(fixed_values)}.")
    return notes


def time_table(results: Results, *, detailed: bool = False) -> PrintedTable:
    """Table III."""
    timing = results["timing"]
    paper_times = published_cells("Table III")
    columns = {}
    for dataset in timing["dataset"].unique():
        cells = []
        for record in timing[timing["dataset"] == dataset].to_dict("records"):
            cell = time_cell(record)
            paper_time = paper_times.get((results.key_of(dataset), record["index"]))
            if detailed and paper_time:
                cell = replace(cell, detail=f"paper {paper_time}")
            cells.append(cell)
        columns[dataset] = bold_best(cells, best=min)

    machines = dict.fromkeys(results.values("timing", "hardware"))
    notes = [f"Hardware: {machine}." for machine in machines]
    if results.values("timing", "estimated").any():
        notes.append("≈ marks an estimate from the time of a sample of the source nodes.")
    notes += explain_empty_cells(timing, PAPER_INDICES)

    caption = (
        "Processor time in milliseconds of the paper's algorithms: neighbour traversal for CN "
        "and LP, and a dense inverse for Katz. The shortest is in bold."
    )
    return _table_by_network(caption, PAPER_INDICES, columns, notes)


def higher_order_table(results: Results, *, detailed: bool = False) -> PrintedTable:
    """Table IV."""
    place = "Table IV"
    indices = ["LP", "LP4"]
    topology = results["topology"]
    if "harmonic_distance" in topology:  # It is absent if no network could be read.
        topology = topology.sort_values("harmonic_distance", kind="stable")

    columns = {}
    for record in topology.to_dict("records"):
        dataset = record["dataset"]
        distance = topology_cell(record, "⟨d⟩")
        aucs = [_auc(results, place, dataset, index, detailed=detailed) for index in indices]
        third_order, fourth_order = bold_best(aucs)
        improvement = _improvement(third_order, fourth_order)
        if detailed:
            distance = add_verdict(distance, results, place, dataset, "⟨d⟩")
            improvement = add_verdict(improvement, results, place, dataset, "Improvement")
        columns[dataset] = [distance, third_order, fourth_order, improvement]

    caption = (
        "Exact AUC of the local path index of order n = 3 and n = 4, ± its standard error, each "
        "at its optimal ε, with the better in bold. "
        "The networks are in order of harmonic mean distance ⟨d⟩."
    )
    labels = ["⟨d⟩", "n = 3", "n = 4", "Improvement (%)"]
    notes = _edge_notes(results, indices) + explain_empty_cells(results["accuracy"], indices)
    if detailed:
        notes += _sample_notes(results)
    return _mark_fallbacks(_table_by_network(caption, labels, columns, notes), results)


def _improvement(third_order: Cell, fourth_order: Cell) -> Cell:
    """The gain in percent. Where an AUC is missing, its cell says why."""
    if third_order.value is None:
        return Cell(third_order.text)
    if fourth_order.value is None or third_order.value == 0:
        return Cell(fourth_order.text)
    percent = 100 * (fourth_order.value / third_order.value - 1)
    return Cell(format_number(percent, ".3f"), percent)


def _auc(results: Results, place: str, dataset: str, index: str, *, detailed: bool) -> Cell:
    accuracy = results["accuracy"]
    rows = accuracy[(accuracy["dataset"] == dataset) & (accuracy["index"] == index)]
    (record,) = rows.to_dict("records")
    if not detailed:
        return auc_cell(record)
    if len(results.values("seeds", "auc", dataset=dataset, index=index)) > 0:
        aucs = on_all_splits(results, "auc", dataset=dataset, index=index)
        record |= {"auc_mean": aucs.mean(), "auc_sd": aucs.std(ddof=1), "realisations": len(aucs)}
    return add_verdict(auc_cell(record), results, place, dataset, index)


def _table_by_network(
    caption: str, labels: Sequence[str], columns: dict[str, list[Cell]], notes: list[str]
) -> PrintedTable:
    """A table with a row for each label, from a column of cells for each network."""
    rows = []
    for label, cells in zip(labels, zip(*columns.values())):
        rows.append([Cell(label), *cells])
    return PrintedTable(caption, ["Nets", *columns], rows, notes, by_network=True)


#: Each table by the name of its files.
TABLES = {
    "table1_topology": topology_table,
    "table2_accuracy": accuracy_table,
    "table3_time": time_table,
    "table4_higher_order": higher_order_table,
}


def topology_cell(record: Row, heading: str) -> Cell:
    column, spec = TOPOLOGY[heading]
    is_estimate = "distance" in column and record.get("distances_estimated") is True
    cell = _cell(record, column, lambda value: format_number(value, spec), is_estimate=is_estimate)
    if column in ("nodes", "links") and cell.value:
        return replace(cell, value=int(cell.value))  # The CSV shows a count without ".0".
    return cell


def auc_cell(record: Row) -> Cell:
    """The mean AUC ± its standard error."""
    is_estimate = pd.notna(record.get("auc_se"))
    cell = _cell(record, "auc_mean", "{:.3f}".format, is_estimate=is_estimate)
    if pd.isna(record["auc_sd"]):
        return cell
    error = error_of_mean(record["auc_sd"], record["realisations"])
    return replace(cell, text=f"{cell.text} ± {error:.3f}")


def time_cell(record: Row) -> Cell:
    is_estimate = record.get("estimated") is True
    return _cell(record, "milliseconds", _format_time, is_estimate=is_estimate)


def _cell(
    record: Row, column: str, format_value: Callable[[float], str], *, is_estimate: bool
) -> Cell:
    """The value, or else the first words of the reason why there is none."""
    if record["status"] != OK:
        return Cell(short_status(record["status"]))
    text = format_value(record[column])
    if is_estimate:
        text = f"≈{text}"
    return Cell(text, record[column])


def _format_time(milliseconds: float) -> str:
    """Three digits, or all those before the point.

    >>> _format_time(0.5), _format_time(12345.6)
    ('0.500', '12346')
    """
    if milliseconds >= 99.95:
        return f"{milliseconds:.0f}"
    return f"{milliseconds:#.3g}"


def add_verdict(cell: Cell, results: Results, place: str, dataset: str, quantity: str) -> Cell:
    """Put the paper's value below ours. A cell on which the paper makes no claim stays as it is."""
    claims = results.where("claims", place=place, dataset=dataset, quantity=quantity)
    if claims.empty:
        return cell
    claim = claims.iloc[0]

    comparison = f"paper {claim['paper'].replace('-', '−')}"
    if claim["verdict"] == DIFFERS:
        comparison = f"≠ {comparison}"
    return replace(cell, detail=comparison, verdict=claim["verdict"])
