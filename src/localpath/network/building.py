"""From rows to the entries of A: sums of weights, their power, and their fading with age."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from localpath.arrays import Array
from localpath.errors import LocalpathError, option
from localpath.network.graph import Events, Network, coded_pairs, simple_links


def from_rows(frame: Network, pairs: Array, weights: Array | None) -> Network:
    """The nodes and kind of `frame`, with these rows as its links. The weights of a pair add up."""
    loops = frame.loops
    if loops is not None:
        looped = pairs[:, 0] == pairs[:, 1]
        loops = np.bincount(
            pairs[looped, 0], None if weights is None else weights[looped], frame.size
        )
        loops = (loops > 0 if weights is None else loops).astype(float)
    if weights is None:
        return replace(frame, links=simple_links(pairs, frame.directed), weights=None, loops=loops)
    proper = pairs[:, 0] != pairs[:, 1]
    codes, link = np.unique(frame.codes(pairs[proper]), return_inverse=True)
    sums = np.bincount(link, weights[proper], len(codes)).astype(float)
    return replace(frame, links=coded_pairs(codes), weights=sums, loops=loops)


def before(network: Network, cut: float) -> Network:
    """The network as it was just before this time."""
    assert network.events is not None
    early = network.events.times < cut
    pairs, times, weights = network.events
    events = Events(pairs[early], times[early], None if weights is None else weights[early])
    return from_rows(replace(network, events=events, now=cut), events.pairs, events.weights)


class Weighting(NamedTuple):
    """A_xy = (Σ w × 2^(−age/half_life))^weight_power, over the rows of the pair."""

    weight_power: float | None = None
    half_life: float | None = None

    @property
    def columns(self) -> dict[str, float]:
        return {name: value for name, value in self._asdict().items() if value is not None}

    def applied(self, network: Network) -> Network:
        if self.half_life is not None:
            network = _faded(network, self.half_life)
        if self.weight_power is not None and network.weights is None:
            raise LocalpathError(f"weight_power needs weights. Set {option('weight', 'COLUMN')}.")
        if network.weights is None:
            return network
        power = 1 if self.weight_power is None else self.weight_power
        with np.errstate(all="ignore"):
            weights = network.weights**power
            loops = (
                None if network.loops is None else np.where(network.loops, network.loops**power, 0)
            )
        if not max(weights.max(), 0 if loops is None else loops.max()) < 1e60:
            raise LocalpathError(
                "some weights exceed 1e60, and their scores would not fit in a float"
            )
        return (
            network
            if power == 1
            else replace(network, weights=weights if power else None, loops=loops)
        )


def weightings(powers: Sequence[float], half_lives: Sequence[float]) -> list[Weighting]:
    if any(life <= 0 for life in half_lives):
        raise LocalpathError("half_life must be above 0")
    absent: Any = [None]
    return [Weighting(power, life) for power in powers or absent for life in half_lives or absent]


def _faded(network: Network, half_life: float) -> Network:
    if network.events is None or network.now is None:
        raise LocalpathError(f"half_life needs times. Set {option('time', 'COLUMN')}.")
    pairs, times, weights = network.events
    faded = np.exp2((times - network.now) / half_life) * (1 if weights is None else weights)
    # The rows of links that a split has hidden must not come back.
    seen = (network.positions(pairs) >= 0) | (pairs[:, 0] == pairs[:, 1])
    return from_rows(network, pairs[seen], faded[seen])
