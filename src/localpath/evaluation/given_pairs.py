"""The scores of the pairs that the user lists, some of whose nodes may be unknown."""

from typing import NamedTuple

import numpy as np

from localpath.arrays import Array
from localpath.network.graph import Network
from localpath.reading.labels import NewNode, add_isolated_nodes

#: It sorts after every other label.
_LAST_CHARACTER = "\U0010ffff"


class Part(NamedTuple):
    """Some of the rows, the network to score them on, and their ends in that network."""

    rows: Array
    network: Network
    ends: Array
    #: How many nodes that network has beyond the user's.
    n_added: int = 0


def divide_rows(
    network: Network, larger: Network, known_ends: Array, ends: Array, *, needs_labels: bool
) -> list[Part]:
    """So that no row changes another's score, as one more node would for an index that learns.

    `larger` has the unknown nodes too, and `ends` count in it. `known_ends` count in `network`,
    with −1 for an unknown node. Those nodes are all alike, so two stand-ins serve for them, unless
    the index `needs_labels`, or they have attributes.
    """
    has_unknown = (known_ends < 0).any(axis=1)
    if not has_unknown.any():
        return [Part(np.arange(len(ends)), network, ends)]
    known_rows = np.flatnonzero(~has_unknown)
    rows = np.flatnonzero(has_unknown)
    parts = [Part(known_rows, network, known_ends[known_rows])] if len(known_rows) else []
    if needs_labels or larger.has_attributes[ends[known_ends < 0]].any():
        return [*parts, Part(rows, larger, ends[rows], larger.size - network.size)]
    return [*parts, _with_stand_ins(network, larger, rows, known_ends[rows], ends[rows])]


def _with_stand_ins(
    network: Network, larger: Network, rows: Array, known_ends: Array, ends: Array
) -> Part:
    """Each side gets two stand-ins, after its other nodes: one for each end of a pair."""
    sides = (False, True) if network.is_two_mode else (False,)
    labels = [f"{_LAST_CHARACTER}{number}" for number in (1, 2)]
    # Integers are much quicker to sort, but the attributes may have a row for them.
    if network.ids is not None and network.ids[0] >= 0 and network.attributes is None:
        labels = [str(network.ids[-1] + number) for number in (1, 2)]
    new_nodes = [NewNode(label, side) for side in sides for label in labels]
    extended = add_isolated_nodes(network, dict.fromkeys(new_nodes))

    numbers = known_ends.copy()
    first_stand_in = np.full(ends.shape, extended.size - 2)
    if network.is_two_mode:
        numbers[known_ends >= network.left_size] += 2
        first_stand_in[ends < larger.left_size] = network.left_size
    first_stand_in[:, 1] += (known_ends[:, 0] < 0) & (ends[:, 0] != ends[:, 1])
    stand_in_ends = np.where(known_ends < 0, first_stand_in, numbers).astype(ends.dtype)
    return Part(rows, extended, stand_in_ends, len(new_nodes))
