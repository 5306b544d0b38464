"""A training set and a probe set. Every split divides rows, and `build_network` does the rest."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

import numpy as np

from localpath.errors import TooSmallError
from localpath.network.building import apply_weighting, build_network
from localpath.network.graph import Network
from localpath.options.weighting import Weighting
from localpath.support.arrays import Array


@dataclass(frozen=True, eq=False)
class Split:
    #: All that an index is handed.
    training: Network
    #: The links to find, in ascending order. One that is repeated counts each time.
    probe: Array
    #: Gives `full_network`, which a ranking against given negatives never needs.
    get_full_network: Callable[[], Network]
    #: Without weights, β is a fraction of 1/λ_max of this network, as in the paper.
    scale_network: Network
    #: What the probe links are ranked against, if not all absent pairs: an array of pairs, or one
    #: such array for each probe link.
    negatives: Array | None = None
    #: Whether the negatives are a uniform sample of the absent pairs.
    is_sampled: bool = False
    #: If whole nodes were hidden: which they are, and the nodes that they may be paired with.
    is_hidden: Array | None = None
    is_partner: Array | None = None

    @classmethod
    def from_held_out(cls, network: Network, positions: Array) -> "Split":
        """The links at these ascending positions are the probe set, and the other rows train."""
        if not 0 < len(positions) < len(network.links):
            raise TooSmallError(
                f"the network is too small to split: {len(positions)} of its "
                f"{len(network.links)} links would be in the probe set, and neither the probe "
                "set nor the training set may be empty"
            )
        _check_some_are_absent(network)
        training = build_network(network, network.rows_without(positions))
        return cls(training, network.links[positions], lambda: network, network)

    @classmethod
    def from_test_links(cls, training: Network, test: Array, *other_links: Array) -> "Split":
        """The training set is there already. `other_links` are neither found nor ranked against."""

        @cache
        def get_full_network() -> Network:
            network = training.with_links(np.concatenate([training.links, test, *other_links]))
            _check_some_are_absent(network)
            return network

        return cls(training, test, get_full_network, training)

    @property
    def full_network(self) -> Network:
        """Every link that is known. The other pairs are absent."""
        return self.get_full_network()

    def with_weighting(self, weighting: Weighting) -> "Split":
        return replace(self, training=apply_weighting(self.training, weighting))


def _check_some_are_absent(network: Network) -> None:
    if not network.absent_count:
        raise TooSmallError("every pair of nodes is linked, so there is nothing to rank")


class Predefined(NamedTuple):
    """The pairs as node numbers. Links are sorted, and per-link negatives are in that order."""

    probe: Array | None = None
    test: Array | None = None
    validation: Array | None = None
    validation_probe: Array | None = None
    negatives: Array | None = None
    validation_negatives: Array | None = None
    every_component: bool = False

    @property
    def has_validation(self) -> bool:
        return self.validation is not None or self.validation_probe is not None
