"""An index at every parameter on every realisation, and the choice of the parameter."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from localpath.arrays import Array
from localpath.budget import Budget
from localpath.evaluation.metrics import metric
from localpath.evaluation.ranking import rankings
from localpath.evaluation.splits import Split, Splits
from localpath.evaluation.tuning import best_position
from localpath.runtime import progress
from localpath.scoring.forms import Index
from localpath.scoring.spec import Spec


@dataclass(frozen=True, eq=False)
class Sweep:
    """Metric values by realisation, parameter and metric."""

    parameters: Sequence[float | None]
    metrics: Sequence[str]
    probe: Array
    validation: Array | None

    def tuned(self, name: str) -> tuple[Array, Array]:
        """For each realisation, the position of the chosen parameter and the metric there.

        With validation splits, each realisation chooses on its own. Without, one value serves
        all, the best on the probe sets, as in the paper.
        """
        column = self.metrics.index(name)
        values = self.probe[:, :, column]
        if self.validation is None:
            chosen = [best_position(self.parameters, values.mean(axis=0))] * len(values)
        else:
            chosen = [best_position(self.parameters, row) for row in self.validation[:, :, column]]
        return np.array(chosen), values[np.arange(len(values)), chosen]

    def rows(self) -> list[dict[str, object]]:
        """A row for each realisation and parameter."""
        rows = []
        for realisation, position in np.ndindex(self.probe.shape[:2]):
            row: dict[str, object] = {"realisation": realisation + 1}
            row["parameter"] = self.parameters[position]
            row |= zip(self.metrics, self.probe[realisation, position].tolist())
            if self.validation is not None:
                names = (f"validation_{name}" for name in self.metrics)
                row |= zip(names, self.validation[realisation, position].tolist())
            rows.append(row)
        return rows


def check_budget(spec: Spec, splits: Splits, budget: Budget) -> None:
    """Price a sweep on the whole network, which no training set much exceeds."""
    index = spec.index
    parameters = len(spec.values or (index.parameter.grid if index.parameter else [None]))
    runs = splits.count * (2 if splits.validate and parameters > 1 else 1)
    share = Budget(budget.max_memory_mb, budget.max_operations / runs)
    budget.check(index.label, index.cost(splits.network, parameters, share).repeated(runs))


def sweep(
    index: Index, parameters: Sequence[float | None], splits: Splits, metrics: Sequence[str]
) -> Sweep:
    chosen = [metric(name) for name in metrics]
    weighted = any(entry.weighted for entry in chosen)

    def measure(own: Index, split: Split) -> list[list[float]]:
        ranked = rankings(own, parameters, split, weighted)
        return [[entry.compute(ranking) for entry in chosen] for ranking in ranked]

    probe, validation = [], []
    for realisation in progress(range(1, splits.count + 1), index.label):
        split = splits.draw(realisation)
        own = index.for_realisation(realisation) if index.for_realisation else index
        probe.append(measure(own, split))
        if splits.validate and len(parameters) > 1:
            validation.append(measure(own, splits.validate(split, realisation)))
    return Sweep(parameters, metrics, np.array(probe), np.array(validation) if validation else None)
