"""All that `auto` knows of a pair, as a row of numbers."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from localpath.indices.distance import pair_distances
from localpath.learning.node_features import node_features
from localpath.learning.pair_features import Columns, Group, OfPairs
from localpath.network.components import spanning_forest
from localpath.network.graph import Network
from localpath.scoring.walks import walks_between
from localpath.support.arrays import Array
from localpath.support.runtime import parallel_map

#: Pairs within this many steps are *near*. Short walks join no others.
NEAR = 3
#: Longer distances are not told apart.
MAX_DISTANCE = 24


class FeatureTable(NamedTuple):
    names: list[str]
    #: A row for each name, and a column for each pair.
    values: Array
    is_near: Array


class Features:
    """The features of any pair of one network. They depend on no other pair that is asked for."""

    def __init__(self, network: Network, groups: list[Group], seed: int) -> None:
        self.network = network
        self.simple_network = network.to_simple()
        if network.is_two_mode:  # The walks know from the sides where it is cheaper to start.
            self.simple_network = replace(self.simple_network, left_size=network.left_size)
        self.groups = groups

        def prepare(group: Group) -> OfPairs:
            return group.prepare(network, self.simple_network, seed)

        self.functions = list(parallel_map(prepare, groups))
        self.component = spanning_forest(network.size, self.simple_network.links).component
        self.component_sizes = np.bincount(self.component)
        self.of_nodes = node_features(network, self.simple_network, self.component)

    def table(self, pairs: Array) -> FeatureTable:
        pairs = np.ascontiguousarray(pairs, np.int32)
        steps, n_paths = self._find_distances(pairs)
        is_near = (steps > 0) & (steps <= NEAR)
        columns = self._of_distance(pairs, steps, n_paths)
        columns["pa"] = self.simple_network.degrees[pairs].prod(axis=1)
        columns |= self._flags(pairs, steps, n_paths)
        columns |= self._of_groups(pairs, is_near)
        columns |= {name: values[pairs.T] for name, values in self.of_nodes.items()}
        columns = self._name_the_ends(pairs, columns)
        values = np.array(list(columns.values()), np.float32)
        return FeatureTable(list(columns), np.nan_to_num(values, copy=False), is_near)

    def _find_distances(self, pairs: Array) -> Array:
        """Two rows: each pair's number of steps, and of shortest paths."""
        if not self.network.is_two_mode:
            return pair_distances(self.simple_network, pairs, MAX_DISTANCE)
        # An absent pair with walks of 3 steps has no shorter path, and counting those is quicker.
        _, n_walks = walks_between(self.simple_network, pairs, 3)
        distances = np.array([np.full(len(pairs), 3), n_walks])
        is_other = (n_walks == 0) | ~self.network.are_absent(pairs)
        distances[:, is_other] = pair_distances(self.simple_network, pairs[is_other], MAX_DISTANCE)
        return distances

    def _of_distance(self, pairs: Array, steps: Array, n_paths: Array) -> Columns:
        """Pairs beyond the limit get one value, and those in different components the next."""
        is_apart = self.component[pairs[:, 0]] != self.component[pairs[:, 1]]
        return {
            "distance": np.where(steps > 0, steps, MAX_DISTANCE + 1 + is_apart),
            "parity of the distance": np.where(steps > 0, steps % 2, 2),
            "shortest paths": np.log1p(n_paths),
            "no path": is_apart,
            "smaller component": self.component_sizes[self.component[pairs]].min(axis=1),
        }

    def _flags(self, pairs: Array, steps: Array, n_paths: Array) -> Columns:
        """Cases that differ in kind from the next, which no smooth function of a count can say."""
        lower, higher = np.sort(self.simple_network.degrees[pairs], axis=1).T
        flags = {f"distance is {distance}": steps == distance for distance in (2, 3, 4, 5)}
        flags |= {f"lower degree is {degree}": lower == degree for degree in (0, 1, 2)}
        flags |= {f"higher degree is {degree}": higher == degree for degree in (1, 2)}
        flags["all neighbours are common"] = (steps == 2) & (n_paths == lower)
        return flags

    def _of_groups(self, pairs: Array, is_near: Array) -> Columns:
        columns = {}
        for group, of_pairs in zip(self.groups, self.functions):
            rows = is_near if group.is_local else slice(None)
            for name, values in of_pairs(pairs[rows]).items():
                columns[name] = np.zeros((*values.shape[:-1], len(pairs)), np.float32)
                columns[name][..., rows] = values
        return columns

    def are_reversed(self, pairs: Array) -> Array:
        """Where the second node of a pair is its first end, which is the lesser one by degree."""
        if not self.network.has_unordered_pairs:
            return np.zeros(len(pairs), bool)
        size = self.of_nodes["PageRank"][pairs] + 2 * self.simple_network.degrees[pairs]
        return np.asarray(size[:, 0] > size[:, 1])

    @property
    def end_titles(self) -> tuple[str, str]:
        if self.network.has_unordered_pairs:
            return "lesser end", "greater end"
        return "source", "target"

    def _name_the_ends(self, pairs: Array, columns: Columns) -> Columns:
        """A feature of the ends becomes two."""
        is_reversed = self.are_reversed(pairs)
        named = {}
        for name, values in columns.items():
            if values.ndim == 1:
                named[name] = values
                continue
            for title, of_end in zip(self.end_titles, np.where(is_reversed, values[::-1], values)):
                named[f"{name} of the {title}"] = of_end
        return named
