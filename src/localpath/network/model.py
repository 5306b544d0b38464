"""The paper's vector-similarity model (its Section III), with uneven degrees if they are wanted."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from numbers import Integral, Real
from statistics import NormalDist

import numpy as np

from localpath.arrays import Array
from localpath.errors import LocalpathError, check_type
from localpath.kernels.growth import grow_links
from localpath.network.graph import Network, network_from_pairs
from localpath.network.topology import assortativity, heterogeneity
from localpath.seeds import make_rng

DIMENSIONS = 10
#: How far a network may be from what was asked: two shares, and a difference.
_DEGREE_TOLERANCE, _H_TOLERANCE, _R_TOLERANCE = 0.02, 0.05, 0.04
#: The pulls γ towards like or unlike degrees that are tried, before the search narrows.
_PULLS = (0.1, 0.3, 1, 3, 10, 100)
_WIDEST_SPREAD = 4


@dataclass(frozen=True)
class Model:
    nodes: int = 1000
    degree: int = 10
    noise: float = 0.2
    heterogeneity: float = 1
    assortativity: float | None = None
    seed: int = 0

    def __post_init__(self) -> None:
        for name in ("nodes", "degree", "seed"):
            check_type(name, getattr(self, name), Integral, "a whole number")
        for name in ("noise", "heterogeneity"):
            check_type(name, getattr(self, name), Real, "a number")
        check_type("assortativity", self.assortativity, Real | None, "a number")
        if not 0 <= self.noise <= 1:
            raise self._refusal("the noise is a probability, from 0 to 1")
        if not 1 <= self.degree < self.nodes:
            raise self._refusal("the degree must be at least 1 and below the number of nodes")
        if self.nodes * self.degree % 2:
            raise self._refusal("nodes × degree must be even, since each link has two ends")
        if self.assortativity is not None and self.heterogeneity == 1:
            raise self._refusal("equal degrees have no assortativity; set a heterogeneity above 1")

    def _refusal(self, cause: str) -> LocalpathError:
        return LocalpathError(
            f"no model has {self.nodes} nodes, degree {self.degree}, noise {self.noise}: {cause}"
        )

    def network(self, realisation: int = 1, dimensions: int = DIMENSIONS) -> Network:
        """Each node has a random vector, and a target degree.

        The node with the smallest share of its target links to the most similar node that still
        has room or, with probability `noise`, to a random one. Near the end it may have no partner
        left. A random link is then cut, and its two ends are joined to nodes with room.

        >>> Model(20, 3, 0.2).network().degrees.tolist() == [3] * 20
        True
        """
        name = point_name(self.nodes, self.degree, self.noise)
        rng = make_rng(self.seed, name, realisation, "model")
        vectors = rng.uniform(-1, 1, (dimensions, self.nodes))
        draws = rng.random((self.nodes * self.degree // 2, 3))
        order = rng.permutation(self.nodes)

        @cache
        def grown(wanted: float, pull: float = 0) -> Network:
            targets = target_degrees(self.nodes, self.degree, wanted)[order]
            asks, offers = _pulled(vectors, targets, pull) if pull else (vectors, vectors)
            return network_from_pairs(
                self.nodes, grow_links(targets, asks, offers, self.noise, draws)
            )

        if not (self.heterogeneity >= 1 and self._fits(grown(self.heterogeneity))):
            raise self._refusal(
                f"the heterogeneity can be from 1 to about {self._most_uneven(grown):.3g}, "
                f"and not {self.heterogeneity:g}"
            )
        if self.assortativity is None:
            return grown(self.heterogeneity)
        return self._correlated(lambda pull: grown(self.heterogeneity, pull), self.assortativity)

    def _fits(self, network: Network, wanted: float | None = None) -> bool:
        return bool(
            abs(network.degrees.mean() / self.degree - 1) <= _DEGREE_TOLERANCE
            and abs(heterogeneity(network.degrees) / (wanted or self.heterogeneity) - 1)
            <= _H_TOLERANCE
        )

    def _most_uneven(self, grown: Callable[[float], Network]) -> float:
        low, high = 1.0, (self.nodes - 1) / self.degree
        if 1 < self.heterogeneity < high:
            high = self.heterogeneity
        while high > 1.05 * low:
            middle = float(f"{(low * high) ** 0.5:.3g}")
            low, high = (middle, high) if self._fits(grown(middle), middle) else (low, middle)
        return low

    def _correlated(self, grown: Callable[[float], Network], wanted: float) -> Network:
        """Pull harder until r passes the wanted value, and then close in on it."""
        found: dict[float, float] = {}

        def gap(pull: float) -> float:
            r = assortativity(grown(pull))
            if self._fits(grown(pull)) and not np.isnan(r):
                found[pull] = r
            return r - wanted

        sign, near = -np.sign(gap(0)), 0.0
        for far in sign * np.array(_PULLS):
            if abs(gap(near)) <= _R_TOLERANCE / 2:
                break
            if gap(far) * gap(near) < 0:
                _close_in(gap, near, far)
                break
            near = far
        best = min(found, key=lambda pull: abs(found[pull] - wanted), default=None)
        if best is not None and abs(found[best] - wanted) <= _R_TOLERANCE:
            return grown(best)
        for pull in _PULLS:
            gap(pull)
            gap(-pull)
        reach = f"from {min(found.values(), default=0):.2f} to {max(found.values(), default=0):.2f}"
        raise self._refusal(
            f"at a heterogeneity of {self.heterogeneity:g}, the assortativity can be {reach}, "
            f"and no network with {wanted:g} was found"
        )


def point_name(nodes: int, degree: int, noise: float) -> str:
    return f"N{nodes}_k{degree}_p{noise:.12g}"


def target_degrees(nodes: int, degree: int, wanted: float) -> Array:
    """Log-normal quantiles with this mean, whose spread gives the wanted heterogeneity.

    >>> target_degrees(8, 3, 1.2).tolist()
    [1, 2, 2, 3, 3, 3, 4, 6]
    """
    best = np.full(nodes, degree)
    if wanted == 1:
        return best
    normal = np.array([NormalDist().inv_cdf((at + 0.5) / nodes) for at in range(nodes)])
    low, high = 0.0, float(_WIDEST_SPREAD)
    for _ in range(20):
        spread = (low + high) / 2
        targets = _whole_degrees(np.exp(spread * normal), nodes * degree)
        low, high = (spread, high) if heterogeneity(targets) < wanted else (low, spread)
        best = min(best, targets, key=lambda own: abs(heterogeneity(own) - wanted))
    return best


def _whole_degrees(shape: Array, total: int) -> Array:
    """In proportion to `shape`, from 1 to N − 1, and with this sum."""
    low, high = 0.0, len(shape) / shape.min()
    for _ in range(80):
        scale = (low + high) / 2
        too_few = np.clip(np.round(scale * shape), 1, len(shape) - 1).sum() <= total
        low, high = (scale, high) if too_few else (low, scale)
    return np.clip(np.round(low * shape), 1, len(shape) - 1).astype(int)


def _pulled(vectors: Array, targets: Array, pull: float) -> tuple[Array, Array]:
    """Subtract γ(z_x − z_y)² from the similarity or, if the pull is negative, γ(z_x + z_y)².

    Here z is the standardised log degree. It is centred over the ends of the links, so that the
    hubs' many ends can all find small partners. The term in z_x² is the same for all of x's.
    """
    z = np.log(targets)
    z = (z - np.average(z, weights=targets)) / (z.std() or 1)
    asks = np.vstack([vectors, np.ones_like(z), z])
    return asks, np.vstack([vectors, -abs(pull) * z**2, 2 * pull * z])


def _close_in(gap: Callable[[float], float], near: float, far: float) -> None:
    """False position, kept off the ends. In a small network r is rough, and takes many tries."""
    for _ in range(40):
        if min(abs(gap(near)), abs(gap(far))) <= _R_TOLERANCE / 2:
            return
        share = np.clip(gap(near) / (gap(near) - gap(far)), 0.2, 0.8)
        middle = float(near + share * (far - near))
        near, far = (middle, far) if gap(middle) * gap(near) > 0 else (near, middle)
