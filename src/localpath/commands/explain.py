"""The command `explain`: why a pair has its score, or which features `auto` leans on."""

import logging
from collections.abc import Collection
from typing import Any

import numpy as np

from localpath.commands.fitting import Fitted
from localpath.commands.inputs import (
    check_plot,
)
from localpath.errors import LocalpathError, error_context
from localpath.network.graph import SECOND_SIDE
from localpath.prediction.explanation import PairWalks, explain_pair
from localpath.prediction.sketches import sketch_walks
from localpath.reading.given.node_lists import read_node
from localpath.reading.labels import NewNode
from localpath.support.arrays import Columns
from localpath.support.files import Row
from localpath.support.runtime import serial_blas

log = logging.getLogger(__name__)


def explain_walks(fitted: Fitted, pair: Any) -> PairWalks:
    """The walks that join a pair, and what each adds to its score."""
    if isinstance(pair, str) or not isinstance(pair, Collection) or len(pair) != 2:
        raise LocalpathError(f"pair must be two nodes, not {pair!r:.60}")
    first, second = map(str, pair)
    with error_context(fitted.place), serial_blas():
        fit = _with_new_ends(fitted, first, second).fit
        x = read_node(first, fit.network)
        y = read_node(second, fit.network, second_side=x < fit.network.left_size)
        if fit.learnt:
            fit.check_cost(fitted.options.budget, n_pairs=1)
        walks = explain_pair(fit, (x, y), fitted.options.run.top)
    log.warning(walks.note)
    if walks.reasons:
        log.warning(walks.list_reasons())
    return walks


def _with_new_ends(fitted: Fitted, first: str, second: str) -> Fitted:
    """With two modes, a new node is on the other side than its partner, or else as they stand."""
    network = fitted.fit.network
    is_reversed = False
    if first in network:
        is_reversed = network.find_node(first) >= network.left_size
    elif second in network and SECOND_SIDE + second not in network:
        is_reversed = network.find_node(second) < network.left_size
    return fitted.with_unlinked([NewNode(first, is_reversed), NewNode(second, not is_reversed)])


def explain_features(fitted: Fitted) -> list[Row]:
    """Every feature of `auto`, from the one that it leans on most."""
    fit = fitted.fit
    if fit.learnt is None:
        raise LocalpathError("only auto has features. To explain another index, give a `pair`.")
    with error_context(fitted.place):
        fit.check_cost(fitted.options.budget, n_pairs=1)
        shares = fit.learnt().shares
    names = sorted(shares, key=shares.__getitem__, reverse=True)
    return [{"feature": name, "share": shares[name]} for name in names]


def explain(
    fitted: Fitted, *, pair: Any, plot: Any
) -> tuple[list[Row] | Columns, dict[str, float]]:
    """The table, and each feature's contribution to the pair's score, if the index has features."""
    picture = check_plot(plot, fitted.inputs)
    if pair is None:
        if picture:
            raise LocalpathError("plot draws the walks of one pair, so give a `pair` too")
        return explain_features(fitted), {}

    walks = explain_walks(fitted, pair)
    if picture:
        from localpath.reporting.network_plots import show_sketch

        show_sketch(sketch_walks(walks), picture)
    table = walks.rows() or dict.fromkeys(["path", "length", "contribution"], np.empty(0))
    return table, {reason.feature: reason.contribution for reason in walks.reasons}
