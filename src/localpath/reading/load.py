"""A simple undirected network from a file, a NetworkX graph or a SciPy sparse matrix."""

import math
import os
import unicodedata
from collections.abc import Container
from pathlib import Path
from typing import Any

import numpy as np

from localpath.arrays import Array
from localpath.errors import LocalpathError, located
from localpath.network.components import giant_component
from localpath.network.graph import TEXT, Network, pair_codes, simple_links
from localpath.reading import doubts
from localpath.reading.archives import read_bytes
from localpath.reading.formats.matrices import matrix_listing
from localpath.reading.listing import Listing, ReadOptions, numbers
from localpath.reading.recognition import read_file


def describe(source: Any) -> str:
    """What to call a source in a message."""
    return str(source) if isinstance(source, str | os.PathLike) else "the network"


def load(
    source: Any, options: ReadOptions | None = None, giant: bool = False
) -> tuple[Network, list[str]]:
    """The network, or its giant component, and notes on how it was read and what was dropped.

    Nodes are numbered by their labels, so no result depends on the format or the order of rows.
    """
    with located(describe(source)):
        listing = listing_of(source, options or ReadOptions())
        if listing.absent is not None:
            listing = listing.only(~listing.absent)
        labels, pairs = _in_label_order(listing)
        network = Network(labels, simple_links(pairs))
        if not len(network.links):
            raise LocalpathError("it holds no link between two nodes")
    notes = [account(listing), *listing.notes, *_dropped(listing, pairs, len(network.links))]
    notes += doubts.about_shape(network) if listing.guessed else ()
    return (
        with_giant(network, notes, listing.guessed and not (options and options.columns))
        if giant
        else (network, notes)
    )


def account(listing: Listing, noun: str = "link") -> str:
    x, y = (listing.labels[end] for end in listing.pairs[0])
    return " ".join(f"read as {listing.how}; the first {noun} is {x} – {y}".split())


def with_giant(
    network: Network, notes: list[str], doubted: bool = False
) -> tuple[Network, list[str]]:
    giant, others = giant_component(network)
    note = (
        f"dropped {_many(others, 'smaller component')} with "
        f"{_many(network.size - giant.size, 'node')} and "
        f"{_many(len(network.links) - len(giant.links), 'link')}"
    )
    doubt = doubts.about_losses(network, giant) if doubted else ()
    return giant, [*notes, note, *doubt] if others else notes


def read_pairs(path: Path, network: Network, scored: bool = False) -> tuple[Array, Any, Array]:
    """A file's pairs as node numbers, where each stands and, if `scored`, their scores."""
    number = {label: node for node, label in enumerate(network.labels.tolist())}
    listing = listing_of(path, ReadOptions(zeros="keep" if scored else None), number)
    if listing.absent is not None:
        listing = listing.only(~listing.absent)
    pairs = np.array([number.get(str(label), -1) for label in listing.labels])[listing.pairs]
    if (pairs < 0).any():
        row, end = np.argwhere(pairs < 0)[0]
        label = str(listing.labels[listing.pairs[row, end]])
        raise LocalpathError(
            f"{listing.place(row)}: the node {label!r} is not in the network's giant component"
        )
    scores = numbers(listing.data.get("score", [""] * len(pairs)) if scored else [])
    if np.isnan(scores).any():
        raise LocalpathError(
            f"{listing.place(int(np.isnan(scores).argmax()))}: the score is not a number"
        )
    return pairs.astype(np.int32), listing.place, scores


def listing_of(source: Any, options: ReadOptions, known: Container[str] = ()) -> Listing:
    if isinstance(source, str | os.PathLike):
        path = Path(source).expanduser()
        return read_file(read_bytes(path), path.name, options, known)
    if hasattr(source, "tocoo"):
        return matrix_listing(source, "a sparse matrix", first=0)
    if not hasattr(source, "is_multigraph"):
        raise LocalpathError(
            f"expected a path, a NetworkX graph or a SciPy sparse matrix, not {type(source)}"
        )
    number = {node: position for position, node in enumerate(source)}
    labels = [str(node) for node in source]
    if len(set(labels)) < len(labels):
        raise LocalpathError("labels are text, and two nodes have the same text, like 1 and '1'")
    pairs = np.array([(number[x], number[y]) for x, y in source.edges()], np.int32).reshape(-1, 2)
    weighted = sum(bool(fields) for *_, fields in source.edges(data=True))
    return Listing(labels, pairs, "a NetworkX graph", source.is_directed(), weighted=weighted)


def _in_label_order(listing: Listing) -> tuple[Array, Array]:
    """Whole numbers come first, by value, and then other text."""
    labels = listing.labels
    if isinstance(labels, np.ndarray):
        return labels.astype(TEXT), listing.pairs
    keys = [_sort_key(label) for label in labels]
    order = sorted(range(len(labels)), key=keys.__getitem__)
    return np.array(labels, TEXT)[order], np.argsort(order)[listing.pairs]


def _sort_key(label: str) -> tuple[float, str, str]:
    """The place of 7 is also that of 7.0, and an accent's spelling in Unicode does not matter."""
    whole = label.removesuffix(".0")
    if whole.isdecimal() and len(whole) < 100:
        return int(whole), "", label
    return math.inf, unicodedata.normalize("NFC", label), label


def _dropped(listing: Listing, pairs: Array, links: int) -> list[str]:
    if listing.mirrored:
        pairs = pairs[pairs[:, 0] <= pairs[:, 1]]
    loops = int((pairs[:, 0] == pairs[:, 1]).sum())
    repeats = len(pairs) - loops - links
    both_ways = 0
    if repeats:
        oriented = np.sort(2 * pair_codes(pairs) + (pairs[:, 0] > pairs[:, 1]))
        both_ways = int((np.diff(oriented) != 0).sum() - (np.diff(oriented >> 1) != 0).sum())
    counts = [
        (len(pairs) * listing.directed, "the direction of", "link"),
        (min(listing.weighted, len(pairs)), "the weights or other data of", "link"),
        (both_ways, "", "reversed duplicate"),
        (repeats - both_ways, "", "repeated link"),
        (loops, "", "self-loop"),
    ]
    parts = [f"{what} {_many(count, noun)}".strip() for count, what, noun in counts if count]
    return [f"dropped {', '.join(parts)}"] if parts else []


def _many(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"
