"""The graph value that every later stage works on."""

import re
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from localpath.arrays import CSR, SOURCE_AS_FLOOR, Array
from localpath.kernels.neighbours import are_linked, are_simple, build_csr, neighbour_sums
from localpath.network.weighting import Weighting

if TYPE_CHECKING:
    from scipy.sparse import csr_array

TEXT = np.dtypes.StringDType()
#: Marks the labels of a two-mode network's second side, if the first side has some of the same.
SECOND_SIDE = "right:"
_WHOLE = re.compile("0|-?[1-9][0-9]{0,17}")


class LinkRows(NamedTuple):
    """Links as their source lists them, with any repeats and self-loops."""

    pairs: Array
    weights: Array | None = None
    times: Array | None = None
    #: Which rows take their link away.
    removals: Array | None = None

    def only(self, wanted: Array) -> "LinkRows":
        kept: Any = (None if own is None else own.compress(wanted, 0) for own in self)
        return LinkRows(*kept)

    def joined(self, other: "LinkRows") -> "LinkRows":
        both: list[Any] = list(zip(self, other))
        columns: Any = (None if own[0] is None else np.concatenate(own) for own in both)
        return LinkRows(*columns)

    def are_loops(self) -> Array:
        return np.asarray(self.pairs[:, 0] == self.pairs[:, 1])

    def that_count(self, loops: bool) -> "LinkRows":
        """Without the rows of weight zero, and without the self-loops unless they are kept."""
        counts = loops | ~self.are_loops()
        if self.weights is not None:
            counts &= self.weights > 0
        return self if counts.all() else self.only(counts)

    def standing(self, directed: bool) -> "LinkRows":
        """The rows of the links that no removal has taken away."""
        if self.removals is None:
            return self
        assert self.times is not None
        stays = not_removed(pair_codes(self.pairs, directed), self.times, self.removals)
        return self._replace(removals=None).only(stays)


