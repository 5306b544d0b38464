"""The two options that reshape a network's weights: their power, and their fading with age."""

import datetime
import math
import re
from collections.abc import Callable
from itertools import product
from typing import Any, NamedTuple

from localpath.errors import LocalpathError

_SECONDS = {"s": 1, "min": 60, "h": 3600, "d": 86400, "w": 7 * 86400, "y": 365.25 * 86400}
_DURATION = re.compile(rf"(.+?)\s*({'|'.join(_SECONDS)})")


class Weighting(NamedTuple):
    """A_xy = (Σ w × 2^(−age/half_life))^weight_power, over the rows of the pair."""

    weight_power: float | None = None
    half_life: float | None = None

    @property
    def columns(self) -> dict[str, float]:
        """What a table of results shows of it."""
        return {name: value for name, value in self._asdict().items() if value is not None}


def parse_weightings(weight_power: Any, half_life: Any) -> list[Weighting]:
    """Every combination of what the user gave: nothing, a value, or a list of values.

    >>> [tuple(weighting) for weighting in parse_weightings("-1,1", "30d")]
    [(-1.0, 2592000.0), (1.0, 2592000.0)]
    """
    powers = _parse_values("weight_power", weight_power, float, "a number")
    durations = f"a number or a duration such as 30d, in {', '.join(_SECONDS)}"
    half_lives = _parse_values("half_life", half_life, _parse_duration, durations)
    if any(life is not None and life <= 0 for life in half_lives):
        raise LocalpathError("half_life must be above 0")
    return [Weighting(power, life) for power, life in product(powers, half_lives)]


def _parse_duration(text: str) -> float:
    match = _DURATION.fullmatch(text.strip())
    if match:
        return float(match[1]) * _SECONDS[match[2]]
    return float(text)


def _parse_values(
    name: str, given: Any, parse: Callable[[str], float], description: str
) -> list[float | None]:
    """Text may hold several values, with commas between."""
    if given is None:
        return [None]
    import numpy as np

    values: list[float] = []
    try:
        for item in np.ravel(np.array(given, object)):
            if isinstance(item, datetime.timedelta):
                item = f"{item.total_seconds()}s"
            values += [parse(text) for text in str(item).split(",")]
    except ValueError:
        values = [math.nan]
    if not all(map(math.isfinite, values)):
        raise LocalpathError(f"{name} must be {description}, or a list of those, not {given!r}")
    if not values:
        return [None]
    return list(dict.fromkeys(values))
