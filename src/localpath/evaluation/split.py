"""A training set and a probe set, and the realisations of them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from localpath.arrays import Array
from localpath.errors import TooSmallError
from localpath.network.building import Weighting
from localpath.network.graph import Network


@dataclass(frozen=True, eq=False)
class Split:
    """`network` has every known link, and `hidden` the probe links' ascending positions in it."""

    network: Network
    hidden: Array
    #: The training set, where it is not simply the other links.
    seen: Network | None = None
    #: What the probe links are ranked against, if not all absent pairs: an array of pairs, or one
    #: such array for each probe link.
    negatives: Array | None = None
    sampled: bool = False

    def __post_init__(self) -> None:
        if not 0 < len(self.hidden) < len(self.network.links):
            raise TooSmallError(
                f"the network is too small to split: {len(self.hidden)} of its "
                f"{len(self.network.links)} links would be in the probe set, and neither the probe "
                "set nor the training set may be empty"
            )
        if not self.network.absent_pairs:
            raise TooSmallError("every pair of nodes is linked, so there is nothing to rank")

    @cached_property
    def training(self) -> Network:
        return self.seen or self.network.without(self.hidden)

    @cached_property
    def probe(self) -> Array:
        return self.network.links[self.hidden]

    def weighted(self, weighting: Weighting) -> "Split":
        training = weighting.applied(self.training)
        return self if training is self.training else replace(self, seen=training)


def known_split(training: Network, probe: Array, *others: Array, **rest: Any) -> Split:
    """The split of a training set that is there already.

    `others` are links, but not to be found.
    """
    known = training.with_links(np.concatenate([training.links, probe, *others]))
    return Split(known, np.unique(known.positions(probe)), training, **rest)


@dataclass(frozen=True, eq=False)
class Splits:
    """A network's realisations, made when they are needed. They count from 1."""

    #: It sets the price of the work, and the scale of the parameters.
    network: Network
    count: int
    draw: Callable[[int], Split]
    #: From a split and its realisation to the split on which to tune, if one is wanted.
    validate: Callable[[Split, int], Split] | None = None
    weightings: Sequence[Weighting] = (Weighting(),)
    #: How many pairs a ranking scores, if not all.
    pairs: int | None = None
    #: Further networks on which a parameter must be allowed.
    others: Sequence[Network] = ()
    #: connected, random, time or given.
    kind: str = "given"
    #: The same realisations against so many sampled pairs, if they are against all.
    sampled: "Callable[[int], Splits] | None" = None

    def references(self, weighting: Weighting) -> list[Network]:
        return [weighting.applied(network) for network in (self.network, *self.others)]
