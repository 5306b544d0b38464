"""Pairs that go with a network: a probe set, test links, negatives, or pairs to score."""

import logging
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from localpath.arrays import Array
from localpath.errors import LocalpathError
from localpath.network.graph import SECOND_SIDE, TEXT, Network
from localpath.options.reading import ReadOptions
from localpath.reading.labels import with_nodes
from localpath.reading.listing import Listing, numbers
from localpath.reading.load import Loaded, is_path, is_table, listing_of
from localpath.reading.notes import account

log = logging.getLogger(__name__)


@dataclass(frozen=True, eq=False)
class Pairs:
    listing: Listing
    #: In a two-mode network, which ends are on the second side.
    second: Array | None = None
    #: Where each link has negatives of its own, how many.
    each: int | None = None

    @classmethod
    def of(cls, listing: Listing, network: Network, by_column: bool = False) -> "Pairs":
        """Unless `by_column`, two labels of one side are a pair within that side."""
        return cls(listing, _sides(listing, network, by_column) if network.left_size else None)

    def only(self, wanted: Array) -> "Pairs":
        return Pairs(
            self.listing.only(wanted), None if self.second is None else self.second[wanted]
        )

    def spelled(self, row: int) -> str:
        x, y = (self.listing.labels[end] for end in self.listing.pairs[row])
        return f"{self.listing.place(row)}: {x} – {y}"

    def numbered(self, network: Network, advice: str = "") -> Array:
        """The pairs in the network's numbers, as they are written."""
        pairs = self.looked_up(network)
        if pairs.min(initial=0) < 0:
            row, end = np.argwhere(pairs < 0)[0].tolist()
            label = str(self.listing.labels[self.listing.pairs[row, end]])
            raise LocalpathError(
                f"{self.listing.place(row)}: the network has no node {label!r}{advice}"
            )
        return pairs

    def looked_up(self, network: Network) -> Array:
        """The same, with −1 for a node that the network lacks."""
        if self.second is None:
            return network.find_nodes(self.listing.labels).take(self.listing.pairs)
        left, right = _numbers_by_side(self.listing, network)
        return np.where(self.second, right, left)

    def scores(self) -> Array:
        scores = numbers(self.listing.data.get("score", [""] * len(self.listing.pairs)))
        if np.isnan(scores).any():
            place = self.listing.place(int(np.isnan(scores).argmax()))
            raise LocalpathError(f"{place}: the score is missing, or is not a number")
        return scores


def with_strangers(network: Network, files: Iterable[Pairs]) -> Network:
    """Add the nodes that only these pairs have, each with no link."""
    new: dict[tuple[str, bool], object] = {}
    for pairs in files:
        listing, unknown = pairs.listing, pairs.looked_up(network) < 0
        sides = False if pairs.second is None else pairs.second[unknown]
        for code in np.unique(2 * listing.pairs[unknown] + sides).tolist():
            end, second = code // 2, bool(code % 2)
            label = str(listing.labels[end])
            own = label if listing.objects is None else listing.objects[end]
            new[label.removeprefix(SECOND_SIDE) if second else label, second] = own
    return with_nodes(network, new)


def _numbers_by_side(listing: Listing, network: Network) -> tuple[Array, Array]:
    """Each end's number on the first side, and on the second."""
    labels, own = np.asarray(listing.labels, TEXT).tolist(), network.labels.tolist()
    first = dict(zip(own, range(network.left_size)))
    second = dict(zip(own[network.left_size :], range(network.left_size, network.size)))
    left = [first.get(label, -1) for label in labels]
    right = [second.get(label.removeprefix(SECOND_SIDE), second.get(label, -1)) for label in labels]
    return np.array(left, np.int32)[listing.pairs], np.array(right, np.int32)[listing.pairs]


def _sides(listing: Listing, network: Network, by_column: bool) -> Array:
    """The column tells the side, unless a prefix does, or the sides share no label."""
    second = np.tile([False, True], (len(listing.pairs), 1))
    if network.unique_labels is network.labels:
        left, right = (own >= 0 for own in _numbers_by_side(listing, network))
        turned = (right[:, 0] | left[:, 1]) & ~(left[:, 0] | right[:, 1])
        second[turned] = [True, False]
        if not by_column:
            second = (second | right) & ~left
    marked = np.strings.startswith(np.asarray(listing.labels, TEXT), SECOND_SIDE)[listing.pairs]
    return np.where(marked.any(axis=1, keepdims=True), marked, second)


def read_pairs(source: Any, loaded: Loaded, options: ReadOptions, by_column: bool = False) -> Pairs:
    """`options` are those with which the network was `loaded`."""
    listing = _in_either_layout(source, loaded, options)
    if listing.mirrored and not loaded.network.directed:
        listing = listing.only(listing.pairs[:, 0] <= listing.pairs[:, 1])
    if not len(listing.pairs):
        raise LocalpathError("it holds no pairs")
    if is_path(source):
        log.warning("%s: %s", source, account(listing, "pair"))
    for note in listing.notes:
        log.warning("%s: %s", source if is_path(source) else "the pairs", note)
    return Pairs.of(listing, loaded.network, by_column)


def _in_either_layout(source: Any, loaded: Loaded, options: ReadOptions) -> Listing:
    """Pairs in the network's layout are read as the network is, and others on their own terms."""
    network = loaded.network
    alone = ReadOptions(encoding=options.encoding, zeros=options.zeros, comments=options.comments)
    alike = replace(alone, columns=options.columns, separator=options.separator)
    readings: dict[ReadOptions, Listing] = {}
    errors = []
    for reading in dict.fromkeys([replace(alike, header=options.header), alike, alone]):
        try:
            readings[reading] = listing_of(source, reading, network)
        except LocalpathError as error:
            errors.append(error)
    if not readings:
        raise errors[0]
    if len(readings) == 1:
        return readings.popitem()[1]

    for listing in readings.values():
        if listing.header and listing.header == loaded.header:
            return listing

    def applies(reading: ReadOptions, listing: Listing) -> bool:
        if reading == alone:
            return True
        if is_table(source) != loaded.is_table or reading.header is not None:
            return False
        by_name = not all(str(column).isdecimal() for column in reading.columns or ())
        return by_name or not listing.header

    def known_share(listing: Listing) -> float:
        return float((Pairs.of(listing, network).looked_up(network) >= 0).mean())

    fitting = [listing for reading, listing in readings.items() if applies(reading, listing)]
    return max(fitting or readings.values(), key=known_share)
