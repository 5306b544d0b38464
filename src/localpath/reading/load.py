"""From a file or a Python object to a network."""

import os
from collections.abc import Container
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from localpath.arrays import Array
from localpath.errors import LocalpathError, located
from localpath.network.building import from_rows
from localpath.network.components import giant_component
from localpath.network.graph import TEXT, Events, Network, pair_codes
from localpath.reading import doubts
from localpath.reading.archives import read_bytes
from localpath.reading.labels import label_order, object_array
from localpath.reading.link_values import times_of, weights_of
from localpath.reading.listing import Listing, ReadOptions
from localpath.reading.notes import about_modes, account, dropped, many
from localpath.reading.objects import object_listing
from localpath.reading.recognition import read_file
from localpath.reading.sides import with_sides


def is_path(source: Any) -> bool:
    return isinstance(source, str | os.PathLike)


def describe(source: Any, otherwise: str = "the network") -> str:
    """What to call a source in a message."""
    return str(source) if is_path(source) else otherwise


def listing_of(source: Any, options: ReadOptions, known: Container[str] = ()) -> Listing:
    if is_path(source):
        path = Path(source).expanduser()
        return read_file(read_bytes(path), path.name, options, known)
    return source if isinstance(source, Listing) else object_listing(source, options, known)


def load(
    source: Any, options: ReadOptions | None = None, giant: bool = False
) -> tuple[Network, list[str]]:
    """The network, or its giant component, and notes. The first note says how it was read."""
    options = options or ReadOptions()
    with located(describe(source)):
        listing = listing_of(source, options)
        if listing.absent is not None:
            listing = listing.only(~listing.absent)
        listing = with_sides(listing, options)
        network, notes = _assembled(listing, options)
    notes = [account(listing), *listing.notes, *notes]
    notes += doubts.about_shape(network) if listing.guessed else ()
    notes += about_modes(listing, network) if not network.left and options.bipartite is None else ()
    doubted = listing.guessed and not options.columns
    return with_giant(network, notes, doubted) if giant else (network, notes)


def with_giant(
    network: Network, notes: list[str], doubted: bool = False
) -> tuple[Network, list[str]]:
    giant, others = giant_component(network)
    note = (
        f"dropped {many(others, 'smaller component')} with "
        f"{many(network.size - giant.size, 'node')} and "
        f"{many(len(network.links) - len(giant.links), 'link')}"
    )
    doubt = doubts.about_losses(network, giant) if doubted else ()
    return giant, [*notes, note, *doubt] if others else notes


def _assembled(listing: Listing, options: ReadOptions) -> tuple[Network, list[str]]:
    frame, pairs = _nodes(listing, options)
    listed, notes = pairs, []
    weights = weights_of(listing, options.weight) if options.weight else None
    times = times_of(listing, options.time) if options.time else None
    rows = None
    if frame.directed and np.any(listing.two_way):
        back = np.flatnonzero(listing.two_way & (pairs[:, 0] != pairs[:, 1]))
        pairs, rows = (
            np.concatenate([pairs, pairs[back, ::-1]]),
            np.append(np.arange(len(pairs)), back),
        )
        notes.append(f"{many(len(back), 'link')} with no direction now go both ways")
    weights, times = (own if own is None or rows is None else own[rows] for own in (weights, times))
    if weights is not None and not frame.directed and (listing.mirrored or _once_each_way(pairs)):
        weights = np.where(pairs[:, 0] == pairs[:, 1], weights, weights / 2)
        notes += ["every link is listed once each way, and has the mean of its two weights"] * (
            not listing.mirrored
        )
    if weights is not None and not weights.all():
        notes.append(f"dropped {many(int((weights == 0).sum()), 'row')} of weight zero")
        pairs, times, weights = (
            pairs[weights > 0],
            None if times is None else times[weights > 0],
            weights[weights > 0],
        )
    if times is not None and len(times):
        frame = replace(
            frame, events=Events(pairs.astype(np.int32), times, weights), now=float(times.max())
        )
    network = from_rows(frame, pairs, weights)
    if not len(network.links):
        raise LocalpathError("it holds no link between two nodes")
    return network, [*notes, *dropped(listing, listed, network, options)]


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
    )
    return frame, pairs


def _once_each_way(pairs: Array) -> bool:
    proper = pairs[pairs[:, 0] != pairs[:, 1]]
    forth, back = (np.sort(pair_codes(own, True)) for own in (proper, proper[:, ::-1]))
    return bool((forth == back).all() and (forth[1:] != forth[:-1]).all())