@dataclass(frozen=True, eq=False)
class Network:
    """A graph on the nodes 0 … N−1, whose text is in `labels`.

    `links` is an M × 2 array of int32, with no repeat and no self-loop, and its rows in ascending
    order. Unless the network is directed, the lower node of a link comes first.
    """

    labels: Array
    links: Array
    directed: bool = False
    #: In a two-mode network, the nodes below this number are the first side.
    left: int = 0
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
    #: The caller's own node objects, for a network that came from memory.
    objects: Array | None = None
    #: The labels as ascending integers, if the source held them so. They are quicker to look up.
    ids: Array | None = None

    @property
    def size(self) -> int:
        return len(self.labels)

    @cached_property
    def names(self) -> Array:
        """The labels, made distinct where the two sides of a network share some."""
        first, second = self.labels[: self.left], self.labels[self.left :]
        if not self.left or set(first.tolist()).isdisjoint(second.tolist()):
            return self.labels
        return np.concatenate([first, np.strings.add(SECOND_SIDE, second)])

    @cached_property
    def number_of(self) -> dict[str, int]:
        return dict(zip(self.names.tolist(), range(self.size)))

    def __contains__(self, name: object) -> bool:
        if self.ids is not None and isinstance(name, str) and _WHOLE.fullmatch(name):
            at = self.ids.searchsorted(int(name))
            return bool(at < self.size and self.ids[at] == int(name))
        return name in self.number_of

    def numbers_of(self, names: Any) -> Array:
        """The number of each node, or −1."""
        if self.ids is not None and (ids := ids_in(names)) is not None:
            return positions_in(self.ids, ids).astype(np.int32)
        texts = np.asarray(names, TEXT).tolist()
        return np.array([self.number_of.get(name, -1) for name in texts], np.int32)

    # The candidates: every pair that could be a link. Each has one source and one target.

    @property
    def sources(self) -> Array:
        return np.arange(self.left or self.size)

    @property
    def floor(self) -> int:
        """A source's targets are the nodes above this one, other than itself."""
        return -1 if self.directed else self.left - 1 if self.left else SOURCE_AS_FLOOR

    def pair_total(self, of_source: Array, of_target: Array) -> int:
        """The sum, over the candidates, of the product of two whole numbers."""
        if self.left:
            return int(of_source[: self.left].sum()) * int(of_target[self.left :].sum())
        ordered = int(of_source.sum()) * int(of_target.sum()) - int(of_source @ of_target)
        return ordered if self.directed else ordered // 2

    @cached_property
    def absent_pairs(self) -> int:
        ones = np.ones(self.size, np.int64)
        return self.pair_total(ones, ones) - len(self.links)

    @cached_property
    def absent_weight(self) -> int:
        """The sum, over the absent pairs, of the product of their ends' degrees."""
        kx, ky = self.end_degrees
        return self.pair_total(kx, ky) - int(kx[self.links[:, 0]] @ ky[self.links[:, 1]])

    def oriented(self, pairs: Array) -> Array:
        """The pairs with their source first."""
        if self.directed:
            return pairs
        return np.column_stack([np.minimum(*pairs.T), np.maximum(*pairs.T)])

    def are_candidates(self, x: Any, y: Any) -> Array:
        """In either order, if the network is undirected."""
        return np.asarray((x < self.left) != (y < self.left) if self.left else x != y)

    def are_linked(self, pairs: Array) -> Array:
        """A self-loop is no link."""
        linked = are_linked(self.lists, np.ascontiguousarray(pairs, np.int32))
        return linked & (pairs[:, 0] != pairs[:, 1])

    def are_absent(self, pairs: Array) -> Array:
        return self.are_candidates(*pairs.T) & ~self.are_linked(pairs)

    def codes(self, pairs: Array) -> Array:
        return pair_codes(pairs, self.directed)

    def positions(self, pairs: Array) -> Array:
        """Where each pair stands in `links`, or −1 if it is no link."""
        return positions_in(self.codes(self.links), self.codes(pairs))

    # The matrix A.

    @cached_property
    def lists(self) -> CSR:
        """The rows of A."""
        return build_csr(*self.entries(), self.size, True, not self.directed)

    @cached_property
    def incoming(self) -> CSR:
        """The columns of A."""
        return build_csr(*self.entries(), self.size, False, True) if self.directed else self.lists

    def entries(self) -> tuple[Array, Array]:
        """The links and the self-loops in order, and their weights if there are any."""
        pairs, weights = self.links, np.empty(0) if self.weights is None else self.weights
        if self.loops is not None:
            nodes = np.flatnonzero(self.loops)
            at = np.searchsorted(self.codes(pairs), nodes << 32 | nodes)
            pairs = np.insert(pairs, at, nodes[:, None], axis=0)
            weights = weights if self.weights is None else np.insert(weights, at, self.loops[nodes])
        return np.ascontiguousarray(pairs), weights

    @cached_property
    def degrees(self) -> Array:
        """The number of links that leave each node."""
        return np.diff(self.lists.indptr).astype(np.int64)

    @cached_property
    def end_degrees(self) -> tuple[Array, Array]:
        """The degree of each node as a source, and as a target."""
        incoming = np.diff(self.incoming.indptr).astype(np.int64) if self.directed else self.degrees
        return self.degrees, incoming

    @cached_property
    def strengths(self) -> tuple[Array, Array]:
        """The same with weights: the sums of the rows of A, and of its columns."""
        ones = np.ones(self.size)
        return neighbour_sums(self.lists, ones, True), neighbour_sums(self.incoming, ones, True)

    def entries_at(self, pairs: Array) -> Array:
        links, weights = self.entries()
        at = positions_in(self.codes(links), self.codes(pairs))
        return np.where(at >= 0, 1.0 if self.weights is None else weights[at], 0.0)

    def neighbours(self, node: int) -> Array:
        return self.lists.indices[self.lists.indptr[node] : self.lists.indptr[node + 1]]

    def adjacency(self) -> "csr_array":
        """A fresh copy of A."""
        from scipy.sparse import csr_array

        starts, neighbours, weights = self.lists
        entries = np.ones(len(neighbours)) if self.weights is None else weights.copy()
        return csr_array(
            (entries, neighbours.astype(np.int32), starts.astype(np.int32)), (self.size,) * 2
        )

    # Its rows, and networks made from this one.

    def link_rows(self) -> LinkRows:
        """Rows that give this network again."""
        if self.rows is not None:
            return self.rows
        pairs, weights = self.entries()
        return LinkRows(pairs, None if self.weights is None else weights)

    def rows_without(self, positions: Array) -> LinkRows:
        """The rows of all but the links at these positions of `links`."""
        rows, stays = self.link_rows(), np.ones(len(self.links) + 1, bool)
        stays[positions] = False
        if self.rows is None and self.loops is None:
            return rows.only(stays[:-1])
        return rows.only(stays[self._link_of_rows])

    @cached_property
    def _link_of_rows(self) -> Array:
        return self.positions(self.link_rows().pairs)

    def with_links(self, pairs: Array) -> "Network":
        """The same nodes, kind and self-loops, with these links and no weights."""
        links = simple_links(pairs, self.directed)
        return replace(self, links=links, weights=None, rows=None, weighting=Weighting())

    def plain(self) -> "Network":
        """The simple undirected graph that lies under it."""
        if not (self.directed or self.left or self.weights is not None or self.loops is not None):
            return self
        return Network(self.labels, simple_links(self.links))

    def renumbered(
        self, number: Array, labels: Array, left: int, ids: Array | None = None
    ) -> "Network":
        """Node x becomes `number[x]`, or goes if that is −1.

        The order of the nodes must not change.
        """

        def moved(values: Array, blank: Array) -> Array:
            blank[number[number >= 0]] = values[number >= 0]
            return blank

        def kept(rows: LinkRows) -> LinkRows:
            rows = rows._replace(pairs=number.astype(np.int32).take(rows.pairs))
            if number.min() >= 0:
                return rows
            return rows.only((rows.pairs[:, 0] >= 0) & (rows.pairs[:, 1] >= 0))

        links = kept(LinkRows(self.links, self.weights))
        return replace(
            self,
            labels=labels,
            links=links.pairs,
            left=left,
            ids=ids,
            weights=links.weights,
            loops=None if self.loops is None else moved(self.loops, np.zeros(len(labels))),
            rows=None if self.rows is None else kept(self.rows),
            objects=None
            if self.objects is None
            else moved(self.objects, np.empty(len(labels), object)),
        )


