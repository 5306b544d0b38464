"""Drawing probe sets and negatives at random."""

import numpy as np

from localpath.errors import TooSmallError, spell_option
from localpath.network.components import spanning_forest
from localpath.network.graph import Network
from localpath.options.protocol import Protocol
from localpath.scoring.rows import absent_in_rows
from localpath.splits.split import Split
from localpath.support.arrays import Array
from localpath.support.seeds import make_rng

_MAX_TRIES_AT_ONCE = 2**22


def protocol_rng(protocol: Protocol, realisation: int, purpose: str) -> np.random.Generator:
    return make_rng(protocol.seed, protocol.name, realisation, purpose)


def draw_split(network: Network, protocol: Protocol, realisation: int) -> Split:
    """The split of a realisation, counted from 1."""
    size = _probe_size(network, protocol)
    order = _shuffle_links(network, protocol_rng(protocol, realisation, "probe"))
    if protocol.split == "connected":
        order = removable_links(network, order)
    if len(order) < size:
        raise TooSmallError(
            f"the network is too small or too tree-like for a connected split: the probe set "
            f"needs {size} links, and only {len(order)} can go without cutting it "
            f"apart. Set {spell_option('split', 'random')}. To do so only where it is needed, "
            f"as in a collection, set {spell_option('fallback', 'random')}."
        )
    return Split.from_held_out(network, np.sort(order[:size]))


def draw_inner_split(
    training: Network, protocol: Protocol, realisation: int, purpose: str
) -> Split:
    """A second split, inside a training set. It is random if no connected one is left."""
    size = _probe_size(training, protocol)
    order = _shuffle_links(training, protocol_rng(protocol, realisation, purpose))
    hidden = first_links(training, order, size, keep_connected=protocol.split == "connected")
    return Split.from_held_out(training, hidden)


def first_links(network: Network, order: Array, count: int, *, keep_connected: bool) -> Array:
    """The first links of this order, ascending. They keep the network connected if so many can."""
    if keep_connected:
        removable = removable_links(network, order)
        if len(removable) >= count:
            order = removable
    return np.sort(order[:count])


def has_connected_split(network: Network, protocol: Protocol) -> bool:
    removable = removable_links(network, np.arange(len(network.links)))
    return len(removable) >= _probe_size(network, protocol)


def removable_links(network: Network, order: Array) -> Array:
    """The links that go if each, in this order, is removed unless that cuts the network apart.

    This is the reverse-delete algorithm, so what stays is the spanning forest that union-find
    builds from the other end of the order.
    """
    backwards = np.take(network.links, order[::-1], axis=0)
    stays = spanning_forest(network.size, backwards).in_forest[::-1]
    return order[~stays]


def _probe_size(network: Network, protocol: Protocol) -> int:
    return max(1, round(protocol.probe_fraction * len(network.links)))


def _shuffle_links(network: Network, rng: np.random.Generator) -> Array:
    order = np.arange(len(network.links), dtype=np.int32)
    rng.shuffle(order)
    return order


def sample_absent_pairs(network: Network, count: int, rng: np.random.Generator) -> Array:
    """Absent pairs, each drawn uniformly and independently. A draw that is a link is made again."""
    n_sources = len(network.sources)
    n_targets = network.size - network.left_size
    ways_to_draw = 2 if network.has_unordered_pairs else 1
    chance_absent = ways_to_draw * network.absent_count / (n_sources * n_targets)
    batches = []
    n_missing = count
    while n_missing > 0:
        n_tries = min(int(1.01 * n_missing / chance_absent) + 10, _MAX_TRIES_AT_ONCE)
        sources = rng.integers(n_sources, size=n_tries)
        targets = rng.integers(network.left_size, network.size, n_tries)
        pairs = np.column_stack([sources, targets])
        batches.append(pairs[network.are_absent(pairs)][:n_missing].astype(np.int32))
        n_missing -= len(batches[-1])
    return network.orient(np.concatenate(batches))


def draw_absent_links(network: Network, count: int, rng: np.random.Generator) -> Array:
    """So many different absent pairs, at random. The network must have that many."""
    if 2 * count > network.absent_count:  # Most draws would be repeats, so all are listed instead.
        absent = np.argwhere(absent_in_rows(network, network.sources)).astype(np.int32)
        return absent[rng.choice(len(absent), count, replace=False)]
    pairs = network.links[:0]
    while len(pairs) < count:
        pairs = np.concatenate([pairs, sample_absent_pairs(network, count - len(pairs), rng)])
        _, first_rows = np.unique(network.encode(pairs), return_index=True)
        pairs = pairs[np.sort(first_rows)]
    return pairs
