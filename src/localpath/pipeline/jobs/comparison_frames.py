"""The batches of `compare`, joined into tidy tables."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from localpath.files import escape_formula, write_rows
from localpath.pipeline.failures import reason_in, salvaged_from
from localpath.pipeline.jobs.summaries import NOT_DOWNLOADED

_COLUMNS = {
    "scores": "dataset index metric realisation parameter value status",
    "timing": "dataset index seconds status",
    "networks": (
        "dataset group control status split nodes links mean_degree "
        "harmonic_distance clustering notes"
    ),
    "curves": "dataset index recall false_positive_rate precision",
}


def tidy_tables(
    cases: list[dict[str, Any]], indices: Sequence[str], paths: Sequence[str]
) -> dict[str, pd.DataFrame]:
    """The rows are in the order of the cases and the indices, whatever the batches were."""
    networks: dict[str, Any] = {}
    results: dict[tuple[str, str], Any] = {}
    for path in paths:
        for name, record in json.loads(salvaged_from(path) or "{}").items():
            networks[name] = record["network"] | networks.get(name, {})
            results |= {(name, index): own for index, own in record["indices"].items()}
    lost = next((f"failed: {reason}" for reason in map(reason_in, paths) if reason), "failed")
    rows: dict[str, list[dict[str, Any]]] = {name: [] for name in _COLUMNS}
    for case in cases:
        name, blank = case["name"], {"status": NOT_DOWNLOADED if case["missing"] else lost}
        labels = {"dataset": name, "group": case["group"], "control": "rewired" * case["rewired"]}
        rows["networks"].append(labels | networks.get(name, blank))
        for index in indices:
            own = results.pop((name, index), blank)
            key = {"dataset": name, "index": index, "status": own["status"]}
            rows["timing"].append(key | {"seconds": own.get("seconds")})
            rows["scores"] += [row | key for row in own.get("rows", [{}])]
            if curve := own.get("curve"):
                rows["curves"].append({"dataset": name, "index": index} | curve)
    tables = {name: _frame(own, _COLUMNS[name].split()) for name, own in rows.items()}
    tables["curves"] = tables["curves"].explode(_COLUMNS["curves"].split()[2:])
    return tables


def _frame(rows: list[dict[str, Any]], columns: list[str]) -> pd.DataFrame:
    frame = pd.DataFrame(rows)
    frame = frame.reindex(columns=[*dict.fromkeys([*columns, *frame])])
    return frame.astype(
        {name: "Int64" for name in ("realisation", "nodes", "links") if name in frame}
    )


def write_frame(path: str | Path, frame: pd.DataFrame) -> None:
    """Each distinct value of a column is spelled once, which is quicker than `to_csv`."""

    def cells(column: pd.Series) -> list[str]:
        codes, distinct = column.factorize()
        texts = [str(escape_formula(value)) for value in distinct.tolist()]
        return np.array([*texts, ""], object)[codes].tolist()  # An empty cell has the code −1.

    write_rows(path, list(frame), zip(*(cells(column) for _, column in frame.items())))
