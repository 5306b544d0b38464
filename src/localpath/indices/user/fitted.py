"""The user's method that is fitted to a training set, and then scores the pairs that are needed.

It is a class or an object with `fit(adjacency)` and `score(pairs)`, or a function
`f(adjacency, pairs)`.
"""

import inspect
import threading
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from localpath.errors import LocalpathError, error_context
from localpath.indices.user import running
from localpath.network.graph import Network
from localpath.options.budget import Budget, Cost, Grid
from localpath.scoring.index import Context, Index, Parameter, Scope
from localpath.scoring.pairwise import BLOCK_PAIRS, pairwise_scores
from localpath.scoring.scores import Scores
from localpath.support.arrays import Array

#: An object of the user's holds one fit at a time. This tells which, by the object's id, so that
#: earlier scores fit it again before they go on.
_LATEST_FITS: dict[int, object] = {}


def is_fitted(method: Any) -> bool:
    return hasattr(method, "fit") or running.second_argument(method) == "pairs"


def fitted_index(method: Any, name: str, context: Context) -> Index:
    if hasattr(method, "fit") and not callable(getattr(method, "score", None)):
        raise LocalpathError("it has `fit(adjacency)`, and needs `score(pairs)` too")
    return Index(
        name,
        running.short_name(name),
        scorer=lambda network: partial(_fit_and_score, method, name, context, network),
        cost=_cost,
        parameter=_find_parameter(method),
        scope=Scope(needs_attributes=running.needs_attributes(getattr(method, "fit", method))),
        is_fitted=True,
        sees_labels=True,
        is_opaque=hasattr(method, "fit"),
    )


def _find_parameter(method: Any) -> Parameter | None:
    """A class takes it in its constructor, and a function after the pairs. An object has none."""
    if inspect.isclass(method):
        arguments = running.positional_arguments(method)
    elif hasattr(method, "fit"):
        return None
    else:
        arguments = running.positional_arguments(method)[2:]
    parameter = running.first_as_parameter(arguments)
    if parameter and not parameter.grid and arguments[0].default is not inspect.Parameter.empty:
        return None  # Its default is no number, so it is left to that.
    return parameter


def _fit(
    method: Any, network: Network, value: float | None, context: Context
) -> Callable[[Array], Any]:
    """The function that scores pairs."""
    adjacency = network.adjacency()
    arguments = running.to_arguments(value)
    if not hasattr(method, "fit"):
        function = running.with_attributes(method, network)
        return lambda pairs: function(adjacency, pairs, *arguments)
    model: Any = method
    if inspect.isclass(method):
        model = running.with_attributes(method, network)(*arguments)
    offered: dict[str, Any] = {
        "labels": network.unique_labels.astype(object),
        "seed": context.seed % 2**32,
    }
    accepted = inspect.signature(model.fit).parameters
    # With a default other than None, the argument means something of the user's own.
    default = accepted["sides"].default if "sides" in accepted else None
    if default is None or default is inspect.Parameter.empty:
        offered["sides"] = _sides(network)
    fit = running.with_attributes(model.fit, network)
    fit(adjacency, **{key: offered[key] for key in offered if key in accepted})
    return model.score


def _sides(network: Network) -> Array | None:
    """0 for a node on the left, and 1 for one on the right."""
    if not network.is_two_mode:
        return None
    return (np.arange(network.size) >= network.left_size).astype(int)


def _fit_and_score(
    method: Any, name: str, context: Context, network: Network, value: float | None
) -> Scores:
    path = running.source_file(getattr(method, "fit", method))
    lock = threading.Lock()  # The user's method need not be safe on threads.
    is_object = hasattr(method, "fit") and not inspect.isclass(method)

    def fit() -> Callable[[Array], Any]:
        with running.report_faults(path):
            _LATEST_FITS[id(method)] = lock
            return _fit(method, network, value, context)

    with error_context(f"index {name}"):
        score = fit()

    def score_block(pairs: Array) -> Array:
        nonlocal score
        with lock, error_context(f"index {name}"):
            if is_object and _LATEST_FITS[id(method)] is not lock:
                score = fit()
            with running.report_faults(path):
                scores = running.to_array(score(pairs.astype(np.int64)))
            return _check_scores(scores, pairs, network)

    return pairwise_scores(score_block)


def _cost(network: Network, grid: Grid, budget: Budget, n_pairs: int | None) -> Cost:
    return Cost(20 * len(grid) * (n_pairs or network.size**2 / 2), 100 * BLOCK_PAIRS)


def _check_scores(scores: Array, pairs: Array, network: Network) -> Array:
    if scores.shape not in ((len(pairs),), (len(pairs), 1)) or scores.dtype.kind not in "biuf":
        raise LocalpathError(
            f"it returned shape {scores.shape} of {scores.dtype}; expected numbers of shape "
            f"({len(pairs)},), one for each pair"
        )
    scores = scores.astype(float).ravel()
    is_finite = np.isfinite(scores)
    if not is_finite.all():
        row = is_finite.argmin()
        raise running.not_finite_error(scores[row], network.unique_labels[pairs[row]])
    return scores
