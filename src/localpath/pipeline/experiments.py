"""The experiments of the workflow, each giving the rows of its result files."""

import logging
import time
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from localpath.budget import Budget
from localpath.errors import TooLargeError
from localpath.evaluation.ranking import rankings
from localpath.evaluation.splits import Protocol
from localpath.evaluation.sweeps import Splits, Sweep, check_budget, sweep
from localpath.indices.outside import PLACEHOLDER
from localpath.indices.registry import parse_spec
from localpath.network.graph import Network
from localpath.scoring.spec import Spec

log = logging.getLogger(__name__)

Rows = list[dict[str, Any]]


def signed(epsilons: Sequence[float]) -> list[float]:
    return sorted([*epsilons, *(-epsilon for epsilon in epsilons)])


def paper_sweeps(
    splits: Splits, epsilons: list[float], betas: list[float], fixed: float, budget: Budget
) -> tuple[Rows, Rows]:
    """Tables II and IV on one network: every AUC, and each realisation's at the best parameter."""
    specs = _paper_specs(epsilons, betas) | {
        "LP*": Spec(parse_spec("lp").index, (fixed,)),
        "LP4": parse_spec("lp4").with_grid(epsilons),
    }
    return _paper_rows({label: _within(budget, spec, splits) for label, spec in specs.items()})


def model_sweeps(
    networks: list[Network], protocol: Protocol, epsilons: list[float], betas: list[float],
    budget: Budget,
) -> tuple[Rows, Rows]:  # fmt: skip
    """The same for a point of Figs. 1 and 2, where each realisation is a network of its own."""
    drawn = [protocol.draw(network, number) for number, network in enumerate(networks, 1)]
    splits = Splits(networks[0], len(networks), lambda realisation: drawn[realisation - 1])
    specs = _paper_specs(epsilons, betas)
    return _paper_rows({label: _within(budget, spec, splits) for label, spec in specs.items()})


def compared(
    text: str, grid: Sequence[float] | None, splits: Splits, metrics: list[str], budget: Budget
) -> tuple[Rows, float | None]:
    """An index's tidy rows in `compare`, and the processor seconds that one ranking takes."""
    spec = parse_spec(text).with_grid(grid)
    if spec.index.for_realisation and not score_files(text, splits.count):
        return [{"status": "no scores"}], None
    result = _within(budget, spec, splits, metrics)
    if isinstance(result, str):
        return [{"status": result}], None
    rows = []
    for name in metrics:
        for realisation, (position, value) in enumerate(zip(*result.tuned(name)), 1):
            row = {"metric": name, "realisation": realisation}
            row |= {"parameter": result.parameters[position], "value": float(value)}
            rows.append(row | {"status": "ok"})
    if spec.index.for_realisation:
        return rows, None
    # A fresh split, so that nothing computed for the sweep is reused.
    split = replace(splits.draw(1))
    start = time.process_time()
    rankings(spec.index, [result.parameters[result.tuned(metrics[0])[0][0]]], split)
    return rows, time.process_time() - start


def score_files(spec: str, realisations: int) -> list[str]:
    """The files that exist, of those that a `scores:` SPEC names."""
    pattern = spec.removeprefix("scores:")
    paths = {pattern.replace(PLACEHOLDER, str(n + 1)) for n in range(realisations)}
    return sorted(path for path in paths if pattern != spec and Path(path).is_file())


def _paper_specs(epsilons: list[float], betas: list[float]) -> dict[str, Spec]:
    return {
        "CN": parse_spec("cn"),
        "LP": parse_spec("lp").with_grid(epsilons),
        "Katz": parse_spec("katz").with_grid(betas),
    }


def _within(
    budget: Budget, spec: Spec, splits: Splits, metrics: Sequence[str] = ("auc",)
) -> Sweep | str:
    """The sweep, or the reason why it was not started."""
    try:
        check_budget(spec, splits, budget)
    except TooLargeError as error:
        log.warning("too large: %s", error)
        return f"too large: {error}"
    return sweep(spec.index, spec.parameters(splits.network), splits, metrics)


def _paper_rows(results: dict[str, Sweep | str]) -> tuple[Rows, Rows]:
    everything: Rows = []
    best: Rows = []
    for label, result in results.items():
        if isinstance(result, str):
            best.append({"index": label, "status": result})
            continue
        everything += [{"index": label} | row for row in result.rows()]
        on_probe = zip(*replace(result, validation=None).tuned("auc"))
        validated = zip(*result.tuned("auc"))
        for realisation, ((position, auc), (own, honest)) in enumerate(zip(on_probe, validated), 1):
            row = {"index": label, "realisation": realisation, "status": "ok"}
            row |= {"parameter": result.parameters[position], "auc": float(auc)}
            if result.validation is not None:
                row |= {
                    "validated_parameter": result.parameters[own],
                    "validated_auc": float(honest),
                }
            best.append(row)
    return everything, best
