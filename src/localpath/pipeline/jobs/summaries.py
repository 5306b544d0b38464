"""The jobs' result files, joined into one file for each kind."""

import csv
from collections.abc import Collection, Mapping, Sequence
from itertools import groupby
from pathlib import Path
from typing import Any

from localpath.pipeline.failures import reason_in
from localpath.statistics.means import combined_error, moments

NOT_DOWNLOADED = "not downloaded"
TUNED_COLUMNS = ("index", "realisation", "parameter", "auc")
PAPER_INDICES = ("CN", "LP", "Katz", "LP*", "LP4")

Rows = list[dict[str, Any]]


def gathered(
    keys: Sequence[Mapping[str, Any]], paths: Sequence[str], missing: Collection[str] = (),
    indices: Sequence[str] = (),
) -> Rows:  # fmt: skip
    """The rows of each file behind its key's columns. A missing dataset has no file.

    It gets one row that says so, or one for each of `indices`, and so does one whose job failed.
    """
    files, rows = iter(paths), []
    for key in keys:
        path = None if key.get("dataset") in missing else next(files)
        if path and reason_in(path) is None:
            with Path(path).open(encoding="utf-8", newline="") as file:
                rows += [{**key, **row} for row in csv.DictReader(file)]
        else:
            status = f"failed: {reason_in(path)}" if path else NOT_DOWNLOADED
            blanks = [{"index": index} for index in indices] or [{}]
            rows += [{**key, **blank, "status": status} for blank in blanks]
    return rows


def accuracy(rows: Rows, keys: Sequence[str]) -> Rows:
    """The mean and the standard deviation over the realisations, for each key and index."""
    summary = []
    for _, grouped in groupby(rows, lambda row: [row[key] for key in (*keys, "index")]):
        group = list(grouped)
        row = {key: group[0].get(key) for key in (*keys, "index", "parameter")}
        row |= _moments(group, "auc")
        row |= {"realisations": sum(own["status"] == "ok" for own in group)}
        row |= {"status": group[0]["status"]}
        row |= _moments(group, "validated_auc") if "dataset" in keys else {}
        row |= {key: group[0][key] for key in ("weight_power", "half_life") if group[0].get(key)}
        if group[0].get("auc_se"):
            row["auc_se"] = combined_error([float(own["auc_se"]) for own in group])
        summary.append(row)
    return summary


def _moments(group: Rows, column: str) -> dict[str, float | None]:
    mean, deviation = moments([float(row[column]) for row in group if row.get(column)])
    return {f"{column}_mean": mean, f"{column}_sd": deviation}
