"""What an index scored at each setting on each realisation, the choice of one, and the means."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from statistics import fmean, mode
from typing import NamedTuple

import numpy as np

from localpath.errors import OK
from localpath.evaluation.groups import lower_end
from localpath.evaluation.ranking import Ranking
from localpath.options.weighting import Weighting
from localpath.scoring.index import Spec
from localpath.statistics.means import combined_error, summarise
from localpath.support.files import Row

#: The name under which a sweep on sampled pairs holds the AUC's sampling error.
AUC_ERROR = "auc_se"
#: The name under which a group's metrics hold its share of the probe links.
SHARE = "share"
#: The name under which a trial holds how many nodes have a list with a probe link.
N_LISTS = "n_lists"
#: Means that differ by less than this differ by their rounding alone.
_ROUNDING = 1e-14


class Setting(NamedTuple):
    """All that is tuned. A value of a grid is relative, so it is the same in any unit of weight."""

    value: float | None
    weighting: Weighting = Weighting()


class Trial(NamedTuple):
    """One setting on one split. `parameter` is the value as the formula took it."""

    parameter: float | None
    metrics: dict[str, float]
    #: Its share of the processor time of all the settings that were ranked together.
    seconds: float = 0
    #: Kept only where a curve is wanted.
    ranking: Ranking | None = None
    #: The metrics of each group of probe links, if the sweep has groups.
    groups: Mapping[str, dict[str, float]] = {}


#: The trials on one split, by the position of their setting.
Trials = dict[int, Trial]


@dataclass(eq=False)
class Sweep:
    """One index on one network. `probe` and `validation` have an entry for each realisation."""

    spec: Spec
    settings: list[Setting]
    metrics: Sequence[str]
    #: What the probe links are grouped by, if they are.
    by: str | None = None
    #: OK, or why the index has no result.
    status: str = OK
    #: Whether the AUC was estimated from a sample, because the exact one was too much work.
    is_estimated: bool = False
    probe: list[Trials] = field(default_factory=list)
    validation: list[Trials] = field(default_factory=list)

    def best_position(self, splits: Sequence[Trials], metric: str) -> int:
        """The position of the setting with the highest mean over these splits."""
        positions = range(len(self.settings))
        if len(splits) == 1:  # As in every validation, which is too frequent for `fmean`.
            means = [splits[0][position].metrics[metric] for position in positions]
        else:
            means = [_mean_at(splits, position, metric) for position in positions]
        return choose_best([setting.value for setting in self.settings], means)

    def optimum(self, metric: str) -> Setting:
        """The best setting on the probe sets, as the paper chooses it."""
        return self.settings[self.best_position(self.probe, metric)]

    def chosen_positions(self, metric: str, *, on_probe: bool = False) -> list[int]:
        """For each realisation, the position of the chosen setting.

        With validation splits, each realisation has its choice. Without, the optimum serves all.
        """
        if self.validation and not on_probe:
            return [self.best_position([trials], metric) for trials in self.validation]
        return [self.best_position(self.probe, metric)] * len(self.probe)

    def tuned_rows(self, metric: str, *, on_probe: bool = False) -> list[Row]:
        """A row for each realisation, at the setting that this metric chooses."""
        return self.rows_at(self.chosen_positions(metric, on_probe=on_probe))

    def rows_at(self, positions: Sequence[int]) -> list[Row]:
        """A row for each realisation, at the setting that is listed for it."""
        return [self._row(number, position) for number, position in enumerate(positions, 1)]

    def all_rows(self) -> list[Row]:
        """A row for each realisation and setting."""
        rows = []
        for realisation, trials in enumerate(self.probe, 1):
            rows += [self._row(realisation, position) for position in trials]
        return rows

    def _row(self, realisation: int, position: int) -> Row:
        trial = self.probe[realisation - 1][position]
        row: Row = {"realisation": realisation, "parameter": trial.parameter}
        row |= {name: trial.metrics[name] for name in self.metrics}
        if self.validation:
            inner = self.validation[realisation - 1][position].metrics
            row |= {f"validation_{name}": inner[name] for name in self.metrics}
        row |= self.settings[position].weighting.columns
        if AUC_ERROR in trial.metrics:
            row[AUC_ERROR] = trial.metrics[AUC_ERROR]
        return row


def _mean_at(splits: Sequence[Trials], position: int, metric: str) -> float:
    return fmean([trials[position].metrics[metric] for trials in splits])


def choose_best(values: Sequence[float | None], scores: Sequence[float]) -> int:
    """The highest score wins. A tie goes to the smallest magnitude, and then to the positive sign.

    >>> choose_best([-0.1, 0.1, 0.5], [0.9, 0.9, 0.9])
    1
    """

    def preference(position: int) -> tuple[float, float]:
        value = values[position] or 0
        return abs(value), -value

    highest = max(scores)
    tied = [position for position, score in enumerate(scores) if score >= highest - _ROUNDING]
    return min(tied, key=preference)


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
