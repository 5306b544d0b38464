"""An index at every setting on every realisation, and the choice of the setting."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import NamedTuple

import numpy as np

from localpath.arrays import Array
from localpath.budget import Budget, Cost
from localpath.errors import TooLargeError, option
from localpath.evaluation.metrics import metric, sampling_error
from localpath.evaluation.ranking import Ranking, rankings
from localpath.evaluation.split import Split, Splits
from localpath.evaluation.tuning import best_position
from localpath.network.building import Weighting
from localpath.runtime import progress
from localpath.scoring.index import Index
from localpath.scoring.spec import Spec

#: The name under which a sweep on sampled pairs holds the AUC's sampling error.
ERROR = "auc_se"
#: A sample of this size gives the AUC to 0.0005 or better.
SAMPLES = 1_000_000


class Setting(NamedTuple):
    """All that is tuned."""

    parameter: float | None
    weighting: Weighting = Weighting()


@dataclass(frozen=True, eq=False)
class Sweep:
    """Metric values by realisation, setting and metric. Those that no choice needs may be NaN."""

    settings: Sequence[Setting]
    metrics: Sequence[str]
    probe: Array
    validation: Array | None

    def tuned(self, name: str) -> tuple[Array, Array]:
        """For each realisation, the position of the chosen setting and the metric there.

        With validation splits, each realisation chooses on its own. Without, one setting serves
        all, the best on the probe sets, as in the paper.
        """
        column = self.metrics.index(name)
        values = self.probe[:, :, column]
        if self.validation is None:
            chosen = [_best(self.settings, values.mean(axis=0))] * len(values)
        else:
            chosen = [_best(self.settings, row) for row in self.validation[:, :, column]]
        return np.array(chosen), values[np.arange(len(values)), chosen]

    def details(self, realisation: int, position: int) -> dict[str, float]:
        """The columns that only weighted, timed or sampled runs have."""
        errors = (
            {ERROR: float(self.probe[realisation, position, -1])} if ERROR in self.metrics else {}
        )
        return self.settings[position].weighting.columns | errors

    def rows(self) -> list[dict[str, object]]:
        """A row for each realisation and setting."""
        rows, plain = [], [name for name in self.metrics if name != ERROR]
        for realisation, position in np.ndindex(self.probe.shape[:2]):
            row: dict[str, object] = {"realisation": realisation + 1}
            row["parameter"] = self.settings[position].parameter
            row |= zip(plain, self.probe[realisation, position].tolist())
            if self.validation is not None:
                names = (f"validation_{name}" for name in plain)
                row |= zip(names, self.validation[realisation, position].tolist())
            rows.append(row | self.details(realisation, position))
        return rows


def _best(settings: Sequence[Setting], values: Array) -> int:
    return best_position([setting.parameter for setting in settings], values)


def settings_of(spec: Spec, splits: Splits) -> list[Setting]:
    # Scores from a file are the same under every weighting.
    weightings = splits.weightings[:1] if spec.index.for_realisation else splits.weightings
    return [
        Setting(parameter, weighting)
        for weighting in weightings
        for parameter in spec.parameters(*splits.references(weighting))
    ]


def price(spec: Spec, splits: Splits, budget: Budget) -> Cost:
    """The cost of a sweep on the whole network, which no training set much exceeds."""
    index = spec.index
    parameters = len(spec.values or (index.parameter.grid if index.parameter else [None]))
    runs = splits.count * len(splits.weightings)
    runs *= 2 if splits.validate and parameters * len(splits.weightings) > 1 else 1
    share = Budget(budget.max_memory_mb, budget.max_operations / runs)
    network = splits.weightings[0].applied(splits.network)
    return index.cost(network, parameters, share, splits.pairs).repeated(runs)


def check_budget(spec: Spec, splits: Splits, budget: Budget) -> Cost:
    try:
        budget.check(spec.index.label, cost := price(spec, splits, budget))
    except TooLargeError as error:
        if splits.pairs is None and budget.allows(
            price(spec, replace(splits, pairs=SAMPLES), budget)
        ):
            error.args = (f"{error} Or estimate the AUC with {option('samples', SAMPLES)}.",)
        raise
    return cost


def ranked(
    index: Index, settings: Sequence[Setting], split: Split, weighted: bool = False
) -> list[Ranking]:
    return [
        ranking
        for weighting, own in groupby(settings, lambda setting: setting.weighting)
        for ranking in rankings(
            index, [setting.parameter for setting in own], split.weighted(weighting), weighted
        )
    ]


def sweep(
    index: Index,
    settings: Sequence[Setting],
    splits: Splits,
    metrics: Sequence[str],
    whole: bool = True,
) -> Sweep:
    """Unless the `whole` is wanted, the probe set meets only the settings that validation chose."""
    weighted = any(metric(name).weighted for name in metrics)
    functions: list[Callable[[Ranking], float]] = [metric(name).compute for name in metrics]
    if sampled := splits.draw(1).sampled:
        functions.append(sampling_error)

    def measure(own: Index, split: Split, wanted: Sequence[int]) -> Array:
        values = np.full((len(settings), len(functions)), np.nan)
        found = ranked(own, [settings[position] for position in wanted], split, weighted)
        values[list(wanted)] = [[function(ranking) for function in functions] for ranking in found]
        return values

    probe, validation = [], []
    for realisation in progress(range(1, splits.count + 1), index.label):
        split = splits.draw(realisation)
        own = index.for_realisation(realisation) if index.for_realisation else index
        wanted: Sequence[int] = range(len(settings))
        if splits.validate and len(settings) > 1:
            validation.append(measure(own, splits.validate(split, realisation), wanted))
            chosen = {_best(settings, column) for column in validation[-1].T[: len(metrics)]}
            wanted = wanted if whole else sorted(chosen)
        probe.append(measure(own, split, wanted))
    names = [*metrics, *[ERROR] * sampled]
    return Sweep(settings, names, np.array(probe), np.array(validation) if validation else None)
