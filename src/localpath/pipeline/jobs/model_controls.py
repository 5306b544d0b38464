"""Two controls for the purely random model, whose AUCs lie below 0.5."""

from dataclasses import replace

import numpy as np

from localpath.arrays import Array
from localpath.budget import Budget
from localpath.evaluation.drawing import draw_absent_links, protocol_rng
from localpath.evaluation.realisations import Splits
from localpath.evaluation.split import Split
from localpath.evaluation.sweeps import Row
from localpath.network.graph import Network
from localpath.pipeline.jobs.paper_experiments import Sweeps, successful, sweep_aucs, swept_rows
from localpath.runtime import serial_blas
from localpath.scoring.spec import Spec

FREE_DEGREES = "free degrees"
MATCHED_DEGREES = "matched degrees"
COLUMNS = ["nodes", "degree", "noise", "control", "index", "realisation", "auc", "status"]
_NEGATIVES_A_LINK = 200


def run_model_controls(splits: Splits, sweeps: Sweeps, budget: Budget) -> list[Row]:
    """Each index stays at its optimum. If equal degrees are the cause, both controls give 0.5."""
    indices = {}
    for label, sweep in successful(sweeps).items():
        indices[label] = sweep.spec.with_value(sweep.optimum("auc").value)
    rows = _with_free_degrees(splits, indices, budget) + _with_matched_degrees(splits, indices)
    return [row | {"status": "ok"} for row in rows]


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
