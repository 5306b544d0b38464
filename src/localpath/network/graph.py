"""The network, as every later stage sees it."""

import re
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from localpath.errors import UnsuitedError, spell_option
from localpath.kernels.neighbours import are_linked, build_csr, neighbour_sums
from localpath.network.attributes import Attributes
from localpath.network.pairs import encode_pairs, find_sorted, simplify_pairs
from localpath.network.rows import LinkRows
from localpath.options.weighting import Weighting
from localpath.support.arrays import CSR, SOURCE_AS_FLOOR, Array

if TYPE_CHECKING:
    from scipy.sparse import csr_array

TEXT = np.dtypes.StringDType()
#: Marks the labels of a two-mode network's second side, if the first side has some of the same.
SECOND_SIDE = "right:"
#: An integer as Python spells it, and short enough for 64 bits.
_INTEGER = re.compile("0|-?[1-9][0-9]{0,17}")


@dataclass(frozen=True, eq=False)
class Network:
    """A graph on the nodes 0 … N−1, whose text is in `labels`.

    `links` is an M × 2 array of int32, with no repeat and no self-loop, and its rows in ascending
    order. Unless the network is directed, the lower node of a link comes first.

    A *candidate* is a pair that could be a link, with one source and one target. It is *absent* if
    it is no link.
    """

    labels: Array
    links: Array
    directed: bool = False
    #: In a two-mode network, the nodes below this number are the first side. Otherwise it is 0.
    left_size: int = 0
    #: One for each link, in a weighted network.
    weights: Array | None = None
    #: The diagonal of A, if self-loops are kept.
    loops: Array | None = None
    #: What it was built from, unless its links tell as much.
    rows: LinkRows | None = None
    #: Whether the times were dates, which are held as seconds.
    dated: bool = False
    #: For the earlier part of a split by time, the moment at which it ends.
    cut: float | None = None
    weighting: Weighting = field(default_factory=Weighting)
    #: The caller's node objects, for a network that came from memory.
    objects: Array | None = None
    #: The labels as ascending integers, if the source held them so. They are quicker to look up.
    ids: Array | None = None
    attributes: Attributes | None = None

    @property
    def size(self) -> int:
        return len(self.labels)

    @property
    def is_two_mode(self) -> bool:
        return self.left_size > 0

    @property
    def is_weighted(self) -> bool:
        return self.weights is not None

    @property
    def is_simple(self) -> bool:
        """Whether it is as in the paper: one mode, and no directions, weights or self-loops."""
        return self.has_unordered_pairs and not self.is_weighted and self.loops is None

    @property
    def times(self) -> Array | None:
        """The time of each of its `rows`, if it has times."""
        return None if self.rows is None else self.rows.times

    # The nodes, by their labels.

    @cached_property
    def unique_labels(self) -> Array:
        """The labels, made distinct where the two sides of a network share some."""
        if not self.is_two_mode:
            return self.labels
        left = self.labels[: self.left_size]
        right = self.labels[self.left_size :]
        if set(left.tolist()).isdisjoint(right.tolist()):
            return self.labels
        return np.concatenate([left, np.strings.add(SECOND_SIDE, right)])

    @cached_property
    def node_of_label(self) -> dict[str, int]:
        return dict(zip(self.unique_labels.tolist(), range(self.size)))

    def __contains__(self, label: object) -> bool:
        if self.ids is not None and isinstance(label, str) and _INTEGER.fullmatch(label):
            position = self.ids.searchsorted(int(label))
            return bool(position < self.size and self.ids[position] == int(label))
        return label in self.node_of_label

    def find_node(self, label: str) -> int:
        """It must be there. Integers spare us the table of all labels, which is slow to make."""
        if self.ids is not None and _INTEGER.fullmatch(label):
            return int(self.ids.searchsorted(int(label)))
        return self.node_of_label[label]

    def find_nodes(self, labels: Any) -> Array:
        """The node with each label, or −1."""
        if self.ids is not None:
            ids = as_integer_labels(labels)
            if ids is not None:
                return find_sorted(self.ids, ids).astype(np.int32)
        texts = np.asarray(labels, TEXT).tolist()
        return np.array([self.node_of_label.get(text, -1) for text in texts], np.int32)

    # Their attributes.

    def require_attributes(self, user: str) -> Attributes:
        if self.attributes is None:
            raise UnsuitedError(
                f"{user} needs the nodes' attributes. Set {spell_option('attributes', 'FILE')}."
            )
        return self.attributes

    @cached_property
    def attribute_rows(self) -> Array:
        """Each node's row among the attributes, which is the blank last one if it has none."""
        assert self.attributes is not None
        row_of_label = self.attributes.row_of_label
        blank = len(row_of_label)
        labels = self.labels.tolist()
        rows = [row_of_label.get(label, blank) for label in labels]
        for node in range(self.left_size or self.size, self.size):
            otherwise = blank if self.attributes.sides_share_labels else rows[node]
            rows[node] = row_of_label.get(SECOND_SIDE + labels[node], otherwise)
        return np.array(rows)

    @cached_property
    def has_attributes(self) -> Array:
        """For each node, whether it has a row of its own among the attributes."""
        if self.attributes is None:
            return np.zeros(self.size, bool)
        return self.attribute_rows < len(self.attributes.labels)

    # The candidates.

    @property
    def sources(self) -> Array:
        """The nodes that can be the source of a candidate."""
        return np.arange(self.left_size or self.size)

    @property
    def has_unordered_pairs(self) -> bool:
        """Whether x–y and y–x are one candidate, with no direction or side to tell its ends."""
        return not (self.directed or self.is_two_mode)

    @property
    def target_floor(self) -> int:
        """A source's targets are the nodes above this one, other than itself."""
        if self.directed:
            return -1
        if self.is_two_mode:
            return self.left_size - 1
        return SOURCE_AS_FLOOR

    @cached_property
    def absent_count(self) -> int:
        ones = np.ones(self.size, np.int64)
        return self._sum_over_candidates(ones, ones) - len(self.links)

    @cached_property
    def absent_weight(self) -> int:
        """The sum, over the absent pairs, of the product of their ends' degrees."""
        kx, ky = self.end_degrees
        of_links = int(kx[self.links[:, 0]] @ ky[self.links[:, 1]])
        return self._sum_over_candidates(kx, ky) - of_links

    def _sum_over_candidates(self, of_source: Array, of_target: Array) -> int:
        """The sum of the products of a source's whole number and a target's."""
        if self.is_two_mode:
            return int(of_source[: self.left_size].sum()) * int(of_target[self.left_size :].sum())
        ordered = int(of_source.sum()) * int(of_target.sum()) - int(of_source @ of_target)
        return ordered if self.directed else ordered // 2

    def orient(self, pairs: Array) -> Array:
        """The pairs with their source first."""
        if self.directed:
            return pairs
        x, y = pairs.T
        return np.column_stack([np.minimum(x, y), np.maximum(x, y)])

    def are_candidates(self, x: Any, y: Any) -> Array:
        """In either order, if the network is undirected."""
        if self.is_two_mode:
            return np.asarray((x < self.left_size) != (y < self.left_size))
        return np.asarray(x != y)

    def are_linked(self, pairs: Array) -> Array:
        """A self-loop is no link."""
        linked = are_linked(self.outgoing, np.ascontiguousarray(pairs, np.int32))
        return linked & (pairs[:, 0] != pairs[:, 1])

    def are_absent(self, pairs: Array) -> Array:
        return self.are_candidates(*pairs.T) & ~self.are_linked(pairs)

    def encode(self, pairs: Array) -> Array:
        return encode_pairs(pairs, self.directed)

    def link_positions(self, pairs: Array) -> Array:
        """Where each pair stands in `links`, or −1 if it is no link."""
        return find_sorted(self.encode(self.links), self.encode(pairs))

    # The adjacency matrix A.

    @cached_property
    def outgoing(self) -> CSR:
        """The rows of A."""
        pairs, weights = self.entries()
        return build_csr(pairs, weights, self.size, out=True, into=not self.directed)

    @cached_property
    def incoming(self) -> CSR:
        """The columns of A."""
        if not self.directed:
            return self.outgoing
        pairs, weights = self.entries()
        return build_csr(pairs, weights, self.size, out=False, into=True)

    def entries(self) -> tuple[Array, Array]:
        """The links and the self-loops in order, and their weights if there are any."""
        pairs = self.links
        weights = np.empty(0) if self.weights is None else self.weights
        if self.loops is not None:
            nodes = np.flatnonzero(self.loops)
            loop_pairs = np.column_stack([nodes, nodes])
            positions = np.searchsorted(self.encode(pairs), self.encode(loop_pairs))
            pairs = np.insert(pairs, positions, loop_pairs, axis=0)
            if self.is_weighted:
                weights = np.insert(weights, positions, self.loops[nodes])
        return np.ascontiguousarray(pairs), weights

    def entries_at(self, pairs: Array) -> Array:
        """A_xy for each pair."""
        links, weights = self.entries()
        positions = find_sorted(self.encode(links), self.encode(pairs))
        values = weights[positions] if self.is_weighted else 1.0
        return np.where(positions >= 0, values, 0.0)

    @cached_property
    def degrees(self) -> Array:
        """The number of links that leave each node."""
        return np.diff(self.outgoing.indptr).astype(np.int64)

    @cached_property
    def end_degrees(self) -> tuple[Array, Array]:
        """The degree of each node as a source, and as a target."""
        if not self.directed:
            return self.degrees, self.degrees
        return self.degrees, np.diff(self.incoming.indptr).astype(np.int64)

    @cached_property
    def strengths(self) -> tuple[Array, Array]:
        """The same with weights: the sums of the rows of A, and of its columns."""
        ones = np.ones(self.size)
        row_sums = neighbour_sums(self.outgoing, ones, weighted=True)
        column_sums = neighbour_sums(self.incoming, ones, weighted=True)
        return row_sums, column_sums

    def nonzero_strengths(self) -> tuple[Array, Array]:
        """The strengths with 1 in place of 0, so that a formula can divide by them."""
        kx, ky = self.strengths
        return np.where(kx, kx, 1), np.where(ky, ky, 1)

    def neighbours(self, node: int) -> Array:
        indptr, indices, _ = self.outgoing
        return indices[indptr[node] : indptr[node + 1]]

    def adjacency(self) -> "csr_array":
        """A fresh copy of A."""
        from scipy.sparse import csr_array

        indptr, indices, weights = self.outgoing
        data = weights.copy() if self.is_weighted else np.ones(len(indices))
        shape = (self.size, self.size)
        return csr_array((data, indices.astype(np.int32), indptr.astype(np.int32)), shape)

    # Its rows, and networks made from this one.

    def link_rows(self) -> LinkRows:
        """Rows that give this network again."""
        if self.rows is not None:
            return self.rows
        pairs, weights = self.entries()
        return LinkRows(pairs, weights if self.is_weighted else None)

    def rows_without(self, positions: Array) -> LinkRows:
        """The rows of all but the links at these positions of `links`."""
        # The extra last place serves the rows that are no link, whose position is −1.
        keep = np.ones(len(self.links) + 1, bool)
        keep[positions] = False
        if self.rows is None and self.loops is None:
            return self.link_rows().select(keep[:-1])
        return self.link_rows().select(keep[self._link_of_each_row])

    @cached_property
    def _link_of_each_row(self) -> Array:
        return self.link_positions(self.link_rows().pairs)

    def with_links(self, pairs: Array) -> "Network":
        """The same nodes, kind and self-loops, with these links and no weights."""
        links = simplify_pairs(pairs, self.directed)
        return replace(self, links=links, weights=None, rows=None, weighting=Weighting())

    def to_simple(self) -> "Network":
        """The simple undirected graph that lies under it."""
        if self.is_simple:
            return self
        return Network(self.labels, simplify_pairs(self.links))

    def renumber(
        self, new_numbers: Array, labels: Array, left_size: int, ids: Array | None = None
    ) -> "Network":
        """Node x becomes `new_numbers[x]`, or goes if that is −1.

        The order of the nodes must not change.
        """
        stays = new_numbers >= 0
        loops = None
        if self.loops is not None:
            loops = np.zeros(len(labels))
            loops[new_numbers[stays]] = self.loops[stays]
        objects = None
        if self.objects is not None:
            objects = np.empty(len(labels), object)
            objects[new_numbers[stays]] = self.objects[stays]
        rows = None
        if self.rows is not None:
            rows = _renumber_rows(self.rows, new_numbers)
        links = _renumber_rows(LinkRows(self.links, self.weights), new_numbers)
        return replace(
            self,
            labels=labels,
            links=links.pairs,
            left_size=left_size,
            ids=ids,
            weights=links.weights,
            loops=loops,
            rows=rows,
            objects=objects,
        )


def _renumber_rows(rows: LinkRows, new_numbers: Array) -> LinkRows:
    rows = rows._replace(pairs=new_numbers.astype(np.int32).take(rows.pairs))
    if new_numbers.min() >= 0:
        return rows
    return rows.select((rows.pairs[:, 0] >= 0) & (rows.pairs[:, 1] >= 0))


def as_integer_labels(labels: Any) -> Array | None:
    """The labels as int64, if they are an array of integers that fit."""
    is_integer = isinstance(labels, np.ndarray) and labels.dtype.kind in "iu"
    if is_integer and np.can_cast(labels.dtype, np.int64):
        return labels.astype(np.int64)
    return None


def network_from_pairs(size: int, pairs: Array) -> Network:
    """A simple undirected network whose labels are its node numbers."""
    return Network(np.arange(size).astype(TEXT), simplify_pairs(pairs))
