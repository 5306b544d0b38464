"""The command `explain`: why a pair has its score, or which features `auto` leans on."""

import logging
from collections.abc import Collection
from typing import Any

import numpy as np

from localpath.commands.inputs import (
    input_files,
    load_to_predict,
)
from localpath.errors import LocalpathError, error_context
from localpath.learning.auto import feature_importances
from localpath.network.building import apply_weighting
from localpath.options.command import Options
from localpath.prediction.explanation import PairWalks, explain_pair
from localpath.prediction.sketches import sketch_walks
from localpath.reading.given.node_lists import read_node
from localpath.reading.load import source_name
from localpath.registry import parse_spec
from localpath.scoring.index import Context
from localpath.support.arrays import Columns
from localpath.support.files import PICTURES, Row, check_output
from localpath.support.runtime import serial_blas

log = logging.getLogger(__name__)


def explain_walks(source: Any, options: Options, index: Any, pair: Any) -> PairWalks:
    """The walks that join a pair, and what each adds to its score."""
    if isinstance(pair, str) or not isinstance(pair, Collection) or len(pair) != 2:
        raise LocalpathError(f"pair must be two nodes, not {pair!r:.60}")
    spec = parse_spec(index, Context.from_options(options))
    network = load_to_predict(source, options).network
    with error_context(source_name(source)):
        first, second = pair
        x = read_node(first, network)
        y = read_node(second, network, second_side=x < network.left_size)
        network = apply_weighting(network, options.single_weighting)
        if spec.index.has_features:
            cost = spec.index.cost(network, spec.grid(), options.budget, 1)
            options.budget.check(spec.index.label, cost)
        with serial_blas():
            walks = explain_pair(network, spec, (x, y), options.run.top)
    log.warning(walks.note)
    if walks.reasons:
        log.warning(walks.list_reasons())
    return walks


def explain_features(source: Any, options: Options, index: Any) -> list[Row]:
    """Every feature of `auto`, from the one that it leans on most."""
    if parse_spec(index).index.name != "auto":
        raise LocalpathError("only auto has features. To explain another index, give a `pair`.")
    network = load_to_predict(source, options).network
    with error_context(source_name(source)), serial_blas():
        network = apply_weighting(network, options.single_weighting)
        shares = feature_importances(network, Context.from_options(options))
    names = sorted(shares, key=shares.__getitem__, reverse=True)
    return [{"feature": name, "share": shares[name]} for name in names]


def explain(
    source: Any, options: Options, index: Any, *, pair: Any, plot: Any
) -> tuple[list[Row] | Columns, dict[str, float]]:
    """The table, and each feature's contribution to the pair's score, if the index has features."""
    picture = check_output(plot, PICTURES, input_files([source], options, [index]))
    if pair is None:
        if picture:
            raise LocalpathError("plot draws the walks of one pair, so give a `pair` too")
        return explain_features(source, options, index), {}

    walks = explain_walks(source, options, index, pair)
    if picture:
        from localpath.reporting.network_plots import save_sketch

        save_sketch(sketch_walks(walks), picture)
    table = walks.rows() or dict.fromkeys(["path", "length", "contribution"], np.empty(0))
    return table, {reason.feature: reason.contribution for reason in walks.reasons}
