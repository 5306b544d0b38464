"""The features of a pair, in groups. Each group has the networks that it suits, and a cost."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from localpath.indices.communities import community_size
from localpath.indices.neighbourhood import adamic_adar, hub_depressed, hub_promoted, jaccard
from localpath.kernels.community_paths import community_scores
from localpath.kernels.long_walks import long_walks
from localpath.kernels.resemblance import (
    DEGREE_MEASURES,
    MEASURES,
    degree_resemblances,
    resemblances,
)
from localpath.learning.node_features import mean_neighbour_degrees
from localpath.network.building import apply_weighting
from localpath.network.graph import Network
from localpath.network.pairs import decode_pairs, encode_pairs, order_by_source
from localpath.options.budget import Cost
from localpath.options.weighting import Weighting
from localpath.scoring import walks
from localpath.support.arrays import Array

_LONGEST_WALK = 14
#: Long walks pass every link from every node. Beyond this product of the two, they would take most
#: of the time, and they add under 0.001 to the AUC of so large a network.
_MAX_NODES_TIMES_LINKS = 2.5e8
_RANKS = (4, 12, 32)
#: In the recent features, rows fade by a half this many times over the span of their times.
_HALF_LIVES = 20

#: Features by name, each with a value for each pair. A feature of the ends has a row for each end.
Columns = dict[str, Array]
OfPairs = Callable[[Array], Columns]


class Group(NamedTuple):
    name: str
    #: From a network, the simple graph under it and a seed, to the function for the features.
    prepare: Callable[[Network, Network, int], OfPairs]
    #: The cost of one network, and so many of its pairs.
    cost: Callable[[Network, int], Cost]
    suits: Callable[[Network], bool] = lambda network: True
    #: Whether it is zero for every pair that is not near.
    is_local: bool = False
    #: Whether it can tell apart the pairs of a node that has no link.
    knows_unlinked_nodes: bool = False


def _damped_walks(network: Network, pairs: Array, length: int, power: float = 0) -> Array:
    """Walks of 2 up to `length` steps, which count as k to this power at each inner node."""
    if not power:
        return walks.walks_between(network, pairs, length)
    k, _ = network.nonzero_strengths()
    return walks.walks_between(network, pairs, length, k**power)


def _common_neighbours(network: Network, simple: Network, seed: int) -> OfPairs:
    k = np.maximum(simple.degrees, 1)

    def of_pairs(pairs: Array) -> Columns:
        kx, ky = k[pairs].T
        (cn,) = _damped_walks(simple, pairs, 2)
        (ra,) = _damped_walks(simple, pairs, 2, power=-1)
        (aa,) = walks.walks_between(simple, pairs, 2, adamic_adar(k))
        ch2, ch3 = community_scores(simple.outgoing, pairs, 2)
        return {
            "cn": cn,
            "ra": ra,
            "aa": aa,
            "ch2:2": ch2,
            "ch3:2": ch3,
            "jaccard": jaccard(cn, kx, ky),
            "hpi": hub_promoted(cn, kx, ky),
            "hdi": hub_depressed(cn, kx, ky),
            "normalised walks of 2": ra / np.sqrt(kx * ky),
        }

    return of_pairs


def _three_steps(network: Network, simple: Network, seed: int) -> OfPairs:
    k = np.maximum(simple.degrees, 1)

    def of_pairs(pairs: Array) -> Columns:
        _, count = _damped_walks(simple, pairs, 3)
        _, l3 = _damped_walks(simple, pairs, 3, power=-0.5)
        _, lrw = _damped_walks(simple, pairs, 3, power=-1)
        degree_product = k[pairs].prod(axis=1)
        return {
            "walks of 3": count,
            "l3": l3,
            "lrw:3": lrw,
            "normalised walks of 3": lrw / np.sqrt(degree_product),
            "share of walks of 3": count / degree_product,
        }

    return of_pairs


def _communities(network: Network, simple: Network, seed: int) -> OfPairs:
    def of_pairs(pairs: Array) -> Columns:
        ch2, ch3 = community_scores(simple.outgoing, pairs, 3)
        return {"ch2:3": ch2, "ch3:3": ch3}

    return of_pairs


def _resemblance(network: Network, simple: Network, seed: int) -> OfPairs:
    def of_pairs(pairs: Array) -> Columns:
        both_ways = np.concatenate([pairs, pairs[:, ::-1]])
        order = order_by_source(both_ways)
        values = np.empty((len(MEASURES), len(both_ways)))
        values[:, order] = resemblances(simple.outgoing, both_ways[order])
        return {name: row.reshape(2, -1) for name, row in zip(MEASURES, values)}

    return of_pairs


def _degree_mixing(network: Network, simple: Network, seed: int) -> OfPairs:
    """Whether nodes of these degrees link in this network, as leaves and hubs may."""
    log_degrees = np.log1p(simple.degrees)
    above_usual = log_degrees - log_degrees.mean()
    around = np.log1p(mean_neighbour_degrees(simple))

    def of_pairs(pairs: Array) -> Columns:
        x, y = pairs.T
        # All the nodes of one degree are alike here, which spares most passes over a hub's links.
        cases = np.column_stack([simple.degrees[np.append(x, y)] + 1, np.append(y, x)])
        codes, case_of_pair = np.unique(encode_pairs(cases, directed=True), return_inverse=True)
        with_link, nodes = decode_pairs(codes).T
        values = degree_resemblances(simple.outgoing, with_link.astype(float), nodes.copy())
        values = values[:, case_of_pair]
        columns = {name: row.reshape(2, -1) for name, row in zip(DEGREE_MEASURES, values)}
        return columns | {
            "gap to the neighbours' degree": np.abs(log_degrees[[x, y]] - around[[y, x]]),
            "gap between the degrees": np.abs(log_degrees[x] - log_degrees[y]),
            "agreement of the degrees": above_usual[x] * above_usual[y],
        }

    return of_pairs


def _long_walks(network: Network, simple: Network, seed: int) -> OfPairs:
    scale = (np.maximum(simple.degrees, 1) ** -0.5).astype(np.float32)

    def of_pairs(pairs: Array) -> Columns:
        order = order_by_source(pairs)
        inverse = np.argsort(order)
        # Row n − 1 of each holds the walks of n steps.
        counts = long_walks(simple.outgoing, np.ones_like(scale), 5, pairs[order])[:, inverse]
        normalised = long_walks(simple.outgoing, scale, _LONGEST_WALK, pairs[order])[:, inverse]
        columns = {
            "walks of 4": counts[3],
            "walks of 5": counts[4],
            "normalised walks of 4": normalised[3],
            "normalised walks of 5": normalised[4],
        }
        for damping in (0.5, 0.9):
            total = np.zeros(len(pairs))
            for extra_steps, row in enumerate(normalised[1:]):
                total += damping**extra_steps * row
            columns[f"long walks damped by {damping}"] = total
        return columns

    return of_pairs


def _reconstructions(network: Network, simple: Network, seed: int) -> OfPairs:
    from sklearn.utils.extmath import randomized_svd

    matrix = replace(network, weights=None, loops=None).adjacency()
    max_rank = min(max(_RANKS), network.size - 1)
    left, values, right = randomized_svd(matrix, max_rank, n_iter=4, random_state=seed % 2**32)
    of_sources = (left * values).astype(np.float32)
    of_targets = right.T.astype(np.float32)

    def of_pairs(pairs: Array) -> Columns:
        sums = (of_sources[pairs[:, 0]] * of_targets[pairs[:, 1]]).cumsum(axis=1)
        return {f"reconstruction of rank {r}": sums[:, min(r, max_rank) - 1] for r in _RANKS}

    return of_pairs


def _directions(network: Network, simple: Network, seed: int) -> OfPairs:
    unweighted = replace(network, weights=None, loops=None)

    def of_pairs(pairs: Array) -> Columns:
        backwards = pairs[:, ::-1]
        cn, three_steps = _damped_walks(unweighted, pairs, 3)
        (ra,) = _damped_walks(unweighted, pairs, 2, power=-1)
        (cn_backwards,) = _damped_walks(unweighted, backwards, 2)
        return {
            "directed cn": cn,
            "directed walks of 3": three_steps,
            "directed ra": ra,
            "returned": unweighted.are_linked(backwards),
            "cn backwards": cn_backwards,
        }

    return of_pairs


def _weights(network: Network, simple: Network, seed: int) -> OfPairs:
    return _weighted_features("weighted", network)


def _recent(network: Network, simple: Network, seed: int) -> OfPairs:
    assert network.times is not None
    now = network.times.max() if network.cut is None else network.cut
    span = float(now - network.times.min()) or 1.0
    faded = apply_weighting(network, Weighting(half_life=span / _HALF_LIVES))
    return _weighted_features("recent", faded)


def _weighted_features(prefix: str, network: Network) -> OfPairs:
    """Weights count in units of their mean, rounded so that their own unit leaves no trace."""
    assert network.weights is not None
    weights = (network.weights / network.weights.mean()).astype(np.float32).astype(float)
    network = replace(network, weights=weights, loops=None)

    def of_pairs(pairs: Array) -> Columns:
        (cn,) = _damped_walks(network, pairs, 2)
        ra, lrw = _damped_walks(network, pairs, 3, power=-1)
        kx = network.strengths[0][pairs[:, 0]]
        ky = network.strengths[1][pairs[:, 1]]
        return {
            f"{prefix} cn": cn,
            f"{prefix} ra": ra,
            f"{prefix} lrw:3": lrw,
            f"{prefix} pa": kx * ky,
            f"{prefix} link": network.entries_at(pairs),
            f"{prefix} lower strength": np.minimum(kx, ky),
            f"{prefix} higher strength": np.maximum(kx, ky),
        }

    return of_pairs


def _common_neighbours_cost(network: Network, n_pairs: int) -> Cost:
    return Cost(n_pairs * community_size(network) / 8, 0)


def _communities_cost(network: Network, n_pairs: int) -> Cost:
    return Cost(n_pairs * community_size(network), 0)


def _short_walks_cost(network: Network, n_pairs: int, passes: int = 2) -> Cost:
    return walks.pairs_cost(network, 3, n_pairs).repeat(passes)


def _resemblance_cost(network: Network, n_pairs: int) -> Cost:
    return walks.pairs_cost(network.to_simple(), 3, 2 * n_pairs).repeat(3)


def _degree_mixing_cost(network: Network, n_pairs: int) -> Cost:
    return Cost(n_pairs * 8 * len(network.links) / network.size, 0)


def _suits_long_walks(network: Network) -> bool:
    return network.size * (len(network.links) + network.size) <= _MAX_NODES_TIMES_LINKS


def _long_walks_cost(network: Network, n_pairs: int) -> Cost:
    steps = min(network.size, n_pairs) * (2 * len(network.links) + 2 * network.size)
    return Cost(steps * (_LONGEST_WALK + 5) / 16, 300 * network.size)


def _reconstructions_cost(network: Network, n_pairs: int) -> Cost:
    operations = 300 * len(network.links) + 3000 * network.size + 50 * n_pairs
    return Cost(operations, 2000 * network.size)


GROUPS = [
    Group(
        "common neighbours",
        _common_neighbours,
        _common_neighbours_cost,
        suits=lambda network: not network.is_two_mode,
        is_local=True,
    ),
    Group("walks of 3 steps", _three_steps, partial(_short_walks_cost, passes=3), is_local=True),
    Group("CH on paths of 3 steps", _communities, _communities_cost, is_local=True),
    Group("resemblance to the neighbours", _resemblance, _resemblance_cost, is_local=True),
    Group("mixing of the degrees", _degree_mixing, _degree_mixing_cost),
    Group("walks of 4 to 14 steps", _long_walks, _long_walks_cost, suits=_suits_long_walks),
    Group("low-rank reconstructions", _reconstructions, _reconstructions_cost),
    Group(
        "directions",
        _directions,
        _short_walks_cost,
        suits=lambda network: network.directed,
        is_local=True,
    ),
    Group("weights", _weights, _short_walks_cost, suits=lambda network: network.is_weighted),
    Group("times", _recent, _short_walks_cost, suits=lambda network: network.times is not None),
]
