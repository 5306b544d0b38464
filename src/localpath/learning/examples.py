"""What `auto` learns from: links that it hides from the training set, and pairs with no link."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from localpath.arrays import SOURCE_AS_FLOOR, Array
from localpath.errors import LocalpathError
from localpath.evaluation.protocol import Protocol, absent_sample
from localpath.evaluation.split import Split
from localpath.evaluation.time_split import split_by_time
from localpath.kernels.distances import new_search, nodes_within
from localpath.learning.features import NEAR
from localpath.network.components import giant_nodes
from localpath.network.graph import Network
from localpath.scoring.index import Context

#: Links are hidden a tenth at a time, so many times or until so many have been.
MOST_ROUNDS, ENOUGH_LINKS = 30, 5000
_MOST_CUTS, _MOST_LINKS, _SOURCES = 4, 20_000, 2000
#: For each hidden link, 2 to 6 negatives are drawn from all pairs, and as many from the near ones.
#: Within those bounds, all the rounds together draw this many of each kind.
_NEGATIVES = 20_000


class Examples(NamedTuple):
    pairs: Array
    #: How many of the pairs, at their front, are hidden links.
    links: int
    #: The logarithm of a negative's chance to be drawn, over a link's: if it is far, and if near.
    log_rates: tuple[float, float]


def rounds_for(network: Network) -> int:
    return int(np.clip(np.ceil(10 * ENOUGH_LINKS / len(network.links)), 1, MOST_ROUNDS))


def inner_splits(network: Network, context: Context) -> list[Split]:
    """By the split's own rule. A training set in several pieces cannot have had a connected one."""
    in_pieces = giant_nodes(network)[1] > 0
    splits: list[Split] = []
    with suppress(LocalpathError):  # Too few links, or too few times, are left to hide any more.
        if context.split == "time":
            for _ in range(min(rounds_for(network), _MOST_CUTS)):
                earlier = splits[-1].training if splits else network
                splits.append(split_by_time(earlier, 0.1, in_pieces, context.repeats)[0])
            return splits
        protocol = Protocol("random" if in_pieces else context.split, seed=context.seed)
        for number in range(1, rounds_for(network) + 1):
            splits.append(protocol.draw_within(network, number, "auto"))
    return splits


def examples_of(split: Split, plain: Network, rounds: int, rng: np.random.Generator) -> Examples:
    """Most of all pairs are far apart and easy, so the near ones are drawn at a higher rate."""
    known, links = split.known, split.probe
    if len(links) > _MOST_LINKS:
        links = links[np.sort(rng.choice(len(links), _MOST_LINKS, replace=False))]
    count = int(np.clip(_NEGATIVES // rounds, 2 * len(links), 6 * len(links)))
    near, near_rate = _near_sample(plain, known, count, rng)
    rate, link_rate = count / known.absent_count, len(links) / len(split.probe)
    pairs = np.concatenate([links, near, absent_sample(known, count, rng)])
    return Examples(
        pairs, len(links), (np.log(rate / link_rate), np.log((rate + near_rate) / link_rate))
    )


def _near_sample(
    plain: Network, known: Network, count: int, rng: np.random.Generator
) -> tuple[Array, float]:
    """Absent pairs within three steps, and the chance of each such pair to be drawn."""
    sources = known.sources
    if len(sources) > _SOURCES:
        sources = np.sort(rng.choice(sources, _SOURCES, replace=False))
    space = new_search(plain.size)
    sizes = nodes_within(plain.outgoing, NEAR, sources, 0 * sources, np.empty(0), space)[0]
    if not sizes.any():
        return known.links[:0], 0
    counts = rng.multinomial(count, sizes / sizes.sum())
    targets = nodes_within(plain.outgoing, NEAR, sources, counts, rng.random(count), space)[1]
    pairs = known.orient(np.column_stack([sources.repeat(counts), targets]))
    ways = 2 if known.target_floor == SOURCE_AS_FLOOR else 1
    rate = ways * count / (sizes.sum() * len(known.sources) / len(sources))
    return pairs[known.are_absent(pairs)], float(rate)
