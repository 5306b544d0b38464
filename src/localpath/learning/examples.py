"""What `auto` learns from: links that it hides from the training set, and pairs with no link."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from localpath.errors import LocalpathError, warn_once
from localpath.kernels.distances import new_search, nodes_within
from localpath.learning.features import NEAR
from localpath.learning.node_features import count_nodes_within
from localpath.network.components import giant_nodes
from localpath.network.graph import Network
from localpath.options.protocol import Protocol
from localpath.scoring.index import Context
from localpath.splits.drawing import draw_inner_split, sample_absent_pairs
from localpath.splits.split import Split
from localpath.splits.time_split import require_times, split_by_time
from localpath.support.arrays import Array

#: Each round hides this share of the links. There are so many rounds, or fewer if they hide enough.
HIDDEN_SHARE = 0.1
MAX_ROUNDS = 30
ENOUGH_LINKS = 5000
#: Each cut by time lies further back, so only the latest are like the split that is to come.
_MAX_TIME_CUTS = 4
_MAX_LINKS_A_ROUND = 20_000
#: The near negatives of a round are drawn around at most this many sources.
_MAX_SOURCES = 2000
#: For each hidden link, 2 to 6 negatives are drawn from all pairs, and as many from the near ones.
#: Within those bounds, all the rounds together draw this many of each kind.
_NEGATIVES = 20_000


class Examples(NamedTuple):
    pairs: Array
    #: How many of the pairs, at their front, are hidden links.
    n_links: int
    #: The logarithm of a negative's chance to be drawn, over a link's: if it is far, and if near.
    log_rates: tuple[float, float]


def count_rounds(network: Network) -> int:
    needed = np.ceil(ENOUGH_LINKS / HIDDEN_SHARE / len(network.links))
    return int(np.clip(needed, 1, MAX_ROUNDS))


def inner_splits(network: Network, context: Context) -> list[Split]:
    """By the split's own rule. They end early if too few links, or times, are left to hide."""
    _, n_other_components = giant_nodes(network)
    is_in_pieces = n_other_components > context.n_added_nodes
    if context.split == "time":
        return _time_splits(network, context, every_component=is_in_pieces)
    # A training set in several pieces cannot have had a connected split.
    rule = context.split
    if is_in_pieces and rule == "connected":
        warn_once(
            "the network has several components, so auto learns from random splits, and not from "
            "connected ones"
        )
        rule = "random"
    protocol = Protocol(rule, HIDDEN_SHARE, seed=context.seed)
    splits = []
    with suppress(LocalpathError):
        for number in range(1, count_rounds(network) + 1):
            splits.append(draw_inner_split(network, protocol, number, "auto"))
    return splits


def _time_splits(network: Network, context: Context, *, every_component: bool) -> list[Split]:
    """Each cuts the training set of the one before."""
    require_times(network)
    splits = []
    earlier = network
    with suppress(LocalpathError):
        for _ in range(min(count_rounds(network), _MAX_TIME_CUTS)):
            split, _note = split_by_time(
                earlier, HIDDEN_SHARE, every_component=every_component, repeats=context.repeats
            )
            splits.append(split)
            earlier = split.training
    return splits


def draw_examples(
    split: Split, simple_training: Network, n_rounds: int, rng: np.random.Generator
) -> Examples:
    """Most of all pairs are far apart and easy, so the near ones are drawn at a higher rate."""
    full_network = split.full_network
    links = split.probe
    if len(links) > _MAX_LINKS_A_ROUND:
        links = links[np.sort(rng.choice(len(links), _MAX_LINKS_A_ROUND, replace=False))]
    count = int(np.clip(_NEGATIVES // n_rounds, 2 * len(links), 6 * len(links)))
    near_pairs, near_rate = _sample_near_pairs(simple_training, full_network, count, rng)
    any_pairs = sample_absent_pairs(full_network, count, rng)

    link_rate = len(links) / len(split.probe)
    far_rate = count / full_network.absent_count
    log_rates = (np.log(far_rate / link_rate), np.log((far_rate + near_rate) / link_rate))
    return Examples(np.concatenate([links, near_pairs, any_pairs]), len(links), log_rates)


def _sample_near_pairs(
    simple_training: Network, full_network: Network, count: int, rng: np.random.Generator
) -> tuple[Array, float]:
    """Absent pairs within three steps, and the chance of each such pair to be drawn."""
    sources = full_network.sources
    if len(sources) > _MAX_SOURCES:
        sources = np.sort(rng.choice(sources, _MAX_SOURCES, replace=False))
    sizes = count_nodes_within(simple_training, NEAR, sources)
    if not sizes.any():
        return full_network.links[:0], 0
    counts = rng.multinomial(count, sizes / sizes.sum())
    search = new_search(simple_training.size)
    _, targets = nodes_within(
        simple_training.outgoing, NEAR, sources, counts, rng.random(count), search
    )
    pairs = full_network.orient(np.column_stack([sources.repeat(counts), targets]))

    ways_to_draw = 2 if full_network.has_unordered_pairs else 1
    n_near_pairs = sizes.sum() * len(full_network.sources) / len(sources)
    return pairs[full_network.are_absent(pairs)], float(ways_to_draw * count / n_near_pairs)
