"""What every reader returns: the links as the source lists them, before any are merged."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from localpath.errors import LocalpathError
from localpath.support.arrays import Array

#: Two ends, and the attributes of the link between them.
Link = tuple[Any, Any, Mapping[str, Any]]
#: A value for each row, such as a weight or a time. It may still be text.
Values = Sequence[Any] | Array

_MAX_ATTRIBUTES = 100


@dataclass(frozen=True, eq=False)
class EdgeList:
    """A source's links, one to a row, and what the source says about them."""

    #: The nodes. Labels that come as an array are in their final order already.
    labels: Sequence[str] | Array
    #: For each row, the positions of its two ends in `labels`.
    pairs: Array
    #: Completes the sentence "It was read as …".
    description: str
    directed: bool = False
    #: Which rows the source declares to have no direction. True means all of them.
    is_undirected: Array | bool = False
    #: Values of the links, by the name of their column or attribute.
    data: Mapping[str, Values] = field(default_factory=dict)
    #: How many rows carry a weight or other data.
    n_with_data: int = 0
    #: Which rows name a pair only to say that it is no link.
    is_non_link: Array | None = None
    #: Which rows take their link away again, in a network that changes with time.
    is_removal: Array | None = None
    #: Where the source declares two modes: which labels are on the second side.
    is_second_side: Array | None = None
    #: Whether the format lists each link in both directions, as a symmetric matrix does.
    is_mirrored: bool = False
    is_matrix: bool = False
    #: Whether the layout was worked out from the cells, and not laid down by a format.
    is_guessed: bool = False
    #: Semicolons between the cells are a sign that the numbers have a decimal comma.
    has_semicolons: bool = False
    header: tuple[str, ...] = ()
    #: The headings of the two node columns.
    end_headings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    #: For a source in memory: the caller's own node for each label.
    objects: Any = None
    #: Where the source declares its nodes: their attributes, by their labels.
    node_data: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    #: The label of each node by its id in the source, where some node's two differ.
    label_of_id: Mapping[str, str] = field(default_factory=dict)
    #: Whether the file holds arrays beside the links, which may be the nodes' attributes.
    has_other_arrays: bool = False
    #: From a row to its place in the source, such as "line 7", for a message.
    locate: Callable[[int], str] = lambda row: f"link {row + 1}"

    def select(self, keep: Array) -> "EdgeList":
        """Only the rows where `keep` is true."""
        rows = np.flatnonzero(keep)
        return replace(
            self,
            pairs=self.pairs[rows],
            data={name: _take(values, rows) for name, values in self.data.items()},
            n_with_data=min(self.n_with_data, len(rows)),
            is_undirected=_take(self.is_undirected, rows),
            is_removal=_take(self.is_removal, rows),
            is_non_link=_take(self.is_non_link, rows),
            locate=lambda row: self.locate(int(rows[row])),
        )

    def add_notes(self, *notes: str) -> "EdgeList":
        return replace(self, notes=self.notes + notes)

    def format_pair(self, row: int) -> str:
        source, target = self.pairs[row]
        return f"{self.labels[source]} – {self.labels[target]}"


def _take(values: Any, rows: Array) -> Any:
    if values is None or isinstance(values, bool):  # One value for all the rows.
        return values
    if isinstance(values, np.ndarray):
        return values[rows]
    return [values[row] for row in rows]


def from_declared_nodes(
    description: str,
    nodes: Mapping[Any, Mapping[str, Any]],
    links: Sequence[Link],
    directed: bool | None = None,
) -> EdgeList:
    """For formats that declare each node's id and attributes, and then link the ids.

    `directed` is None where the format does not say.
    """
    pairs = _number_ends(nodes, links)
    labels, notes = _choose_labels(nodes)
    ids = [str(key) for key in nodes]
    return EdgeList(
        labels,
        pairs,
        description,
        directed=bool(directed),
        is_undirected=directed is False,
        data=_attribute_columns(links),
        n_with_data=sum(bool(attributes) for _, _, attributes in links),
        is_second_side=_declared_sides(nodes),
        notes=notes,
        node_data=dict(zip(labels, nodes.values())),
        label_of_id={} if ids == labels else dict(zip(ids, labels)),
    )


def from_links(description: str, nodes: list[str], links: list[Link]) -> EdgeList:
    """For formats in which a link may bring in a new node."""
    every_node: dict[str, dict[str, Any]] = {node: {} for node in nodes}
    for source, target, _ in links:
        every_node.setdefault(source, {})
        every_node.setdefault(target, {})
    return from_declared_nodes(description, every_node, links)


def _number_ends(nodes: Mapping[Any, Any], links: Sequence[Link]) -> Array:
    position_of = {key: position for position, key in enumerate(nodes)}
    ends = []
    for count, (source, target, _) in enumerate(links, 1):
        for key in (source, target):
            if key not in position_of:
                raise LocalpathError(f"link {count} ends at node {key!r}, which is not declared")
            ends.append(position_of[key])
    return np.array(ends, np.int32).reshape(-1, 2)


def _choose_labels(nodes: Mapping[Any, Mapping[str, Any]]) -> tuple[list[str], tuple[str, ...]]:
    """The attribute `label` if it tells the nodes apart, and otherwise the id, with a note."""
    names = [str(attributes.get("label") or key) for key, attributes in nodes.items()]
    if len(set(names)) == len(names):
        return names, ()
    ids = [str(key) for key in nodes]
    if len(set(ids)) < len(ids):
        raise LocalpathError("labels are text, and two nodes have the same text, like 1 and '1'")
    return ids, ("several nodes share a name, so their ids are the labels",)


def _attribute_columns(links: Sequence[Link]) -> dict[str, Values]:
    names: dict[str, Any] = {}  # Only its keys matter: they keep the order, as a set would not.
    for _, _, attributes in links:
        names.update(attributes)
    columns: dict[str, Values] = {}
    for name in list(names)[:_MAX_ATTRIBUTES]:
        columns[str(name)] = [attributes.get(name) for _, _, attributes in links]
    return columns


def _declared_sides(nodes: Mapping[Any, Mapping[str, Any]]) -> Array | None:
    """NetworkX's custom: every node has the attribute `bipartite`, with one of two values."""
    sides = [str(attributes.get("bipartite")) for attributes in nodes.values()]
    values = sorted(set(sides))
    if len(values) != 2 or "None" in values:
        return None
    return np.asarray(np.array(sides) == values[1])
