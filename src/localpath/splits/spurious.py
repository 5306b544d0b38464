"""Spurious links: false ones that are added to a training set, to see how an index bears them."""

from dataclasses import replace
from functools import cache

import numpy as np

from localpath.errors import TooSmallError
from localpath.network.building import build_network
from localpath.network.graph import Network
from localpath.network.pairs import rank_within_groups
from localpath.network.rows import LinkRows
from localpath.options.budget import Cost
from localpath.splits.drawing import draw_absent_links
from localpath.splits.split import Split
from localpath.support.arrays import Array

#: For each link of the network that they make. The memory is the measured peak.
_OPERATIONS_A_LINK = 500
_BYTES_A_LINK = 130


def spurious_cost(network: Network, ratio: float) -> Cost:
    count = min(ratio * len(network.links), network.absent_count)
    rows_a_link = len(network.link_rows().pairs) / len(network.links)
    n_rows = (len(network.links) + count) * rows_a_link
    return Cost(_OPERATIONS_A_LINK * n_rows, _BYTES_A_LINK * n_rows)


def add_spurious_links(
    split: Split, ratio: float, rng: np.random.Generator, negatives: list[Array]
) -> Split:
    """Add `ratio` absent pairs for each training link, other than any given `negatives`.

    They join the full network too, so they are neither probe links nor negatives.
    """
    count = round(ratio * len(split.training.links))
    if not count:
        return split
    taken = split.full_network
    if negatives:
        given = np.concatenate([pairs.reshape(-1, 2) for pairs in negatives])
        taken = taken.with_links(np.concatenate([taken.links, given[taken.are_absent(given)]]))
    if count >= taken.absent_count:
        raise TooSmallError(
            f"there is no room for {count:,} spurious links: only {taken.absent_count:,} pairs "
            "have no link, and some must be left to rank against"
        )
    pairs = draw_absent_links(taken, count, rng)
    rows = _copy_rows_of_random_links(split.training, pairs, rng)

    @cache
    def get_full_network() -> Network:
        full_network = split.full_network
        return full_network.with_links(np.concatenate([full_network.links, pairs]))

    # The new links raise λ_max, so the network that limits β needs them too.
    training = _with_rows(split.training, rows)
    scale_network = training
    if split.scale_network is not split.training:
        scale_network = _with_rows(split.scale_network, rows)
    return replace(
        split, training=training, get_full_network=get_full_network, scale_network=scale_network
    )


def _copy_rows_of_random_links(
    training: Network, pairs: Array, rng: np.random.Generator
) -> LinkRows:
    """Each pair takes all the rows of a random training link, and so its weights and its times."""
    rows = training.link_rows()
    link_of_row = training.link_positions(rows.pairs)
    by_link = np.argsort(link_of_row, kind="stable")
    models = rng.integers(len(training.links), size=len(pairs))
    sorted_links = link_of_row[by_link]
    starts = sorted_links.searchsorted(models, "left")
    counts = sorted_links.searchsorted(models, "right") - starts

    pair_of_copy = np.arange(len(pairs)).repeat(counts)
    offsets = rank_within_groups(pair_of_copy)
    copies = rows.take(by_link[starts[pair_of_copy] + offsets])
    # A link that is listed each way must stay so, or all the weights would double.
    is_reversed = copies.pairs[:, 0] != training.links[models[pair_of_copy], 0]
    ends = pairs[pair_of_copy]
    return copies._replace(pairs=np.where(is_reversed[:, None], ends[:, ::-1], ends))


def _with_rows(network: Network, rows: LinkRows) -> Network:
    return build_network(network, network.link_rows().concatenate(rows))
