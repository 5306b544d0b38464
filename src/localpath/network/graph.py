"""The graph value that every later stage works on."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from localpath.arrays import Array, Lists
from localpath.runtime import kernel, serial_blas

if TYPE_CHECKING:
    from scipy.sparse import csr_array

TEXT = np.dtypes.StringDType()
#: Marks the labels of a two-mode network's second side, if the first side has some of the same.
SECOND_SIDE = "right:"


@dataclass(frozen=True, eq=False)
class Network:
    """A simple undirected graph on the nodes 0 … N−1.

    `labels` holds each node's text. `links` is an M × 2 array of int32, each row ascending, with
    the rows in ascending order.
    """

    labels: Array
    links: Array

    @property
    def size(self) -> int:
        return len(self.labels)

    @property
    def absent_pairs(self) -> int:
        return self.size * (self.size - 1) // 2 - len(self.links)

    @cached_property
    def lists(self) -> Lists:
        return Lists(*_neighbour_lists(self.links, self.size))

    @cached_property
    def degrees(self) -> Array:
        return np.diff(self.lists[0]).astype(np.int64)

    def neighbours(self, node: int) -> Array:
        starts, neighbours = self.lists
        return neighbours[starts[node] : starts[node + 1]]

    def adjacency(self) -> "csr_array":
        """A fresh copy of A."""
        from scipy.sparse import csr_array

        starts, neighbours = (part.astype(np.int32) for part in self.lists)
        return csr_array((np.ones(len(neighbours)), neighbours, starts), (self.size, self.size))

    def neighbour_sums(self, values: Array) -> Array:
        """A @ values, for a vector of floats."""
        return _neighbour_sums(*self.lists, values)

    @cached_property
    def largest_eigenvalue(self) -> float:
        from scipy.sparse.linalg import eigsh

        if self.degrees.min() == self.degrees.max():
            return float(self.degrees[0])
        with serial_blas():
            values = eigsh(self.adjacency(), 1, which="LA", v0=np.ones(self.size), tol=1e-12)[0]
        return float(values[0])

    def without(self, positions: Array) -> "Network":
        """The same nodes, less the links at these positions of `links`."""
        rows = np.ascontiguousarray(self.links).view(np.int64)  # One word a link is much faster.
        return Network(
            self.labels, np.delete(rows.ravel(), positions).view(np.int32).reshape(-1, 2)
        )

    def positions(self, pairs: Array) -> Array:
        """Where each ascending pair stands in `links`, or −1 if it is no link."""
        own, wanted = pair_codes(self.links), pair_codes(pairs)
        at = np.minimum(np.searchsorted(own, wanted), len(own) - 1)
        return np.where(own[at] == wanted, at, -1)

    def numbers(self, labels: Sequence[str]) -> Array:
        """The node of each label, or −1 if there is none."""
        known = {label: node for node, label in enumerate(self.labels.tolist())}
        return np.array([known.get(label, -1) for label in labels], np.int64)


def pair_codes(pairs: Array) -> Array:
    """One integer for each unordered pair, ordered as the ascending pairs are."""
    first, second = pairs[:, 0].astype(np.int64), pairs[:, 1].astype(np.int64)
    return np.minimum(first, second) << 32 | np.maximum(first, second)


def simple_links(pairs: Array) -> Array:
    """Pairs in the form of `Network.links`: no direction, no repeat and no self-loop."""
    codes = np.sort(pair_codes(pairs)[pairs[:, 0] != pairs[:, 1]])
    codes = codes[np.diff(codes, prepend=-1) != 0]
    return np.column_stack([codes >> 32, codes & 0xFFFFFFFF]).astype(np.int32)


def numbered(size: int, pairs: Array) -> Network:
    """A network whose labels are its node numbers."""
    return Network(np.arange(size).astype(TEXT), simple_links(pairs))


@kernel
def _neighbour_lists(links: Array, size: int) -> tuple[Array, Array]:
    starts = np.zeros(size + 1, np.uint32)
    for link in range(len(links)):
        starts[links[link, 0] + 1] += 1
        starts[links[link, 1] + 1] += 1
    free = np.empty(size, np.uint32)
    for node in range(size):
        free[node] = starts[node]
        starts[node + 1] += starts[node]
    neighbours = np.empty(2 * len(links), np.uint32)
    for link in range(len(links)):
        x, y = links[link, 0], links[link, 1]
        neighbours[free[x]], neighbours[free[y]] = y, x
        free[x] += 1
        free[y] += 1
    return starts, neighbours


@kernel
def _neighbour_sums(starts: Array, neighbours: Array, values: Array) -> Array:
    sums = np.zeros(len(values))
    for node in range(len(values)):
        for at in range(starts[node], starts[node + 1]):
            sums[node] += values[neighbours[at]]
    return sums
