"""What the command and the Python API both do. Each function returns the rows of a table."""

import logging
import os
from collections.abc import Sequence
from pathlib import Path
from statistics import mode
from typing import Any

from localpath.budget import Budget
from localpath.errors import LocalpathError, located
from localpath.evaluation.exchange import export_splits, read_probe
from localpath.evaluation.metrics import metric
from localpath.evaluation.prediction import predictions
from localpath.evaluation.splits import Protocol, Splits
from localpath.evaluation.sweeps import check_budget, sweep
from localpath.indices.registry import parse_spec
from localpath.network.graph import Network
from localpath.network.topology import topology
from localpath.reading.listing import ReadOptions
from localpath.reading.load import describe, load

log = logging.getLogger(__name__)

Row = dict[str, Any]


def stats(source: Any, reading: ReadOptions) -> list[Row]:
    return [topology(_network(source, reading))]


def evaluate(
    source: Any, reading: ReadOptions, indices: Sequence[str], metrics: Sequence[str],
    protocol: Protocol, probe: str | Path | None, tune: str, budget: Budget,
) -> list[Row]:  # fmt: skip
    if tune not in ("probe", "validation"):
        raise LocalpathError(f"tune must be probe or validation, not {tune!r}")
    specs = [parse_spec(text) for text in indices]
    metrics = list(dict.fromkeys(["auc", *metrics]))
    for name in metrics:
        metric(name)
    network = _network(source, reading)
    validate = protocol.validation if tune == "validation" else None
    if probe is None:
        splits = protocol.splits(network, tune == "validation")
    else:
        given = read_probe(Path(probe), network)
        splits = Splits(network, 1, lambda realisation: given, validate)
    with located(describe(source)):
        for spec in specs:
            check_budget(spec, splits, budget)
        grids = [spec.parameters(network) for spec in specs]
        rows = []
        for spec, grid in zip(specs, grids):
            result = sweep(spec.index, grid, splits, metrics)
            chosen, _ = result.tuned("auc")
            row: Row = {"index": spec.index.name, "parameter": grid[mode(chosen.tolist())]}
            for name, values in zip(metrics, result.probe[range(splits.count), chosen].T):
                row[name] = float(values.mean())
                row[f"{name}_sd"] = float(values.std(ddof=1)) if splits.count > 1 else None
                row.setdefault("realisations", splits.count)
            rows.append(row)
    return rows


def predict(
    source: Any, reading: ReadOptions, index: str, top: int, node: str | None, budget: Budget
) -> list[Row]:
    spec = parse_spec(index)
    network = _network(source, reading, giant=False)
    with located(describe(source)):
        return predictions(network, spec, top, node, budget)


def split(source: Any, reading: ReadOptions, protocol: Protocol, folder: Path) -> None:
    network = _network(source, reading)
    with located(describe(source)):
        export_splits(protocol.splits(network), folder)


def _network(source: Any, reading: ReadOptions, giant: bool = True) -> Network:
    network, notes = load(source, reading, giant)
    for note in notes[not isinstance(source, str | os.PathLike) :]:  # A graph needs no reading.
        log.warning("%s: %s", describe(source), note)
    return network
