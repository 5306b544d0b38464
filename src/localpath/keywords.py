"""A flag, a keyword and a config key all have the name of a field of a dataclass of options."""

import difflib
from collections.abc import Iterable, Mapping
from dataclasses import fields
from typing import Any

from localpath.errors import LocalpathError


def keys(*kinds: Any) -> list[str]:
    return [field.name for kind in kinds for field in fields(kind)]


def picked(kind: Any, values: Mapping[str, Any]) -> Any:
    return kind(**{key: values[key] for key in keys(kind) if key in values})


def check_keywords(given: Iterable[str], allowed: list[str]) -> None:
    for key in (key for key in given if key not in allowed):
        close = difflib.get_close_matches(key, allowed, 1)
        hint = f"did you mean {close[0]!r}?" if close else f"the keywords are {', '.join(allowed)}"
        raise LocalpathError(f"unknown keyword {key!r}; {hint}")
