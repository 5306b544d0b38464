"""Some indices on one network, in `compare`."""

import hashlib
import logging
import time
from dataclasses import replace
from pathlib import PurePosixPath
from typing import Any

import numpy as np

from localpath.budget import Budget
from localpath.errors import LocalpathError, error_context, error_status
from localpath.evaluation.curves import at_recalls, curve
from localpath.evaluation.given import Given
from localpath.evaluation.protocol import Protocol, rewired_twin
from localpath.evaluation.ranking import rankings
from localpath.evaluation.realisations import Splits
from localpath.evaluation.runner import MARKED, run
from localpath.evaluation.split import Split
from localpath.evaluation.sweeps import ERROR, Sweep
from localpath.indices.outside import score_files
from localpath.keywords import picked
from localpath.locations import slug
from localpath.network.graph import Network
from localpath.network.topology import measure_topology
from localpath.pipeline.jobs.dataset_networks import open_dataset, origin_of
from localpath.pipeline.planning.batches import Case
from localpath.pipeline.planning.collection_members import files_in
from localpath.reading.listing import ReadOptions
from localpath.reading.recognition import read_file
from localpath.registry import parse_spec

log = logging.getLogger(__name__)
_RECALLS = np.linspace(0, 1, 51)[1:]
_ANY_FAULT = (LocalpathError, MemoryError)
Record = dict[str, Any]


def compared(
    case: Case,
    indices: list[Record],
    metrics: list[str],
    validated: bool,
    budget: Budget,
    distances: Record | None,
) -> Record:
    """The network's row, and each index's results. With `distances`, the row has its topology.

    The faults of a collection's member become its status. Those of a dataset are raised.
    """
    row: Record = {}
    is_member = case.get("is_member", False)
    try:
        network, given, row = opened(case)
        protocol = Protocol(**case["protocol"])
        if case.get("rewired"):
            (network, protocol), given = rewired_twin(network, protocol), Given()
        row |= measure_topology(network, **distances) if distances else {}
        splits = Splits(network, protocol, given, validated)
        row["split"], first = splits.kind, splits.draw(1)
        if splits.validated and is_member:
            splits.validation(first, 1)
        first.weighted(protocol.weightings()[0])
    except _ANY_FAULT as error:
        if not is_member:
            raise
        return failure(error_status(error), indices, row)
    specs, results = {}, {}
    for entry in indices:
        text = entry["spec"].replace("{dataset}", slug(case["name"]))
        with error_context(entry["name"]):
            spec = parse_spec(text, protocol.context(budget)).with_grid(entry["grid"])
        if text.startswith("scores:") and not score_files(text, splits.count):
            results[entry["name"]] = {"status": "no scores"}
        else:
            specs[entry["name"]] = spec
    sweeps = run(splits, specs, metrics, budget, _ANY_FAULT if is_member else MARKED, curves=1)
    results |= {name: _results(sweep, first) for name, sweep in sweeps.items()}
    return {"network": row | {"status": "ok"}, "indices": results}


def failure(status: str, indices: list[Record], row: Record | None = None) -> Record:
    empty = {"status": status}
    return {"network": (row or {}) | empty, "indices": {entry["name"]: empty for entry in indices}}


def opened(case: Case) -> tuple[Network, Given, Record]:
    source = case["source"]
    if "file" in case:
        with error_context(case["file"]):
            data = files_in(case["location"])[case["file"]]()
            origin = read_file(data, PurePosixPath(case["file"]).name, picked(ReadOptions, source))
        checksum = hashlib.sha256(data).hexdigest()
    else:
        origin, checksum = origin_of(source, case["downloads"])
    network, given, record = open_dataset(origin, source)
    for note in record["notes"]:
        log.info("%s: %s", case["name"], note)
    row = {"sha256": checksum, "notes": "; ".join(record["notes"])}
    return (
        network,
        given,
        row | {f"model_{key}": own for key, own in source.get("model", {}).items()},
    )


def _results(sweep: Sweep, first: Split) -> Record:
    if sweep.status != "ok":
        return {"status": sweep.status}
    rows = []
    for name in sweep.metrics:
        details = ["realisation", "parameter", "weight_power", "half_life"]
        if name == "auc":
            details.append(ERROR)
        for row in sweep.tuned(name):
            rows.append(
                {"metric": name, "value": row[name]} | {k: row[k] for k in details if k in row}
            )
    if sweep.estimated:
        return {"status": "ok", "rows": rows}
    position = sweep.chosen(sweep.metrics[0])[0]
    ranking = sweep.probe[0][position].ranking
    assert ranking is not None
    points = at_recalls(curve(ranking), _RECALLS)
    return {
        "status": "ok",
        "rows": rows,
        "curve": {key: own.round(6).tolist() for key, own in points.items()},
        "seconds": _seconds(sweep, position, first),
    }


def _seconds(sweep: Sweep, position: int, split: Split) -> float | None:
    """The processor time of one ranking, with nothing reused from the sweep."""
    if sweep.spec.index.for_realisation:
        return None
    if sweep.spec.index.is_fitted:
        return sweep.probe[0][position].seconds
    fresh = replace(split, training=replace(split.training))
    start = time.process_time()
    fresh = fresh.weighted(sweep.settings[position].weighting)
    rankings(sweep.spec.index, [sweep.probe[0][position].parameter], fresh)
    return time.process_time() - start
