"""What `auto` learns of a node with no link, by hiding all the links of some nodes.

A node that loses one link in ten seldom loses all, so the other examples tell little of such nodes.
"""

import math
from contextlib import suppress

import numpy as np

from localpath.errors import TooSmallError
from localpath.learning.examples import ENOUGH_LINKS, HIDDEN_SHARE, Examples
from localpath.network.graph import Network
from localpath.splits.node_split import has_links, hide_nodes, sample_negatives
from localpath.splits.split import Split
from localpath.support.arrays import Array
from localpath.support.seeds import make_rng

_N_FOLDS = round(1 / HIDDEN_SHARE)
_MAX_LINKS_A_ROUND = 10_000
#: All the rounds together draw so many negatives.
_NEGATIVES = 30_000
#: A node with no link may be a newcomer, and may as well be a small node or a lone one.
_SHARE_THAT_JOINS = 1 / 3


def count_newcomers(network: Network) -> int:
    """The nodes that the attributes describe, and that have no link."""
    if network.attributes is None:
        return 0
    n_linked = np.count_nonzero(network.has_attributes & has_links(network))
    return len(network.attributes.labels) - int(n_linked)


def touch_newcomers(network: Network, pairs: Array) -> Array:
    kx, ky = network.end_degrees
    return np.asarray((kx[pairs] + ky[pairs] == 0).any(axis=1))


def node_splits(network: Network, seed: int) -> list[Split]:
    """Each hides another tenth of the linked nodes, until enough links have been hidden."""
    is_linked = has_links(network)
    nodes = make_rng(seed, "", 0, "auto's nodes").permutation(np.flatnonzero(is_linked))
    splits: list[Split] = []
    for fold in range(_N_FOLDS):
        if sum(len(split.probe) for split in splits) >= ENOUGH_LINKS:
            break
        with suppress(TooSmallError):
            splits.append(hide_nodes(network, nodes[fold::_N_FOLDS], is_linked))
    return splits


def draw_examples_of_nodes(split: Split, n_rounds: int, rng: np.random.Generator) -> Examples:
    links = rng.permutation(split.probe)[:_MAX_LINKS_A_ROUND]
    negatives, n_negatives = sample_negatives(split, _NEGATIVES // n_rounds, rng)
    weight = n_negatives / max(len(negatives), 1) * len(links) / len(split.probe)
    pairs = np.concatenate([links, negatives])
    is_link = np.arange(len(pairs)) < len(links)
    return Examples(pairs, is_link, np.where(is_link, 1, weight))


def log_share_that_joins(network: Network) -> float:
    """The hidden nodes all have their links, but of the nodes with no link only some will.

    We expect no more than a round hides, or the unsold goods of a catalogue would fill every list.
    """
    n_expected = HIDDEN_SHARE * np.count_nonzero(has_links(network))
    return math.log(min(_SHARE_THAT_JOINS, n_expected / max(count_newcomers(network), 1)))
