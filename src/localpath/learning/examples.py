"""What `auto` learns from: links that it hides from the training set, and pairs with no link."""

import logging
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from localpath.errors import LocalpathError, warn_once
from localpath.indices.distance import pair_distances
from localpath.indices.neighbourhood import L3, RA
from localpath.kernels.distances import new_search, nodes_within
from localpath.learning.features import NEAR
from localpath.learning.node_features import count_nodes_within
from localpath.network.components import giant_nodes
from localpath.network.graph import Network
from localpath.network.pairs import decode_pairs, find_sorted
from localpath.options.budget import Budget
from localpath.scoring.index import Context
from localpath.scoring.scores import TopRequest
from localpath.scoring.walks import quick_steps
from localpath.splits.drawing import first_links, sample_absent_pairs
from localpath.splits.split import Split
from localpath.splits.time_split import require_times, split_by_time
from localpath.support.arrays import Array
from localpath.support.seeds import make_rng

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
#: So many of each index's best pairs are contenders. The one of rank r is drawn with the chance
#: count / (8 r), where `count` is the number of negatives of each other kind.
_CONTENDERS = 20_000
_CONTENDER_RARITY = 8


class Examples(NamedTuple):
    pairs: Array
    is_link: Array
    #: How many pairs each stands for. A hidden link weighs 1.
    weights: Array


class Contenders(NamedTuple):
    """The absent pairs that RA or L3 ranks high. A shortlist is chosen among such pairs."""

    #: Ascending.
    codes: Array
    #: From 1. It is the better of the pair's two.
    ranks: Array


def count_rounds(network: Network) -> int:
    needed = np.ceil(ENOUGH_LINKS / HIDDEN_SHARE / len(network.links))
    return int(np.clip(needed, 1, MAX_ROUNDS))


def inner_splits(network: Network, context: Context) -> list[Split]:
    """By the split's own rule. They end early if too few links, or times, are left to hide."""
    _, n_other_components = giant_nodes(network)
    is_in_pieces = n_other_components > 0
    if context.split == "time":
        return _time_splits(network, context, every_component=is_in_pieces)
    # A training set in several pieces cannot have had a connected split.
    rule = context.split
    if is_in_pieces and rule == "connected":
        warn_once(
            "the network has several components, so auto learns from random splits, and not from "
            "connected ones",
            logging.INFO,
        )
        rule = "random"
    return _random_splits(network, context.seed, keep_connected=rule == "connected")


def _random_splits(network: Network, seed: int, *, keep_connected: bool) -> list[Split]:
    """The links that were hidden least often go first, so that little is left to chance."""
    n_links = len(network.links)
    size = max(1, round(HIDDEN_SHARE * n_links))
    rng = make_rng(seed, "", 0, "auto")
    times_hidden = np.zeros(n_links)
    splits = []
    with suppress(LocalpathError):
        for _ in range(count_rounds(network)):
            order = np.argsort(times_hidden + rng.random(n_links))
            hidden = first_links(network, order, size, keep_connected=keep_connected)
            times_hidden[hidden] += 1
            splits.append(Split.from_held_out(network, hidden))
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


def find_contenders(network: Network, allowance: Budget) -> Contenders:
    simple_kind = replace(network, weights=None, loops=None)
    max_steps = min(allowance.max_operations, quick_steps(network))
    codes = [np.empty(0, np.int64)]
    ranks = [np.empty(0, np.int64)]
    for index in [L3] if network.is_two_mode else [RA, L3]:
        top_pairs = index.scorer(simple_kind)(None).top_pairs
        assert top_pairs is not None
        best = top_pairs(TopRequest(simple_kind, _CONTENDERS, None, max_steps))
        if best is None:
            continue
        codes.append(network.encode(np.column_stack([best.sources, best.targets])))
        ranks.append(1 + np.arange(len(best.scores)))
    every_rank = np.concatenate(ranks)
    order = np.argsort(every_rank, kind="stable")
    distinct, first = np.unique(np.concatenate(codes)[order], return_index=True)
    return Contenders(distinct, every_rank[order][first])


def draw_examples(
    split: Split,
    simple_training: Network,
    contenders: Contenders,
    n_rounds: int,
    rng: np.random.Generator,
) -> Examples:
    """Most absent pairs are far apart and easy, so near pairs and contenders are drawn more often.

    However a negative came to be drawn, it weighs 1 over its chance to be drawn in any way.
    """
    full_network = split.full_network
    links = split.probe
    if len(links) > _MAX_LINKS_A_ROUND:
        links = links[np.sort(rng.choice(len(links), _MAX_LINKS_A_ROUND, replace=False))]
    count = int(np.clip(_NEGATIVES // n_rounds, 2 * len(links), 6 * len(links)))
    near_pairs, near_rate = _sample_near_pairs(simple_training, full_network, count, rng)
    any_pairs = sample_absent_pairs(full_network, count, rng)
    contender_rates = np.minimum(1, count / (_CONTENDER_RARITY * contenders.ranks))
    is_drawn = rng.random(len(contender_rates)) < contender_rates
    negatives = np.concatenate([near_pairs, any_pairs, decode_pairs(contenders.codes[is_drawn])])

    steps, _ = pair_distances(simple_training, negatives, NEAR)
    rates = count / full_network.absent_count + np.where(steps > 0, near_rate, 0)
    positions = find_sorted(contenders.codes, full_network.encode(negatives))
    is_contender = positions >= 0
    rates[is_contender] += contender_rates[positions[is_contender]]

    link_rate = len(links) / len(split.probe)
    pairs = np.concatenate([links, negatives])
    weights = np.concatenate([np.ones(len(links)), link_rate / rates])
    return Examples(pairs, np.arange(len(pairs)) < len(links), weights)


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
