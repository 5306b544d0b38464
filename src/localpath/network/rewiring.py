"""A network with the same degrees, and no other structure."""

from dataclasses import replace

import numpy as np

from localpath.arrays import SOURCE_AS_FLOOR
from localpath.network.building import from_rows
from localpath.network.graph import LinkRows, Network, positions_in

#: Each link is offered a swap this many times.
ROUNDS = 30


def rewired(network: Network, rng: np.random.Generator) -> Network:
    """Links a–b and c–d become a–d and c–b, unless that makes a self-loop or repeats a link.

    Sides and directions are kept, and a weight stays with its link's first end.
    """
    links, half = network.links.copy(), len(network.links) // 2
    for _ in range(ROUNDS if half else 0):
        if network.floor == SOURCE_AS_FLOOR:
            links = np.where(rng.random((len(links), 1)) < 0.5, links, links[:, ::-1])
        chosen = rng.permutation(len(links))[: 2 * half]
        offered = np.column_stack([links[chosen, 0], links[np.roll(chosen, half), 1]])
        codes = network.codes(offered)
        _, which, offers = np.unique(codes, return_inverse=True, return_counts=True)
        free = (offers[which] == 1) & (positions_in(np.sort(network.codes(links)), codes) < 0)
        free &= offered[:, 0] != offered[:, 1]
        taken = free & np.roll(free, half)
        links[chosen[taken]] = offered[taken]
    shuffled = from_rows(replace(network, loops=None, cut=None), LinkRows(links, network.weights))
    return replace(shuffled, loops=network.loops, rows=None)
