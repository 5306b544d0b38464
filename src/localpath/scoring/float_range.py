"""Whether the scores of a weighted network fit in a float."""

import math

import numpy as np

from localpath.errors import UnsuitedError, warn_once
from localpath.kernels.neighbours import neighbour_sums
from localpath.network.graph import Network

#: Floats reach a little beyond ten to this power, and to its negative.
_MAX_EXPONENT = 300
_MAX_WEIGHT = 1e60


def check_float_range(label: str, network: Network, n_weights: int) -> None:
    """For an index whose terms multiply up to this many weights."""
    weights = network.outgoing.data[network.outgoing.data > 0]
    if not weights.max() < _MAX_WEIGHT:
        raise UnsuitedError("some weights exceed 1e60, and their scores would not fit in a float")
    if n_weights * math.log10(weights.max()) < -_MAX_EXPONENT:
        raise UnsuitedError(
            f"the scores of {label} would be too small for a float. Give the weights in another "
            "unit, so that they lie nearer to 1."
        )
    if n_weights * math.log10(weights.min()) < -_MAX_EXPONENT:
        warn_once(
            f"along the weakest links, the scores of {label} are too small for a float, and tie"
        )
    # The rough bound spares most networks the closer look.
    may_overflow = n_weights * math.log10(2 * weights.sum()) > _MAX_EXPONENT
    if may_overflow and _largest_exponent(network, n_weights) > _MAX_EXPONENT:
        raise UnsuitedError(
            f"the walks of {label} would add up to more than a float holds. Take shorter walks, or "
            "smaller weights."
        )


def _largest_exponent(network: Network, length: int) -> float:
    """The logarithm of the largest sum of the walks of this length from one node."""
    walks = np.ones(network.size)
    exponent = 0.0
    for _ in range(length):
        walks = neighbour_sums(network.outgoing, walks, weighted=True)
        if not walks.any():
            break
        exponent += math.log10(walks.max())
        walks /= walks.max()
    return exponent
