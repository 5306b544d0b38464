"""The paper's vector-similarity model (its Section III), with uneven degrees if they are wanted."""

from collections.abc import Callable
from statistics import NormalDist

import numpy as np

from localpath.kernels.growth import grow_links
from localpath.network.graph import Network, network_from_pairs
from localpath.network.topology import assortativity, heterogeneity
from localpath.options.budget import Cost, announce_long_work
from localpath.options.model import Model
from localpath.support.arrays import Array
from localpath.support.runtime import threads
from localpath.support.seeds import make_rng

DIMENSIONS = 10
#: How far a network may be from what was asked: two shares, and a difference.
_DEGREE_TOLERANCE = 0.02
_H_TOLERANCE = 0.05
_R_TOLERANCE = 0.04
#: The pulls γ towards like or unlike degrees that are tried, before the search narrows.
_PULLS = (0.1, 0.3, 1, 3, 10, 100)
#: The largest standard deviation of the logarithms of the degrees.
_MAX_SPREAD = 4.0


def grow_network(model: Model, realisation: int = 1, dimensions: int = DIMENSIONS) -> Network:
    """Each node has a random vector, and a target degree.

    The node with the smallest share of its target links to the most similar node that still
    has room or, with probability `noise`, to a random one. Near the end it may have no partner
    left. A random link is then cut, and its two ends are joined to nodes with room.

    >>> grow_network(Model(20, 3, 0.2)).degrees.tolist() == [3] * 20
    True
    """
    with threads(1):  # It grows a link at a time.
        announce_long_work("growing this network", _growth_cost(model))
    grower = _Grower(model, realisation, dimensions)
    if not (model.heterogeneity >= 1 and grower.fits(model.heterogeneity)):
        raise model.refusal(
            f"the heterogeneity can be from 1 to about {_highest_heterogeneity(grower):.3g}, "
            f"and not {model.heterogeneity:g}"
        )
    if model.assortativity is None:
        return grower.grow(model.heterogeneity)
    return grower.grow(model.heterogeneity, _find_pull(grower, model.assortativity))


def node_vectors(model: Model) -> Array:
    """A row for each node of `grow_network(model)`. The model's similarity is their dot product."""
    return _Grower(model, 1, DIMENSIONS).vectors.T


def _growth_cost(model: Model) -> Cost:
    """Each link looks at every node. The search for an assortativity grows some ten networks."""
    n_links = model.nodes * model.degree / 2
    n_networks = 1 if model.assortativity is None else 10
    return Cost(n_networks * n_links * model.nodes, 0)


def point_name(nodes: int, degree: int, noise: float) -> str:
    return f"N{nodes}_k{degree}_p{noise:.12g}"


