"""Pairs that go with a network: a probe set, test links, negatives, or pairs to score."""

import logging
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from localpath.errors import LocalpathError, report
from localpath.network.graph import SECOND_SIDE, TEXT, Network
from localpath.options.reading import ReadOptions
from localpath.reading.checks.notes import describe_reading
from localpath.reading.edge_list import EdgeList
from localpath.reading.labels import NewNode, add_isolated_nodes
from localpath.reading.load import Loaded, is_path, is_table, read_source, source_name
from localpath.reading.numbers import to_floats
from localpath.support.arrays import Array
from localpath.support.files import match_escaped

log = logging.getLogger(__name__)


@dataclass(frozen=True, eq=False)
class Pairs:
    edge_list: EdgeList
    #: In a two-mode network, which ends of each row are on the second side.
    is_second_side: Array | None = None
    #: Where each link has negatives of its own, how many.
    per_link: int | None = None

    @classmethod
    def from_edge_list(
        cls, edge_list: EdgeList, network: Network, by_column: bool = False
    ) -> "Pairs":
        """Unless `by_column`, two labels of one side are a pair within that side."""
        if not network.left_size:
            return cls(edge_list)
        return cls(edge_list, _find_sides(edge_list, network, by_column))

    def select(self, keep: Array) -> "Pairs":
        if self.is_second_side is None:
            return Pairs(self.edge_list.select(keep))
        return Pairs(self.edge_list.select(keep), self.is_second_side[keep])

    def describe_row(self, row: int) -> str:
        return f"{self.edge_list.locate(row)}: {self.edge_list.format_pair(row)}"

    def to_nodes(self, network: Network, advice: str = "") -> Array:
        """The pairs in the network's numbers, in the order and direction of the source."""
        pairs = self.look_up(network)
        if pairs.min(initial=0) < 0:
            row, end = np.argwhere(pairs < 0)[0].tolist()
            label = str(self.edge_list.labels[self.edge_list.pairs[row, end]])
            raise LocalpathError(
                f"{self.edge_list.locate(row)}: the network has no node {label!r}{advice}"
            )
        return pairs

    def look_up(self, network: Network) -> Array:
        """The same, with −1 for a node that the network lacks."""
        if self.is_second_side is None:
            return network.find_nodes(self.edge_list.labels).take(self.edge_list.pairs)
        on_first_side, on_second_side = _look_up_on_each_side(self.edge_list, network)
        return np.where(self.is_second_side, on_second_side, on_first_side)

    def scores(self) -> Array:
        blanks = [""] * len(self.edge_list.pairs)
        scores = to_floats(self.edge_list.data.get("score", blanks))
        if np.isnan(scores).any():
            place = self.edge_list.locate(int(np.isnan(scores).argmax()))
            raise LocalpathError(f"{place}: the score is missing, or is not a number")
        return scores


def read_pairs(
    source: Any,
    loaded: Loaded,
    options: ReadOptions,
    by_column: bool = False,
    *,
    with_values: bool = False,
) -> Pairs:
    """`options` are those with which the network was `loaded`.

    `with_values`, a table must have their columns of weights and times too.
    """
    if not with_values:
        options = replace(options, weight=None, time=None)
    edge_list = _match_escaped_labels(_read_in_best_layout(source, loaded, options), loaded.network)
    if edge_list.is_mirrored and not loaded.network.directed:
        edge_list = edge_list.select(edge_list.pairs[:, 0] <= edge_list.pairs[:, 1])
    if not len(edge_list.pairs):
        raise LocalpathError("it holds no pairs")
    if is_path(source):
        log.warning("%s: %s", source, describe_reading(edge_list, "pair"))
    report(edge_list.notes, source_name(source, "the pairs"))
    return Pairs.from_edge_list(edge_list, loaded.network, by_column)


def add_unseen_nodes(network: Network, files: Iterable[Pairs]) -> Network:
    """Add the nodes that only these pairs have, each with no link."""
    return add_isolated_nodes(network, find_unseen_nodes(network, files))


def find_unseen_nodes(network: Network, files: Iterable[Pairs]) -> dict[NewNode, object]:
    """Each with the caller's own object for it."""
    objects: dict[NewNode, object] = {}
    for file in files:
        edge_list = file.edge_list
        is_unseen = file.look_up(network) < 0
        # One label may be unseen on both sides, so the side is counted in, as the lowest bit.
        codes = 2 * edge_list.pairs[is_unseen]
        if file.is_second_side is not None:
            codes += file.is_second_side[is_unseen]
        for code in np.unique(codes).tolist():
            position, side = divmod(code, 2)
            label = str(edge_list.labels[position])
            if side == 1:
                node = NewNode(label.removeprefix(SECOND_SIDE), is_second_side=True)
            else:
                node = NewNode(label, is_second_side=False)
            objects[node] = label if edge_list.objects is None else edge_list.objects[position]
    return objects


