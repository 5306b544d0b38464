"""From a SPEC, such as `lp:0.01` or `mine.py:score`, to an index and its parameters."""

import math
import re
from dataclasses import replace
from pathlib import Path
from typing import Any

from localpath.errors import LocalpathError, error_context
from localpath.indices import (
    attachment,
    communities,
    commute_time,
    cosine,
    distance,
    equivalence,
    global_walks,
    local_path,
    neighbourhood,
    random_walks,
)
from localpath.indices.perturbation import spm
from localpath.indices.user import outside
from localpath.indices.user.fitted import fitted_index, is_fitted
from localpath.indices.user.functions import function_index
from localpath.indices.user.running import load_method
from localpath.learning.auto import auto
from localpath.options.budget import Budget
from localpath.options.protocol import Protocol
from localpath.scoring.index import Context, Index, Spec

FAMILIES = (
    local_path,
    global_walks,
    neighbourhood,
    attachment,
    random_walks,
    communities,
    distance,
    equivalence,
    commute_time,
    cosine,
)
MAX_ORDER = 1000
_DEFAULT_CONTEXT = Context.from_protocol(Protocol(), Budget())
_USER_SPEC = re.compile(r"(?P<file>.+\.py):(?P<name>\w+)(?::(?P<values>.*))?")


def built_in_indices(context: Context = _DEFAULT_CONTEXT) -> dict[str, Index]:
    """Every index that a family lists in its `INDICES`, and those that draw from a seed."""
    indices = []
    for family in FAMILIES:
        indices += family.INDICES
    indices += [spm(context), auto(context)]
    return {index.name: index for index in indices}


def parse_spec(spec: Any, context: Context = _DEFAULT_CONTEXT) -> Spec:
    """Read a SPEC, or take a function or a method that is fitted.

    >>> parse_spec("lp5:0.01,0.1").values
    (0.01, 0.1)
    """
    if callable(spec) or hasattr(spec, "fit"):
        function = getattr(spec, "func", spec)  # It may be a `functools.partial`.
        name = getattr(function, "__name__", type(function).__name__)
        with error_context(f"index {name}"):
            return Spec(_user_index(spec, name, context))
    if not isinstance(spec, str):
        raise LocalpathError(f"an index is a SPEC such as 'lp:0.01', or a function, not {spec!r}")

    index, values = _parse_text(spec.strip(), context)
    if values is None:
        return Spec(index)
    if index.parameter is None:
        raise LocalpathError(f"{spec}: {index.name} takes no parameter")
    return Spec(index, tuple(_parse_value(spec, value) for value in values.split(",")))


def user_file(spec: str) -> Path | None:
    """The Python file that a SPEC names, if it names one."""
    match = _USER_SPEC.fullmatch(spec.strip())
    return Path(match["file"]) if match else None


def is_built_in(spec: str) -> bool:
    """Whether the SPEC names no file."""
    return user_file(spec) is None and not spec.strip().startswith(outside.PREFIX)


def _parse_text(spec: str, context: Context) -> tuple[Index, str | None]:
    """The index, and the text of its values if the SPEC gives any."""
    name, colon, rest = spec.partition(":")
    if spec.startswith(outside.PREFIX) and rest:
        return outside.outside_index(rest), None
    match = _USER_SPEC.fullmatch(spec)
    if match:
        path = Path(match["file"])
        name = f"{path}:{match['name']}"
        with error_context(f"index {name}"):
            method = load_method(path, match["name"])
            return _user_index(method, name, context), match["values"]
    index = _find_built_in(name.casefold(), context)
    return index, rest if colon else None


def _user_index(method: Any, name: str, context: Context) -> Index:
    if is_fitted(method):
        return replace(fitted_index(method, name, context), is_own=True)
    return replace(function_index(method, name), is_own=True)


def _find_built_in(name: str, context: Context) -> Index:
    indices = built_in_indices(context)
    if name in indices:
        return indices[name]
    match = re.fullmatch(r"lp(\d{1,9})", name)
    if match and 3 <= int(match[1]) <= MAX_ORDER:
        return local_path.local_path(int(match[1]))
    raise LocalpathError(
        f"unknown index {name!r}. The indices are {', '.join(sorted(indices))}, lpN for an "
        f"order N from 3 to {MAX_ORDER}, FILE.py:FUNCTION, FILE.py:CLASS and scores:FILE."
    )


def _parse_value(spec: str, text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if "=" in text:
        raise LocalpathError(
            f"{spec}: the parameter {text!r} is not a number. Only the first parameter of an index "
            "is swept, so list its values alone, as in :0.1,0.2. Give any other a default."
        )
    if not math.isfinite(value):
        raise LocalpathError(f"{spec}: the parameter {text!r} is not a number")
    return value
