"""The one step that trims and checks a table's cells, whichever way they were split."""

import re
from collections.abc import Container
from dataclasses import replace

import numpy as np

from localpath.arrays import Array
from localpath.errors import LocalpathError, spell_option
from localpath.reading.doubts import about_labels
from localpath.reading.listing import Listing
from localpath.reading.tables.table import (
    SHEET_ERRORS,
    Layout,
    cell_text,
    is_missing,
    is_number,
    is_total,
)


def checked(listing: Listing, layout: Layout, known: Container[str]) -> Listing:
    """Turn the cells in `labels` into labels, and drop the rows that are no links.

    Pairs that go with a `known` network must all be there, so none of theirs is dropped.
    """
    if isinstance(listing.labels, np.ndarray) and listing.labels.dtype.kind in "iu":
        return listing
    listing, labels = _trimmed(listing)
    marks = {
        label: at
        for at, label in enumerate(labels)
        if len(label) < 8 and is_missing(label) and label not in known
    }
    numeric = len(labels) > len(marks) + 2 and all(is_number(c) or c in marks for c in labels)
    always = ("", *SHEET_ERRORS, *(("-", "\\N") if layout.header else ()))
    gaps = {mark: at for mark, at in marks.items() if numeric or mark in always}
    notes = [
        f"{mark!r} was kept as a node, but may mark a gap" for mark in marks if mark not in gaps
    ]
    unwanted = _headers_again(listing, labels)
    if _ends_with_a_total(listing, labels):
        unwanted[-1] = True
        notes.append("dropped 1 row at the foot, which is a total")
    for mark, at in gaps.items():
        if (rows := (listing.pairs == at).any(axis=1) & ~unwanted).any():
            _check_gaps(listing, rows, mark, layout, bool(known))
            what = f"{mark} in place of a node" if mark else "a blank end"
            notes.append(f"dropped {rows.sum():,} row{'s' if rows.sum() > 1 else ''} with {what}")
            unwanted |= rows
    if unwanted.any():
        listing = listing.only(~unwanted)
        used, pairs = np.unique(listing.pairs, return_inverse=True)
        labels = [labels[node] for node in used]
        objects = listing.objects and [listing.objects[node] for node in used]
        listing = replace(listing, labels=labels, pairs=pairs, objects=objects)
    return replace(listing, notes=(*listing.notes, *notes, *about_labels(labels)))


def _trimmed(listing: Listing) -> tuple[Listing, list[str]]:
    """Cells with the same text are one node. One gap makes pandas write a column's 7 as 7.0."""
    cells = listing.labels.tolist() if isinstance(listing.labels, np.ndarray) else listing.labels
    texts = list(map(str.strip, cells if listing.objects is None else map(cell_text, cells)))
    if "" in texts and all(re.fullmatch(r"(\d+(\.0)?)?", text) for text in texts):
        texts = [text.removesuffix(".0") for text in texts]
    if listing.objects is None and texts == cells:
        return listing, texts
    number = {text: at for at, text in enumerate(dict.fromkeys(texts))}
    objects = None
    if listing.objects is not None:
        own = dict(zip(reversed(texts), reversed(listing.objects)))
        objects = [text if isinstance(own[text], str) else own[text] for text in number]
    pairs = np.array([number[text] for text in texts], np.int32)[listing.pairs]
    return replace(listing, labels=list(number), pairs=pairs, objects=objects), list(number)


def _headers_again(listing: Listing, labels: list[str]) -> Array:
    """Files that were joined repeat their header. A header of numbers is a link further down."""
    titles = listing.headings
    if len(titles) < 2 or all(map(is_number, titles)) or not all(own in labels for own in titles):
        return np.zeros(len(listing.pairs), bool)
    return np.asarray((listing.pairs == [labels.index(own) for own in titles]).all(axis=1))


def _ends_with_a_total(listing: Listing, labels: list[str]) -> bool:
    pairs = listing.pairs
    totals = [node for node in pairs[-1] if is_total(labels[node])] if len(pairs) > 3 else []
    return bool(totals) and not (pairs[:-1] == totals[0]).any()


def _check_gaps(listing: Listing, rows: Array, mark: str, layout: Layout, strict: bool) -> None:
    place = listing.place(int(rows.argmax()))
    if strict:
        raise LocalpathError(f"{place}: {mark or 'a blank'} stands in place of a node")
    if not mark and rows.sum() > max(3, len(rows) // 10):
        source, target = (end + 1 for end in layout.ends)
        raise LocalpathError(
            f"{place}: it lacks a node in column {source} or {target}, as {rows.sum():,} of the "
            f"{len(rows):,} rows do. If the nodes are in other columns, set "
            f"{spell_option('columns', 'A,B')}. Otherwise remove those rows."
        )
