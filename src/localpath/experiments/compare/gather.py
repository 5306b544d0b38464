"""The batches of `compare`, joined into tidy tables."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from localpath.errors import FAILED, NOT_DOWNLOADED
from localpath.study.jobs.failures import read_failure, read_partial_result
from localpath.support.files import FELL_BACK, Row, escape_formula, write_rows

_CURVE_COLUMNS = ["recall", "false_positive_rate", "precision"]
_COLUMNS = {
    "scores": ["dataset", "index", "metric", "realisation", "parameter", "value", "status"],
    "timing": ["dataset", "index", "seconds", "status"],
    "networks": [
        *("dataset", "group", "control", "status", "split", "nodes", "links", "mean_degree"),
        *("harmonic_distance", "clustering", "notes"),
    ],
    "curves": ["dataset", "index", *_CURVE_COLUMNS],
    "parameters": ["dataset", "index", "symbol", "parameter", "metric", "mean", "measured_on"],
}


def tidy_tables(
    cases: list[Row], indices: Sequence[str], paths: Sequence[str]
) -> dict[str, pd.DataFrame]:
    """The rows are in the order of the cases and the indices, whatever the batches were."""
    networks, results = _read_batches(paths)
    failure = _first_failure(paths)
    rows: dict[str, list[Row]] = {table: [] for table in _COLUMNS}
    for case in cases:
        name = case["name"]
        no_result = {"status": NOT_DOWNLOADED if case["missing"] else failure}
        control = "rewired" if case["rewired"] else ""
        labels = {"dataset": name, "group": case["group"], "control": control}
        rows["networks"].append(labels | networks.get(name, no_result))
        for index in indices:
            result = results.pop((name, index), no_result)
            keys = {"dataset": name, "index": index, "status": result["status"]}
            rows["timing"].append(keys | {"seconds": result.get("seconds")})
            rows["scores"] += [row | keys for row in result.get("rows", [{}])]
            for row in result.get("parameters", []):
                rows["parameters"].append({"dataset": name, "index": index} | row)
            if "curve" in result:
                rows["curves"].append({"dataset": name, "index": index} | result["curve"])
    tables = {table: _to_frame(rows[table], columns) for table, columns in _COLUMNS.items()}
    tables["curves"] = tables["curves"].explode(_CURVE_COLUMNS)
    return tables


def _read_batches(paths: Sequence[str]) -> tuple[dict[str, Row], dict[tuple[str, str], Any]]:
    """Each network's row, and each result by its network and index."""
    networks: dict[str, Row] = {}
    results = {}
    for path in paths:
        for name, record in json.loads(read_partial_result(path) or "{}").items():
            networks[name] = record["network"] | networks.get(name, {})
            for index, result in record["indices"].items():
                results[name, index] = result
    return networks, results


def _first_failure(paths: Sequence[str]) -> str:
    """The status of a network that no batch has a record of."""
    for path in paths:
        reason = read_failure(path)
        if reason:
            return f"{FAILED}: {reason}"
    return FAILED


def _to_frame(rows: list[Row], first_columns: list[str]) -> pd.DataFrame:
    frame = pd.DataFrame(rows)
    columns = sorted(dict.fromkeys([*first_columns, *frame]), key=lambda name: name == FELL_BACK)
    frame = frame.reindex(columns=columns)
    # Gaps would turn these into floats.
    counts = [name for name in ("realisation", "nodes", "links") if name in frame]
    return frame.astype(dict.fromkeys(counts, "Int64"))


def write_frame(path: str | Path, frame: pd.DataFrame) -> None:
    """Each distinct value of a column is spelled once, which is quicker than `to_csv`."""

    def to_cells(column: pd.Series) -> list[str]:
        codes, distinct = column.factorize()
        texts = [str(escape_formula(value)) for value in distinct.tolist()]
        return np.array([*texts, ""], object)[codes].tolist()  # An empty cell has the code −1.

    columns = [to_cells(column) for _, column in frame.items()]
    write_rows(path, list(frame), zip(*columns))
