"""The two sides of a two-mode network."""

from dataclasses import replace
from typing import Any

import numpy as np

from localpath.errors import LocalpathError, cautions, spell_option
from localpath.kernels.union_find import has_odd_cycle
from localpath.network.components import spanning_forest
from localpath.network.graph import SECOND_SIDE
from localpath.options.reading import ReadOptions
from localpath.reading.edge_list import EdgeList
from localpath.support.arrays import Array


def assign_sides(edge_list: EdgeList, options: ReadOptions) -> EdgeList:
    """Two modes are kept if the source declares them or the user asks, unless the user declines."""
    if edge_list.is_second_side is None:
        if not options.bipartite:
            return edge_list
        if isinstance(options.bipartite, str) or np.all(edge_list.is_undirected):
            edge_list = _sides_by_colouring(edge_list)
        else:
            warnings = cautions(_mixed_column_warnings(edge_list))
            edge_list = sides_by_column(edge_list.add_notes(*warnings))
    assert edge_list.is_second_side is not None
    if options.bipartite is False:
        return _merge_sides(edge_list, edge_list.is_second_side)

    options.check_fit_for_two_modes()
    sides = edge_list.is_second_side[edge_list.pairs]
    is_within_a_side = sides[:, 0] == sides[:, 1]
    if is_within_a_side.any():
        place = edge_list.locate(int(is_within_a_side.argmax()))
        raise LocalpathError(
            f"{place}: it declares two modes, and this link lies within one. To ignore the "
            f"modes, set {spell_option('bipartite', 'false')}."
        )
    description = f"{edge_list.description}, with two modes"
    return replace(edge_list, directed=False, description=description)


def sides_by_column(edge_list: EdgeList) -> EdgeList:
    """Take the two columns for two sets of nodes, even where their labels are the same."""
    first_nodes, sources = _number_column(edge_list, 0)
    second_nodes, targets = _number_column(edge_list, 1)
    nodes = np.concatenate([first_nodes, second_nodes])
    labels: Any
    if isinstance(edge_list.labels, np.ndarray):
        labels = edge_list.labels[nodes]
    else:
        labels = [edge_list.labels[node] for node in nodes]
    objects = None
    if edge_list.objects is not None:
        objects = [edge_list.objects[node] for node in nodes]
    return replace(
        edge_list,
        labels=labels,
        pairs=np.column_stack([sources, targets + len(first_nodes)]),
        is_second_side=np.arange(len(nodes)) >= len(first_nodes),
        objects=objects,
        directed=False,
        is_mirrored=False,
    )


def _number_column(edge_list: EdgeList, end: int) -> tuple[Array, Array]:
    """The labels that a column holds, and each row's position among them."""
    column = edge_list.pairs[:, end].astype(np.int64)
    if edge_list.is_matrix:  # Its rows and columns are nodes even if they are empty.
        return np.arange(len(edge_list.labels)), column
    return np.unique(column, return_inverse=True)


def _sides_by_colouring(edge_list: EdgeList) -> EdgeList:
    """An undirected link has no first end, so the sides must follow from the links themselves."""
    size = len(edge_list.labels)
    sources, targets = edge_list.pairs.T
    # The links do not say which side of one component goes with which side of another. The order
    # of the ends does, if it is the same throughout.
    if not has_label_in_both_columns(edge_list):
        return replace(edge_list, is_second_side=np.isin(np.arange(size), targets))

    # Give each node a copy, and let each link join a node to its neighbour's copy. A two-colourable
    # component then falls into two, with the nodes of one side and the copies of the other in each.
    doubled = np.column_stack([np.r_[sources, targets], np.r_[targets, sources] + size])
    _, component = spanning_forest(2 * size, doubled)
    is_second_side = component[:size] > component[size:]
    if (is_second_side[sources] == is_second_side[targets]).any():
        raise LocalpathError("it has a cycle of odd length, so its nodes cannot be on two sides")
    return replace(edge_list, is_second_side=is_second_side)


def _merge_sides(edge_list: EdgeList, is_second_side: Array) -> EdgeList:
    """If the sides share a label, a prefix keeps the two nodes apart."""
    labels = [str(label) for label in edge_list.labels]
    if len(set(labels)) < len(labels):
        for node in np.flatnonzero(is_second_side).tolist():
            labels[node] = SECOND_SIDE + labels[node]
    return replace(edge_list, labels=labels, is_second_side=None)


def has_label_in_both_columns(edge_list: EdgeList) -> bool:
    return bool(np.isin(edge_list.pairs[:, 0], edge_list.pairs[:, 1]).any())


def _mixed_column_warnings(edge_list: EdgeList) -> list[str]:
    """A file that is two-colourable as it stands may have the sides mixed over its columns."""
    if edge_list.is_matrix:
        return []
    pairs = np.ascontiguousarray(edge_list.pairs, np.int32)
    if has_odd_cycle(len(edge_list.labels), pairs) or not has_label_in_both_columns(edge_list):
        return []
    return [
        "check the reading: a label that stands in both columns was taken for two nodes. If "
        f"it is one, and the columns mix the sides, set {spell_option('bipartite', 'colours')}."
    ]
