"""SimRank's fixed point, by iteration.

Each *round* applies the definition to every pair. Plain rounds shrink the error by the decay C. We
overshoot each step and correct by the round before (Richardson's method of second order), which
shrinks it by 0.5 at C = 0.8, and so takes a third as many rounds.
"""

import math
from functools import partial

import numpy as np

from localpath.errors import warn_once
from localpath.kernels.simrank import BAND, UNDERFLOW, advance_bands
from localpath.network.graph import Network
from localpath.network.topology import distance_counts
from localpath.options.budget import Budget, Cost, Grid
from localpath.support.arrays import Array
from localpath.support.runtime import parallel_map, thread_count

#: The rounds end when no score is off its definition by more than this share of itself. A limit on
#: the absolute change would stop while the tiny scores of distant pairs are still far out.
_TOLERANCE = 1e-9
#: The scores are then right to about this share, so closer ones are a tie.
ACCURACY = 1e-7
#: A smaller network is not worth dividing among threads.
_NODES_A_TASK = 300
#: What a round costs however small the network is.
_OPERATIONS_A_ROUND = 3000


def simrank_matrix(network: Network, decay: float) -> Array:
    chances = network.adjacency().data / network.nonzero_strengths()[0].repeat(network.degrees)
    steps = network.outgoing._replace(data=chances)
    overshoot = 1 + _rate(decay) ** 2
    advance = partial(advance_bands, steps, float(decay), overshoot, _TOLERANCE)

    # Early bands are the most work, so the tasks take the bands in turns.
    n_tasks = min(thread_count(), 1 + network.size // _NODES_A_TASK)
    tasks = [np.arange(task * BAND, network.size, n_tasks * BAND) for task in range(n_tasks)]

    current = np.eye(network.size)
    previous = np.eye(network.size)
    n_unsettled = 1
    while n_unsettled:
        n_unsettled = sum(parallel_map(partial(advance, current, previous), tasks))
        current, previous = previous, current
    _drop_underflow(current)
    return current


def _rate(decay: float) -> float:
    """The factor by which a round shrinks the error."""
    return decay / (1 + math.sqrt(1 - decay**2))


def _drop_underflow(scores: Array) -> None:
    is_lost = (scores != 0) & (scores < UNDERFLOW)
    if is_lost.any():
        scores[is_lost] = 0
        warn_once("SimRank's scores of the most distant pairs are too small for a float, and tie")


def simrank_cost(network: Network, grid: Grid, budget: Budget, n_pairs: int | None) -> Cost:
    """Every pair is scored, however few are asked for. Long distances take more rounds."""
    simple_network = network.to_simple()
    hub = simple_network.degrees.argmax()
    radius = len(distance_counts(simple_network, np.array([hub])))
    log_accuracy = min(radius - math.log(_TOLERANCE), -math.log(UNDERFLOW))
    n_rounds = 0.0
    for decay in grid:
        if decay and 0 < decay < 1:  # Any other is refused later.
            n_rounds += radius + log_accuracy / -math.log(_rate(decay))
    one_round = network.size * (network.size + len(network.links) / 4) + _OPERATIONS_A_ROUND
    return Cost(n_rounds * one_round, 20 * network.size**2)
