"""The jobs' result files, joined into one file for each kind."""

import csv
from collections.abc import Collection, Mapping, Sequence
from itertools import groupby
from operator import itemgetter
from pathlib import Path
from typing import Any

from localpath.errors import FAILED, NOT_DOWNLOADED, OK
from localpath.statistics.means import combined_error, summarise
from localpath.study.jobs.failures import read_failure
from localpath.support.files import FELL_BACK, Row, unescape_formula

TUNED_COLUMNS = ("index", "realisation", "parameter", "auc")


def gather_rows(
    keys: Sequence[Mapping[str, Any]],
    paths: Sequence[str],
    missing: Collection[str] = (),
    indices: Sequence[str] = (),
) -> list[Row]:
    """The rows of each file behind its key's columns. A missing dataset has no file.

    It gets one row that says so, or one for each of `indices`, and so does one whose job failed.
    """
    remaining_paths = iter(paths)
    rows = []
    for key in keys:
        if key.get("dataset") in missing:
            rows += _status_rows(key, NOT_DOWNLOADED, indices)
            continue
        path = next(remaining_paths)
        reason = read_failure(path)
        if reason is not None:
            rows += _status_rows(key, f"{FAILED}: {reason}", indices)
            continue
        with Path(path).open(encoding="utf-8", newline="") as file:
            for row in csv.DictReader(file):
                rows.append({**key} | {name: unescape_formula(cell) for name, cell in row.items()})
    return rows


def _status_rows(key: Mapping[str, Any], status: str, indices: Sequence[str]) -> list[Row]:
    if not indices:
        return [{**key, "status": status}]
    return [{**key, "index": index, "status": status} for index in indices]


def summarise_accuracy(rows: list[Row], keys: Sequence[str]) -> list[Row]:
    """The mean and the standard deviation over the realisations, for each key and index."""
    groups = groupby(rows, itemgetter(*keys, "index"))
    return [_summarise_group(list(group), keys) for _, group in groups]


def _summarise_group(rows: list[Row], keys: Sequence[str]) -> Row:
    first = rows[0]
    summary = {key: first.get(key) for key in (*keys, "index", "parameter")}
    summary["auc_mean"], summary["auc_sd"] = summarise(rows, "auc")
    summary["realisations"] = sum(row["status"] == OK for row in rows)
    summary["status"] = first["status"]
    if "dataset" in keys:  # The model has no validation splits.
        validated = summarise(rows, "validated_auc")
        summary["validated_auc_mean"], summary["validated_auc_sd"] = validated
    for key in ("weight_power", "half_life", FELL_BACK):
        if first.get(key):
            summary[key] = first[key]
    if first.get("auc_se"):
        summary["auc_se"] = combined_error([float(row["auc_se"]) for row in rows])
    return summary