def _match_escaped_labels(edge_list: EdgeList, network: Network) -> EdgeList:
    """Our own CSV writes @ann as '@ann."""
    if isinstance(edge_list.labels, np.ndarray) and edge_list.labels.dtype.kind in "iu":
        return edge_list
    labels = np.array(edge_list.labels, TEXT)
    may_differ = np.zeros(len(labels), bool)
    for start in "'=+@-":
        may_differ |= np.strings.startswith(labels, start)
    if not may_differ.any():
        return edge_list
    labels[may_differ] = [match_escaped(label, network) for label in labels[may_differ].tolist()]
    return replace(edge_list, labels=labels.tolist())


def _look_up_on_each_side(edge_list: EdgeList, network: Network) -> tuple[Array, Array]:
    """Each end's node on the first side and on the second, or −1 where that side has none."""
    node_labels = network.labels.tolist()
    first_side = dict(zip(node_labels, range(network.left_size)))
    second_side = dict(
        zip(node_labels[network.left_size :], range(network.left_size, network.size))
    )
    labels = np.asarray(edge_list.labels, TEXT).tolist()
    on_first = [first_side.get(label, -1) for label in labels]
    on_second = [
        second_side.get(label.removeprefix(SECOND_SIDE), second_side.get(label, -1))
        for label in labels
    ]
    pairs = edge_list.pairs
    return np.array(on_first, np.int32)[pairs], np.array(on_second, np.int32)[pairs]


def _find_sides(edge_list: EdgeList, network: Network, by_column: bool) -> Array:
    """Which ends are on the second side. The column tells, unless the labels do."""
    is_second_side = np.tile([False, True], (len(edge_list.pairs), 1))

    sides_share_no_label = network.unique_labels is network.labels
    if sides_share_no_label:
        on_first_side, on_second_side = _look_up_on_each_side(edge_list, network)
        in_first = on_first_side >= 0
        in_second = on_second_side >= 0
        looks_usual = in_first[:, 0] | in_second[:, 1]
        looks_reversed = in_second[:, 0] | in_first[:, 1]
        is_second_side[looks_reversed & ~looks_usual] = [True, False]
        if not by_column:
            is_second_side = (is_second_side | in_second) & ~in_first

    labels = np.asarray(edge_list.labels, TEXT)
    has_prefix = np.strings.startswith(labels, SECOND_SIDE)[edge_list.pairs]
    return np.where(has_prefix.any(axis=1, keepdims=True), has_prefix, is_second_side)


def _read_in_best_layout(source: Any, loaded: Loaded, options: ReadOptions) -> EdgeList:
    """Pairs in the network's layout are read as the network is, and others on their own terms."""
    network = loaded.network
    standalone = ReadOptions(
        encoding=options.encoding,
        zeros=options.zeros,
        comments=options.comments,
        weight=options.weight,
        time=options.time,
    )
    same_columns = replace(standalone, columns=options.columns, separator=options.separator)
    same_header = replace(same_columns, header=options.header)
    readings = _read_each_way(source, [same_header, same_columns, standalone], network)
    if len(readings) == 1:
        return readings.popitem()[1]

    for edge_list in readings.values():
        if edge_list.header and edge_list.header == loaded.header:
            return edge_list

    plausible = []
    for layout, edge_list in readings.items():
        if layout == standalone or _layout_carries_over(layout, edge_list, source, loaded):
            plausible.append(edge_list)

    def share_in_network(edge_list: EdgeList) -> float:
        return float((Pairs.from_edge_list(edge_list, network).look_up(network) >= 0).mean())

    return max(plausible or readings.values(), key=share_in_network)


def _read_each_way(
    source: Any, layouts: list[ReadOptions], network: Network
) -> dict[ReadOptions, EdgeList]:
    """The readings that succeed. If none does, the first one's error is raised."""
    readings = {}
    errors = []
    for layout in dict.fromkeys(layouts):
        try:
            readings[layout] = read_source(source, layout, network)
        except LocalpathError as error:
            errors.append(error)
    if not readings:
        raise errors[0]
    return readings


def _layout_carries_over(
    layout: ReadOptions, edge_list: EdgeList, source: Any, loaded: Loaded
) -> bool:
    """Whether the network's columns can be meant for pairs that lack the network's header."""
    if is_table(source) != loaded.is_table or layout.header is not None:
        return False
    # A name finds its column anywhere. A number means little under another header.
    has_names = not all(str(column).isdecimal() for column in layout.columns or ())
    return has_names or not edge_list.header
