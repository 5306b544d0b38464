"""The two sides of a two-mode network."""

from dataclasses import replace

import numpy as np

from localpath.network.graph import SECOND_SIDE
from localpath.reading.listing import Listing


def by_columns(listing: Listing) -> Listing:
    """Take the two columns for two sets of nodes, even where their labels are the same."""
    (left, x), (right, y) = (np.unique(ends, return_inverse=True) for ends in listing.pairs.T)
    texts = np.asarray(listing.labels, object)
    prefix = SECOND_SIDE if len(np.intersect1d(left, right, assume_unique=True)) else ""
    objects = listing.objects and [listing.objects[node] for node in (*left, *right)]
    return replace(
        listing,
        labels=[*map(str, texts[left]), *(f"{prefix}{label}" for label in texts[right])],
        pairs=np.column_stack([x, y + len(left)]),
        second=np.arange(len(left) + len(right)) >= len(left),
        objects=objects,
    )
