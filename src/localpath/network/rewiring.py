"""A network with the same degrees, and no other structure."""

from dataclasses import replace

import numpy as np

from localpath.network.building import build_network
from localpath.network.graph import Network
from localpath.network.pairs import find_sorted
from localpath.network.rows import LinkRows
from localpath.support.arrays import Array

#: Each link is offered a swap this many times.
ROUNDS = 30


def rewire(network: Network, rng: np.random.Generator) -> Network:
    """Links a–b and c–d become a–d and c–b, unless that makes a self-loop or repeats a link.

    Sides and directions are kept, and a weight stays with its link's first end.
    """
    links = network.links.copy()
    if len(links) > 1:
        for _ in range(ROUNDS):
            if network.has_unordered_pairs:  # Either end may be the one that is swapped.
                keeps_order = rng.random((len(links), 1)) < 0.5
                links = np.where(keeps_order, links, links[:, ::-1])
            _swap_targets(network, links, rng)
    template = replace(network, loops=None, cut=None)
    rewired = build_network(template, LinkRows(links, network.weights))
    return replace(rewired, loops=network.loops, rows=None)


def _swap_targets(network: Network, links: Array, rng: np.random.Generator) -> None:
    """Match the links in twos at random, and make in place every swap that is allowed."""
    half = len(links) // 2
    chosen = rng.permutation(len(links))[: 2 * half]
    partners = np.roll(chosen, half)
    offered = np.column_stack([links[chosen, 0], links[partners, 1]])

    codes = network.encode(offered)
    _, inverse, counts = np.unique(codes, return_inverse=True, return_counts=True)
    is_offered_once = counts[inverse] == 1
    is_new = find_sorted(np.sort(network.encode(links)), codes) < 0
    is_allowed = is_offered_once & is_new & (offered[:, 0] != offered[:, 1])
    both_are_allowed = is_allowed & np.roll(is_allowed, half)
    links[chosen[both_are_allowed]] = offered[both_are_allowed]
