"""Links as their source lists them, before repeats are merged."""

from typing import Any, NamedTuple

import numpy as np

from localpath.network.pairs import encode_pairs
from localpath.support.arrays import Array


class LinkRows(NamedTuple):
    """A row for each mention of a link, with any repeats and self-loops."""

    pairs: Array
    weights: Array | None = None
    times: Array | None = None
    #: Which rows take their link away.
    removals: Array | None = None

    def select(self, mask: Array) -> "LinkRows":
        columns: list[Any] = []
        for column in self:
            columns.append(None if column is None else column.compress(mask, axis=0))
        return LinkRows(*columns)

    def take(self, positions: Array) -> "LinkRows":
        columns: list[Any] = []
        for column in self:
            columns.append(None if column is None else column.take(positions, axis=0))
        return LinkRows(*columns)

    def concatenate(self, other: "LinkRows") -> "LinkRows":
        columns: list[Any] = []
        for first, second in zip(self, other):
            if first is None or second is None:
                columns.append(None)
            else:
                columns.append(np.concatenate([first, second]))
        return LinkRows(*columns)

    def are_loops(self) -> Array:
        return np.asarray(self.pairs[:, 0] == self.pairs[:, 1])

    def drop_void(self, *, keep_loops: bool) -> "LinkRows":
        """Drop the rows that add nothing: those of weight zero and, unless kept, self-loops."""
        keep = keep_loops | ~self.are_loops()
        if self.weights is not None:
            keep &= self.weights > 0
        if keep.all():
            return self
        return self.select(keep)

    def apply_removals(self, directed: bool) -> "LinkRows":
        """The rows of the links that no removal has taken away."""
        if self.removals is None:
            return self
        assert self.times is not None
        codes = encode_pairs(self.pairs, directed)
        survives = survives_removals(codes, self.times, self.removals)
        return self._replace(removals=None).select(survives)


def survives_removals(codes: Array, times: Array, removals: Array) -> Array:
    """Which rows add a link whose last row is no removal."""
    order = np.lexsort((times, codes))
    last_rows = order[np.diff(codes[order], append=-1) != 0]
    removed_links = codes[last_rows[removals[last_rows]]]
    return np.asarray(~removals & ~np.isin(codes, removed_links))
