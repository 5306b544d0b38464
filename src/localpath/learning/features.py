"""All that `auto` knows of a pair, as a row of numbers."""

from typing import NamedTuple

import numpy as np

from localpath.indices.distance import pair_distances
from localpath.learning.node_features import node_features
from localpath.learning.pair_features import Columns, Group, OfPairs
from localpath.network.components import spanning_forest
from localpath.network.graph import Network
from localpath.support.arrays import Array
from localpath.support.runtime import parallel_map

#: Pairs within this many steps are *near*. Short walks join no others.
NEAR = 3
#: Longer distances are not told apart.
_MAX_DISTANCE = 24


class FeatureTable(NamedTuple):
    names: list[str]
    #: A row for each pair, and a column for each name.
    values: Array
    is_near: Array


class Features:
    """The features of any pair of one network. They depend on no other pair that is asked for."""

    def __init__(self, network: Network, groups: list[Group], seed: int) -> None:
        self.network = network
        self.simple_network = network.to_simple()
        self.groups = groups

        def prepare(group: Group) -> OfPairs:
            return group.prepare(network, self.simple_network, seed)

        self.functions = list(parallel_map(prepare, groups))
        self.component = spanning_forest(network.size, self.simple_network.links).component
        self.of_nodes = node_features(network, self.simple_network, self.component)

    def table(self, pairs: Array) -> FeatureTable:
        pairs = np.ascontiguousarray(pairs, np.int32)
        steps, n_paths = pair_distances(self.simple_network, pairs, _MAX_DISTANCE)
        is_near = (steps > 0) & (steps <= NEAR)
        columns = self._of_distance(pairs, steps, n_paths)
        columns["pa"] = self.simple_network.degrees[pairs].prod(axis=1)
        columns |= self._of_groups(pairs, is_near)
        columns |= self._of_ends(pairs)
        values = np.array(list(columns.values()), np.float32).T
        return FeatureTable(list(columns), np.nan_to_num(values, copy=False), is_near)

    def _of_distance(self, pairs: Array, steps: Array, n_paths: Array) -> Columns:
        """Pairs beyond the limit get one value, and those in different components the next."""
        is_apart = self.component[pairs[:, 0]] != self.component[pairs[:, 1]]
        return {
            "distance": np.where(steps > 0, steps, _MAX_DISTANCE + 1 + is_apart),
            "parity of the distance": np.where(steps > 0, steps % 2, 2),
            "shortest paths": np.log1p(n_paths),
        }

    def _of_groups(self, pairs: Array, is_near: Array) -> Columns:
        columns = {}
        for group, of_pairs in zip(self.groups, self.functions):
            rows = is_near if group.is_local else slice(None)
            for name, values in of_pairs(pairs[rows]).items():
                columns[name] = np.zeros(len(pairs))
                columns[name][rows] = values
        return columns

    def _of_ends(self, pairs: Array) -> Columns:
        """The ends are the source and the target if those differ in kind, and else go by degree."""
        titles = ("source", "target")
        if self.network.has_unordered_pairs:
            titles = ("lesser end", "greater end")
            size = self.of_nodes["PageRank"][pairs] + 2 * self.simple_network.degrees[pairs]
            is_reversed = size[:, 0] > size[:, 1]
            pairs = np.where(is_reversed[:, None], pairs[:, ::-1], pairs)
        columns = {}
        for name, values in self.of_nodes.items():
            for title, nodes in zip(titles, pairs.T):
                columns[f"{name} of the {title}"] = values[nodes]
        return columns
