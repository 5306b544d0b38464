"""Running the user's own code, and reporting its faults under its name."""

import importlib.util
import inspect
import sys
import traceback
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, redirect_stdout
from pathlib import Path
from typing import Any

import numpy as np

from localpath.arrays import Array
from localpath.errors import LocalpathError
from localpath.scoring.index import Parameter


def loaded(path: Path, name: str) -> Any:
    if not path.is_file():
        raise LocalpathError(f"there is no file {path}")
    spec = importlib.util.spec_from_file_location(f"localpath_user_{path.stem}", path)
    assert spec is not None
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    if (folder := str(path.parent.resolve())) not in sys.path:
        sys.path.append(folder)
    with reported(path):
        # Compiled from the text, since cached bytecode can miss an edit made within a second.
        exec(compile(path.read_bytes(), str(path), "exec"), module.__dict__)
    if not (callable(found := getattr(module, name, None)) or hasattr(found, "fit")):
        raise LocalpathError(f"{path} defines no function or class {name}")
    return found


def file_of(function: Any) -> Path:
    inner = getattr(function, "func", function)
    return Path(getattr(getattr(inner, "__code__", None), "co_filename", ""))


def arguments_of(function: Callable[..., Any]) -> list[inspect.Parameter]:
    try:
        every = inspect.signature(function).parameters.values()
    except ValueError:
        raise LocalpathError("its arguments cannot be told; wrap it in a function") from None
    return [own for own in every if own.kind <= own.POSITIONAL_OR_KEYWORD]


def parameter_of(extra: Sequence[inspect.Parameter]) -> Parameter | None:
    """The first further argument is the index's parameter."""
    if not extra:
        return None
    default = extra[0].default
    return Parameter(extra[0].name, (default,) if isinstance(default, int | float) else ())


def as_arguments(value: float | None) -> list[float]:
    """Whole values go in as integers, so that they can count steps or dimensions."""
    if value is None:
        return []
    return [int(value) if float(value).is_integer() else value]


@contextmanager
def reported(path: Path) -> Iterator[None]:
    """Turn the user's exception into a message, and keep their prints out of the results."""
    try:
        with redirect_stdout(sys.stderr):
            yield
    except (Exception, SystemExit) as error:
        frames = traceback.extract_tb(error.__traceback__)
        lines = [f"line {frame.lineno}: " for frame in frames if frame.filename == str(path)]
        raise LocalpathError(f"{''.join(lines[-1:])}{type(error).__name__}: {error}") from error


def not_finite(score: float, names: Array) -> LocalpathError:
    kind = "NaN" if np.isnan(score) else "an infinite score"
    return LocalpathError(f"it returned {kind} for the nodes {names[0]!r} and {names[1]!r}")
