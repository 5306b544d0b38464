"""What the user is told about a network: how it was read, and what was dropped."""

from collections.abc import Iterator

import numpy as np

from localpath.arrays import Array
from localpath.errors import option
from localpath.network.components import has_odd_cycle
from localpath.network.graph import Network, pair_codes
from localpath.reading.listing import Listing, ReadOptions, numbers
from localpath.reading.tables.headings import name_two_things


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
        oriented = pair_codes(pairs)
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
            f"{option('weight', 'weight')} would drop"
        )


def about_modes(listing: Listing, network: Network) -> Iterator[str]:
    """Every index looks good on a two-mode network that is taken for one mode."""
    advice = f"If it has two kinds of node, set {option('bipartite', True)}; if not, false."
    if len(listing.headings) == 2 and name_two_things(*listing.headings):
        yield (
            f"the headings {' and '.join(listing.headings)} name two kinds of thing, yet equal "
            f"labels were taken for one node. {advice}"
        )
    elif len(network.links) > 3 and not has_odd_cycle(network.size, network.links):
        yield (
            "its nodes fall into two sets with no link inside either (it "
            f"is two-colourable). {advice}"
        )
    elif listing.guessed and _numbered_apart(listing):
        yield (
            "each column seems to number its nodes from the start, as users and items are "
            f"numbered, yet equal numbers were taken for one node. {advice}"
        )


def _numbered_apart(listing: Listing) -> bool:
    """One column holds just the lowest numbers, the other many more, and some rows the same two."""
    first, second = listing.pairs.T
    if np.isnan(numbers(listing.labels[:9])).any() or not (first == second).any():
        return False
    values = numbers(listing.labels)
    fewer, more = sorted(
        (values[np.bincount(end, minlength=len(values)) > 0] for end in (first, second)), key=len
    )
    from_the_start = fewer.min() <= 1 and more.min() <= 1 and fewer.max() <= 1.1 * len(fewer)
    return bool(from_the_start and 5 < len(fewer) < 0.9 * len(more))
