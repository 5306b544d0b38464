"""What the user is told about a network: how it was read, and what was dropped."""

from typing import NamedTuple

import numpy as np

from localpath.errors import spell_name, spell_option
from localpath.network.graph import Network
from localpath.network.pairs import encode_pairs
from localpath.options.reading import ReadOptions
from localpath.reading.edge_list import EdgeList
from localpath.reading.numbers import to_floats
from localpath.support.arrays import Array
from localpath.support.wording import count_of


class _Loss(NamedTuple):
    what: str
    #: The options of which one would have kept it.
    options: tuple[str, ...] = ()


def describe_reading(edge_list: EdgeList, noun: str = "link") -> str:
    text = f"read as {edge_list.description}; the first {noun} is {edge_list.format_pair(0)}"
    return " ".join(text.split())  # A label may hold a line break.


def describe_losses(
    edge_list: EdgeList, pairs: Array, network: Network, options: ReadOptions
) -> list[str]:
    """What the source has and the network lacks. `pairs` are its rows, in the network's numbers."""
    notes = []
    losses = _find_losses(edge_list, pairs, network, options)
    if losses:
        note = "dropped " + ", ".join(loss.what for loss in losses)
        ways = [" or ".join(map(spell_name, loss.options)) for loss in losses if loss.options]
        if ways:
            note += "; to keep them, see " + ", ".join(dict.fromkeys(ways))
        notes.append(note)

    if not options.weight:
        weights = edge_list.data.get("weight", edge_list.data.get("value", ()))
        n_zeros = int((to_floats(weights) == 0).sum())
        if n_zeros:
            notes.append(
                f"kept {count_of(n_zeros, 'link')} of weight zero, which "
                f"{spell_option('weight', 'weight')} would drop"
            )
    return notes


def _find_losses(
    edge_list: EdgeList, pairs: Array, network: Network, options: ReadOptions
) -> list[_Loss]:
    if edge_list.is_mirrored and not network.directed:  # The mirror image is no loss.
        pairs = pairs[pairs[:, 0] <= pairs[:, 1]]
    n_loops = int((pairs[:, 0] == pairs[:, 1]).sum())
    losses = []
    if edge_list.directed and not network.directed:
        losses.append(_Loss(f"the direction of {count_of(len(pairs), 'link')}", ("directed",)))

    # With weights or times, the rows of one pair are merged, and nothing is lost.
    if not (options.weight or options.time):
        n_with_data = min(edge_list.n_with_data, len(pairs))
        if n_with_data:
            what = f"the weights or other data of {count_of(n_with_data, 'link')}"
            losses.append(_Loss(what, ("weight", "time")))
        n_repeats = len(pairs) - n_loops - len(network.links)
        if n_repeats > 0:
            losses += _describe_repeats(pairs, n_repeats, network)

    if n_loops and network.loops is None:
        losses.append(_Loss(count_of(n_loops, "self-loop"), ("self_loops",)))
    return losses


def _describe_repeats(pairs: Array, n_repeats: int, network: Network) -> list[_Loss]:
    n_reversed = 0 if network.directed else _count_listed_both_ways(pairs)
    losses = []
    if n_reversed:
        losses.append(_Loss(count_of(n_reversed, "reversed duplicate"), ("directed",)))
    if n_repeats != n_reversed:
        losses.append(_Loss(count_of(n_repeats - n_reversed, "repeated link")))
    return losses


def _count_listed_both_ways(pairs: Array) -> int:
    # The lowest bit holds a row's direction. Once they are sorted, the two directions of a pair
    # stand side by side and differ in that bit alone.
    codes = encode_pairs(pairs)
    codes <<= 1
    codes |= pairs[:, 0] > pairs[:, 1]
    codes.sort()
    return int(np.count_nonzero((codes[1:] ^ codes[:-1]) == 1))
