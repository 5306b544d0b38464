"""From a SPEC, such as `lp:0.01` or `mine.py:score`, to an index and its parameters."""

import math
import re
from pathlib import Path
from typing import Any

from localpath.errors import LocalpathError, error_context
from localpath.indices import (
    attachment,
    communities,
    distance,
    global_walks,
    local_path,
    neighbourhood,
    random_walks,
    user_code,
)
from localpath.indices.fitted import fitted_index, is_fitted
from localpath.indices.outside import outside_index
from localpath.indices.perturbation import spm
from localpath.indices.user import function_index
from localpath.learning.auto import auto
from localpath.scoring.index import Context, Index
from localpath.scoring.spec import Spec

_DEFAULTS = Context()
MAX_ORDER = 1000
_USER_SPEC = re.compile(r"(.+\.py):(\w+)(?:(:)(.*))?")


def built_in(context: Context = _DEFAULTS) -> dict[str, Index]:
    """Every index that a family lists in its `INDICES`, and those that draw from a seed."""
    families = (
        local_path,
        global_walks,
        neighbourhood,
        attachment,
        random_walks,
        communities,
        distance,
    )
    listed = [index for family in families for index in family.INDICES]
    return {index.name: index for index in (*listed, spm(context), auto(context))}


def parse_spec(text: Any, context: Context = _DEFAULTS) -> Spec:
    """Read a SPEC, or take a function or a method that is fitted.

    >>> parse_spec("lp5:0.01,0.1").values
    (0.01, 0.1)
    """
    if callable(text) or hasattr(text, "fit"):
        inner = getattr(text, "func", text)
        name = getattr(inner, "__name__", type(inner).__name__)
        with error_context(f"index {name}"):
            return Spec(_own_index(text, name, context))
    if not isinstance(text, str):
        raise LocalpathError(f"an index is a SPEC such as 'lp:0.01', or a function, not {text!r}")
    name, colon, values = text.strip().partition(":")
    if name == "scores" and values:
        return Spec(outside_index(values))
    if own := _USER_SPEC.fullmatch(text.strip()):
        name, colon, values = f"{Path(own[1])}:{own[2]}", own[3], own[4]
        with error_context(f"index {name}"):
            index = _own_index(user_code.loaded(Path(own[1]), own[2]), name, context)
    else:
        index = _named(name.casefold(), context)
    if colon and index.parameter is None:
        raise LocalpathError(f"{text}: {index.name} takes no parameter")
    return Spec(index, tuple(_number(text, value) for value in values.split(",")) if colon else ())


def user_file(text: str) -> Path | None:
    """The Python file that a SPEC names, if it names one."""
    own = _USER_SPEC.fullmatch(text.strip())
    return Path(own[1]) if own else None


def _own_index(method: Any, name: str, context: Context) -> Index:
    return (
        fitted_index(method, name, context) if is_fitted(method) else function_index(method, name)
    )


def _named(name: str, context: Context) -> Index:
    if found := built_in(context).get(name):
        return found
    if (order := re.fullmatch(r"lp(\d{1,9})", name)) and 3 <= int(order[1]) <= MAX_ORDER:
        return local_path.local_path(int(order[1]))
    raise LocalpathError(
        f"unknown index {name!r}. The indices are {', '.join(sorted(built_in()))}, lpN for an "
        f"order N from 3 to {MAX_ORDER}, FILE.py:FUNCTION, FILE.py:CLASS and scores:FILE."
    )


def _number(spec: str, text: str) -> float:
    try:
        if math.isfinite(value := float(text)):
            return value
    except ValueError:
        pass
    raise LocalpathError(f"{spec}: the parameter {text!r} is not a number")
