"""The rows that `evaluate` gives: an index's means over the realisations."""

from statistics import mode

import numpy as np

from localpath.evaluation.groups import lower_end
from localpath.evaluation.sweeps import AUC_ERROR, SHARE, Row, Sweep
from localpath.statistics.means import combined_error, summarise


def summarise_sweep(sweep: Sweep, condition: Row | None = None) -> list[Row]:
    """One row, or one for each group of probe links, at the setting that the AUC chooses.

    Where the realisations choose differently, the commonest choice is shown.
    """
    positions = sweep.chosen_positions("auc")
    trials = [tried[position] for tried, position in zip(sweep.probe, positions)]
    commonest = mode(positions)
    parameter = trials[positions.index(commonest)].parameter
    first_columns = {"index": sweep.spec.index.name, "parameter": parameter} | (condition or {})
    last_columns = sweep.settings[commonest].weighting.columns
    if sweep.by is None:
        return [first_columns | _means(sweep, [trial.metrics for trial in trials]) | last_columns]

    rows_of_group: dict[str, list[Row]] = {}
    for trial in trials:
        for name, metrics in trial.groups.items():
            rows_of_group.setdefault(name, []).append(metrics)
    summaries = []
    for name in sorted(rows_of_group, key=lower_end):
        rows = rows_of_group[name]
        group = {sweep.by: name, SHARE: sum(row[SHARE] for row in rows) / len(trials)}
        summaries.append(first_columns | group | _weighted_means(sweep, rows) | last_columns)
    return summaries


def _means(sweep: Sweep, rows: list[Row]) -> Row:
    means: Row = {}
    for name in sweep.metrics:
        means[name], means[f"{name}_sd"] = summarise(rows, name)
        means.setdefault("realisations", len(rows))  # Its column follows the AUC's.
    if AUC_ERROR in rows[0]:
        means[AUC_ERROR] = combined_error([row[AUC_ERROR] for row in rows])
    return means


def _weighted_means(sweep: Sweep, rows: list[Row]) -> Row:
    """Each realisation counts by the group's share in it, so the groups add up to the whole."""
    shares = np.array([row[SHARE] for row in rows])
    weights = shares / shares.sum()
    means = _means(sweep, rows)
    for name in sweep.metrics:
        means[name] = float(weights @ [row[name] for row in rows])
    if AUC_ERROR in means:
        means[AUC_ERROR] = float(np.linalg.norm(weights * [row[AUC_ERROR] for row in rows]))
    return means