def ids_in(labels: Any) -> Array | None:
    """The labels as int64, if they are an array of integers that fit."""
    is_whole = isinstance(labels, np.ndarray) and labels.dtype.kind in "iu"
    return labels.astype(np.int64) if is_whole and np.can_cast(labels.dtype, np.int64) else None


def by_source(pairs: Array) -> Array:
    """The stable order of the pairs by their first node. Sorting values is quicker than argsort."""
    keys = pairs[:, 0].astype(np.int64) << 32 | np.arange(len(pairs))
    keys.sort()
    return keys & 0xFFFFFFFF


def not_removed(codes: Array, times: Array, removals: Array) -> Array:
    """Which rows add a link whose last row is no removal."""
    order = np.lexsort((times, codes))
    last = order[np.diff(codes[order], append=-1) != 0]
    return np.asarray(~removals & ~np.isin(codes, codes[last[removals[last]]]))


def pair_codes(pairs: Array, directed: bool = False) -> Array:
    """One integer for each pair, which sorts as `Network.links` does."""
    first, second = pairs[:, 0], pairs[:, 1]
    codes = (first if directed else np.minimum(first, second)).astype(np.int64)
    codes <<= 32
    codes |= second if directed else np.maximum(first, second)
    return codes


def coded_pairs(codes: Array) -> Array:
    pairs = np.empty((len(codes), 2), np.int32)
    np.right_shift(codes, 32, out=pairs[:, 0], casting="unsafe")
    np.bitwise_and(codes, 0xFFFFFFFF, out=pairs[:, 1], casting="unsafe")
    return pairs


def positions_in(ascending: Array, wanted: Array) -> Array:
    """Where each value stands in a sorted array, or −1."""
    at = np.minimum(np.searchsorted(ascending, wanted), len(ascending) - 1)
    return np.where(ascending[at] == wanted, at, -1) if len(ascending) else at


def simple_links(pairs: Array, directed: bool = False) -> Array:
    """Pairs in the form of `Network.links`: the same array, if it has that form already."""
    if pairs.dtype == np.int32 and pairs.flags.c_contiguous and are_simple(pairs, directed):
        return pairs
    codes = pair_codes(pairs, directed)
    codes[pairs[:, 0] == pairs[:, 1]] = -1
    codes.sort()
    new = codes >= 0
    new[1:] &= codes[1:] != codes[:-1]
    return coded_pairs(codes if new.all() else codes[new])


def numbered(size: int, pairs: Array) -> Network:
    """A simple undirected network whose labels are its node numbers."""
    return Network(np.arange(size).astype(TEXT), simple_links(pairs))
