"""What the user is told about a network: how it was read, and what was dropped."""

from collections.abc import Iterator

import numpy as np

from localpath.arrays import Array
from localpath.errors import spell_option
from localpath.kernels.union_find import has_odd_cycle
from localpath.network.graph import Network
from localpath.network.pairs import encode_pairs
from localpath.options.reading import ReadOptions
from localpath.reading.listing import Listing, numbers
from localpath.reading.sides import mixes_its_sides
from localpath.reading.tables.headings import end_columns, name_two_things, paired_columns


def many(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def account(listing: Listing, noun: str = "link") -> str:
    x, y = (listing.labels[end] for end in listing.pairs[0])
    return " ".join(f"read as {listing.how}; the first {noun} is {x} – {y}".split())


def dropped(
    listing: Listing, pairs: Array, network: Network, options: ReadOptions
) -> Iterator[str]:
    if listing.mirrored and not network.directed:
        pairs = pairs[pairs[:, 0] <= pairs[:, 1]]
    loops = int((pairs[:, 0] == pairs[:, 1]).sum())
    merged = options.weight or options.time
    repeats, both_ways = 0 if merged else max(0, len(pairs) - loops - len(network.links)), 0
    if repeats and not network.directed:
        oriented = encode_pairs(pairs)
        oriented <<= 1
        oriented |= pairs[:, 0] > pairs[:, 1]
        oriented.sort()
        both_ways = int(np.count_nonzero(oriented[1:] ^ oriented[:-1] == 1))
    counts = [
        (
            len(pairs) * (listing.directed and not network.directed),
            "the direction of",
            "link",
            "directed",
        ),
        (
            0 if merged else min(listing.weighted, len(pairs)),
            "the weights or other data of",
            "link",
            "weight",
        ),
        (both_ways, "", "reversed duplicate", "directed"),
        (repeats - both_ways, "", "repeated link", ""),
        (loops * (network.loops is None), "", "self-loop", "self-loops"),
    ]
    if parts := [f"{what} {many(count, noun)}".strip() for count, what, noun, _ in counts if count]:
        flags = dict.fromkeys(flag for count, *_, flag in counts if count and flag)
        keys = ", ".join(f"--{flag}" for flag in flags).replace("weight", "weight or --time")
        yield f"dropped {', '.join(parts)}" + f"; to keep them, see {keys}" * bool(flags)
    weights = listing.data.get("weight", listing.data.get("value", ()))
    if not options.weight and (zeros := int((numbers(weights) == 0).sum())):
        yield (
            f"kept {many(zeros, 'link')} of weight zero, which "
            f"{spell_option('weight', 'weight')} would drop"
        )


def about_modes(listing: Listing, network: Network) -> Iterator[str]:
    """Every index looks good on a two-mode network that is taken for one mode."""

    def advice(value: object = True) -> str:
        return (
            f"If it has two kinds of node, set {spell_option('bipartite', value)}; if not, false."
        )

    if len(network.links) > 3 and not has_odd_cycle(network.size, network.links):
        by_columns = np.all(listing.two_way) or not mixes_its_sides(listing)
        yield (
            "its nodes fall into two sets with no link inside either (it is two-colourable). "
            + advice(True if by_columns else "colours")
        )
        if by_columns or not _may_be_numbered_apart(listing):
            return
    if len(listing.headings) == 2 and name_two_things(*listing.headings):
        yield (
            f"the headings {' and '.join(listing.headings)} name two kinds of thing, yet equal "
            f"labels were taken for one node. {advice()}"
        )
    elif _may_be_numbered_apart(listing):
        yield (
            "equal numbers in the two columns were taken for one node, though the columns may be "
            f"numbered apart, as users and items are. {advice()}"
        )


def _may_be_numbered_apart(listing: Listing) -> bool:
    """Whole numbers, with none of the signs of one kind of node."""
    if not listing.guessed or np.isnan(numbers(listing.labels[:9])).any():
        return False
    first, second = listing.pairs.T
    x, y = (np.bincount(end, minlength=len(listing.labels)) for end in (first, second))
    shared = np.count_nonzero(x * y)
    if not shared or shared >= 0.9 * np.count_nonzero(x + y):
        return False
    values = numbers(listing.labels)
    if 30 * shared < np.median(values[x * y > 0]):  # Large ids are not shared by accident.
        return False
    if equal := np.count_nonzero(first == second):
        return bool(4 * equal > x @ y / len(first))
    if end_columns(listing.headings) or paired_columns(listing.headings):
        return False
    in_order = len(np.unique(values[first[:10_000]] < values[second[:10_000]])) == 1
    is_tree = np.count_nonzero(x + y) == len(first) + 1 and min(x.max(), y.max()) == 1
    return bool(x @ y / len(first) < 4 and not in_order and not is_tree)
