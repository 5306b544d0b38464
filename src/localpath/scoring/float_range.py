"""Whether the scores of a weighted network fit in a float."""

import math

import numpy as np

from localpath.errors import UnsuitedError, warn_once
from localpath.kernels.neighbours import neighbour_sums
from localpath.network.graph import Network

#: Floats reach a little beyond ten to this power, and to its negative.
_DIGITS = 300


def check_range(label: str, network: Network, factors: int) -> None:
    """For an index whose terms multiply up to this many weights."""
    weights = network.outgoing.data[network.outgoing.data > 0]
    if not weights.max() < 1e60:
        raise UnsuitedError("some weights exceed 1e60, and their scores would not fit in a float")
    advice = "Give the weights in another unit, so that they lie nearer to 1."
    if factors * math.log10(weights.max()) < -_DIGITS:
        raise UnsuitedError(f"the scores of {label} would be too small for a float. {advice}")
    if factors * math.log10(weights.min()) < -_DIGITS:
        warn_once(
            f"along the weakest links, the scores of {label} are too small for a float, and tie"
        )
    if factors * math.log10(2 * weights.sum()) > _DIGITS and _digits(network, factors) > _DIGITS:
        raise UnsuitedError(
            f"the walks of {label} would add up to more than a float holds. Take shorter walks, or "
            "smaller weights."
        )


def _digits(network: Network, length: int) -> float:
    """The logarithm of the largest sum of the walks of this length from one node."""
    walks, digits = np.ones(network.size), 0.0
    for _ in range(length):
        walks = neighbour_sums(network.outgoing, walks, True)
        if not walks.any():
            break
        digits += math.log10(walks.max())
        walks /= walks.max()
    return digits
