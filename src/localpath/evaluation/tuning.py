"""The rule that picks a parameter."""

from collections.abc import Sequence
from typing import Any

import numpy as np

#: Means that differ by less than this differ by their rounding alone.
_ROUNDING = 1e-14


def best_position(parameters: Sequence[float | None], values: Any) -> int:
    """The highest value wins. A tie goes to the smallest magnitude, and then to the positive sign.

    >>> best_position([-0.1, 0.1, 0.5], [0.9, 0.9, 0.9])
    1
    """
    tied = np.flatnonzero(np.asarray(values) >= np.max(values) - _ROUNDING).tolist()
    return int(min(tied, key=lambda i: (abs(parameters[i] or 0), -(parameters[i] or 0))))
