"""A simple undirected network from a file, a NetworkX graph or a SciPy sparse matrix."""

import math
import os
import unicodedata
from pathlib import Path
from typing import Any

import numpy as np

from localpath.arrays import Array
from localpath.errors import LocalpathError, located
from localpath.network.components import giant_component
from localpath.network.graph import TEXT, Network, pair_codes, simple_links
from localpath.reading.formats.matrices import matrix_listing
from localpath.reading.listing import Listing, ReadOptions
from localpath.reading.recognition import read_listing, read_pair_rows


def describe(source: Any) -> str:
    """What to call a source in a message."""
    return str(source) if isinstance(source, str | os.PathLike) else "the network"


def load(
    source: Any, options: ReadOptions | None = None, giant: bool = False
) -> tuple[Network, list[str]]:
    """The network, or its giant component, and notes on what was assumed and dropped.

    Nodes are numbered by their labels, so no result depends on the format or the order of rows.
    """
    with located(describe(source)):
        listing = _listing(source, options or ReadOptions())
        labels, pairs = _in_label_order(listing)
        network = Network(labels, simple_links(pairs))
        if not len(network.links):
            raise LocalpathError("it holds no link between two nodes; is it empty or cut off?")
    notes = [*listing.notes, *_dropped(listing, pairs, len(network.links))]
    return with_giant(network, notes) if giant else (network, notes)


def with_giant(network: Network, notes: list[str]) -> tuple[Network, list[str]]:
    giant, others = giant_component(network)
    note = (
        f"dropped {_many(others, 'smaller component')} with "
        f"{_many(network.size - giant.size, 'node')} and "
        f"{_many(len(network.links) - len(giant.links), 'link')}"
    )
    return giant, [*notes, note] if others else notes


def read_pairs(path: Path, network: Network, scored: bool = False) -> tuple[Array, Array, Array]:
    """A file's pairs as node numbers, their line numbers and, if `scored`, their scores."""
    number = {label: node for node, label in enumerate(network.labels.tolist())}
    layout, rows = read_pair_rows(path, number)
    names = [name.casefold() for name in layout.header]
    column = names.index("score") if "score" in names else max(layout.ends) + 1
    ends, lines, scores = [], [], []
    for line, cells in rows:
        for label in (cells[layout.ends[0]], cells[layout.ends[1]]):
            if label not in number:
                raise LocalpathError(
                    f"line {line}: the node {label!r} is not in the network's giant component"
                )
            ends.append(number[label])
        lines.append(line)
        if scored:
            scores.append(_score(line, cells[column] if column < len(cells) else ""))
    return np.array(ends, np.int32).reshape(-1, 2), np.array(lines), np.array(scores)


def _score(line: int, cell: str) -> float:
    try:
        if not np.isnan(score := float(cell.replace(",", "."))):
            return score
    except ValueError:
        pass
    raise LocalpathError(f"line {line}: the score {cell!r} is not a number")


def _listing(source: Any, options: ReadOptions) -> Listing:
    if isinstance(source, str | os.PathLike):
        return read_listing(Path(source).expanduser(), options)
    if hasattr(source, "tocoo"):
        return matrix_listing(source, first=0)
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
    return Listing(labels, pairs, source.is_directed(), weighted)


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
    loops = int((pairs[:, 0] == pairs[:, 1]).sum())
    repeats = len(pairs) - loops - links
    both_ways = 0
    if repeats:
        oriented = np.sort(2 * pair_codes(pairs) + (pairs[:, 0] > pairs[:, 1]))
        both_ways = int((np.diff(oriented) != 0).sum() - (np.diff(oriented >> 1) != 0).sum())
    counts = [
        (len(pairs) * listing.directed, "the direction of", "link"),
        (listing.weighted, "the weights or other data of", "link"),
        (both_ways, "", "reversed duplicate"),
        (repeats - both_ways, "", "repeated link"),
        (loops, "", "self-loop"),
    ]
    parts = [f"{what} {_many(count, noun)}".strip() for count, what, noun in counts if count]
    return [f"dropped {', '.join(parts)}"] if parts else []


def _many(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"
