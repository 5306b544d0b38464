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

from localpath.arrays import Array
from localpath.budget import Budget, Cost
from localpath.errors import LocalpathError, error_context
from localpath.indices import user_code
from localpath.network.graph import Network
from localpath.scoring.index import Context, Index, Scores
from localpath.scoring.pairwise import BLOCK_PAIRS, pairwise_scores


def is_fitted(method: Any) -> bool:
    if hasattr(method, "fit"):
        return True
    return [own.name for own in user_code.arguments_of(method)[1:2]] == ["pairs"]


def fitted_index(method: Any, name: str, context: Context) -> Index:
    is_function = not hasattr(method, "fit")
    if not (is_function or callable(getattr(method, "score", None))):
        raise LocalpathError("it has `fit(adjacency)`, and needs `score(pairs)` too")
    extra = user_code.arguments_of(method)[2:] if is_function else []
    if inspect.isclass(method):
        extra = user_code.arguments_of(method)
    path = user_code.file_of(method if is_function else method.fit)

    def fit(network: Network, values: list[float]) -> Callable[[Array], Any]:
        adjacency = network.adjacency()
        if is_function:
            return lambda pairs: method(adjacency, pairs, *values)
        own: Any = method(*values) if inspect.isclass(method) else method
        offered = {"labels": network.unique_labels.astype(object), "seed": context.seed % 2**32}
        named = inspect.signature(own.fit).parameters
        own.fit(adjacency, **{key: value for key, value in offered.items() if key in named})
        return own.score

    def scores(network: Network, value: float | None) -> Scores:
        with error_context(f"index {name}"), user_code.reported(path):
            score = fit(network, user_code.as_arguments(value))
        lock = threading.Lock()  # The user's method need not be safe on threads.

        def of_block(pairs: Array) -> Array:
            with lock, error_context(f"index {name}"):
                with user_code.reported(path):
                    result = score(pairs.astype(np.int64))
                    found = np.asarray(result.toarray() if hasattr(result, "toarray") else result)
                return _checked(found, pairs, network)

        return pairwise_scores(network, of_block)

    def cost(network: Network, parameters: int, budget: Budget, pairs: int | None) -> Cost:
        return Cost(20 * parameters * (pairs or network.size**2 / 2), 100 * BLOCK_PAIRS)

    parameter = user_code.parameter_of(extra)
    if parameter and not parameter.grid and extra[0].default is not extra[0].empty:
        parameter = None  # Its default is no number, so it is left to that.
    label = name.rpartition(":")[2]
    return Index(name, label, lambda net: partial(scores, net), cost, parameter, is_fitted=True)


def _checked(scores: Array, pairs: Array, network: Network) -> Array:
    if scores.shape not in ((len(pairs),), (len(pairs), 1)) or scores.dtype.kind not in "biuf":
        raise LocalpathError(
            f"it returned shape {scores.shape} of {scores.dtype}; expected numbers of shape "
            f"({len(pairs)},), one for each pair"
        )
    scores = scores.astype(float).ravel()
    if not (finite := np.isfinite(scores)).all():
        raise user_code.not_finite(
            scores[finite.argmin()], network.unique_labels[pairs[finite.argmin()]]
        )
    return scores
