"""The experiments behind the report's section "Why". They follow the sweep of a network."""

from contextlib import suppress
from dataclasses import replace

from localpath.budget import Budget
from localpath.errors import TooSmallError
from localpath.evaluation.effort import count_blind_tests, count_tests
from localpath.evaluation.realisations import Splits
from localpath.evaluation.runner import MARKED_ERRORS, run_experiment
from localpath.evaluation.sweeps import Row
from localpath.indices.local_path import CN, LP
from localpath.pipeline.jobs.paper_experiments import FEW_LINKS, Sweeps, plan_controls, successful
from localpath.scoring.spec import Spec

#: LP with so small an ε that it breaks CN's ties, and changes no other comparison.
TIE_BREAKER = "CN with ties broken"
_TINY_EPSILON = 1e-9
#: LP at the ε that the paper recommends.
POSITIVE_LP = "LP at a positive ε"
POSITIVE_EPSILON = 0.01
#: The effort of a laboratory is that of finding so many probe links, or all if there are fewer.
LINKS_TO_FIND = 50
BLIND = "Blind"

GROUP_COLUMNS = ["split", "by", "group", "index", "realisation", "share", "auc", "ties", "status"]
EFFORT_COLUMNS = ["index", "realisation", "links", "tests", "status"]


def run_by_distance(splits: Splits, sweeps: Sweeps, budget: Budget) -> Sweeps:
    """CN, LP and Katz once more, each at its optimum, with the probe links in groups."""
    indices = {}
    for label in ("CN", "LP", "Katz"):
        sweep = sweeps[label]
        if sweep.status == "ok":
            indices[label] = sweep.spec.with_value(sweep.optimum("auc").value)
    if "LP" in indices:
        is_negative = (sweeps["LP"].optimum("auc").value or 0) < 0
        indices[TIE_BREAKER] = Spec(LP).with_value(-_TINY_EPSILON if is_negative else _TINY_EPSILON)
    return _run(splits, indices, budget, "distance", n_curves=splits.count)


def degree_rows(splits: Splits, sweeps: Sweeps, n_seeds: int, budget: Budget) -> list[Row]:
    """CN and LP at a positive ε, by degree, under the connected and the random split.

    Their difference is small, so a small network gets as many splits as all its seeds would give.
    """
    n_splits = splits.protocol.realisations
    if len(splits.network.links) <= FEW_LINKS:
        n_splits *= n_seeds
    indices = {"CN": Spec(CN), POSITIVE_LP: Spec(LP).with_value(POSITIVE_EPSILON)}
    rows = []
    for control in plan_controls(splits, sweeps, rewired=False).values():
        control_splits = Splits(control.network, replace(control.protocol, realisations=n_splits))
        with suppress(TooSmallError):  # controls.csv gives the reason.
            rows += group_rows(_run(control_splits, indices, budget, "degree"), control_splits)
    return rows


def _run(
    splits: Splits, indices: dict[str, Spec], budget: Budget, by: str, n_curves: int = 0
) -> Sweeps:
    metrics = ["auc", "ties"]
    sweeps = run_experiment(
        splits,
        indices,
        metrics,
        budget,
        MARKED_ERRORS,
        every_setting=True,
        n_curves=n_curves,
        by=by,
    )
    return successful(sweeps)


def group_rows(sweeps: Sweeps, splits: Splits) -> list[Row]:
    """A row for each index, realisation and group."""
    rows = []
    for label, sweep in sweeps.items():
        keys = {"split": splits.kind, "by": sweep.by, "index": label, "status": "ok"}
        best = sweep.best_position(sweep.probe, "auc")
        for realisation, trials in enumerate(sweep.probe, 1):
            for group, metrics in trials[best].groups.items():
                rows.append(keys | {"realisation": realisation, "group": group} | metrics)
    return rows


def effort_rows(sweeps: Sweeps, splits: Splits) -> list[Row]:
    """The tests that each index needs. Only a ranking of all the pairs can tell."""
    if splits.n_ranked_pairs is not None:
        return []
    rows = {}
    for label, sweep in sweeps.items():
        if label == TIE_BREAKER or sweep.is_estimated:
            continue
        best = sweep.best_position(sweep.probe, "auc")
        for realisation, trials in enumerate(sweep.probe, 1):
            ranking = trials[best].ranking
            assert ranking is not None
            n_links = min(LINKS_TO_FIND, ranking.n_links)
            keys = {"realisation": realisation, "links": n_links, "status": "ok"}
            for index, count in ((BLIND, count_blind_tests), (label, count_tests)):
                rows[index, realisation] = keys | {"index": index, "tests": count(ranking, n_links)}
    return list(rows.values())
