"""What the command, the Python API and the workflow's jobs all do."""

import logging
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from statistics import mode
from typing import Any

import numpy as np

from localpath.arrays import Array
from localpath.budget import announce_long_work
from localpath.errors import LocalpathError, error_context
from localpath.evaluation.curves import curve
from localpath.evaluation.exchange import export_splits
from localpath.evaluation.metrics import metric
from localpath.evaluation.prediction import Wanted, pair_columns, predictions
from localpath.evaluation.realisations import Splits
from localpath.evaluation.runner import run
from localpath.evaluation.sweeps import ERROR, Row, Sweep
from localpath.keywords import picked
from localpath.learning.auto import reliance
from localpath.network.building import apply_weighting
from localpath.network.model import Model
from localpath.network.topology import measure_topology
from localpath.options import Options
from localpath.reading.load import Loaded, describe, load
from localpath.reading.node_lists import node_numbers
from localpath.reading.pairs import read_pairs, with_strangers
from localpath.registry import parse_spec
from localpath.runtime import serial_blas
from localpath.scoring.spec import Spec
from localpath.statistics.means import combined_error, moments

log = logging.getLogger(__name__)
NamedArrays = dict[str, Array]


def stats(source: Any, options: Options) -> list[Row]:
    return [measure_topology(_loaded(source, options, options.reading.component != "all").network)]


def evaluate(
    source: Any,
    options: Options,
    indices: Sequence[Any],
    metrics: Sequence[str],
    curves: bool = False,
) -> dict[str, Sweep]:
    """Each index's sweep, by its heading. `curves` keeps what `curves_of` needs."""
    specs = _specs(indices, options)
    for name in metrics:
        metric(name)
    metrics = list(dict.fromkeys(["auc", *metrics]))
    if options.protocol.samples and metrics[1:]:
        log.warning(
            "%s: measured against the sample, and so not as against all pairs",
            ", ".join(metrics[1:]),
        )
    splits = _splits(source, options, options.tune == "validation")
    with error_context(describe(source)):
        return run(
            splits,
            specs,
            metrics,
            options.budget,
            every_setting=len(options.protocol.weightings()) > 1,
            curves=splits.count if curves else 0,
        )


def summary_of(sweep: Sweep) -> Row:
    """The means at the setting that the AUC chooses. The commonest choice is shown."""
    rows, chosen = sweep.tuned("auc"), sweep.chosen("auc")
    usual = rows[chosen.index(mode(chosen))]
    row = {"index": sweep.spec.index.name, "parameter": usual["parameter"]}
    for name in sweep.metrics:
        row[name], row[f"{name}_sd"] = moments([own[name] for own in rows])
        row.setdefault("realisations", len(rows))
    if ERROR in usual:
        row[ERROR] = combined_error([own[ERROR] for own in rows])
    return row | sweep.settings[mode(chosen)].weighting.columns


def curves_of(sweeps: dict[str, Sweep]) -> list[NamedArrays]:
    """The corners, for each index and realisation."""
    found = []
    for heading, sweep in sweeps.items():
        for realisation, position in enumerate(sweep.chosen("auc"), 1):
            ranking = sweep.probe[realisation - 1][position].ranking
            assert ranking is not None
            corners, names = curve(ranking), {"index": heading, "realisation": realisation}
            count = len(corners["recall"])
            found.append({key: np.full(count, own) for key, own in names.items()} | corners)
    return found


