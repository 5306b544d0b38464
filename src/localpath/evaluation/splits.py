"""The division of a network's links into a training set and a probe set."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial

import numpy as np

from localpath.arrays import Array
from localpath.errors import LocalpathError, option
from localpath.network.components import spanning_forest
from localpath.network.graph import Network
from localpath.seeds import generator

KINDS = ("connected", "random")


@dataclass(frozen=True, eq=False)
class Split:
    """`hidden` holds the ascending positions, in `network.links`, of the probe links."""

    network: Network
    hidden: Array

    def __post_init__(self) -> None:
        if not 0 < len(self.hidden) < len(self.network.links):
            raise LocalpathError(
                f"the network is too small to split: {len(self.hidden)} of its "
                f"{len(self.network.links)} links would be in the probe set, and neither the probe "
                "set nor the training set may be empty"
            )
        if not self.network.absent_pairs:
            raise LocalpathError("every pair of nodes is linked, so there is nothing to rank")

    @cached_property
    def training(self) -> Network:
        return self.network.without(self.hidden)

    @cached_property
    def probe(self) -> Array:
        return self.network.links[self.hidden]


@dataclass(frozen=True)
class Protocol:
    """How the realisations are drawn. `name` is the dataset's, and enters the seeds."""

    split: str = "connected"
    probe_fraction: float = 0.1
    realisations: int = 10
    seed: int = 0
    name: str = ""

    def __post_init__(self) -> None:
        if self.split not in KINDS:
            raise LocalpathError(f"split must be connected or random, not {self.split!r}")
        if not 0 < self.probe_fraction < 1:
            raise LocalpathError(f"the probe fraction {self.probe_fraction} is not in (0, 1)")
        if self.realisations < 1:
            raise LocalpathError(f"realisations must be 1 or more, not {self.realisations}")

    def splits(self, network: Network, validated: bool = True) -> "Splits":
        draw = lru_cache(maxsize=1)(partial(self.draw, network))
        return Splits(network, self.realisations, draw, self.validation if validated else None)

    def draw(self, network: Network, realisation: int) -> Split:
        """The split of a realisation, counted from 1."""
        candidates, wanted = self._candidates(network, self._order(network, realisation, "probe"))
        if self.split == "connected" and len(candidates) < wanted:
            raise LocalpathError(
                f"the network is too small or too tree-like for a connected split: the probe set "
                f"needs {wanted} links, and only {len(candidates)} can go without cutting it "
                f"apart. Set {option('split', 'random')}."
            )
        return Split(network, np.sort(candidates[:wanted]))

    def validation(self, split: Split, realisation: int) -> Split:
        """A second split, inside the training set. It is random if no connected one is left."""
        order = self._order(split.training, realisation, "validation")
        candidates, wanted = self._candidates(split.training, order)
        chosen = candidates if len(candidates) >= wanted else order
        return Split(split.training, np.sort(chosen[:wanted]))

    def _order(self, network: Network, realisation: int, purpose: str) -> Array:
        return generator(self.seed, self.name, realisation, purpose).permutation(len(network.links))

    def _candidates(self, network: Network, order: Array) -> tuple[Array, int]:
        wanted = max(1, round(self.probe_fraction * len(order)))
        return (removable(network, order) if self.split == "connected" else order), wanted


def removable(network: Network, order: Array) -> Array:
    """The links that go if each, in this order, is removed unless that cuts the network apart.

    This is the reverse-delete algorithm, so what stays is the spanning forest that union-find
    builds from the other end of the order.
    """
    stays = spanning_forest(network.size, np.take(network.links, order[::-1], axis=0))[0][::-1]
    return order[~stays]


@dataclass(frozen=True, eq=False)
class Splits:
    """A network's realisations, made when they are needed. They count from 1."""

    network: Network
    count: int
    draw: Callable[[int], Split]
    #: From a split and its realisation to the split inside its training set, if one is wanted.
    validate: Callable[[Split, int], Split] | None = None
