"""An index that is a plain function in the user's own file.

The function is `f(adjacency, sources)` or `f(adjacency, sources, parameter)`, and returns a row of
scores for each source node. One without an argument called `sources` returns the whole matrix.
"""

import importlib.util
import inspect
import sys
import threading
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from localpath.arrays import Array
from localpath.budget import Cost
from localpath.errors import LocalpathError, located, warn_once
from localpath.network.graph import Network
from localpath.scoring.index import Index, Parameter, Scores
from localpath.scoring.rows import BLOCK_ENTRIES, row_groups, row_tasks

#: Up to this many scores are kept, which spares the function a second call for each block.
KEPT_ENTRIES = 2**25


def user_index(path: Path, function_name: str) -> Index:
    name = f"{path}:{function_name}"
    with located(f"index {name}"):
        return function_index(_load(path, function_name), name)


def function_index(function: Callable[..., Any], name: str = "") -> Index:
    inner = getattr(function, "func", function)
    name = name or getattr(inner, "__name__", type(inner).__name__)
    path = Path(getattr(getattr(inner, "__code__", None), "co_filename", ""))
    try:
        every = inspect.signature(function).parameters.values()
    except ValueError:
        raise LocalpathError(
            f"index {name}: its arguments cannot be told; wrap it in a function"
        ) from None
    arguments = [own for own in every if own.kind <= own.POSITIONAL_OR_KEYWORD]
    blockwise = [argument.name for argument in arguments[1:2]] == ["sources"]
    parameter = None
    if extra := arguments[1 + blockwise :]:
        default = extra[0].default
        parameter = Parameter(extra[0].name, (default,) if isinstance(default, int | float) else ())

    def call(network: Network, value: float | None, sources: Array) -> Array:
        # Whole values go in as integers, so that they can count steps or dimensions.
        values = [] if value is None else [int(value) if float(value).is_integer() else value]
        with located(f"index {name}"):
            with _reported(path):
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
        return of_pairs(network.oriented(np.column_stack([np.full_like(others, node), others])))

    return Scores(of_pairs, of_node, partial(row_tasks, rows))


def _load(path: Path, name: str) -> Callable[..., Any]:
    if not path.is_file():
        raise LocalpathError(f"there is no file {path}")
    spec = importlib.util.spec_from_file_location(f"localpath_user_{path.stem}", path)
    assert spec is not None
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    if (folder := str(path.parent.resolve())) not in sys.path:
        sys.path.append(folder)
    with _reported(path):
        # Compiled from the text, since cached bytecode can miss an edit made within a second.
        exec(compile(path.read_bytes(), str(path), "exec"), module.__dict__)
    if not callable(function := getattr(module, name, None)):
        raise LocalpathError(f"{path} defines no function {name}")
    return function


@contextmanager
def _reported(path: Path) -> Iterator[None]:
    """Turn the user's exception into a message, and keep their prints out of the results."""
    try:
        with redirect_stdout(sys.stderr):
            yield
    except (Exception, SystemExit) as error:
        frames = traceback.extract_tb(error.__traceback__)
        lines = [f"line {frame.lineno}: " for frame in frames if frame.filename == str(path)]
        raise LocalpathError(f"{''.join(lines[-1:])}{type(error).__name__}: {error}") from error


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
        kind = "NaN" if np.isnan(scores[row, column]) else "an infinite score"
        x, y = network.names[[sources[row], column]]
        raise LocalpathError(f"it returned {kind} for the nodes {x!r} and {y!r}")
    square = scores[:200, sources[:200]] * (1 - np.eye(min(200, len(sources))))
    one_way = network.directed or network.left
    if not (one_way or np.allclose(square, square.T, rtol=1e-5, atol=1e-9 * np.abs(square).max())):
        warn_once(
            f"index {name} gives x–y and y–x different scores. The score in the row of the node "
            "whose label comes first is used."
        )
    return scores