def predict(
    source: Any,
    options: Options,
    index: Any,
    top: int,
    per_node: int | None = None,
    sources: Any = None,
    targets: Any = None,
    objects: bool = False,
) -> NamedArrays:
    spec, weighting = parse_spec(index, options.context), options.weighting
    for name, count in (("top", top), ("per_node", 1 if per_node is None else per_node)):
        if not isinstance(count, int | np.integer) or count < 1:
            raise LocalpathError(f"{name} must be a whole number of 1 or more, not {count!r}")
    network = _loaded(source, options, options.reading.component == "giant").network
    with error_context(describe(source)):
        wanted = Wanted(per_node or top, bool(per_node), node_numbers(sources, network))
    with error_context(describe(targets, "targets")):
        # Where the two sides share labels, a target is on the other side than the sources.
        from_first_side = wanted.sources is None or bool(wanted.sources[0] < network.left_size)
        wanted = wanted._replace(targets=node_numbers(targets, network, from_first_side))
    with error_context(describe(source)):
        network = apply_weighting(network, weighting)
        best = predictions(network, spec.index, spec.parameter(network), wanted, options.budget)
    return pair_columns(network, best.sources, best.targets, objects) | {"score": best.scores}


def score(
    source: Any,
    options: Options,
    pairs: Any,
    indices: Sequence[Any],
    unknown: str,
    objects: bool = False,
) -> NamedArrays:
    specs, weighting = _specs(indices, options), options.weighting
    if unknown not in ("error", "isolated"):
        raise LocalpathError(f"unknown must be error or isolated, not {unknown!r}")
    loaded = _loaded(source, options, options.reading.component == "giant")
    network, isolated = loaded.network, unknown == "isolated"
    with error_context(describe(pairs, "pairs")):
        listed = read_pairs(pairs, loaded, replace(options.reading, zeros="keep"), isolated)
        if isolated:
            network = with_strangers(network, [listed])
        ends = listed.numbered(
            network, ". To take it as a node with no link, set `--unknown isolated`."
        )
    columns = pair_columns(network, ends[:, 0], ends[:, 1], objects)
    with error_context(describe(source)), serial_blas():
        network = apply_weighting(network, weighting)
        parameters = [spec.parameter(network) for spec in specs.values()]
        for spec in specs.values():
            cost = spec.index.cost(network, 1, options.budget, len(ends))
            options.budget.check(spec.index.label, cost)
            announce_long_work(spec.index.label, cost)
        for (heading, spec), parameter in zip(specs.items(), parameters):
            scores = spec.index.scorer(network)(parameter)
            columns[heading] = scores.values(scores.of_pairs(network.orient(ends)))
    return columns


def explain(source: Any, options: Options, top: int) -> list[Row]:
    """The features that `auto` leans on most."""
    network = _loaded(source, options, options.reading.component == "giant").network
    with error_context(describe(source)), serial_blas():
        shares = reliance(apply_weighting(network, options.weighting), options.context)
    leading = sorted(shares, key=lambda name: -shares[name])[:top]
    return [{"feature": name, "share": shares[name]} for name in leading]


def model(values: Mapping[str, Any]) -> NamedArrays:
    source, target = picked(Model, values).network().links.T
    return {"source": source, "target": target}


def split(source: Any, options: Options, folder: Path) -> int:
    splits = _splits(source, options, True)
    with error_context(describe(source)):
        export_splits(splits, folder)
    return splits.count


def _specs(indices: Sequence[Any], options: Options) -> dict[str, Spec]:
    """By their headings: the SPEC as it was typed, or the name of the function."""
    if not len(indices):
        raise LocalpathError("give at least one index")
    specs, names = {}, ["source", "target"]
    for index in indices:
        spec = parse_spec(index, options.context)
        name = index if isinstance(index, str) else spec.index.name
        specs[f"{name}.{names.count(name)}" if name in names else name] = spec
        names.append(name)
    return specs


def _loaded(source: Any, options: Options, giant: bool) -> Loaded:
    loaded = load(source, options.reading, giant)
    # A graph in memory leaves no doubt about how it was read.
    for note in [loaded.account, *loaded.notes] if loaded.is_table else loaded.notes:
        log.warning("%s: %s", describe(source), note)
    return loaded


def _splits(source: Any, options: Options, validated: bool) -> Splits:
    network, given = options.read_given(_loaded(source, options, options.splits_the_giant))
    with error_context(describe(source)):
        return Splits(network, options.protocol, given, validated)
