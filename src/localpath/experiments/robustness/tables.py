"""The tables of the target `robustness`."""

import pandas as pd

from localpath.errors import OK, short_status
from localpath.evaluation.metrics import find_metric
from localpath.reporting.results import Results
from localpath.reporting.robustness_plots import AXIS_LABELS
from localpath.reporting.tables import Cell, PrintedTable, bold_best, explain_empty_cells


def robustness_table(results: Results, sweep: str, labels: dict[str, str]) -> PrintedTable:
    """A row for each network and index, and a column for each value."""
    records = results["robustness"]
    records = records[records["sweep"] == sweep]
    rows = []
    for dataset, of_network in records.groupby("dataset", sort=False):
        columns = []
        for _, at_value in of_network.groupby(sweep):
            columns.append(bold_best([_cell(record) for _, record in at_value.iterrows()]))
        for index, cells in zip(of_network["index"].unique(), zip(*columns)):
            rows.append([Cell(str(dataset)), Cell(labels[index], name=index), *cells])

    first = records.iloc[0]
    caption = (
        f"{find_metric(first['metric']).label}: mean ± standard error over {first['split']} "
        f"splits. The columns give the {AXIS_LABELS[sweep].lower()}. The best is in bold."
    )
    header = ["Network", "Index", *(f"{value:g}" for value in sorted(records[sweep].unique()))]
    return PrintedTable(caption, header, rows, explain_empty_cells(records))


def _cell(record: pd.Series) -> Cell:
    if record["status"] != OK:
        return Cell(short_status(record["status"]))
    text = f"{record['mean']:.3f}"
    if pd.notna(record.get("auc_se")):
        text = f"≈{text}"
    if pd.notna(record["se"]):
        text += f" ± {record['se']:.3f}"
    return Cell(text, record["mean"])
