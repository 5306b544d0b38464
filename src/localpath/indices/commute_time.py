"""The average commute time."""

from dataclasses import replace

import numpy as np

from localpath.errors import UnsuitedError
from localpath.network.components import spanning_forest
from localpath.network.graph import Network
from localpath.scoring.index import Index, Scope
from localpath.scoring.resolvent import resolvent, resolvent_cost
from localpath.scoring.scores import Scorer, transform
from localpath.support.arrays import Array

#: A resistance is a small difference of large numbers, so it keeps fewer digits than Katz's score.
_TIE_TOLERANCE = 1e-9
#: If the weights differ by more than this factor, it keeps too few.
_MAX_WEIGHT_RATIO = 1e9


def average_commute_time(network: Network) -> Scorer:
    """s = 1/(l⁺_xx + l⁺_yy − 2l⁺_xy), and 0 between components.

    L⁺ is the pseudoinverse of the Laplacian K − A. The denominator is the resistance between x and
    y if each link is a wire, and a random walk from x to y and back takes 2M times as many steps.

    Reference: Fouss, Pirotte, Renders and Saerens, IEEE Trans. Knowl. Data Eng. 19, 355 (2007).

    >>> from localpath import score
    >>> from localpath.indices import KITE
    >>> score(KITE, [(0, 4)], "act").round(3)
      source target    act
    0      0      4  0.615
    """
    _check_weights(network)
    if network.loops is not None:  # No current flows through a self-loop.
        network = replace(network, loops=None)
    inverse = resolvent(network, _grounded_degrees(network), coupling=1)
    nodes = np.arange(network.size)
    diagonal = inverse.of_pairs(np.column_stack([nodes, nodes]))

    def conductances(entries: Array, x: Array, y: Array) -> Array:
        resistances = diagonal[x] + diagonal[y] - 2 * entries
        is_joined = (entries > 0) & (x != y)
        return np.divide(1, resistances, out=np.zeros(entries.shape), where=is_joined)

    scores = replace(transform(inverse, conductances), tolerance=_TIE_TOLERANCE)
    return lambda parameter: scores


def _grounded_degrees(network: Network) -> Array:
    """The degrees, after a wire from the largest hub of each component to the ground.

    The Laplacian then has an inverse, which gives the same resistances as its pseudoinverse.
    """
    degrees = network.strengths[0].copy()
    component = spanning_forest(network.size, network.links).component
    largest_first = np.argsort(-degrees, kind="stable")
    _, first_positions = np.unique(component[largest_first], return_index=True)
    hubs = largest_first[first_positions]
    degrees[hubs] += network.nonzero_strengths()[0][hubs]
    return degrees


def _check_weights(network: Network) -> None:
    if network.weights is None:
        return
    if network.weights.max() > _MAX_WEIGHT_RATIO * network.weights.min():
        raise UnsuitedError(
            "the largest weight is over a billion times the smallest, so the scores of ACT would "
            "be lost in the rounding of a float"
        )


ACT = Index(
    "act",
    "ACT",
    average_commute_time,
    resolvent_cost,
    description="1 over the mean time to walk there and back",
    scope=Scope(directed=False, weights_in_a_term=1),
)
INDICES = [ACT]
