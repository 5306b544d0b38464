"""From a file or a Python object to a network."""

import os
from collections.abc import Container
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from localpath.arrays import Array
from localpath.errors import LocalpathError, error_context
from localpath.network.building import build_network, is_listed_each_way
from localpath.network.components import giant_component
from localpath.network.graph import TEXT, Network, as_integer_labels
from localpath.network.rows import LinkRows
from localpath.options.reading import ReadOptions
from localpath.reading import doubts
from localpath.reading.archives import read_bytes
from localpath.reading.labels import label_order, object_array
from localpath.reading.link_values import times_of, weights_of
from localpath.reading.listing import FORMATS, Listing
from localpath.reading.notes import about_modes, account, dropped, many
from localpath.reading.objects import object_listing
from localpath.reading.recognition import read_file
from localpath.reading.sides import with_sides


def is_path(source: Any) -> bool:
    return isinstance(source, str | os.PathLike)


def describe(source: Any, otherwise: str = "the network") -> str:
    """What to call a source in a message."""
    return str(source) if is_path(source) else otherwise


def is_table(source: Any) -> bool:
    """Whether it is a file or a data frame, whose layout had to be worked out."""
    return is_path(source) or hasattr(source, "iloc")


class Loaded(NamedTuple):
    network: Network
    #: What was dropped, and what is in doubt.
    notes: list[str]
    #: How it was read.
    account: str = ""
    is_table: bool = False
    header: tuple[str, ...] = ()
    #: How many components the source had, if the giant one was taken.
    components: int | None = None


def listing_of(source: Any, options: ReadOptions, known: Container[str] = ()) -> Listing:
    if options.format not in (None, *FORMATS):
        raise LocalpathError(f"format must be one of {', '.join(FORMATS)}, not {options.format!r}")
    if is_path(source):
        path = Path(source).expanduser()
        return read_file(read_bytes(path), path.name, options, known)
    return source if isinstance(source, Listing) else object_listing(source, options, known)


def load(source: Any, options: ReadOptions | None = None, giant: bool = False) -> Loaded:
    """The network, or its giant component."""
    options = options or ReadOptions()
    with error_context(describe(source)):
        listing = listing_of(source, options)
        if listing.absent is not None:
            listing = listing.only(~listing.absent)
        listing = with_sides(listing, options)
        network, notes = _assembled(listing, options)
    if listing.guessed:
        notes += doubts.about_shape(network)
    if not network.left_size and options.bipartite is None:
        notes += about_modes(listing, network)
    components = None
    if giant:
        whole, (network, others) = network, giant_component(network)
        components = others + 1
        if others:
            notes.append(
                f"dropped {many(others, 'smaller component')} with "
                f"{many(whole.size - network.size, 'node')} and "
                f"{many(len(whole.links) - len(network.links), 'link')}"
            )
        if listing.guessed and not options.columns:
            notes += doubts.about_losses(whole, network)
    return Loaded(network, notes, account(listing), is_table(source), listing.header, components)


def _assembled(listing: Listing, options: ReadOptions) -> tuple[Network, list[str]]:
    nodes, pairs = _nodes(listing, options)
    rows, notes = LinkRows(pairs, removals=listing.removals), [*listing.notes]
    if options.weight:
        rows = rows._replace(weights=weights_of(listing, options))
    if options.time:
        times, dated = times_of(listing, options)
        rows, nodes = rows._replace(times=times), replace(nodes, dated=dated)
    if nodes.directed and np.any(listing.two_way):
        back = rows.select(listing.two_way & ~rows.are_loops())
        rows = rows.concatenate(back._replace(pairs=back.pairs[:, ::-1]))
        notes.append(f"{many(len(back.pairs), 'link')} with no direction now go both ways")
    network = build_network(nodes, rows)
    if not len(network.links):
        raise LocalpathError("it holds no link between two nodes")
    if rows.weights is not None:
        if not (nodes.directed or listing.mirrored) and is_listed_each_way(pairs):
            notes.append("every link is listed once each way, and has the mean of its two weights")
        if zeros := int((rows.weights == 0).sum()):
            notes.append(f"dropped {many(zeros, 'row')} of weight zero")
    return network, [*notes, *dropped(listing, pairs, network, options)]


def _nodes(listing: Listing, options: ReadOptions) -> tuple[Network, Array]:
    """A network with the nodes and no links, and the listing's pairs in its numbers."""
    labels, pairs = np.asarray(listing.labels, TEXT), listing.pairs
    objects = None if listing.objects is None else object_array(listing.objects)
    if len(labels) and (listing.second is not None or not isinstance(listing.labels, np.ndarray)):
        order = label_order(labels.tolist(), listing.second)
        labels, pairs = labels[order], np.argsort(order).astype(np.int32)[pairs]
        objects = None if objects is None else objects[order]
    left = 0 if listing.second is None else int((~listing.second).sum())
    loops = np.zeros(len(labels)) if options.self_loops else None
    frame = Network(
        labels,
        np.empty((0, 2), np.int32),
        bool(options.directed),
        left,
        loops=loops,
        objects=objects,
        ids=_ascending(as_integer_labels(listing.labels)) if listing.second is None else None,
    )
    return frame, np.ascontiguousarray(pairs, np.int32)


def _ascending(ids: Array | None) -> Array | None:
    return ids if ids is not None and (ids[1:] > ids[:-1]).all() else None
