"""A fill-reducing order for Gaussian elimination on a network, and the pattern of its factor.

Nodes of least degree go first. Once the rest is so dense that LAPACK would be faster, it is left
whole as the core. The order is found without any arithmetic, so it also prices the work.
"""

from dataclasses import dataclass

import numpy as np

from localpath.arrays import Array
from localpath.kernels.compiling import kernel

#: Elimination stops when each remaining node is linked to more than one in so many of the others.
CORE_DENSITY = 12


@dataclass(frozen=True, eq=False)
class Elimination:
    """`order[p]` is the node at position p, and `position` is the inverse.

    Column p of the factor has entries at the positions `rows[starts[p]:starts[p + 1]]`, ascending.
    Only the positions before the core have a column.
    No path joins position p to any position from `ends[p]` on.
    """

    order: Array
    position: Array
    starts: Array
    rows: Array
    ends: Array

    @property
    def sparse(self) -> int:
        return len(self.starts) - 1

    @property
    def core(self) -> int:
        return len(self.order) - self.sparse


def minimum_degree_order(links: Array, degrees: Array, component: Array) -> Elimination:
    """Find the order. This takes N²/8 bytes, for one bit a pair.

    The components follow one another. Those that reach into the core come last, as one group.
    """
    size = len(degrees)
    bits = np.zeros((size, (size + 63) // 64), np.uint64)
    degrees, alive, gone = degrees.copy(), np.ones(size, bool), np.zeros(size, np.int64)
    count = _minimum_degree(links, bits, degrees, alive, gone)
    order = np.concatenate([gone[:count], np.flatnonzero(alive)])
    group = np.where(np.isin(component, component[alive]), size, component)
    order = order[np.argsort(group[order], kind="stable")]
    position, ends = np.argsort(order), np.searchsorted(group[order], group[order], "right")
    starts = np.concatenate([[0], np.cumsum(degrees[order[:count]])])
    rows = position[_members(bits, order[:count], starts[-1])]
    column = np.repeat(np.arange(count), np.diff(starts))
    rows = np.sort(column << 32 | rows).astype(np.uint32)
    return Elimination(order, position, starts, rows, ends)


@kernel
def _members(bits: Array, nodes: Array, total: int) -> Array:
    """The set bits of these nodes' rows, one row after another."""
    members, count, one = np.empty(total, np.int64), 0, np.uint64(1)
    for node in nodes:
        for word in range(bits.shape[1]):
            rest, bit = bits[node, word], 64 * word
            while rest:
                if rest & one:
                    members[count] = bit
                    count += 1
                rest >>= one
                bit += 1
    return members


@kernel
def _minimum_degree(links: Array, bits: Array, degrees: Array, alive: Array, gone: Array) -> int:
    """Eliminate nodes into `gone`. Each keeps the row and the degree that it had at that time."""
    size, one = len(degrees), np.uint64(1)
    for link in range(len(links)):
        for side in range(2):
            x, y = links[link, side], links[link, 1 - side]
            bits[x, y >> 6] |= one << np.uint64(y & 63)
    count = 0
    while count < size:
        least = size
        for node in range(size):
            if alive[node]:
                least = min(least, degrees[node])
        if least * CORE_DENSITY > size - count:
            break
        for node in range(size):
            if alive[node] and degrees[node] <= least + least // 8:
                alive[node], gone[count] = False, node
                clique = _members(bits, gone[count : count + 1], degrees[node])
                count += 1
                for x in clique:
                    bits[x, node >> 6] ^= one << np.uint64(node & 63)
                    degrees[x] -= 1
                    for y in clique:
                        bit = one << np.uint64(y & 63)
                        if y != x and not bits[x, y >> 6] & bit:
                            bits[x, y >> 6] |= bit
                            degrees[x] += 1
    return count
