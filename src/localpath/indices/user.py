"""An index that is a plain function in the user's own file.

The function is `f(adjacency, sources)` or `f(adjacency, sources, parameter)`, and returns a row of
scores for each source node. One without an argument called `sources` returns the whole matrix.
"""

import threading
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from localpath.arrays import Array
from localpath.budget import Cost
from localpath.errors import LocalpathError, error_context, warn_once
from localpath.indices import user_code
from localpath.network.graph import Network
from localpath.scoring.index import Index, Scores
from localpath.scoring.rows import BLOCK_ENTRIES, row_groups, row_tasks

#: Up to this many scores are kept, which spares the function a second call for each block.
KEPT_ENTRIES = 2**25


def function_index(function: Callable[..., Any], name: str) -> Index:
    path, arguments = user_code.file_of(function), user_code.arguments_of(function)
    blockwise = [argument.name for argument in arguments[1:2]] == ["sources"]
    parameter = user_code.parameter_of(arguments[1 + blockwise :])

    def call(network: Network, value: float | None, sources: Array) -> Array:
        values = user_code.as_arguments(value)
        with error_context(f"index {name}"):
            with user_code.reported(path):
                given = [network.adjacency(), *[sources.copy()] * blockwise, *values]
                result = function(*given)
                scores = np.asarray(result.toarray() if hasattr(result, "toarray") else result)
            return _checked(scores, sources, network, name)

    def cost(network: Network, parameters: int, budget: Any, pairs: int | None) -> Cost:
        entries = network.size**2
        held = min(entries, KEPT_ENTRIES) + 8 * BLOCK_ENTRIES if blockwise else 2 * entries
        return Cost(4 * parameters * entries, 8 * held)

    return Index(
        name,
        name.rpartition(":")[2],
        lambda network: lambda value: _scores(partial(call, network, value), network, blockwise),
        cost,
        parameter,
    )


def _scores(call: Callable[[Array], Array], network: Network, blockwise: bool) -> Scores:
    groups = row_groups(network.size) if blockwise else [np.arange(network.size)]
    kept: dict[int, Array] = {}
    lock = threading.Lock()  # The user's function need not be safe on threads.

    def rows(sources: Array) -> Array:
        """The rows of ascending nodes that lie in one group."""
        group = int(sources[0]) // len(groups[0])
        with lock:
            if group not in kept:
                if network.size**2 > KEPT_ENTRIES:
                    kept.clear()
                kept[group] = call(groups[group])
            return kept[group][sources[0] - groups[group][0] :][: len(sources)]

    def of_pairs(pairs: Array) -> Array:
        scores = np.empty(len(pairs))
        for sources in groups:
            inside = (sources[0] <= pairs[:, 0]) & (pairs[:, 0] <= sources[-1])
            if inside.any():
                scores[inside] = rows(sources)[pairs[inside, 0] - sources[0], pairs[inside, 1]]
        return scores

    def of_node(node: int) -> Array:
        others = np.arange(network.size)
        return of_pairs(network.orient(np.column_stack([np.full_like(others, node), others])))

    return Scores(of_pairs, of_node, partial(row_tasks, rows))


def _checked(scores: Array, sources: Array, network: Network, name: str) -> Array:
    if scores.shape != (len(sources), network.size) or scores.dtype.kind not in "biuf":
        raise LocalpathError(
            f"it returned shape {scores.shape} of {scores.dtype}; expected numbers of shape "
            f"{(len(sources), network.size)}, a row for each source and a column for each node"
        )
    scores = scores.astype(float)
    # A node's score with itself is never ranked, so it need not be finite.
    selves = (np.arange(len(sources)), sources)
    scores[selves] = np.nan_to_num(scores[selves], posinf=0, neginf=0)
    if not np.isfinite(scores).all():
        row, column = np.argwhere(~np.isfinite(scores))[0]
        raise user_code.not_finite(
            scores[row, column], network.unique_labels[[sources[row], column]]
        )
    square = scores[:200, sources[:200]] * (1 - np.eye(min(200, len(sources))))
    one_way = network.directed or network.left_size
    if not (one_way or np.allclose(square, square.T, rtol=1e-5, atol=1e-9 * np.abs(square).max())):
        warn_once(
            f"index {name} gives x–y and y–x different scores. The score in the row of the node "
            "whose label comes first is used."
        )
    return scores
