"""Pairs that go with a network: a probe set, test links, negatives, or pairs to score."""

import io
import logging
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from localpath.arrays import Array
from localpath.errors import LocalpathError
from localpath.network.graph import SECOND_SIDE, Network
from localpath.reading.archives import read_bytes
from localpath.reading.listing import Listing, ReadOptions, numbers
from localpath.reading.load import is_path, listing_of
from localpath.reading.notes import account

log = logging.getLogger(__name__)


@dataclass(frozen=True, eq=False)
class Pairs:
    listing: Listing
    #: For an array of shape P × K × 2, K.
    each: int | None = None

    def only(self, wanted: Array) -> "Pairs":
        return replace(self, listing=self.listing.only(wanted))

    def spelled(self, row: int) -> str:
        x, y = (self.listing.labels[end] for end in self.listing.pairs[row])
        return f"{self.listing.place(row)}: {x} – {y}"

    def numbered(self, network: Network, advice: str = "") -> Array:
        """The pairs in the network's numbers, as they are written."""
        pairs = self._looked_up(network)
        if (pairs < 0).any():
            row, end = np.argwhere(pairs < 0)[0].tolist()
            label = str(self.listing.labels[self.listing.pairs[row, end]])
            raise LocalpathError(
                f"{self.listing.place(row)}: the network has no node {label!r}{advice}"
            )
        return pairs

    def strangers(self, network: Network) -> Iterator[tuple[tuple[str, bool], object]]:
        """The nodes that the network lacks: their label and side, and the caller's object."""
        pairs, ends = self._looked_up(network), self.listing.pairs
        second = np.where(pairs[:, ::-1] < 0, [False, True], pairs[:, ::-1] < network.left)
        for end, side in np.unique(np.column_stack([ends[pairs < 0], second[pairs < 0]]), axis=0):
            label, side = str(self.listing.labels[end]), bool(side and network.left)
            own = self.listing.objects[end] if self.listing.objects else label
            yield (label.removeprefix(SECOND_SIDE) if side else label, side), own

    def scores(self) -> Array:
        scores = numbers(self.listing.data.get("score", [""] * len(self.listing.pairs)))
        if np.isnan(scores).any():
            place = self.listing.place(int(np.isnan(scores).argmax()))
            raise LocalpathError(f"{place}: the score is missing, or is not a number")
        return scores

    def _looked_up(self, network: Network) -> Array:
        """Where the sides share labels, the column tells the side, unless a prefix does."""
        labels, ends = (
            np.asarray(self.listing.labels, network.labels.dtype).tolist(),
            self.listing.pairs,
        )
        plain = np.array([network.number_of.get(label, -1) for label in labels], np.int32)[ends]
        if network.names is network.labels:
            return plain
        right = np.array([network.number_of.get(SECOND_SIDE + label, -1) for label in labels])
        marked = np.array([label.startswith(SECOND_SIDE) for label in labels])[ends].any(axis=1)
        plain[~marked, 1] = right[ends[~marked, 1]]
        return plain


def read_pairs(source: Any, network: Network, options: ReadOptions) -> Pairs:
    """The network's options for columns, header and separator apply only if they are needed."""
    if (stack := _stack(source)) is not None:
        count = stack.shape[1]
        labels, ends = np.unique(stack.astype(np.int64), return_inverse=True)
        listing = Listing(
            labels,
            ends.reshape(-1, 2),
            "an array",
            place=lambda row: f"entry [{row // count}, {row % count}]",
        )
        return Pairs(listing, count)
    own = ReadOptions(encoding=options.encoding, zeros=options.zeros, comments=options.comments)
    try:
        listing = listing_of(source, own, network.number_of)
    except LocalpathError:
        layout: Any = {key: getattr(options, key) for key in ("header", "columns", "separator")}
        listing = listing_of(source, replace(own, **layout), network.number_of)
    if listing.mirrored and not network.directed:
        listing = listing.only(listing.pairs[:, 0] <= listing.pairs[:, 1])
    if not len(listing.pairs):
        raise LocalpathError("it holds no pairs")
    if is_path(source):
        log.warning("%s: %s", source, account(listing, "pair"))
    for note in listing.notes:
        log.warning("%s: %s", source if is_path(source) else "the pairs", note)
    return Pairs(listing)


def _stack(source: Any) -> Array | None:
    """The array, if it is one with three dimensions."""
    if is_path(source) and (data := read_bytes(Path(source).expanduser())).startswith(b"\x93NUMPY"):
        try:
            source = np.load(io.BytesIO(data), allow_pickle=False)
        except (ValueError, SyntaxError, MemoryError):
            return None  # The reader of arrays will say what is wrong.
    if getattr(source, "ndim", 0) != 3:
        return None
    stack = np.asarray(source)
    if stack.shape[2] != 2 or not stack.size or stack.dtype.kind not in "iuf" or (stack % 1).any():
        raise LocalpathError(f"expected whole numbers in the shape P × K × 2, not {stack.shape}")
    return stack
