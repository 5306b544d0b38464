"""The cells of the paper's tables: our value, and for the report the paper's below it."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import pandas as pd

from localpath.paper.claims.verdicts import DIFFERS
from localpath.paper.quantities import TOPOLOGY
from localpath.reporting.results import Results
from localpath.reporting.tabular import Cell, format_number

#: A row of a result file, by column name.
Record = dict[Any, Any]


def topology_cell(record: Record, heading: str) -> Cell:
    column, spec = TOPOLOGY[heading]
    is_estimate = "distance" in column and record.get("distances_estimated") is True
    cell = _cell(record, column, lambda value: format_number(value, spec), is_estimate=is_estimate)
    if column in ("nodes", "links") and cell.value:
        return replace(cell, value=int(cell.value))  # The CSV shows a count without ".0".
    return cell


def auc_cell(record: Record) -> Cell:
    """The mean AUC ± its standard error."""
    is_estimate = pd.notna(record.get("auc_se"))
    cell = _cell(record, "auc_mean", "{:.3f}".format, is_estimate=is_estimate)
    if pd.isna(record["auc_sd"]):
        return cell
    error = record["auc_sd"] / record["realisations"] ** 0.5
    return replace(cell, text=f"{cell.text} ± {error:.3f}")


def time_cell(record: Record) -> Cell:
    is_estimate = record.get("estimated") is True
    return _cell(record, "milliseconds", _format_time, is_estimate=is_estimate)


def _cell(
    record: Record, column: str, format_value: Callable[[float], str], *, is_estimate: bool
) -> Cell:
    """The value, or else the first words of the reason why there is none."""
    if record["status"] != "ok":
        return Cell(record["status"].partition(":")[0])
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
    details = [comparison]
    gap = claim.get("largest_gap")
    if quantity != "Improvement" and pd.notna(gap):
        rounded_up = math.ceil(1000 * gap) / 1000
        details.append(f"gap < {rounded_up:.3f}")
    return replace(cell, details=tuple(details), verdict=claim["verdict"])


def add_validated_auc(cell: Cell, record: Record) -> Cell:
    """Add the AUC at the parameter that a validation split chose, if there is one."""
    auc = record["validated_auc_mean"]
    if pd.isna(auc):
        return cell
    return replace(cell, details=(*cell.details, f"validated {auc:.3f}"))
