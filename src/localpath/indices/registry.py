"""From a SPEC, such as `lp:0.01` or `mine.py:score`, to an index and its parameters."""

import math
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

from localpath.errors import LocalpathError
from localpath.indices import attachment, global_walks, local_path, neighbourhood
from localpath.indices.outside import outside_index
from localpath.indices.user import function_index, user_index
from localpath.scoring.index import Index
from localpath.scoring.spec import Spec

MAX_ORDER = 1000
_USER_SPEC = re.compile(r"(.+\.py):(\w+)(?:(:)(.*))?")


def built_in() -> dict[str, Index]:
    """Every index that a family lists in its `INDICES`."""
    families = (local_path, global_walks, neighbourhood, attachment)
    return {index.name: index for family in families for index in family.INDICES}


def parse_spec(text: str | Callable[..., Any]) -> Spec:
    """Read a SPEC, or take a function.

    >>> parse_spec("lp5:0.01,0.1").values
    (0.01, 0.1)
    """
    if callable(text):
        return Spec(function_index(text))
    if not isinstance(text, str):
        raise LocalpathError(f"an index is a SPEC such as 'lp:0.01', or a function, not {text!r}")
    name, colon, values = text.strip().partition(":")
    if name == "scores" and values:
        return Spec(outside_index(values))
    if own := _USER_SPEC.fullmatch(text.strip()):
        index, colon, values = user_index(Path(own[1]), own[2]), own[3], own[4]
    else:
        index = _named(name.casefold())
    if colon and index.parameter is None:
        raise LocalpathError(f"{text}: {index.name} takes no parameter")
    return Spec(index, tuple(_number(text, value) for value in values.split(",")) if colon else ())


def user_file(text: str) -> Path | None:
    """The Python file that a SPEC names, if it names one."""
    own = _USER_SPEC.fullmatch(text.strip())
    return Path(own[1]) if own else None


def _named(name: str) -> Index:
    if name in built_in():
        return built_in()[name]
    if (order := re.fullmatch(r"lp(\d{1,9})", name)) and 3 <= int(order[1]) <= MAX_ORDER:
        return local_path.local_path(int(order[1]))
    raise LocalpathError(
        f"unknown index {name!r}. The indices are {', '.join(sorted(built_in()))}, lpN for an "
        f"order N from 3 to {MAX_ORDER}, FILE.py:FUNCTION and scores:FILE."
    )


def _number(spec: str, text: str) -> float:
    try:
        if math.isfinite(value := float(text)):
            return value
    except ValueError:
        pass
    raise LocalpathError(f"{spec}: the parameter {text!r} is not a number")
