"""Common neighbours, and the local path index of any order."""

from collections.abc import Sequence
from functools import partial

from localpath.network.graph import Network
from localpath.scoring.index import Index, Parameter, Scope, Shortcuts, WalkSum
from localpath.scoring.series import series_cost, series_polynomial, series_scorer

EPSILON_SIZES = (1e-5, 1e-4, 2e-4, 5e-4, 1e-3, 2e-3, 5e-3, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1)


def with_both_signs(sizes: Sequence[float]) -> list[float]:
    negatives = [-size for size in sizes if size != 0]
    return sorted([*sizes, *negatives])


def _epsilon_unit(network: Network) -> float:
    """A longer walk has one more weight, which ε must cancel."""
    if network.weights is None:
        return 1
    return 1 / network.weights.mean()


EPSILON = Parameter(
    "ε", tuple(map(float, with_both_signs(EPSILON_SIZES))), _epsilon_unit, usual=0.01
)


def _walk_sum(
    order: int, network: Network, epsilon: float | None, pair: tuple[int, int]
) -> WalkSum:
    factors = {2: 1.0}
    for length in range(3, order + 1):
        assert epsilon is not None
        factors[length] = epsilon * factors[length - 1]
    return WalkSum(factors)


def local_path(order: int) -> Index:
    """S = A² + εA³ + … + εⁿ⁻²Aⁿ, with n = `order`. (Aⁿ)_xy counts the walks of n steps.

    Order 2 is common neighbours, S = A², and order 3 is the local path index, S = A² + εA³.

    Reference: Lü, Jin and Zhou, Phys. Rev. E 80, 046122 (2009), Eqs. (1) and (3), and
    Appendix A for order n.

    >>> from localpath import score
    >>> from localpath.indices import KITE
    >>> score(KITE, [(0, 3)], ["cn", "lp:0.01", "lp4:0.1"])
      source target   cn  lp:0.01  lp4:0.1
    0      0      3  2.0     2.02     2.31
    """
    if order == 2:
        label = "CN"
        description = "common neighbours"
    elif order == 3:
        label = "LP"
        description = "local path: CN, plus ε for each walk of 3 steps"
    else:
        label = f"LP{order}"
        description = f"LP with walks of up to {order} steps"
    return Index(
        label.lower(),
        label,
        scorer=partial(series_scorer, order),
        cost=partial(series_cost, order),
        description=description,
        parameter=EPSILON if order > 2 else None,
        walk_sum=partial(_walk_sum, order),
        scope=Scope(two_mode=order > 2, weights_in_a_term=order),
        shortcuts=Shortcuts(polynomial=partial(series_polynomial, order), skips_pairs=True),
    )


CN = local_path(2)
LP = local_path(3)
LP4 = local_path(4)
INDICES = [CN, LP, LP4]
