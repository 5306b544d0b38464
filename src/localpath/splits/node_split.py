"""Hiding all the links of some nodes, which then stand for newcomers.

Their links are ranked against the absent pairs that touch them, and against no others.
"""

from dataclasses import replace

import numpy as np

from localpath.network.graph import Network
from localpath.splits.split import Split
from localpath.support.arrays import Array

_MAX_TRIES_AT_ONCE = 2**22


def hide_nodes(network: Network, nodes: Array, is_partner: Array) -> Split:
    is_hidden = np.zeros(network.size, bool)
    is_hidden[nodes] = True
    split = Split.from_held_out(network, np.flatnonzero(is_hidden[network.links].any(axis=1)))
    return replace(split, is_hidden=is_hidden, is_partner=is_partner)


def draw_node_split(
    network: Network, share: float, rng: np.random.Generator, *, only_linked: bool
) -> Split:
    """Inside a training set, take `only_linked` nodes: the others' links are not known."""
    is_partner = has_links(network) if only_linked else np.ones(network.size, bool)
    nodes = rng.permutation(np.flatnonzero(is_partner))
    return hide_nodes(network, nodes[: max(1, round(share * len(nodes)))], is_partner)


def has_links(network: Network) -> Array:
    return np.bincount(network.links.ravel(), minlength=network.size) > 0


def estimate_pairs(network: Network, share: float) -> int:
    """About how many pairs touch so many of the nodes."""
    return round((1 - (1 - share) ** 2) * (network.absent_count + len(network.links)))


def list_negatives(split: Split) -> Array:
    assert split.is_hidden is not None and split.is_partner is not None
    network = split.full_network
    hidden = np.flatnonzero(split.is_hidden).astype(np.int32)
    partners = np.flatnonzero(split.is_partner).astype(np.int32)
    x, y = hidden.repeat(len(partners)), np.tile(partners, len(hidden))
    pairs = np.column_stack([x, y])[~split.is_hidden[y] | (x < y)]
    if network.directed:
        pairs = np.concatenate([pairs, pairs[:, ::-1]])
    return network.orient(pairs[network.are_absent(pairs)])


def sample_negatives(split: Split, count: int, rng: np.random.Generator) -> tuple[Array, float]:
    """Each is drawn uniformly and independently. Also return about how many there are in all."""
    assert split.is_hidden is not None and split.is_partner is not None
    network = split.full_network
    n_pairs = np.count_nonzero(split.is_hidden) * np.count_nonzero(split.is_partner)
    if n_pairs <= _MAX_TRIES_AT_ONCE:
        negatives = list_negatives(split)
        return rng.choice(negatives, count if len(negatives) else 0), len(negatives)

    hidden = np.flatnonzero(split.is_hidden)
    partners = np.flatnonzero(split.is_partner)
    batches = []
    n_tries = n_found = 0
    while n_found < count:
        size = min(2 * count, _MAX_TRIES_AT_ONCE)
        x, y = rng.choice(hidden, size), rng.choice(partners, size)
        pairs = np.column_stack([x, y])[~split.is_hidden[y] | (x < y)].astype(np.int32)
        pairs = rng.permuted(pairs, axis=1)
        batches.append(pairs[network.are_absent(pairs)])
        n_tries += size
        n_found += len(batches[-1])
    n_directions = 2 if network.directed else 1
    n_negatives = n_directions * n_pairs * n_found / n_tries
    return network.orient(np.concatenate(batches)[:count]), n_negatives
