"""The start of each dataset's predictions, for the report."""

from typing import Any, NamedTuple

from localpath.reporting.results import Results
from localpath.reporting.tables import Cell, PrintedTable, format_number


class ShownPrediction(NamedTuple):
    #: The dataset as its files name it.
    key: str
    dataset: str
    notes: list[str]
    table: PrintedTable


def shown_predictions(results: Results) -> list[ShownPrediction]:
    shown = []
    for name in results.files:
        if name.startswith("datasets/") and name.endswith("/prediction"):
            summary = results.json(name)
            key = name.split("/")[1]
            shown.append(
                ShownPrediction(
                    key, results.label_of(summary["dataset"]), summary["notes"], _table(summary)
                )
            )
    return shown


def _table(summary: dict[str, Any]) -> PrintedTable:
    header = ["Source", "Target", "Score"]
    if any("chance" in row for row in summary["rows"]):
        header.append("Chance")
    rows = []
    for row in summary["rows"]:
        cells = [Cell(row["source"]), Cell(row["target"]), Cell(format_number(row["score"], ".4g"))]
        if "chance" in row:
            cells.append(Cell(f"{row['chance']:.0%}" if row["chance"] >= 0.01 else "< 1%"))
        rows.append(cells)
    caption = f"The first {len(rows)} of {summary['count']:,} pairs, by {summary['index']}."
    return PrintedTable(caption, header, rows)
