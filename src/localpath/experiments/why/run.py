"""The experiments behind the report's section "Why".

On a network they put the probe links in groups. On the purely random model, whose AUCs lie below
0.5, they are two controls. Both follow the paper's sweep, in its job.
"""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from localpath.errors import OK, TooSmallError
from localpath.evaluation.metrics import count_blind_tests, count_tests
from localpath.evaluation.runner import Plan, run_experiment
from localpath.experiments.paper.names import PAPER_INDICES
from localpath.experiments.paper.run import (
    FEW_LINKS,
    SeedRun,
    Sweeps,
    plan_controls,
    successful,
    sweep_aucs,
    swept_rows,
)
from localpath.experiments.why.names import (
    BLIND,
    FREE_DEGREES,
    MATCHED_DEGREES,
    POSITIVE_EPSILON,
    POSITIVE_LP,
    TIE_BREAKER,
)
from localpath.indices.local_path import CN, LP
from localpath.network.graph import Network
from localpath.options.budget import Budget
from localpath.scoring.index import Spec
from localpath.splits.drawing import draw_absent_links, protocol_rng
from localpath.splits.realisations import Splits
from localpath.splits.split import Split
from localpath.support.arrays import Array
from localpath.support.files import Row
from localpath.support.runtime import serial_blas

_TINY_EPSILON = 1e-9
#: The effort of a laboratory is that of finding so many probe links, or all if there are fewer.
LINKS_TO_FIND = 50

GROUP_COLUMNS = ["split", "by", "group", "index", "realisation", "share", "auc", "ties", "status"]
EFFORT_COLUMNS = ["index", "realisation", "links", "tests", "status"]
MODEL_CONTROL_COLUMNS = [
    *("nodes", "degree", "noise", "control"),
    *("index", "realisation", "auc", "status"),
]
_NEGATIVES_A_LINK = 200


def run_by_distance(splits: Splits, sweeps: Sweeps, budget: Budget) -> Sweeps:
    """CN, LP and Katz once more, each at its optimum, with the probe links in groups."""
    indices = {}
    for label in PAPER_INDICES:
        sweep = sweeps[label]
        if sweep.status == OK:
            indices[label] = sweep.spec.with_value(sweep.optimum("auc").value)
    if "LP" in indices:
        is_negative = (sweeps["LP"].optimum("auc").value or 0) < 0
        indices[TIE_BREAKER] = Spec(LP).with_value(-_TINY_EPSILON if is_negative else _TINY_EPSILON)
    return _run(splits, indices, budget, "distance", n_curves=splits.count)


def rows_of_other_seeds(runs: Iterable[SeedRun], budget: Budget) -> list[Row]:
    """By distance, on the further splits that the verdicts use."""
    rows = []
    for n_earlier_seeds, (splits, sweeps) in enumerate(runs, 1):
        rows += group_rows(run_by_distance(splits, sweeps, budget), splits, n_earlier_seeds)
    return rows


def degree_rows(splits: Splits, sweeps: Sweeps, n_seeds: int, budget: Budget) -> list[Row]:
    """CN and LP at a positive ε, by degree, under the connected and the random split.

    A small network gets the splits of all its seeds, as its verdicts do.
    """
    if len(splits.network.links) > FEW_LINKS:
        n_seeds = 1
    indices = {"CN": Spec(CN), POSITIVE_LP: Spec(LP).with_value(POSITIVE_EPSILON)}
    rows = []
    for network, protocol in plan_controls(splits, sweeps, rewired=False).values():
        for n_earlier_seeds in range(n_seeds):
            drawn = Splits(network, replace(protocol, seed=protocol.seed + n_earlier_seeds))
            with suppress(TooSmallError):  # controls.csv gives the reason.
                rows += group_rows(_run(drawn, indices, budget, "degree"), drawn, n_earlier_seeds)
    return rows


def _run(
    splits: Splits, indices: dict[str, Spec], budget: Budget, by: str, n_curves: int = 0
) -> Sweeps:
    plan = Plan(
        indices, ["auc", "ties"], budget, by, every_setting=True, n_curves=n_curves, unattended=True
    )
    return successful(run_experiment(splits, plan))


