"""The rules by which a network's links are divided into a training set and a probe set."""

from dataclasses import dataclass, replace
from numbers import Integral, Real
from typing import Any

import numpy as np

from localpath.arrays import Array
from localpath.budget import Budget
from localpath.errors import LocalpathError, TooSmallError, check_type, spell_option
from localpath.evaluation.split import Split, hiding
from localpath.network.components import giant_component, spanning_forest
from localpath.network.graph import Network
from localpath.network.rewiring import rewire
from localpath.network.weighting import Weighting, weightings
from localpath.scoring.index import Context
from localpath.seeds import make_rng

KINDS = ("connected", "random", "time")


@dataclass(frozen=True)
class Protocol:
    """How the realisations are drawn. `name` is the dataset's, and enters the seeds."""

    split: str = "connected"
    probe_fraction: float = 0.1
    realisations: int = 10
    seed: int = 0
    name: str = ""
    #: The split to use where no connected one exists.
    fallback: str | None = None
    samples: int | None = None
    weight_power: Any = None
    half_life: Any = None
    #: "keep" lets a link to be found be a training link too.
    repeats: str | None = None

    def __post_init__(self) -> None:
        check_type("probe_fraction", self.probe_fraction, Real, "a number")
        check_type("name", self.name, str, "text")
        check_type("seed", self.seed, Integral, "a whole number")
        _check_count("realisations", self.realisations)
        if self.samples is not None:
            _check_count("samples", self.samples)
        if self.split not in KINDS:
            raise LocalpathError(f"split must be connected, random or time, not {self.split!r}")
        if self.fallback not in (None, "random"):
            raise LocalpathError(f"fallback can only be random, not {self.fallback!r}")
        if self.repeats not in (None, "keep"):
            raise LocalpathError(f"repeats can only be keep, not {self.repeats!r}")
        if not 0 < self.probe_fraction < 1:
            raise LocalpathError(f"the probe fraction {self.probe_fraction} is not in (0, 1)")
        self.weightings()

    def weightings(self) -> list[Weighting]:
        return weightings(self.weight_power, self.half_life)

    def context(self, budget: Budget) -> Context:
        return Context(int(self.seed), self.split, bool(self.repeats), budget)

    def generator(self, realisation: int, purpose: str) -> np.random.Generator:
        return make_rng(self.seed, self.name, realisation, purpose)

    def can_stay_connected(self, network: Network) -> bool:
        return len(removable(network, np.arange(len(network.links)))) >= self._wanted(network)

    def draw(self, network: Network, realisation: int) -> Split:
        """The split of a realisation, counted from 1."""
        candidates, wanted = self._order(network, realisation, "probe"), self._wanted(network)
        if self.split == "connected":
            candidates = removable(network, candidates)
        if len(candidates) < wanted:
            raise TooSmallError(
                f"the network is too small or too tree-like for a connected split: the probe set "
                f"needs {wanted} links, and only {len(candidates)} can go without cutting it "
                f"apart. Set {spell_option('split', 'random')}. To do so only where it is needed, "
                f"as in a collection, set {spell_option('fallback', 'random')}."
            )
        return hiding(network, np.sort(candidates[:wanted]))

    def draw_within(self, training: Network, realisation: int, purpose: str) -> Split:
        """A second split, inside a training set. It is random if no connected one is left."""
        order, wanted = self._order(training, realisation, purpose), self._wanted(training)
        candidates = removable(training, order) if self.split == "connected" else order
        return hiding(
            training, np.sort((order if len(candidates) < wanted else candidates)[:wanted])
        )

    def _order(self, network: Network, realisation: int, purpose: str) -> Array:
        order = np.arange(len(network.links), dtype=np.int32)
        self.generator(realisation, purpose).shuffle(order)
        return order

    def _wanted(self, network: Network) -> int:
        return max(1, round(self.probe_fraction * len(network.links)))


def _check_count(name: str, value: Any) -> None:
    check_type(name, value, Integral, "a whole number")
    if value < 1:
        raise LocalpathError(f"{name} must be 1 or more, not {value}")


def removable(network: Network, order: Array) -> Array:
    """The links that go if each, in this order, is removed unless that cuts the network apart.

    This is the reverse-delete algorithm, so what stays is the spanning forest that union-find
    builds from the other end of the order.
    """
    stays = spanning_forest(network.size, np.take(network.links, order[::-1], axis=0))[0][::-1]
    return order[~stays]


def absent_sample(network: Network, count: int, rng: np.random.Generator) -> Array:
    """Absent pairs, each drawn uniformly and independently."""
    found: list[Array] = []
    sources = len(network.sources)
    ways = 1 if network.directed or network.left_size else 2
    chance = ways * network.absent_count / (sources * (network.size - network.left_size))
    while (missing := count - sum(map(len, found))) > 0:
        tries = min(int(1.01 * missing / chance) + 10, 2**22)
        pairs = np.column_stack(
            [
                rng.integers(sources, size=tries),
                rng.integers(network.left_size, network.size, tries),
            ]
        )
        found.append(pairs[network.are_absent(pairs)][:missing].astype(np.int32))
    return network.orient(np.concatenate(found))


def without_times(network: Network, protocol: Protocol) -> Protocol:
    """The protocol for a control, whose splits are drawn and whose weights do not fade."""
    return replace(
        protocol,
        split="connected" if protocol.split == "time" else protocol.split,
        weight_power=None if network.weights is None else protocol.weight_power,
        half_life=None,
        repeats=None,
    )


def rewired_twin(network: Network, protocol: Protocol) -> tuple[Network, Protocol]:
    """The giant component after rewiring, and its protocol."""
    twin = giant_component(rewire(network, protocol.generator(0, "rewiring")))[0]
    return twin, replace(without_times(twin, protocol), fallback="random")
