"""Merging the pairs that have the same walk counts, so that each ε ranks them only once."""

import numpy as np

from localpath.kernels.compiling import kernel
from localpath.support.arrays import Array

#: 2⁶⁴ divided by the golden ratio. Multiplying by it spreads any keys over the leading bits.
_SPREAD = np.uint64(0x9E3779B97F4A7C15)
#: A key is a whole number in a float, which holds this many bits.
_KEY_BITS = 53


class MergedCounts:
    """A hash table of 2^`address_bits` cells, each with a key and its pairs' number and weight.

    A pair's key is its counts, as the digits of one number. Pair (x, y) weighs
    `node_weights[0, x]` times `node_weights[1, y]`.
    """

    def __init__(self, terms: int, address_bits: int, node_weights: Array | None) -> None:
        self.address_bits = address_bits
        self.table = np.zeros((1 << address_bits, 3), np.int64)
        self.node_weights = np.empty((0, 0), np.int64) if node_weights is None else node_weights
        # Longer walks are more numerous, so their counts get more of the bits.
        lengths = np.arange(2, terms + 2)
        self.limits = 1 << (_KEY_BITS * lengths // lengths.sum())
        self.place_values = self.limits.cumprod() // self.limits

    def add(self, pairs: Array, counts: Array) -> tuple[Array, Array]:
        """Take these pairs in. Return the counts and the weights of those that found no room."""
        keys = np.einsum("i,ij->j", self.place_values.astype(float), counts)
        if (counts.max(axis=1, initial=0) >= self.limits).any():
            keys[(counts >= self.limits[:, None]).any(axis=0)] = 0
        overflow = np.empty(len(keys), np.int64)
        weights = np.empty(len(keys), np.int64)
        size = _add(
            pairs[0],
            pairs[1],
            keys,
            self.node_weights,
            self.address_bits,
            self.table,
            overflow,
            weights,
        )
        return np.array([row.take(overflow[:size]) for row in counts]), weights[:size]

    def contents(self) -> tuple[Array, Array, Array]:
        """A column of counts for each used cell, and the cells' pairs and weights."""
        keys, pairs, weights = self.table.compress(self.table[:, 0] != 0, axis=0).T.copy()
        counts = (keys // self.place_values[:, None]) & (self.limits[:, None] - 1)
        return counts.astype(float), pairs, weights


@kernel
def _add(
    x: Array, y: Array, keys: Array, node_weights: Array,
    address_bits: int, table: Array, overflow: Array, weights: Array,
) -> int:  # fmt: skip
    """A key of 0 stands for counts that are too large to have one."""
    size = np.uint64(0)
    for pair in range(np.uint64(len(keys))):
        key = np.int64(keys[pair])
        weight = (
            node_weights[0, np.uint32(x[pair])] * node_weights[1, np.uint32(y[pair])]
            if len(node_weights)
            else 0
        )
        cell = np.uint64(key) * _SPREAD >> np.uint64(64 - address_bits)
        if not table[cell, 0]:
            table[cell, 0] = key
        if key and table[cell, 0] == key:
            table[cell, 1] += 1
            if len(node_weights):
                table[cell, 2] += weight
        else:
            overflow[size] = pair
            weights[size] = weight
            size += np.uint64(1)
    return np.int64(size)  # type: ignore[return-value]
