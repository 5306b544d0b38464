"""What the command and the Python API both do."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import mode
from typing import Any

import numpy as np

from localpath.arrays import Array
from localpath.budget import announce
from localpath.errors import LocalpathError, located, option
from localpath.evaluation.curves import curve
from localpath.evaluation.exchange import export_splits
from localpath.evaluation.given import read_given
from localpath.evaluation.metrics import metric
from localpath.evaluation.prediction import pair_columns, predictions
from localpath.evaluation.split import Splits
from localpath.evaluation.sweeps import (
    ERROR,
    SAMPLES,
    Sweep,
    check_budget,
    ranked,
    settings_of,
    sweep,
)
from localpath.indices.registry import parse_spec
from localpath.network.graph import Network
from localpath.network.topology import topology
from localpath.options import Settings
from localpath.reading.labels import with_nodes
from localpath.reading.load import describe, is_path, load
from localpath.reading.pairs import read_pairs
from localpath.runtime import serial_blas
from localpath.scoring.index import Index
from localpath.scoring.spec import Spec

log = logging.getLogger(__name__)
Row = dict[str, Any]
Columns = dict[str, Array]


def stats(source: Any, settings: Settings) -> list[Row]:
    return [topology(_network(source, settings, settings.reading.component != "all"))]


@dataclass(frozen=True)
class Evaluated:
    """One index's sweep. The AUC chooses its setting."""

    heading: str
    index: Index
    sweep: Sweep
    splits: Splits

    def row(self) -> Row:
        chosen, count = self.sweep.tuned("auc")[0], self.splits.count
        setting = self.sweep.settings[mode(chosen.tolist())]
        row: Row = {"index": self.index.name, "parameter": setting.parameter}
        for name, values in zip(self.sweep.metrics, self.sweep.probe[range(count), chosen].T):
            if name == ERROR:
                row[name] = float(np.linalg.norm(values) / count)
                continue
            row[name] = float(values.mean())
            row[f"{name}_sd"] = float(values.std(ddof=1)) if count > 1 else None
            row.setdefault("realisations", count)
        return row | setting.weighting.columns

    def curves(self) -> list[Columns]:
        """One for each realisation."""
        found = []
        for realisation, position in enumerate(self.sweep.tuned("auc")[0], 1):
            index = (
                self.index.for_realisation(realisation)
                if self.index.for_realisation
                else self.index
            )
            corners = curve(
                ranked(index, [self.sweep.settings[position]], self.splits.draw(realisation))[0]
            )
            names = {"index": self.heading, "realisation": realisation}
            found.append(
                {key: np.full(len(corners["recall"]), own) for key, own in names.items()} | corners
            )
        return found


def evaluate(
    source: Any, settings: Settings, indices: Sequence[Any], metrics: Sequence[str]
) -> list[Evaluated]:
    specs = _specs(indices)
    for name in metrics:
        metric(name)
    metrics = list(dict.fromkeys(["auc", *metrics]))
    if settings.protocol.samples and metrics[1:]:
        log.warning(
            "%s: measured against the sample, and so not as against all pairs",
            ", ".join(metrics[1:]),
        )
    splits = _splits(source, settings, settings.tune == "validation")
    with located(describe(source)):
        costs = [check_budget(spec, splits, settings.budget) for _, spec in specs]
        total = replace(costs[0], operations=sum(cost.operations for cost in costs))
        advice = f" An estimate is quicker: set {option('samples', SAMPLES)}." * (
            splits.pairs is None
        )
        announce("this", total, advice)
        grids = [settings_of(spec, splits) for _, spec in specs]
        whole = len(splits.weightings) > 1
        return [
            Evaluated(heading, spec.index, sweep(spec.index, grid, splits, metrics, whole), splits)
            for (heading, spec), grid in zip(specs, grids)
        ]


def predict(
    source: Any,
    settings: Settings,
    index: Any,
    top: int,
    node: str | None,
    per_node: int | None,
    objects: bool = False,
) -> Columns:
    spec, weighting = parse_spec(index), settings.weighting
    for name, count in (("top", top), ("per_node", 1 if per_node is None else per_node)):
        if not isinstance(count, int | np.integer) or count < 1:
            raise LocalpathError(f"{name} must be a whole number of 1 or more, not {count!r}")
    network = _network(source, settings, settings.reading.component == "giant")
    with located(describe(source)):
        best = predictions(
            weighting.applied(network),
            spec,
            per_node or top,
            settings.budget,
            node,
            bool(per_node) and node is None,
        )
    return pair_columns(network, best.sources, best.targets, objects) | {"score": best.scores}


def score(
    source: Any,
    settings: Settings,
    pairs: Any,
    indices: Sequence[Any],
    unknown: str,
    objects: bool = False,
) -> Columns:
    specs, weighting = _specs(indices), settings.weighting
    if unknown not in ("error", "isolated"):
        raise LocalpathError(f"unknown must be error or isolated, not {unknown!r}")
    network = _network(source, settings, settings.reading.component == "giant")
    with located(describe(pairs, "pairs")):
        listed = read_pairs(pairs, network, replace(settings.reading, zeros="keep"))
        if unknown == "isolated":
            network = with_nodes(network, dict(listed.strangers(network)))
        ends = listed.numbered(
            network, ". To take it as a node with no link, set `--unknown isolated`."
        )
    columns = pair_columns(network, ends[:, 0], ends[:, 1], objects)
    with located(describe(source)), serial_blas():
        network = weighting.applied(network)
        costs = [spec.index.cost(network, 1, settings.budget, len(ends)) for _, spec in specs]
        for (_, spec), cost in zip(specs, costs):
            settings.budget.check(spec.index.label, cost)
            announce(spec.index.label, cost)
        for (heading, spec), parameter in zip(
            specs, [spec.parameter(network) for _, spec in specs]
        ):
            scores = spec.index.scorer(network)(parameter)
            columns[heading] = scores.values(scores.of_pairs(network.oriented(ends)))
    return columns


def split(source: Any, settings: Settings, folder: Path) -> int:
    splits = _splits(source, settings, True)
    with located(describe(source)):
        export_splits(splits, folder)
    return splits.count


def _specs(indices: Sequence[Any]) -> list[tuple[str, Spec]]:
    """Each with its heading: the SPEC as it was typed, or the name of the function."""
    if not len(indices):
        raise LocalpathError("give at least one index")
    specs = [parse_spec(index) for index in indices]
    names = [own if isinstance(own, str) else spec.index.name for own, spec in zip(indices, specs)]
    repeats = [["source", "target", *names[:at]].count(name) for at, name in enumerate(names)]
    return [(name + f".{n}" * bool(n), spec) for name, n, spec in zip(names, repeats, specs)]


def _network(source: Any, settings: Settings, giant: bool) -> Network:
    network, notes = load(source, settings.reading, giant)
    # A graph in memory leaves no doubt about how it was read.
    for note in notes[not (is_path(source) or hasattr(source, "iloc")) :]:
        log.warning("%s: %s", describe(source), note)
    return network


def _splits(source: Any, settings: Settings, validated: bool) -> Splits:
    giant = settings.pairs.want_giant(settings.reading, settings.protocol.split == "time")
    network = _network(source, settings, giant)
    network, given = read_given(network, settings.pairs, settings.reading)
    with located(describe(source)):
        return settings.protocol.splits(network, validated, given)
