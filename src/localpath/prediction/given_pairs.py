"""The scores of the pairs that the user lists, some of whose nodes may be unknown."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from localpath.network.building import apply_weighting
from localpath.network.graph import Network
from localpath.options.budget import Budget, announce_long_work
from localpath.options.weighting import Weighting
from localpath.reading.attributes.matching import add_unlinked_to_sides
from localpath.reading.given.pairs import Pairs, add_unseen_nodes, find_unseen_nodes
from localpath.reading.labels import NewNode, add_isolated_nodes
from localpath.scoring.index import Spec
from localpath.scoring.iteration import count_sources
from localpath.support.arrays import Array

#: It sorts after every other label.
_LAST_CHARACTER = "\U0010ffff"


class Part(NamedTuple):
    """Some of the rows, the network to score them on, and their ends in that network."""

    rows: Array
    network: Network
    ends: Array
    #: How many nodes that network has beyond the user's.
    n_added: int = 0


class GivenPairs(NamedTuple):
    network: Network
    #: The pairs' ends in that network, with −1 for an unknown node.
    known_ends: Array
    #: The network with the unknown nodes too, and the ends in that.
    larger: Network
    ends: Array

    @property
    def has_unknown_nodes(self) -> bool:
        return self.larger.size > self.network.size

    def with_weighting(self, weighting: Weighting) -> "GivenPairs":
        network = apply_weighting(self.network, weighting)
        larger = apply_weighting(self.larger, weighting) if self.has_unknown_nodes else network
        return self._replace(network=network, larger=larger)

    def cheapest_form(self, spec: Spec, budget: Budget) -> Spec:
        spec.single_parameter(self.network)  # A wrong one is refused first.
        return spec.for_sources(self.network, budget, count_sources(self.larger, self.ends))

    def check_cost(self, spec: Spec, budget: Budget) -> None:
        parameter = spec.single_parameter(self.network)
        cost = spec.index.cost(self.network, [parameter], budget, len(self.ends))
        if self.has_unknown_nodes:  # Their rows are scored apart from the others.
            cost = cost.repeat(2)
        budget.check(spec.index.label, cost)
        announce_long_work(spec.index.label, cost)

    def score(self, spec: Spec, with_added_nodes: Callable[[int], Spec]) -> Array:
        """`with_added_nodes` gives the index that knows so many nodes not to be the user's."""
        parameter = spec.single_parameter(self.network)
        column = np.empty(len(self.ends))
        for part in self._divide_rows(needs_labels=spec.index.sees_labels):
            index = spec.index
            if part.n_added and index.is_fitted:
                index = with_added_nodes(part.n_added).index
            scores = index.scorer(part.network)(parameter)
            values = scores.of_pairs(part.network.orient(part.ends))
            column[part.rows] = scores.to_floats(values)
        return column

    def _divide_rows(self, *, needs_labels: bool) -> list[Part]:
        """So that no row changes another's score, as one more node would for an index that learns.

        The unknown nodes are all alike, so two stand-ins serve for them, unless the index
        `needs_labels`, or they have attributes.
        """
        network, known_ends, larger, ends = self
        has_unknown = (known_ends < 0).any(axis=1)
        if not has_unknown.any():
            return [Part(np.arange(len(ends)), network, ends)]
        known_rows = np.flatnonzero(~has_unknown)
        rows = np.flatnonzero(has_unknown)
        parts = [Part(known_rows, network, known_ends[known_rows])] if len(known_rows) else []
        if needs_labels or larger.has_attributes[ends[known_ends < 0]].any():
            return [*parts, Part(rows, larger, ends[rows], larger.size - network.size)]
        return [*parts, _with_stand_ins(network, larger, rows, known_ends[rows], ends[rows])]


def find_given_pairs(network: Network, file: Pairs, *, adds_nodes: bool) -> GivenPairs:
    """Unless it `adds_nodes`, a node that the network lacks is refused, or must have attributes."""
    larger = network
    if adds_nodes:
        larger = add_unseen_nodes(network, [file])
    elif network.attributes is not None:
        larger = add_unlinked_to_sides(network, find_unseen_nodes(network, [file]))
    ends = file.to_nodes(larger, ". To take it as a node with no link, set `--unknown isolated`.")
    known_ends = file.look_up(network) if larger.size > network.size else ends
    return GivenPairs(network, known_ends, larger, ends)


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
