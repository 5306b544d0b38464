"""One point of the two curves of the target `robustness`, on one network."""

from dataclasses import replace
from typing import Any

from localpath.errors import OK, UNSUITED, TooSmallError, error_status
from localpath.evaluation.runner import Plan, run_experiment
from localpath.evaluation.sweeps import AUC_ERROR, Sweep
from localpath.indices.user.outside import PREFIX
from localpath.network.graph import Network
from localpath.options.protocol import Protocol
from localpath.splits.realisations import Splits
from localpath.statistics.means import combined_error, error_of_mean, summarise
from localpath.study.config.indices import Comparison
from localpath.support.files import Row

COLUMNS = [
    *("dataset", "sweep", "probe_fraction", "spurious", "split", "index", "metric"),
    *("mean", "sd", "se", "realisations", "status"),
]
_OUTSIDE_SCORES = f"{UNSUITED}: outside scores hold only for the splits that they were made for"


def list_points(protocol: dict[str, Any], robustness: dict[str, Any]) -> list[Row]:
    """Each has its `sweep`, and the settings that replace the dataset's. The other is its own."""
    usual = {
        "split": robustness["split"],
        "probe_fraction": float(protocol["probe_fraction"]),
        "spurious": float(protocol.get("spurious", 0)),
    }
    points = []
    for sweep in ("probe_fraction", "spurious"):
        points += [{"sweep": sweep} | usual | {sweep: float(value)} for value in robustness[sweep]]
    return points


def run_point(network: Network, protocol: Protocol, comparison: Comparison) -> dict[str, Row]:
    """The result of each index, by its name. The splits are drawn, and never fall back."""
    protocol = replace(protocol, fallback=None, repeats=None)
    (metric,) = comparison.metrics
    specs = comparison.specs(protocol.name, protocol)
    results: dict[str, Row] = {}
    for entry in comparison.indices:
        if entry["spec"].startswith(PREFIX):
            results[entry["name"]] = {"status": _OUTSIDE_SCORES}
            del specs[entry["name"]]
    try:
        splits = Splits(network, protocol, validated=comparison.is_validated)
        sweeps = run_experiment(splits, Plan(specs, [metric], comparison.budget, unattended=True))
    except TooSmallError as error:
        return results | {name: {"status": error_status(error)} for name in specs}
    return results | {name: _summarise(sweep, metric) for name, sweep in sweeps.items()}


def _summarise(sweep: Sweep, metric: str) -> Row:
    if sweep.status != OK:
        return {"status": sweep.status}
    rows = sweep.tuned_rows(metric)
    mean, sd = summarise(rows, metric)
    summary = {"mean": mean, "sd": sd, "realisations": len(rows), "status": OK}
    if sd is not None:
        summary["se"] = error_of_mean(sd, len(rows))
    if metric == "auc" and AUC_ERROR in rows[0]:
        summary[AUC_ERROR] = combined_error([row[AUC_ERROR] for row in rows])
    return summary
