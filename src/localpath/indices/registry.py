"""From a SPEC, such as `lp:0.01` or `mine.py:score`, to an index and its parameters."""

import math
import pkgutil
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from importlib import import_module
from pathlib import Path

from localpath import indices
from localpath.errors import LocalpathError
from localpath.indices.base import Index
from localpath.indices.local_path import local_path
from localpath.indices.outside import outside_index
from localpath.indices.user import user_index
from localpath.network.graph import Network

MAX_ORDER = 1000
_USER_SPEC = re.compile(r"(.+\.py):(\w+)(?:(:)(.*))?")


@dataclass(frozen=True)
class Spec:
    """An index with its parameter values. With none, its grid is swept."""

    index: Index
    values: tuple[float, ...] = ()

    def parameters(self, network: Network) -> list[float | None]:
        """The values to try on this network, each checked."""
        parameter = self.index.parameter
        if parameter is None:
            return [None]
        values = self.values or parameter.grid
        if not values:
            raise LocalpathError(
                f"{self.index.name} takes a parameter, so give one or more values, as in "
                f"{self.index.name}:0.1,0.2"
            )
        if parameter.unit and not self.values:
            unit = parameter.unit(network)
            values = tuple(float(f"{value * unit:.6g}") for value in values)
        for value in values:
            parameter.check(network, value)
        return list(dict.fromkeys(values))

    def with_grid(self, grid: Sequence[float] | None) -> "Spec":
        """Sweep this grid, in the units of the index's own, instead."""
        if not grid:
            return self
        if self.index.parameter is None:
            raise LocalpathError(f"{self.index.name} takes no parameter, so it can have no grid")
        parameter = replace(self.index.parameter, grid=tuple(map(float, grid)))
        return Spec(replace(self.index, parameter=parameter), self.values)


@cache
def built_in() -> dict[str, Index]:
    """Every index that a module of this package lists in its `INDICES`."""
    modules = pkgutil.iter_modules(indices.__path__, f"{indices.__name__}.")
    found = (getattr(import_module(module.name), "INDICES", ()) for module in modules)
    return {index.name: index for listed in found for index in listed}


def parse_spec(text: str) -> Spec:
    """Read a SPEC.

    >>> parse_spec("lp5:0.01,0.1").values
    (0.01, 0.1)
    """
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
        return local_path(int(order[1]))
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
