"""The experiments of the workflow, each giving the rows of its result files."""

import logging
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from localpath.budget import Budget
from localpath.errors import TooLargeError, TooSmallError, UnsuitedError, plainly
from localpath.evaluation.protocol import Protocol
from localpath.evaluation.split import Splits
from localpath.evaluation.sweeps import SAMPLES, Sweep, check_budget, price, settings_of, sweep
from localpath.indices.global_walks import KATZ
from localpath.indices.local_path import CN, LP, LP4
from localpath.network.building import Weighting
from localpath.network.graph import Network
from localpath.scoring.spec import Spec

log = logging.getLogger(__name__)

FEW_LINKS = 5000
Rows = list[dict[str, Any]]


def signed(epsilons: Sequence[float]) -> list[float]:
    return sorted([*epsilons, *(-epsilon for epsilon in epsilons)])


def paper_sweeps(
    splits: Splits, epsilons: list[float], betas: list[float], fixed: float, budget: Budget
) -> tuple[Rows, Rows]:
    """Tables II and IV on one network: every AUC, and each realisation's at the best parameter."""
    specs = _paper_specs(epsilons, betas) | {
        "LP*": Spec(LP, (fixed,)),
        "LP4": Spec(LP4).with_grid(epsilons),
    }
    return _paper_rows({label: within(budget, spec, splits) for label, spec in specs.items()})


def other_seeds(
    network: Network,
    protocol: Protocol,
    count: int,
    epsilons: list[float],
    betas: list[float],
    budget: Budget,
) -> Rows:
    """The tuned AUCs again with the next seeds, if the probe set is so small that noise matters."""
    rows: Rows = []
    specs = _paper_specs(epsilons, betas) | {"LP4": Spec(LP4).with_grid(epsilons)}
    for seed in range(protocol.seed + 1, protocol.seed + count * (len(network.links) <= FEW_LINKS)):
        splits = replace(protocol, seed=seed).splits(network, validated=False)
        results = {label: within(budget, spec, splits) for label, spec in specs.items()}
        rows += [{"seed": seed} | row for row in _paper_rows(results)[1]]
    return rows


def model_sweeps(
    networks: list[Network], protocol: Protocol, epsilons: list[float], betas: list[float],
    budget: Budget,
) -> tuple[Rows, Rows]:  # fmt: skip
    """The same for a point of Figs. 1 and 2, where each realisation is a network of its own."""
    drawn = [protocol.draw(network, number) for number, network in enumerate(networks, 1)]
    splits = Splits(networks[0], len(networks), lambda realisation: drawn[realisation - 1])
    specs = _paper_specs(epsilons, betas)
    return _paper_rows({label: within(budget, spec, splits) for label, spec in specs.items()})


def _paper_specs(epsilons: list[float], betas: list[float]) -> dict[str, Spec]:
    return {
        "CN": Spec(CN),
        "LP": Spec(LP).with_grid(epsilons),
        "Katz": Spec(KATZ).with_grid(betas),
    }


def within(
    budget: Budget,
    spec: Spec,
    splits: Splits,
    metrics: Sequence[str] = ("auc",),
    whole: bool = True,
) -> Sweep | str:
    """The sweep, or the reason why it was not started. Where it must, it samples the AUC alone."""
    try:
        exact = price(spec, splits, budget)
        if splits.sampled and not (
            budget.allows(exact) and exact.seconds <= budget.max_exact_seconds
        ):
            estimate = price(spec, replace(splits, pairs=SAMPLES), budget)
            if (
                "auc" in metrics
                and budget.allows(estimate)
                and (2 * estimate.seconds < exact.seconds or not budget.allows(exact))
            ):
                log.warning(
                    "the exact AUC of %s is too much work, so it is estimated", spec.index.label
                )
                splits, metrics = splits.sampled(SAMPLES), ["auc"]
        check_budget(spec, splits, budget)
        settings = settings_of(spec, splits)
    except (TooLargeError, UnsuitedError) as error:
        log.warning(status_of(error))
        return status_of(error)
    return sweep(spec.index, settings, splits, metrics, whole)


def status_of(error: Exception) -> str:
    kinds: dict[type, str] = {
        TooLargeError: "too large",
        MemoryError: "too large",
        TooSmallError: "too small",
        UnsuitedError: "does not apply",
    }
    return f"{kinds.get(type(error), 'failed')}: {plainly(error)}"


def best_weighting(spec: Spec, splits: Splits, budget: Budget) -> Weighting:
    check_budget(spec, splits, budget)
    result = sweep(spec.index, settings_of(spec, splits), splits, ["auc"])
    return result.settings[result.tuned("auc")[0][0]].weighting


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
            row |= {"parameter": result.settings[position].parameter, "auc": float(auc)}
            if result.validation is not None:
                row |= {
                    "validated_parameter": result.settings[own].parameter,
                    "validated_auc": float(honest),
                }
            best.append(row | result.details(realisation - 1, position))
    return everything, best
