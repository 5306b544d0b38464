"""An index that is a function in the user's file.

The function is `f(adjacency, sources)` or `f(adjacency, sources, parameter)`, and returns a row of
scores for each source node. One without an argument called `sources` returns the whole matrix.
"""

import threading
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from localpath.errors import LocalpathError, error_context, warn_once
from localpath.indices.user import running
from localpath.network.graph import Network
from localpath.options.budget import Budget, Cost, Grid
from localpath.scoring.index import Index, Scope
from localpath.scoring.rows import BLOCK_ENTRIES, row_batches, row_tasks
from localpath.scoring.scores import Scorer, Scores
from localpath.support.arrays import Array

#: Up to this many scores are kept, which spares the function a second call for each block.
KEPT_ENTRIES = 2**25
#: The scores among this many nodes are checked for symmetry.
_SYMMETRY_NODES = 200


def function_index(function: Callable[..., Any], name: str) -> Index:
    path = running.source_file(function)
    takes_sources = running.second_argument(function) == "sources"
    n_fixed = 2 if takes_sources else 1
    parameter = running.first_as_parameter(running.positional_arguments(function)[n_fixed:])

    def call(network: Network, value: float | None, sources: Array) -> Array:
        arguments: list[Any] = running.to_arguments(value)
        if takes_sources:
            arguments.insert(0, sources.copy())
        with error_context(f"index {name}"):
            bound = running.with_attributes(function, network)
            with running.report_faults(path):
                scores = running.to_array(bound(network.adjacency(), *arguments))
            return _check_scores(scores, sources, network, name)

    def scorer(network: Network) -> Scorer:
        batches = row_batches(network.size) if takes_sources else [np.arange(network.size)]
        return lambda value: _cached_scores(partial(call, network, value), network, batches)

    def cost(network: Network, grid: Grid, budget: Budget, n_pairs: int | None) -> Cost:
        entries = network.size**2
        held = 2 * entries
        if takes_sources:
            held = min(entries, KEPT_ENTRIES) + 8 * BLOCK_ENTRIES
        return Cost(4 * len(grid) * entries, 8 * held)

    scope = Scope(needs_attributes=running.needs_attributes(function))
    return Index(name, running.short_name(name), scorer, cost, parameter=parameter, scope=scope)


def _cached_scores(
    call: Callable[[Array], Array], network: Network, batches: list[Array]
) -> Scores:
    """`call` is only ever asked for one of the `batches` of sources."""
    cache: dict[int, Array] = {}
    lock = threading.Lock()  # The user's function need not be safe on threads.

    def score_rows(sources: Array) -> Array:
        """The rows of consecutive nodes that lie in one batch."""
        batch = int(sources[0]) // len(batches[0])
        with lock:
            if batch not in cache:
                if network.size**2 > KEPT_ENTRIES:
                    cache.clear()
                cache[batch] = call(batches[batch])
            start = sources[0] - batches[batch][0]
            return cache[batch][start : start + len(sources)]

    def of_pairs(pairs: Array) -> Array:
        x, y = pairs.T
        scores = np.empty(len(pairs))
        for sources in batches:
            inside = (sources[0] <= x) & (x <= sources[-1])
            if inside.any():
                scores[inside] = score_rows(sources)[x[inside] - sources[0], y[inside]]
        return scores

    def of_node(node: int) -> Array:
        others = np.arange(network.size)
        return of_pairs(network.orient(np.column_stack([np.full_like(others, node), others])))

    return Scores(of_pairs, partial(row_tasks, score_rows), of_node)


def _check_scores(scores: Array, sources: Array, network: Network, name: str) -> Array:
    if scores.shape != (len(sources), network.size) or scores.dtype.kind not in "biuf":
        raise LocalpathError(
            f"it returned shape {scores.shape} of {scores.dtype}; expected numbers of shape "
            f"{(len(sources), network.size)}, a row for each source and a column for each node"
        )
    scores = scores.astype(float)
    # A node's score with itself is never ranked, so it need not be finite.
    diagonal = (np.arange(len(sources)), sources)
    scores[diagonal] = np.nan_to_num(scores[diagonal], posinf=0, neginf=0)
    if not np.isfinite(scores).all():
        row, column = np.argwhere(~np.isfinite(scores))[0]
        labels = network.unique_labels[[sources[row], column]]
        raise running.not_finite_error(scores[row, column], labels)
    if network.has_unordered_pairs and not _looks_symmetric(scores, sources):
        warn_once(
            f"index {name} gives x–y and y–x different scores. The score in the row of the node "
            "whose label comes first is used."
        )
    return scores


def _looks_symmetric(scores: Array, sources: Array) -> bool:
    square = scores[:_SYMMETRY_NODES, sources[:_SYMMETRY_NODES]]
    np.fill_diagonal(square, 0)
    return np.allclose(square, square.T, rtol=1e-5, atol=1e-9 * np.abs(square).max())