def group_rows(sweeps: Sweeps, splits: Splits, n_earlier_seeds: int = 0) -> list[Row]:
    """A row for each index, realisation and group. Realisations are numbered on over the seeds."""
    first_number = 1 + n_earlier_seeds * splits.count
    rows = []
    for label, sweep in sweeps.items():
        keys = {"split": splits.kind, "by": sweep.by, "index": label, "status": OK}
        best = sweep.best_position(sweep.probe, "auc")
        for realisation, trials in enumerate(sweep.probe, first_number):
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
            keys = {"realisation": realisation, "links": n_links, "status": OK}
            for index, count in ((BLIND, count_blind_tests), (label, count_tests)):
                rows[index, realisation] = keys | {"index": index, "tests": count(ranking, n_links)}
    return list(rows.values())


def run_model_controls(splits: Splits, sweeps: Sweeps, budget: Budget) -> list[Row]:
    """Each index stays at its optimum. If equal degrees are the cause, both controls give 0.5."""
    indices = {}
    for label, sweep in successful(sweeps).items():
        indices[label] = sweep.spec.with_value(sweep.optimum("auc").value)
    rows = _with_free_degrees(splits, indices, budget) + _with_matched_degrees(splits, indices)
    return [row | {"status": OK} for row in rows]


def _with_free_degrees(splits: Splits, indices: dict[str, Spec], budget: Budget) -> list[Row]:
    """As many links on as many nodes, all at random, so that the degrees may differ."""
    networks = []
    for realisation, network in enumerate(splits.networks, 1):
        rng = protocol_rng(splits.protocol, realisation, FREE_DEGREES)
        empty = replace(network, links=network.links[:0])
        networks.append(empty.with_links(draw_absent_links(empty, len(network.links), rng)))
    rows = swept_rows(sweep_aucs(Splits(networks, splits.protocol), indices, budget))
    return [
        {"control": FREE_DEGREES} | {key: row[key] for key in ("index", "realisation", "auc")}
        for row in rows
    ]


def _with_matched_degrees(splits: Splits, indices: dict[str, Spec]) -> list[Row]:
    """Each probe link is compared only with absent pairs whose ends have its ends' degrees."""
    rows = []
    for realisation in range(1, splits.count + 1):
        split = splits.draw(realisation)
        links = split.probe.repeat(_NEGATIVES_A_LINK, axis=0)
        rng = protocol_rng(splits.protocol, realisation, MATCHED_DEGREES)
        negatives = split.training.orient(draw_of_equal_degree(split.training, links, rng))
        is_absent = split.full_network.are_absent(negatives)
        if not is_absent.any():
            continue
        for label, spec in indices.items():
            auc = _share_won(spec, split, links[is_absent], negatives[is_absent])
            keys = {"control": MATCHED_DEGREES, "index": label, "realisation": realisation}
            rows.append(keys | {"auc": auc})
    return rows


def draw_of_equal_degree(network: Network, nodes: Array, rng: np.random.Generator) -> Array:
    """In place of each node, a random one with the same degree."""
    by_degree = np.argsort(network.degrees, kind="stable")
    sorted_degrees = network.degrees[by_degree]
    first = sorted_degrees.searchsorted(network.degrees[nodes], "left")
    stop = sorted_degrees.searchsorted(network.degrees[nodes], "right")
    return by_degree[rng.integers(first, stop)]


def _share_won(spec: Spec, split: Split, links: Array, negatives: Array) -> float:
    """Each link meets the negative in its own row, and a tie counts a half."""
    (parameter,) = spec.parameters(split.training, split.scale_network)
    with serial_blas():
        scores = spec.index.scorer(split.training)(parameter)
        of_links, of_negatives = np.split(scores.of_pairs(np.concatenate([links, negatives])), 2)
    return float(np.mean(of_links > of_negatives) + np.mean(of_links == of_negatives) / 2)
