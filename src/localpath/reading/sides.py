"""The two sides of a two-mode network."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from localpath.errors import LocalpathError, spell_option
from localpath.kernels.union_find import has_odd_cycle
from localpath.network.components import spanning_forest
from localpath.network.graph import SECOND_SIDE
from localpath.options.reading import ReadOptions
from localpath.reading.listing import Listing


def with_sides(listing: Listing, options: ReadOptions) -> Listing:
    """Two modes are kept if the source declares them or the user asks, unless the user declines."""
    if listing.second is None:
        if not options.bipartite:
            return listing
        if isinstance(options.bipartite, str) or np.all(listing.two_way):
            listing = _by_colours(listing)
        else:
            listing = by_columns(replace(listing, notes=(*listing.notes, *_about_mixed(listing))))
    assert listing.second is not None
    if options.bipartite is False:
        return _one_mode(listing)
    replace(options, bipartite=True)  # Refuses what two modes rule out.
    sides = listing.second[listing.pairs]
    if (within := sides[:, 0] == sides[:, 1]).any():
        raise LocalpathError(
            f"{listing.place(int(within.argmax()))}: it declares two modes, and this link lies "
            f"within one. To ignore the modes, set {spell_option('bipartite', 'false')}."
        )
    return replace(listing, directed=False, how=f"{listing.how}, with two modes")


def mixes_its_sides(listing: Listing) -> bool:
    """Whether some label stands in both columns."""
    return bool(np.isin(listing.pairs[:, 0], listing.pairs[:, 1]).any())


def _about_mixed(listing: Listing) -> Iterator[str]:
    if listing.is_matrix or has_odd_cycle(
        len(listing.labels), np.ascontiguousarray(listing.pairs, np.int32)
    ):
        return
    if mixes_its_sides(listing):
        yield (
            "check the reading: a label that stands in both columns was taken for two nodes. If "
            f"it is one, and the columns mix the sides, set {spell_option('bipartite', 'colours')}."
        )


def by_columns(listing: Listing) -> Listing:
    """Take the two columns for two sets of nodes, even where their labels are the same."""
    # The rows and columns of a matrix are nodes even if they are empty.
    whole = np.arange(len(listing.labels) * listing.is_matrix)
    ends = (np.concatenate([whole, column]) for column in listing.pairs.T)
    (left, x), (right, y) = (np.unique(column, return_inverse=True) for column in ends)
    nodes = np.concatenate([left, right])
    ordered = isinstance(listing.labels, np.ndarray)
    return replace(
        listing,
        labels=np.asarray(listing.labels)[nodes]
        if ordered
        else [listing.labels[node] for node in nodes],
        pairs=np.column_stack([x, y + len(left)])[len(whole) :],
        second=np.arange(len(nodes)) >= len(left),
        objects=None if listing.objects is None else [listing.objects[node] for node in nodes],
        directed=False,
        mirrored=False,
    )


def _by_colours(listing: Listing) -> Listing:
    """An undirected link has no first end, so the sides must follow from the links themselves."""
    size, (x, y) = len(listing.labels), listing.pairs.T
    cover = spanning_forest(2 * size, np.column_stack([np.r_[x, y], np.r_[y, x] + size]))[1]
    second = cover[:size] > cover[size:]
    # With several components, the order of the ends tells more, if it is the same throughout.
    if not mixes_its_sides(listing):
        second = np.isin(np.arange(size), y)
    elif (second[x] == second[y]).any():
        raise LocalpathError("it has a cycle of odd length, so its nodes cannot be on two sides")
    return replace(listing, second=second)


def _one_mode(listing: Listing) -> Listing:
    assert listing.second is not None
    labels = [str(label) for label in listing.labels]
    prefix = SECOND_SIDE * (len(set(labels)) < len(labels))
    labels = [prefix * second + label for label, second in zip(labels, listing.second.tolist())]
    return replace(listing, labels=labels, second=None)
