"""Common neighbours, and the local path index of any order."""

from collections.abc import Sequence
from functools import partial

from localpath.scoring.index import Index, Parameter
from localpath.scoring.series import series_cost, series_polynomial, series_scorer


def signed(sizes: Sequence[float]) -> list[float]:
    return sorted([*sizes, *(-size for size in sizes)])


_MAGNITUDES = (1e-5, 1e-4, 2e-4, 5e-4, 1e-3, 2e-3, 5e-3, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0)
EPSILON = Parameter(
    "ε",
    tuple(signed(_MAGNITUDES)),
    unit=lambda network: 1 if network.weights is None else 1 / network.weights.mean(),
)


def local_path(order: int) -> Index:
    """S = A² + εA³ + … + εⁿ⁻²Aⁿ, with n = `order`: Eq. (6) of Lü, Jin and Zhou (2009).

    (Aⁿ)_xy counts the walks of length n from x to y.

    - Order 2 is common neighbours, S = A²: Eq. (1).
    - Order 3 is the local path index, S = A² + εA³: Eq. (3).

    >>> import numpy as np
    >>> from localpath.network.graph import network_from_pairs
    >>> path = network_from_pairs(4, np.array([[0, 1], [1, 2], [2, 3]]))
    >>> scores = local_path(3).scorer(path)(0.01)
    >>> scores.values(scores.of_pairs(np.array([[0, 2], [0, 3]]))).tolist()
    [1.0, 0.01]
    """
    label = {2: "CN", 3: "LP"}.get(order, f"LP{order}")
    return Index(
        label.lower(),
        label,
        scorer=partial(series_scorer, order),
        cost=partial(series_cost, order),
        parameter=EPSILON if order > 2 else None,
        polynomial=partial(series_polynomial, order),
        even=order == 2,
        factors=order,
    )


CN, LP, LP4 = INDICES = [local_path(2), local_path(3), local_path(4)]
