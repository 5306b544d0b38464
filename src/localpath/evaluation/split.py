"""A training set and a probe set. Every split divides rows, and `from_rows` builds the rest."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from localpath.arrays import Array
from localpath.errors import TooSmallError
from localpath.network.building import apply_weighting, build_network
from localpath.network.graph import Network
from localpath.network.weighting import Weighting


@dataclass(frozen=True, eq=False)
class Split:
    #: All that an index is handed.
    training: Network
    #: The links to find, in ascending order. One that is repeated counts each time.
    probe: Array
    #: Gives `known`, which a ranking against given negatives never needs.
    find_known: Callable[[], Network]
    #: Without weights, β is a fraction of 1/λ_max of this network, as in the paper.
    whole: Network
    #: What the probe links are ranked against, if not all absent pairs: an array of pairs, or one
    #: such array for each probe link.
    negatives: Array | None = None
    sampled: bool = False

    @property
    def known(self) -> Network:
        """Every link that is known. The other pairs are absent."""
        return self.find_known()

    def weighted(self, weighting: Weighting) -> "Split":
        return replace(self, training=apply_weighting(self.training, weighting))


def hiding(network: Network, hidden: Array) -> Split:
    """The links at these ascending positions are the probe set, and the rest of the rows train."""
    if not 0 < len(hidden) < len(network.links):
        raise TooSmallError(
            f"the network is too small to split: {len(hidden)} of its "
            f"{len(network.links)} links would be in the probe set, and neither the probe "
            "set nor the training set may be empty"
        )
    _check_absent_pairs(network)
    training = build_network(network, network.rows_without(hidden))
    return Split(training, network.links[hidden], lambda: network, network)


def beside(training: Network, probe: Array, *others: Array) -> Split:
    """The split of a training set that is there already. `others` are links not to be found."""

    @cache
    def find_known() -> Network:
        known = training.with_links(np.concatenate([training.links, probe, *others]))
        _check_absent_pairs(known)
        return known

    return Split(training, probe, find_known, training)


def _check_absent_pairs(network: Network) -> None:
    if not network.absent_count:
        raise TooSmallError("every pair of nodes is linked, so there is nothing to rank")
