"""The two options that reshape a network's weights: their power, and their fading with age."""

import datetime
import math
import re
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from localpath.errors import LocalpathError

_SECONDS = {"s": 1, "min": 60, "h": 3600, "d": 86400, "w": 7 * 86400, "y": 365.25 * 86400}


class Weighting(NamedTuple):
    """A_xy = (Σ w × 2^(−age/half_life))^weight_power, over the rows of the pair."""

    weight_power: float | None = None
    half_life: float | None = None

    @property
    def columns(self) -> dict[str, float]:
        return {name: value for name, value in self._asdict().items() if value is not None}


def weightings(weight_power: Any, half_life: Any) -> list[Weighting]:
    """Every combination of what the user gave: nothing, a value, or a list of values.

    >>> [tuple(own) for own in weightings("-1,1", "30d")]
    [(-1.0, 2592000.0), (1.0, 2592000.0)]
    """
    powers = _values("weight_power", weight_power, float, "a number")
    durations = f"a number or a duration such as 30d, in {', '.join(_SECONDS)}"
    half_lives = _values("half_life", half_life, _duration, durations)
    if any(life is not None and life <= 0 for life in half_lives):
        raise LocalpathError("half_life must be above 0")
    return [Weighting(power, life) for power in powers for life in half_lives]


def _duration(text: str) -> float:
    if found := re.fullmatch(rf"(.+?)\s*({'|'.join(_SECONDS)})", text.strip()):
        return float(found[1]) * _SECONDS[found[2]]
    return float(text)


def _values(name: str, given: Any, read: Callable[[str], float], wanted: str) -> list[float | None]:
    """Text may hold several values, with commas between."""
    values: list[float] = []
    try:
        for part in [] if given is None else np.ravel(np.array(given, object)):
            if isinstance(part, datetime.timedelta):
                part = f"{part.total_seconds()}s"
            values += map(read, str(part).split(","))
        if all(map(math.isfinite, values)):
            return [*dict.fromkeys(values)] or [None]
    except ValueError:
        pass
    raise LocalpathError(f"{name} must be {wanted}, or a list of those, not {given!r}")
