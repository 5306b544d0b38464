"""From a file or a Python object to a network."""

import os
from collections.abc import Container, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from localpath.errors import LocalpathError, cautions, error_context
from localpath.network.building import build_network, is_listed_each_way
from localpath.network.components import giant_component
from localpath.network.graph import TEXT, Network, as_integer_labels
from localpath.network.rows import LinkRows
from localpath.options.reading import ReadOptions
from localpath.reading.archives import read_bytes
from localpath.reading.checks import misreadings
from localpath.reading.checks.notes import describe_losses, describe_reading
from localpath.reading.checks.two_mode_signs import two_mode_warnings
from localpath.reading.edge_list import EdgeList
from localpath.reading.formats.registry import FORMAT_NAMES
from localpath.reading.labels import label_order, object_array
from localpath.reading.link_values import read_times, read_weights, serial_date_warnings
from localpath.reading.objects import read_object
from localpath.reading.recognition import read_file
from localpath.reading.sides import assign_sides
from localpath.reading.tables.headings import find_end_columns
from localpath.support.arrays import Array
from localpath.support.wording import count_of


class Loaded(NamedTuple):
    network: Network
    #: What was dropped, and what the user should check.
    notes: list[str]
    #: How it was read.
    summary: str = ""
    is_table: bool = False
    header: tuple[str, ...] = ()
    #: How many components the source had, if the giant one was taken.
    components: int | None = None
    #: The labels of all the source's nodes, and what it declares of them, as in `EdgeList`.
    every_label: Array = np.empty(0, TEXT)
    node_data: Mapping[str, Mapping[str, Any]] = {}
    label_of_id: Mapping[str, str] = {}
    end_headings: tuple[str, ...] = ()
    #: The source, if it is a file with arrays beside the links.
    file_of_arrays: Path | None = None


def is_path(source: Any) -> bool:
    return isinstance(source, str | os.PathLike)


def is_table(source: Any) -> bool:
    """Whether it is a file or a data frame, whose layout had to be worked out."""
    return is_path(source) or hasattr(source, "iloc")


def source_name(source: Any, otherwise: str = "the network") -> str:
    """What to call a source in a message."""
    return str(source) if is_path(source) else otherwise


def read_source(source: Any, options: ReadOptions, known_nodes: Container[str] = ()) -> EdgeList:
    """`known_nodes` holds labels that are surely nodes, for pairs that go with a network."""
    if options.format is not None and options.format not in FORMAT_NAMES:
        raise LocalpathError(
            f"format must be one of {', '.join(FORMAT_NAMES)}, not {options.format!r}"
        )
    if isinstance(source, EdgeList):
        return source
    if is_path(source):
        path = Path(source).expanduser()
        return read_file(read_bytes(path), path.name, options, known_nodes)
    return read_object(source, options, known_nodes)


def load(source: Any, options: ReadOptions | None = None, giant: bool = False) -> Loaded:
    """The network, or its giant component."""
    options = options or ReadOptions()
    with error_context(source_name(source)):
        edge_list = read_source(source, options)
        if edge_list.is_non_link is not None:
            edge_list = edge_list.select(~edge_list.is_non_link)
        edge_list = assign_sides(edge_list, options)
        network, notes = _to_network(edge_list, options)
    if edge_list.is_guessed:
        notes += cautions(misreadings.shape_warnings(network, edge_list))
    if not network.left_size and options.bipartite is None:
        notes += cautions(two_mode_warnings(edge_list, network))
    loaded = Loaded(network, notes, describe_reading(edge_list), is_table(source), edge_list.header)
    loaded = loaded._replace(
        every_label=network.unique_labels,
        node_data=edge_list.node_data,
        label_of_id=edge_list.label_of_id,
        end_headings=edge_list.end_headings,
        file_of_arrays=Path(source) if edge_list.has_other_arrays and is_path(source) else None,
    )
    if not giant:
        return loaded
    kept = _keep_giant(loaded)
    names_its_ends = find_end_columns(edge_list.end_headings) is not None
    if edge_list.is_guessed and not (options.columns or names_its_ends):
        warnings = misreadings.fragment_warnings(network, kept.network, edge_list)
        kept.notes.extend(cautions(warnings))
    return kept


def _keep_giant(loaded: Loaded) -> Loaded:
    full_network = loaded.network
    giant, n_others = giant_component(full_network)
    notes = list(loaded.notes)
    if n_others:
        notes.append(
            f"dropped {count_of(n_others, 'smaller component')} with "
            f"{count_of(full_network.size - giant.size, 'node')} and "
            f"{count_of(len(full_network.links) - len(giant.links), 'link')}"
        )
    return loaded._replace(network=giant, notes=notes, components=n_others + 1)


def _to_network(edge_list: EdgeList, options: ReadOptions) -> tuple[Network, list[str]]:
    nodes, pairs = _order_nodes(edge_list, options)
    notes = list(edge_list.notes)
    rows = LinkRows(pairs, removals=edge_list.is_removal)
    if options.weight:
        rows = rows._replace(weights=read_weights(edge_list, options))
    if options.time:
        times, are_dates = read_times(edge_list, options)
        rows = rows._replace(times=times)
        nodes = replace(nodes, dated=are_dates)
        if not are_dates:
            notes += cautions(serial_date_warnings(times))
    if nodes.directed and np.any(edge_list.is_undirected):
        undirected = rows.select(edge_list.is_undirected & ~rows.are_loops())
        rows = rows.concatenate(undirected._replace(pairs=undirected.pairs[:, ::-1]))
        notes.append(
            f"{count_of(len(undirected.pairs), 'link')} with no direction now go both ways"
        )

    network = build_network(nodes, rows)
    if not len(network.links):
        raise LocalpathError("it holds no link between two nodes")

    if rows.weights is not None:
        if not (nodes.directed or edge_list.is_mirrored) and is_listed_each_way(pairs):
            notes.append("every link is listed once each way, and has the mean of its two weights")
        n_zeros = int((rows.weights == 0).sum())
        if n_zeros:
            notes.append(f"dropped {count_of(n_zeros, 'row')} of weight zero")
    return network, notes + describe_losses(edge_list, pairs, network, options)


def _order_nodes(edge_list: EdgeList, options: ReadOptions) -> tuple[Network, Array]:
    """A network with the nodes and no links yet, and the rows' pairs in its numbers."""
    labels = np.asarray(edge_list.labels, TEXT)
    pairs = edge_list.pairs
    is_second_side = edge_list.is_second_side
    objects = None
    if edge_list.objects is not None:
        objects = object_array(edge_list.objects)

    is_in_order = isinstance(edge_list.labels, np.ndarray) and is_second_side is None
    if len(labels) and not is_in_order:
        order = label_order(labels.tolist(), is_second_side)
        labels = labels[order]
        pairs = np.argsort(order).astype(np.int32)[pairs]
        if objects is not None:
            objects = objects[order]

    left_size = 0
    ids = None
    if is_second_side is None:
        ids = _ascending_ids(edge_list.labels)
    else:
        left_size = int((~is_second_side).sum())
    nodes = Network(
        labels,
        np.empty((0, 2), np.int32),
        bool(options.directed),
        left_size,
        loops=np.zeros(len(labels)) if options.self_loops else None,
        objects=objects,
        ids=ids,
    )
    return nodes, np.ascontiguousarray(pairs, np.int32)


def _ascending_ids(labels: Any) -> Array | None:
    """The labels as integers, if they ascend. A node can then be found by bisection."""
    ids = as_integer_labels(labels)
    if ids is not None and (ids[1:] > ids[:-1]).all():
        return ids
    return None
