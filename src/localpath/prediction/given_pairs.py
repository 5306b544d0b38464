"""The scores of the pairs that the user lists, some of whose nodes may be unknown."""

from typing import NamedTuple

import numpy as np

from localpath.errors import spell_option
from localpath.network.graph import Network
from localpath.options.budget import Budget
from localpath.prediction.fit import Fit
from localpath.reading.attributes.unlinked import add_unlinked_to_sides
from localpath.reading.given.pairs import Pairs, add_unseen_nodes, find_unseen_nodes
from localpath.reading.labels import NewNode, add_isolated_nodes
from localpath.scoring.index import Index
from localpath.scoring.iteration import count_sources
from localpath.scoring.scores import Scores
from localpath.support.arrays import Array

#: It sorts after every other label.
_LAST_CHARACTER = "\U0010ffff"


class GivenPairs(NamedTuple):
    network: Network
    #: The pairs' ends in that network, with −1 for an unknown node.
    known_ends: Array
    #: The network with the unknown nodes too, and the ends in that.
    larger: Network
    ends: Array

    def count_links(self) -> int:
        return int(np.count_nonzero(self.larger.are_linked(self.ends)))

    def plan(self, fit: Fit, budget: Budget) -> Fit:
        """The cheapest form of the fit for these pairs, if the budget allows it."""
        fit = fit.for_sources(budget, count_sources(self.larger, self.ends))
        has_unknown_nodes = self.larger.size > self.network.size
        fit.check_cost(budget, len(self.ends), n_times=2 if has_unknown_nodes else 1)
        return fit

    def score(self, fit: Fit) -> Array:
        """The rows with unknown nodes are scored apart, so that they change no other's score."""
        column = np.empty(len(self.ends))
        has_unknown = self.known_ends.min(axis=1) < 0
        if not has_unknown.all():
            column[~has_unknown] = _score(fit.scores, self.network, self.known_ends[~has_unknown])
        if has_unknown.any():
            network, ends = self._place_unknown_nodes(has_unknown, fit.spec.index)
            if fit.learnt:
                scores = fit.on(network).scores
            else:  # The parameter's unit is that of the user's own network.
                scores = fit.spec.index.scorer(network)(fit.parameter)
            column[has_unknown] = _score(scores, network, ends)
        return column

    def _place_unknown_nodes(self, rows: Array, index: Index) -> tuple[Network, Array]:
        """Two stand-ins serve for them all, unless labels or attributes tell them apart."""
        network, known_ends, larger, ends = self
        if index.sees_labels or larger.has_attributes[ends[known_ends < 0]].any():
            return larger, ends[rows]
        return _with_stand_ins(network, larger, known_ends[rows], ends[rows])


def _score(scores: Scores, network: Network, ends: Array) -> Array:
    return scores.to_floats(scores.of_pairs(network.orient(ends)))


def find_given_pairs(network: Network, file: Pairs, *, adds_nodes: bool) -> GivenPairs:
    """Unless it `adds_nodes`, a node that the network lacks is refused, or must have attributes."""
    larger = network
    if adds_nodes:
        larger = add_unseen_nodes(network, [file])
    elif network.attributes is not None:
        larger = add_unlinked_to_sides(network, find_unseen_nodes(network, [file]))
    advice = f". To take it as a node with no link, set {spell_option('unknown', 'isolated')}."
    ends = file.to_nodes(larger, advice)
    known_ends = file.look_up(network) if larger.size > network.size else ends
    return GivenPairs(network, known_ends, larger, ends)


def _with_stand_ins(
    network: Network, larger: Network, known_ends: Array, ends: Array
) -> tuple[Network, Array]:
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
    return extended, stand_in_ends
