"""What an index scored at each setting on each realisation, and the choice of the setting."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from statistics import fmean
from typing import Any, NamedTuple

from localpath.evaluation.ranking import Ranking
from localpath.network.weighting import Weighting
from localpath.scoring.spec import Spec

#: The name under which a sweep on sampled pairs holds the AUC's sampling error.
ERROR = "auc_se"
#: Means that differ by less than this differ by their rounding alone.
_ROUNDING = 1e-14
Row = dict[str, Any]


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


#: The trials on one split, by the position of their setting.
Trials = dict[int, Trial]


@dataclass(eq=False)
class Sweep:
    """One index on one network. The lists have an entry for each realisation."""

    spec: Spec
    settings: list[Setting]
    metrics: Sequence[str]
    #: "ok", or why the index has no result.
    status: str = "ok"
    #: Whether the AUC was estimated from a sample, because the exact one was too much work.
    estimated: bool = False
    probe: list[Trials] = field(default_factory=list)
    validation: list[Trials] = field(default_factory=list)

    def chosen(self, metric: str, on_probe: bool = False) -> list[int]:
        """For each realisation, the position of the chosen setting.

        With validation splits, each realisation chooses on its own. Without, one setting serves
        all, the best on the probe sets, as in the paper.
        """
        if self.validation and not on_probe:
            return [self.best([trials], metric) for trials in self.validation]
        return [self.best(self.probe, metric)] * len(self.probe)

    def best(self, splits: Sequence[Trials], metric: str) -> int:
        values = [
            [trials[at].metrics[metric] for at in range(len(self.settings))] for trials in splits
        ]
        means = values[0] if len(splits) == 1 else [*map(fmean, zip(*values))]
        return best_position([setting.value for setting in self.settings], means)

    def tuned(self, metric: str, on_probe: bool = False) -> list[Row]:
        """A row for each realisation, at the setting that this metric chooses."""
        return [self.row(*at) for at in enumerate(self.chosen(metric, on_probe), 1)]

    def rows(self) -> list[Row]:
        """A row for each realisation and setting."""
        return [self.row(n, at) for n, trials in enumerate(self.probe, 1) for at in trials]

    def row(self, realisation: int, position: int) -> Row:
        trial = self.probe[realisation - 1][position]
        row: Row = {"realisation": realisation, "parameter": trial.parameter}
        row |= {name: trial.metrics[name] for name in self.metrics}
        if self.validation:
            inner = self.validation[realisation - 1][position].metrics
            row |= {f"validation_{name}": inner[name] for name in self.metrics}
        row |= self.settings[position].weighting.columns
        if ERROR in trial.metrics:
            row[ERROR] = trial.metrics[ERROR]
        return row


def best_position(values: Sequence[float | None], scores: Sequence[float]) -> int:
    """The highest score wins. A tie goes to the smallest magnitude, and then to the positive sign.

    >>> best_position([-0.1, 0.1, 0.5], [0.9, 0.9, 0.9])
    1
    """
    highest = max(scores)
    tied = [at for at, score in enumerate(scores) if score >= highest - _ROUNDING]
    return min(tied, key=lambda at: (abs(values[at] or 0), -(values[at] or 0)))