class _Grower:
    """Grows networks from one set of random draws, so that a search meets no fresh noise."""

    def __init__(self, model: Model, realisation: int, dimensions: int) -> None:
        name = point_name(model.nodes, model.degree, model.noise)
        rng = make_rng(model.seed, name, realisation, "model")
        self.model = model
        self.vectors = rng.uniform(-1, 1, (dimensions, model.nodes))
        self.draws = rng.random((model.nodes * model.degree // 2, 3))
        self.order = rng.permutation(model.nodes)
        self._grown: dict[tuple[float, float], Network] = {}

    def grow(self, h: float, pull: float = 0) -> Network:
        """A network that aims at the heterogeneity h."""
        if (h, pull) not in self._grown:
            targets = target_degrees(self.model.nodes, self.model.degree, h)[self.order]
            queries = keys = self.vectors
            if pull:
                queries, keys = _add_pull(self.vectors, targets, pull)
            links = grow_links(targets, queries, keys, self.model.noise, self.draws)
            self._grown[h, pull] = network_from_pairs(self.model.nodes, links)
        return self._grown[h, pull]

    def fits(self, h: float, pull: float = 0) -> bool:
        """Whether that network has the model's mean degree, and this heterogeneity."""
        degrees = self.grow(h, pull).degrees
        degree_error = abs(degrees.mean() / self.model.degree - 1)
        h_error = abs(heterogeneity(degrees) / h - 1)
        return bool(degree_error <= _DEGREE_TOLERANCE and h_error <= _H_TOLERANCE)


def _highest_heterogeneity(grower: _Grower) -> float:
    """By bisection, over values of three digits, so that the user can type the answer."""
    model = grower.model
    low = 1.0
    high = (model.nodes - 1) / model.degree
    if 1 < model.heterogeneity < high:
        high = model.heterogeneity
    while high > 1.05 * low:
        middle = float(f"{(low * high) ** 0.5:.3g}")
        if grower.fits(middle):
            low = middle
        else:
            high = middle
    return low


def _find_pull(grower: _Grower, target: float) -> float:
    """Pull harder until the assortativity r passes the target, and then close in on it."""
    h = grower.model.heterogeneity
    r_by_pull: dict[float, float] = {}

    def gap(pull: float) -> float:
        r = assortativity(grower.grow(h, pull))
        if grower.fits(h, pull) and not np.isnan(r):
            r_by_pull[pull] = r
        return r - target

    direction = -np.sign(gap(0))
    near = 0.0
    for far in direction * np.array(_PULLS):
        if abs(gap(near)) <= _R_TOLERANCE / 2:
            break
        if gap(far) * gap(near) < 0:
            _close_in(gap, near, far)
            break
        near = far
    best = min(r_by_pull, key=lambda pull: abs(r_by_pull[pull] - target), default=None)
    if best is not None and abs(r_by_pull[best] - target) <= _R_TOLERANCE:
        return best

    for pull in _PULLS:  # Find the range that the refusal can offer.
        gap(pull)
        gap(-pull)
    lowest = min(r_by_pull.values(), default=0)
    highest = max(r_by_pull.values(), default=0)
    raise grower.model.refusal(
        f"at a heterogeneity of {h:g}, the assortativity can be from {lowest:.2f} to "
        f"{highest:.2f}, and no network with {target:g} was found"
    )


def _close_in(gap: Callable[[float], float], near: float, far: float) -> None:
    """False position, kept off the ends. In a small network r is rough, and takes many tries."""
    for _ in range(40):
        if min(abs(gap(near)), abs(gap(far))) <= _R_TOLERANCE / 2:
            return
        share = np.clip(gap(near) / (gap(near) - gap(far)), 0.2, 0.8)
        middle = float(near + share * (far - near))
        if gap(middle) * gap(near) > 0:
            near = middle
        else:
            far = middle


def _add_pull(vectors: Array, targets: Array, pull: float) -> tuple[Array, Array]:
    """Subtract γ(z_x − z_y)² from the similarity or, if the pull is negative, γ(z_x + z_y)².

    Here z is the standardised log degree. It is centred over the ends of the links, so that the
    hubs' many ends can all find small partners. The term in z_x² is the same for all of x's.
    """
    z = np.log(targets)
    z = (z - np.average(z, weights=targets)) / (z.std() or 1)
    queries = np.vstack([vectors, np.ones_like(z), z])
    keys = np.vstack([vectors, -abs(pull) * z**2, 2 * pull * z])
    return queries, keys


def target_degrees(nodes: int, degree: int, h: float) -> Array:
    """Log-normal quantiles with this mean, whose spread is bisected for the heterogeneity h.

    >>> target_degrees(8, 3, 1.2).tolist()
    [1, 2, 2, 3, 3, 3, 4, 6]
    """
    best = np.full(nodes, degree)
    if h == 1:
        return best
    quantiles = np.array([NormalDist().inv_cdf((rank + 0.5) / nodes) for rank in range(nodes)])
    low = 0.0
    high = _MAX_SPREAD
    for _ in range(20):
        spread = (low + high) / 2
        degrees = _round_degrees(np.exp(spread * quantiles), nodes * degree)
        if heterogeneity(degrees) < h:
            low = spread
        else:
            high = spread
        if abs(heterogeneity(degrees) - h) < abs(heterogeneity(best) - h):
            best = degrees
    return best


def _round_degrees(shape: Array, total: int) -> Array:
    """Whole numbers in proportion to `shape`, from 1 to N − 1, and with this sum."""

    def degrees_at(scale: float) -> Array:
        return np.clip(np.round(scale * shape), 1, len(shape) - 1)

    low = 0.0
    high = len(shape) / shape.min()
    for _ in range(80):
        middle = (low + high) / 2
        if degrees_at(middle).sum() <= total:
            low = middle
        else:
            high = middle
    return degrees_at(low).astype(int)
