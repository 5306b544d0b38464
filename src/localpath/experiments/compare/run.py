"""Some indices on one network, in `compare`."""

import logging
import time
from dataclasses import replace
from pathlib import Path
from statistics import fmean

import numpy as np

from localpath.errors import NO_SCORES, OK, LocalpathError, error_status
from localpath.evaluation.curves import curve_at_recalls, curve_corners
from localpath.evaluation.ranking import rank_probe_links
from localpath.evaluation.runner import Plan, run_experiment
from localpath.evaluation.sweeps import AUC_ERROR, Sweep
from localpath.indices.user.outside import score_files
from localpath.network.topology import measure_topology
from localpath.options.protocol import Protocol
from localpath.scoring.index import Spec
from localpath.splits.controls import rewired_control
from localpath.splits.realisations import Splits
from localpath.splits.split import Predefined, Split
from localpath.study.cases import Case
from localpath.study.config.indices import Comparison, spec_for_dataset
from localpath.study.networks import open_case
from localpath.support.files import FELL_BACK, Row
from localpath.support.usage import note_file

log = logging.getLogger(__name__)

_RECALLS = np.linspace(0, 1, 51)[1:]
_ANY_ERROR = (LocalpathError, MemoryError)


def compare_on_network(case: Case, comparison: Comparison, distance_options: Row | None) -> Row:
    """The network's row, and each index's results. With `distance_options`, the row has Table I's.

    The errors of a collection's member become its status. Those of a dataset are raised.
    """
    is_member = case["is_member"]
    row: Row = {}
    try:
        network, predefined, row = open_case(case)
        protocol = Protocol(**case["protocol"])
        if case["rewired"]:
            network, protocol = rewired_control(network, protocol)
            predefined = Predefined()
        if distance_options:
            row |= measure_topology(network, **distance_options)
        splits = Splits(network, protocol, predefined, comparison.is_validated)
        first_split = splits.draw(1)
        row["split"] = splits.kind
        if splits.fell_back:
            row[FELL_BACK] = True
        # Whatever would fail for every index fails here, as the network's status.
        if splits.validated and is_member:
            splits.validation(first_split, 1)
        first_split.with_weighting(protocol.weightings()[0])
    except _ANY_ERROR as error:
        if not is_member:
            raise
        return failure_record(error_status(error), comparison, row)

    specs = _specs_that_can_run(comparison, case["name"], splits)
    results = {entry["name"]: {"status": NO_SCORES} for entry in comparison.indices}
    plan = Plan(specs, comparison.metrics, comparison.budget, n_curves=1, unattended=True)
    if is_member:
        plan = replace(plan, marked_errors=_ANY_ERROR)
    sweeps = run_experiment(splits, plan)
    for name, sweep in sweeps.items():
        results[name] = _index_record(sweep, first_split)
    if any(sweep.validation for sweep in sweeps.values()):
        warnings = splits.tuning_warnings()
        row["notes"] = "; ".join([row["notes"], *warnings])
        for warning in warnings:
            log.warning("%s: %s", case["name"], warning)
    return {"network": row | {"status": OK}, "indices": results}


def _specs_that_can_run(comparison: Comparison, dataset: str, splits: Splits) -> dict[str, Spec]:
    """All but the outside methods that have no file of scores for this dataset."""
    specs = comparison.specs(dataset, splits.protocol)
    for entry in comparison.indices:
        text = spec_for_dataset(entry, dataset)
        files = score_files(text, splits.count)
        for path in files:
            note_file(path)
        if files and not any(Path(path).is_file() for path in files):
            del specs[entry["name"]]
    return specs


def failure_record(status: str, comparison: Comparison, row: Row | None = None) -> Row:
    empty = {"status": status}
    results = {entry["name"]: empty for entry in comparison.indices}
    return {"network": (row or {}) | empty, "indices": results}


def _index_record(sweep: Sweep, first_split: Split) -> Row:
    if sweep.status != OK:
        return {"status": sweep.status}
    record: Row = {"status": OK, "rows": _tidy_rows(sweep)}
    record["parameters"] = _accuracy_by_parameter(sweep)
    if sweep.is_estimated:
        return record
    # Each metric chooses its own setting, so each curve has that of the area under it.
    record["curve"] = _curve(sweep, "auc") | {"precision": _curve(sweep, "ap")["precision"]}
    position = sweep.chosen_positions(sweep.metrics[0])[0]
    record["seconds"] = _time_one_ranking(sweep, position, first_split)
    return record


def _curve(sweep: Sweep, metric: str) -> dict[str, list[float]]:
    """On the first split, at the setting that this metric chooses, or else the first metric."""
    if metric not in sweep.metrics:
        metric = sweep.metrics[0]
    ranking = sweep.probe[0][sweep.chosen_positions(metric)[0]].ranking
    assert ranking is not None
    points = curve_at_recalls(curve_corners(ranking), _RECALLS)
    return {name: values.round(6).tolist() for name, values in points.items()}


def _tidy_rows(sweep: Sweep) -> list[Row]:
    """A row for each metric and realisation. Each metric chooses its own setting."""
    rows = []
    for metric in sweep.metrics:
        keys = ["realisation", "parameter", "weight_power", "half_life"]
        if metric == "auc":
            keys.append(AUC_ERROR)
        for row in sweep.tuned_rows(metric):
            details = {key: row[key] for key in keys if key in row}
            rows.append({"metric": metric, "value": row[metric]} | details)
    return rows


def _accuracy_by_parameter(sweep: Sweep) -> list[Row]:
    """The mean at each value, on the links that choose it. Of several weightings, the best."""
    if sweep.spec.index.parameter is None or len(sweep.spec.grid()) < 2:
        return []
    metric = "auc" if "auc" in sweep.metrics else sweep.metrics[0]
    splits = sweep.validation or sweep.probe
    keys = {"symbol": sweep.spec.index.parameter.symbol, "metric": metric}
    keys["measured_on"] = "validation" if sweep.validation else "probe"
    best: dict[float | None, Row] = {}
    for position, (value, _) in enumerate(sweep.settings):
        mean = fmean(trials[position].metrics[metric] for trials in splits)
        if value not in best or mean > best[value]["mean"]:
            best[value] = keys | {"parameter": splits[0][position].parameter, "mean": mean}
    return list(best.values())


def _time_one_ranking(sweep: Sweep, position: int, split: Split) -> float | None:
    """In processor seconds, with nothing reused from the sweep."""
    index = sweep.spec.index
    trial = sweep.probe[0][position]
    if index.for_realisation:  # The work was done elsewhere.
        return None
    if index.is_fitted:
        return trial.seconds
    fresh = replace(split, training=replace(split.training))  # A copy has nothing cached.
    start = time.process_time()
    fresh = fresh.with_weighting(sweep.settings[position].weighting)
    rank_probe_links(index, [trial.parameter], fresh)
    return time.process_time() - start
