"""What `auto` knows of a pair: groups of features, each with the networks it suits and a price."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from localpath.arrays import Array
from localpath.budget import Cost
from localpath.indices.communities import steps_a_pair
from localpath.indices.distance import distances
from localpath.kernels.community_paths import community_scores
from localpath.kernels.long_walks import long_walks
from localpath.learning.node_features import node_features
from localpath.network.building import apply_weighting
from localpath.network.graph import Network
from localpath.network.pairs import order_by_source
from localpath.network.weighting import Weighting
from localpath.scoring import walks

#: Pairs within this many steps are *near*. Short walks join no others.
NEAR = 3
_FARTHEST, _LONGEST_WALK, _RANKS = 24, 14, (4, 12, 32)
Named = dict[str, Array]
OfPairs = Callable[[Array], Named]


class Group(NamedTuple):
    name: str
    #: From a network, the plain graph under it and a seed, to the function that gives the features.
    prepare: Callable[[Network, Network, int], OfPairs]
    #: The price of one network, and so many of its pairs.
    cost: Callable[[Network, int], Cost]
    suits: Callable[[Network], bool] = lambda network: True
    #: Whether it is zero for every pair that is not near.
    is_local: bool = False


def _damped(network: Network, pairs: Array, length: int, power: float) -> Array:
    """Walks that count as k to this power at each inner node."""
    k = np.where(network.strengths[0], network.strengths[0], 1)
    return walks.walks_between(network, pairs, length, k**power if power else walks.UNDAMPED)


def _common_neighbours(network: Network, plain: Network, seed: int) -> OfPairs:
    k = np.maximum(plain.degrees, 1)

    def of_pairs(pairs: Array) -> Named:
        (cn,), (ra,), (kx, ky) = (
            _damped(plain, pairs, 2, 0),
            _damped(plain, pairs, 2, -1),
            k[pairs].T,
        )
        (aa,) = walks.walks_between(plain, pairs, 2, 1 / np.log(np.maximum(k, 2)))
        ch2, ch3 = community_scores(plain.outgoing, pairs, 2)
        shares = {"jaccard": cn / (kx + ky - cn), "hpi": cn / np.minimum(kx, ky)}
        shares |= {"hdi": cn / np.maximum(kx, ky), "normalised walks of 2": ra / np.sqrt(kx * ky)}
        return {"cn": cn, "ra": ra, "aa": aa, "ch2:2": ch2, "ch3:2": ch3} | shares

    return of_pairs


def _three_steps(network: Network, plain: Network, seed: int) -> OfPairs:
    k = np.maximum(plain.degrees, 1)

    def of_pairs(pairs: Array) -> Named:
        count, l3, lrw = (_damped(plain, pairs, 3, power)[-1] for power in (0, -0.5, -1))
        product = k[pairs].prod(axis=1)
        shares = {
            "normalised walks of 3": lrw / np.sqrt(product),
            "share of walks of 3": count / product,
        }
        return {"walks of 3": count, "l3": l3, "lrw:3": lrw} | shares

    return of_pairs


def _communities(network: Network, plain: Network, seed: int) -> OfPairs:
    return lambda pairs: dict(zip(("ch2:3", "ch3:3"), community_scores(plain.outgoing, pairs, 3)))


def _long_walks(network: Network, plain: Network, seed: int) -> OfPairs:
    scale = (np.maximum(plain.degrees, 1) ** -0.5).astype(np.float32)

    def of_pairs(pairs: Array) -> Named:
        order = order_by_source(pairs)
        back = np.argsort(order)
        counts = long_walks(plain.outgoing, np.ones_like(scale), 5, pairs[order])[3:, back]
        normalised = long_walks(plain.outgoing, scale, _LONGEST_WALK, pairs[order])[:, back]
        found = {f"walks of {n}": counts[n - 4] for n in (4, 5)}
        found |= {f"normalised walks of {n}": normalised[n - 1] for n in (4, 5)}
        for damping in (0.5, 0.9):
            terms = (damping**n * own for n, own in enumerate(normalised[1:]))
            found[f"long walks damped by {damping}"] = sum(terms, np.zeros(len(pairs)))
        return found

    return of_pairs


def _reconstructions(network: Network, plain: Network, seed: int) -> OfPairs:
    from sklearn.utils.extmath import randomized_svd

    matrix = replace(network, weights=None, loops=None).adjacency()
    rank = min(max(_RANKS), network.size - 1)
    left, values, right = randomized_svd(matrix, rank, n_iter=4, random_state=seed % 2**32)
    left, right = (left * values).astype(np.float32), right.T.astype(np.float32)

    def of_pairs(pairs: Array) -> Named:
        sums = (left[pairs[:, 0]] * right[pairs[:, 1]]).cumsum(axis=1)
        return {f"reconstruction of rank {own}": sums[:, min(own, rank) - 1] for own in _RANKS}

    return of_pairs


def _directions(network: Network, plain: Network, seed: int) -> OfPairs:
    arrows = replace(network, weights=None, loops=None)

    def of_pairs(pairs: Array) -> Named:
        (two, three), (ra,) = _damped(arrows, pairs, 3, 0), _damped(arrows, pairs, 2, -1)
        found = {"directed cn": two, "directed walks of 3": three, "directed ra": ra}
        back = pairs[:, ::-1]
        return found | {
            "returned": arrows.are_linked(back),
            "cn backwards": _damped(arrows, back, 2, 0)[0],
        }

    return of_pairs


def _with_weights(name: str, network: Network) -> OfPairs:
    """Weights count in units of their mean, rounded so that their own unit leaves no trace."""
    assert network.weights is not None
    weights = (network.weights / network.weights.mean()).astype(np.float32).astype(float)
    network = replace(network, weights=weights, loops=None)

    def of_pairs(pairs: Array) -> Named:
        (cn,), (ra, lrw) = _damped(network, pairs, 2, 0), _damped(network, pairs, 3, -1)
        kx, ky = network.strengths[0][pairs[:, 0]], network.strengths[1][pairs[:, 1]]
        found = {"cn": cn, "ra": ra, "lrw:3": lrw, "pa": kx * ky, "link": network.entries_at(pairs)}
        found |= {"lower strength": np.minimum(kx, ky), "higher strength": np.maximum(kx, ky)}
        return {f"{name} {key}": own for key, own in found.items()}

    return of_pairs


def _recent(network: Network, plain: Network, seed: int) -> OfPairs:
    """Rows fade by a half in each twentieth of the time that they span."""
    assert network.rows is not None and network.rows.times is not None
    now = network.rows.times.max() if network.cut is None else network.cut
    span = float(now - network.rows.times.min()) or 1.0
    return _with_weights("recent", apply_weighting(network, Weighting(None, span / 20)))


def _short_walks_cost(passes: int) -> Callable[[Network, int], Cost]:
    return lambda network, pairs: walks.pairs_cost(network, 3, pairs).repeated(passes)


def _long_walks_cost(network: Network, pairs: int) -> Cost:
    steps = min(network.size, pairs) * (2 * len(network.links) + 2 * network.size)
    return Cost(steps * (_LONGEST_WALK + 5) / 16, 300 * network.size)


GROUPS = [
    Group(
        "common neighbours",
        _common_neighbours,
        lambda network, pairs: Cost(pairs * steps_a_pair(network) / 8, 0),
        lambda network: not network.left_size,
        is_local=True,
    ),
    Group("walks of 3 steps", _three_steps, _short_walks_cost(3), is_local=True),
    Group(
        "CH on paths of 3 steps",
        _communities,
        lambda network, pairs: Cost(pairs * steps_a_pair(network), 0),
        is_local=True,
    ),
    Group("walks of 4 to 14 steps", _long_walks, _long_walks_cost),
    Group(
        "low-rank reconstructions",
        _reconstructions,
        lambda net, pairs: Cost(
            300 * len(net.links) + 3000 * net.size + 50 * pairs, 2000 * net.size
        ),
    ),
    Group("directions", _directions, _short_walks_cost(2), lambda net: net.directed, is_local=True),
    Group(
        "weights",
        lambda network, plain, seed: _with_weights("weighted", network),
        _short_walks_cost(2),
        lambda network: network.weights is not None,
    ),
    Group(
        "times",
        _recent,
        _short_walks_cost(2),
        lambda network: network.rows is not None and network.rows.times is not None,
    ),
]


class Features:
    """The features of any pair of one network. They depend on no other pair that is asked for."""

    def __init__(self, network: Network, groups: list[Group], seed: int) -> None:
        self.network, self.plain = network, network.to_simple()
        self.groups = [(own.prepare(network, self.plain, seed), own.is_local) for own in groups]
        self.of_nodes = node_features(network, self.plain)

    def table(self, pairs: Array) -> tuple[list[str], Array, Array]:
        """The names, a row of features for each pair, and which pairs are near."""
        pairs = np.ascontiguousarray(pairs, np.int32)
        steps, paths = distances(self.plain, pairs, _FARTHEST)
        near = (steps > 0) & (steps <= NEAR)
        columns = dict(self._columns(pairs, steps, paths, near))
        values = np.array(list(columns.values()), np.float32).T
        return list(columns), np.nan_to_num(values, copy=False), near

    def _columns(
        self, pairs: Array, steps: Array, paths: Array, near: Array
    ) -> Iterator[tuple[str, Array]]:
        component = self.of_nodes["component"][pairs]
        is_apart = component[:, 0] != component[:, 1]
        yield "distance", np.where(steps > 0, steps, _FARTHEST + 1 + is_apart)
        yield "parity of the distance", np.where(steps > 0, steps % 2, 2)
        yield "shortest paths", np.log1p(paths)
        degrees = self.plain.degrees[pairs]
        yield "pa", degrees.prod(axis=1)
        for of_pairs, is_local in self.groups:
            wanted = near if is_local else slice(None)
            for name, own in of_pairs(pairs[wanted]).items():
                column = np.zeros(len(pairs))
                column[wanted] = own
                yield name, column
        # The ends are the source and the target if those differ in kind, and else go by degree.
        ends, titles = pairs, ("source", "target")
        if not (self.network.directed or self.network.left_size):
            rank = self.of_nodes["PageRank"][pairs] + 2 * degrees
            ends = np.where((rank[:, 0] > rank[:, 1])[:, None], pairs[:, ::-1], pairs)
            titles = ("lesser end", "greater end")
        for name, values in self.of_nodes.items():
            if name != "component":
                yield from ((f"{name} of the {t}", values[end]) for t, end in zip(titles, ends.T))
