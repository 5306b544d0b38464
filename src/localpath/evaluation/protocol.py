"""How a network's links are divided into a training set and a probe set."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from numbers import Integral, Real
from typing import Any

import numpy as np

from localpath.arrays import Array
from localpath.errors import LocalpathError, TooSmallError, expect, option
from localpath.evaluation.given import Given
from localpath.evaluation.split import Split, Splits, known_split
from localpath.evaluation.timeline import split_by_time
from localpath.network.building import Weighting, weightings
from localpath.network.components import giant_component, spanning_forest
from localpath.network.graph import Network
from localpath.network.rewiring import rewired
from localpath.seeds import generator

log = logging.getLogger(__name__)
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

    def __post_init__(self) -> None:
        expect("probe_fraction", self.probe_fraction, Real, "a number")
        expect("name", self.name, str, "text")
        for key in ("realisations", "seed", "samples")[: 2 + (self.samples is not None)]:
            expect(key, value := getattr(self, key), Integral, "a whole number")
            if key != "seed" and value < 1:
                raise LocalpathError(f"{key} must be 1 or more, not {value}")
        if self.split not in KINDS:
            raise LocalpathError(f"split must be connected, random or time, not {self.split!r}")
        if self.fallback not in (None, "random"):
            raise LocalpathError(f"fallback can only be random, not {self.fallback!r}")
        if not 0 < self.probe_fraction < 1:
            raise LocalpathError(f"the probe fraction {self.probe_fraction} is not in (0, 1)")
        self.weightings()

    def weightings(self) -> list[Weighting]:
        return weightings(
            _values("weight_power", self.weight_power), _values("half_life", self.half_life)
        )

    def splits(
        self, network: Network, validated: bool = True, given: Given | None = None
    ) -> Splits:
        """Given validation links are always tuned on. `validated` asks to draw some otherwise."""
        given = given or Given()
        if given.negatives is not None and self.samples:
            raise LocalpathError("negatives and samples each say what to rank against; give one")
        fixed = self._fixed(network, given)
        if self.fallback and self.split == "connected" and not fixed:
            candidates, wanted = self._candidates(network, np.arange(len(network.links)))
            if len(candidates) < wanted:
                log.warning(
                    "%sthe network has no connected split, so its splits are random",
                    f"{self.name}: " * bool(self.name),
                )
                return replace(self, split="random").splits(network, validated, given)

        @lru_cache(maxsize=1 if len(network.links) > 10**5 else self.realisations)
        def draw(realisation: int) -> Split:
            split = fixed or self.draw(network, realisation)
            return self._against(split, given.negatives, realisation, "samples")

        @lru_cache(maxsize=1 if len(network.links) > 10**5 else self.realisations)
        def validate(split: Split, realisation: int) -> Split:
            if given.validation is None:
                inner = self.validation(split, realisation)
            else:
                inner = known_split(split.training, given.validation)
            return self._against(
                inner, given.validation_negatives, realisation, "validation samples"
            )

        tuned = validated or given.validation is not None
        timed = self.split == "time"
        ranked = self.samples if given.negatives is None else given.negatives.size // 2
        return Splits(
            fixed.seen if fixed and fixed.seen else network,
            1 if fixed else self.realisations,
            draw,
            validate if tuned else None,
            self.weightings(),
            ranked and ranked + round(self.probe_fraction * len(network.links)),
            [validate(draw(1), 1).training] if timed and tuned else [],
            "given" if fixed and not timed else self.split,
            None
            if ranked
            else lambda count: replace(self, samples=count).splits(network, validated, given),
        )

    def draw(self, network: Network, realisation: int) -> Split:
        """The split of a realisation, counted from 1."""
        candidates, wanted = self._candidates(network, self._order(network, realisation, "probe"))
        if self.split == "connected" and len(candidates) < wanted:
            raise TooSmallError(
                f"the network is too small or too tree-like for a connected split: the probe set "
                f"needs {wanted} links, and only {len(candidates)} can go without cutting it "
                f"apart. Set {option('split', 'random')}."
            )
        return Split(network, np.sort(candidates[:wanted]))

    def validation(self, split: Split, realisation: int) -> Split:
        """A second split, inside the training set. It is random if no connected one is left."""
        if self.split == "time":
            return split_by_time(split.training, self.probe_fraction, whole=False, quiet=True)
        order = self._order(split.training, realisation, "validation")
        candidates, wanted = self._candidates(split.training, order)
        chosen = candidates if len(candidates) >= wanted else order
        return Split(split.training, np.sort(chosen[:wanted]))

    def _fixed(self, network: Network, given: Given) -> Split | None:
        """The one split, if chance plays no part in it."""
        if self.split == "time":
            if any(own is not None for own in (given.probe, given.test, given.negatives)):
                raise LocalpathError(
                    "split: time makes its own probe set, so it takes no files of pairs"
                )
            return split_by_time(network, self.probe_fraction, given.whole)
        if given.test is not None:
            return known_split(
                network, given.test, *([] if given.validation is None else [given.validation])
            )
        return None if given.probe is None else Split(network, network.positions(given.probe))

    def _against(
        self, split: Split, negatives: Array | None, realisation: int, purpose: str
    ) -> Split:
        if negatives is None and self.samples:
            rng = generator(self.seed, self.name, realisation, purpose)
            return replace(
                split, negatives=absent_sample(split.network, self.samples, rng), sampled=True
            )
        return split if negatives is None else replace(split, negatives=negatives)

    def _order(self, network: Network, realisation: int, purpose: str) -> Array:
        order = np.arange(len(network.links), dtype=np.int32)
        generator(self.seed, self.name, realisation, purpose).shuffle(order)
        return order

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


def absent_sample(network: Network, count: int, rng: np.random.Generator) -> Array:
    """Absent pairs, each drawn uniformly and independently."""
    found: list[Array] = []
    sources = len(network.sources)
    chance = (
        network.absent_pairs
        * (1 if network.directed or network.left else 2)
        / (sources * (network.size - network.left))
    )
    while (missing := count - sum(map(len, found))) > 0:
        tries = min(int(1.01 * missing / chance) + 10, 2**22)
        pairs = np.column_stack(
            [rng.integers(sources, size=tries), rng.integers(network.left, network.size, tries)]
        )
        found.append(pairs[network.are_absent(pairs)][:missing].astype(np.int32))
    return network.oriented(np.concatenate(found))


def _values(name: str, given: Any) -> Sequence[float]:
    """A number or a list of them, where text may hold several with commas between."""
    try:
        parts = [] if given is None else np.ravel(given).tolist()
        values = [float(word) for part in parts for word in str(part).split(",")]
        if np.isfinite(values).all():
            return list(dict.fromkeys(values))
    except ValueError:
        pass
    raise LocalpathError(f"{name} must be a number or a list of numbers, not {given!r}")


def rewired_twin(network: Network, protocol: Protocol) -> tuple[Network, Protocol]:
    """The giant component after rewiring. It has no times, so its splits are drawn."""
    twin = giant_component(
        rewired(network, generator(protocol.seed, protocol.name, 0, "rewiring"))
    )[0]
    split = "connected" if protocol.split == "time" else protocol.split
    return twin, replace(protocol, split=split, fallback="random", half_life=None)
