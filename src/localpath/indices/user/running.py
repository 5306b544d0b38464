"""Running the user's code, and reporting its faults under its name."""

import importlib.util
import inspect
import sys
import traceback
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, redirect_stdout
from pathlib import Path
from typing import Any

import numpy as np

from localpath.errors import LocalpathError
from localpath.indices.user.modules import modules_beside, register_folder
from localpath.network.graph import Network
from localpath.scoring.index import Parameter
from localpath.support.arrays import Array
from localpath.support.usage import read_source

_ATTRIBUTES = "attributes"


def load_method(path: Path, name: str) -> Any:
    """Run the file, and return its function, class or object of this name."""
    if not path.is_file():
        raise LocalpathError(f"there is no file {path}")
    spec = importlib.util.spec_from_file_location(f"localpath_user_{path.stem}", path)
    assert spec is not None
    module = importlib.util.module_from_spec(spec)
    sys.modules[spec.name] = module
    register_folder(path)
    with report_faults(path):
        # Compiled from the text, since cached bytecode can miss an edit made within a second.
        exec(compile(read_source(path), str(path), "exec"), module.__dict__)
    method = getattr(module, name, None)
    if not (callable(method) or hasattr(method, "fit")):
        raise LocalpathError(f"{path} defines no function or class {name}")
    return method


def short_name(name: str) -> str:
    """The function's name, without that of its file."""
    return name.rpartition(":")[2]


def source_file(function: Any) -> Path:
    function = getattr(function, "func", function)  # It may be a `functools.partial`.
    code = getattr(function, "__code__", None)
    return Path(getattr(code, "co_filename", ""))


def positional_arguments(function: Callable[..., Any]) -> list[inspect.Parameter]:
    """All but `attributes`, which may stand anywhere."""
    return [argument for argument in _by_position(function) if argument.name != _ATTRIBUTES]


def needs_attributes(function: Callable[..., Any]) -> bool:
    argument = inspect.signature(function).parameters.get(_ATTRIBUTES)
    return argument is not None and argument.default is argument.empty


def with_attributes(function: Callable[..., Any], network: Network) -> Callable[..., Any]:
    """The function, with the nodes' attributes filled in if it names that argument."""
    argument = inspect.signature(function).parameters.get(_ATTRIBUTES)
    if argument is None:
        return function
    value = argument.default
    # A default other than None may be the user's own data, given by `functools.partial`.
    if value is argument.empty or (value is None and network.attributes is not None):
        value = network.require_attributes("it").filled[network.attribute_rows]
    by_position = _by_position(function)

    def call(*arguments: Any, **keywords: Any) -> Any:
        if argument not in by_position[: len(arguments)]:
            return function(*arguments, attributes=value, **keywords)
        position = by_position.index(argument)
        return function(*arguments[:position], value, *arguments[position:], **keywords)

    return call


def _by_position(function: Callable[..., Any]) -> list[inspect.Parameter]:
    try:
        arguments = inspect.signature(function).parameters.values()
    except ValueError:
        raise LocalpathError("its arguments cannot be told; wrap it in a function") from None
    last_kind = inspect.Parameter.POSITIONAL_OR_KEYWORD
    return [argument for argument in arguments if argument.kind <= last_kind]


def second_argument(function: Callable[..., Any]) -> str | None:
    """Its name tells what the function wants to be given."""
    arguments = positional_arguments(function)
    if len(arguments) < 2:
        return None
    return arguments[1].name


def first_as_parameter(arguments: Sequence[inspect.Parameter]) -> Parameter | None:
    """The first of these arguments is the index's parameter, and its default is the grid."""
    if not arguments:
        return None
    first = arguments[0]
    if isinstance(first.default, int | float):
        return Parameter(first.name, (first.default,))
    return Parameter(first.name, ())


def to_arguments(value: float | None) -> list[float]:
    """Whole values go in as integers, so that they can count steps or dimensions."""
    if value is None:
        return []
    if float(value).is_integer():
        return [int(value)]
    return [value]


def to_array(result: Any) -> Array:
    """What the user's code returned, which may be sparse."""
    if hasattr(result, "toarray"):
        result = result.toarray()
    return np.asarray(result)


@contextmanager
def report_faults(path: Path) -> Iterator[None]:
    """Run the user's code. An exception becomes a message, and prints stay out of the results."""
    try:
        with redirect_stdout(sys.stderr), modules_beside(path):
            yield
    except (Exception, SystemExit) as error:
        message = f"{type(error).__name__}: {error}"
        frames = traceback.extract_tb(error.__traceback__)
        lines = [frame.lineno for frame in frames if frame.filename == str(path)]
        if lines:
            message = f"line {lines[-1]}: {message}"
        raise LocalpathError(message) from error


def not_finite_error(score: float, labels: Array) -> LocalpathError:
    kind = "NaN" if np.isnan(score) else "an infinite score"
    return LocalpathError(f"it returned {kind} for the nodes {labels[0]!r} and {labels[1]!r}")
