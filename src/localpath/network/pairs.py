"""Arrays of pairs of nodes, with a row for each pair: sorting them, and searching among them."""

import numpy as np

from localpath.kernels.neighbours import are_simple
from localpath.support.arrays import Array

_LOW_BITS = 0xFFFFFFFF


def encode_pairs(pairs: Array, directed: bool = False) -> Array:
    """One integer for each pair, its *code*. Codes sort as the rows of `Network.links` do."""
    first = pairs[:, 0]
    second = pairs[:, 1]
    # The steps work in place, since a network may have tens of millions of links.
    if directed:
        codes = first.astype(np.int64)
        codes <<= 32
        codes |= second
    else:
        codes = np.minimum(first, second).astype(np.int64)
        codes <<= 32
        codes |= np.maximum(first, second)
    return codes


def decode_pairs(codes: Array) -> Array:
    pairs = np.empty((len(codes), 2), np.int32)
    np.right_shift(codes, 32, out=pairs[:, 0], casting="unsafe")
    np.bitwise_and(codes, _LOW_BITS, out=pairs[:, 1], casting="unsafe")
    return pairs


def simplify_pairs(pairs: Array, directed: bool = False) -> Array:
    """Sort the pairs, and drop repeats and self-loops. If that changes nothing, no copy is made.

    >>> simplify_pairs(np.array([[2, 1], [0, 1], [1, 2], [3, 3]])).tolist()
    [[0, 1], [1, 2]]
    """
    if pairs.dtype == np.int32 and pairs.flags.c_contiguous and are_simple(pairs, directed):
        return pairs
    codes = encode_pairs(pairs, directed)
    codes[pairs[:, 0] == pairs[:, 1]] = -1
    codes.sort()
    keep = codes >= 0
    keep[1:] &= codes[1:] != codes[:-1]
    if not keep.all():
        codes = codes[keep]
    return decode_pairs(codes)


def order_by_source(pairs: Array) -> Array:
    """The stable order of the pairs by their first node. Sorting values is quicker than argsort."""
    keys = (pairs[:, 0].astype(np.int64) << 32) | np.arange(len(pairs))
    keys.sort()
    return keys & _LOW_BITS


def find_sorted(ascending: Array, values: Array) -> Array:
    """Where each value stands in a sorted array, or −1.

    >>> find_sorted(np.array([2, 5, 7]), np.array([7, 3])).tolist()
    [2, -1]
    """
    if not len(ascending):
        return np.full(np.shape(values), -1)
    positions = np.minimum(np.searchsorted(ascending, values), len(ascending) - 1)
    return np.where(ascending[positions] == values, positions, -1)


def rank_within_groups(groups: Array) -> Array:
    """For sorted values, how many equal ones come before each.

    >>> rank_within_groups(np.array([4, 4, 4, 9, 9])).tolist()
    [0, 1, 2, 0, 1]
    """
    return np.arange(len(groups)) - np.searchsorted(groups, groups)
