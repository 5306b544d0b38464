"""Some indices on one network, in `compare`."""

import hashlib
import logging
import time
from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePosixPath
from typing import Any

import numpy as np

from localpath.budget import Budget
from localpath.errors import LocalpathError, located
from localpath.evaluation.curves import at_recalls, curve
from localpath.evaluation.given import Given
from localpath.evaluation.protocol import Protocol, rewired_twin
from localpath.evaluation.split import Split, Splits
from localpath.evaluation.sweeps import ERROR, Setting, ranked
from localpath.indices.outside import score_files
from localpath.indices.registry import parse_spec
from localpath.keywords import picked
from localpath.locations import slug
from localpath.network.graph import Network
from localpath.network.topology import topology
from localpath.pipeline.jobs.dataset_networks import open_dataset, origin_of
from localpath.pipeline.jobs.paper_experiments import status_of, within
from localpath.pipeline.planning.batches import Case
from localpath.pipeline.planning.collection_members import files_in
from localpath.reading.listing import ReadOptions
from localpath.reading.recognition import read_file
from localpath.scoring.index import Index
from localpath.scoring.spec import Spec

log = logging.getLogger(__name__)
_RECALLS = np.linspace(0, 1, 51)[1:]
_WARM: set[str] = set()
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
    try:
        network, given, row = _opened(case)
        protocol = Protocol(**case["protocol"])
        if case.get("rewired"):
            (network, protocol), given = rewired_twin(network, protocol), Given()
        row |= topology(network, **distances) if distances else {}
        splits = protocol.splits(network, validated, given)
        row["split"], _ = splits.kind, splits.draw(1)
        if splits.validate and "file" in case:
            splits.validate(splits.draw(1), 1)
    except (LocalpathError, MemoryError) as error:
        if "file" not in case:
            raise
        return failure(status_of(error), indices, row)
    results = {}
    for entry in indices:
        with located(entry["name"]):
            text = entry["spec"].replace("{dataset}", slug(case["name"]))
            spec = parse_spec(text).with_grid(entry["grid"])
            try:
                absent = spec.index.for_realisation and not score_files(text, splits.count)
                results[entry["name"]] = (
                    {"status": "no scores"} if absent else _results(spec, splits, metrics, budget)
                )
            except (LocalpathError, MemoryError) as error:
                if "file" not in case:
                    raise
                results[entry["name"]] = {"status": status_of(error)}
    return {"network": row | {"status": "ok"}, "indices": results}


def failure(status: str, indices: list[Record], row: Record | None = None) -> Record:
    empty = {"status": status}
    return {"network": (row or {}) | empty, "indices": {entry["name"]: empty for entry in indices}}


def _opened(case: Case) -> tuple[Network, Given, Record]:
    source = case["source"]
    if "file" in case:
        with located(case["file"]):
            data = files_in(case["location"])[case["file"]]()
            origin = read_file(data, PurePosixPath(case["file"]).name, picked(ReadOptions, source))
        checksum = hashlib.sha256(data).hexdigest()
    else:
        origin, checksum = origin_of(source, case["downloads"])
    network, given, record = open_dataset(origin, source)
    for note in record["notes"]:
        log.info("%s: %s", case["name"], note)
    return network, given, {"sha256": checksum, "notes": "; ".join(record["notes"])}


def _results(spec: Spec, splits: Splits, metrics: Sequence[str], budget: Budget) -> Record:
    if isinstance(result := within(budget, spec, splits, metrics, whole=False), str):
        return {"status": result}
    rows = [
        {
            "metric": name,
            "realisation": count + 1,
            "parameter": result.settings[position].parameter,
            "value": float(value),
        }
        | {
            key: own
            for key, own in result.details(count, position).items()
            if name == "auc" or key != ERROR
        }
        for name in result.metrics
        if name != ERROR
        for count, (position, value) in enumerate(zip(*result.tuned(name)))
    ]
    if ERROR in result.metrics and splits.pairs is None:
        return {"status": "ok", "rows": rows}
    index = spec.index.for_realisation(1) if spec.index.for_realisation else spec.index
    setting = result.settings[result.tuned(metrics[0])[0][0]]
    corners, seconds = _timed_curve(index, setting, splits.draw(1))
    points = {key: own.round(6).tolist() for key, own in at_recalls(corners, _RECALLS).items()}
    return {
        "status": "ok",
        "rows": rows,
        "curve": points,
        "seconds": None if spec.index.for_realisation else seconds,
    }


def _timed_curve(index: Index, setting: Setting, split: Split) -> tuple[Record, float]:
    """One ranking, and its processor time. An index's first is not counted: it loads code."""
    fresh = replace(split, seen=split.seen and replace(split.seen))  # Nothing computed is reused.
    start = time.process_time()
    (ranking,) = ranked(index, [setting], fresh)
    seconds = time.process_time() - start
    if index.name not in _WARM:
        _WARM.add(index.name)
        return _timed_curve(index, setting, split)
    return curve(ranking), seconds
