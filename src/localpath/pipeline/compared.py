"""One index on one network, in `compare`."""

import time
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from localpath.budget import Budget
from localpath.evaluation.ranking import rankings
from localpath.evaluation.split import Split, Splits
from localpath.indices.outside import PLACEHOLDER
from localpath.indices.registry import parse_spec
from localpath.pipeline.experiments import Rows, within
from localpath.scoring.forms import Index


def compared(
    text: str, grid: Sequence[float] | None, splits: Splits, metrics: list[str], budget: Budget
) -> tuple[Rows, float | None]:
    """An index's tidy rows in `compare`, and the processor seconds that one ranking takes."""
    spec = parse_spec(text).with_grid(grid)
    if spec.index.for_realisation and not score_files(text, splits.count):
        return [{"status": "no scores"}], None
    result = within(budget, spec, splits, metrics)
    if isinstance(result, str):
        return [{"status": result}], None
    rows = []
    for name in metrics:
        for realisation, (position, value) in enumerate(zip(*result.tuned(name)), 1):
            row = {"metric": name, "realisation": realisation}
            row |= {"parameter": result.settings[position].parameter, "value": float(value)}
            rows.append(row | {"status": "ok"})
    if spec.index.for_realisation:
        return rows, None
    parameter = result.settings[result.tuned(metrics[0])[0][0]].parameter
    return rows, ranking_seconds(spec.index, parameter, splits.draw(1))


def ranking_seconds(index: Index, parameter: float | None, split: Split) -> float:
    """The processor time of one ranking. It is taken twice, since a first call loads code."""

    def timed() -> float:
        fresh = replace(split)  # So that nothing computed before is reused.
        start = time.process_time()
        rankings(index, [parameter], fresh)
        return time.process_time() - start

    return min(timed(), timed())


def score_files(spec: str, realisations: int) -> list[str]:
    """The files that exist, of those that a `scores:` SPEC names."""
    pattern = spec.removeprefix("scores:")
    paths = {pattern.replace(PLACEHOLDER, str(n + 1)) for n in range(realisations)}
    return sorted(path for path in paths if pattern != spec and Path(path).is_file())
