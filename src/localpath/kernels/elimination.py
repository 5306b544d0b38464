"""A fill-reducing order for Gaussian elimination on a network, and the pattern of its factor.

Nodes of least degree go first. Once the rest is so dense that LAPACK would be faster, it is left
whole as the core. The order is found without any arithmetic, so it also prices the work.
"""

from dataclasses import dataclass

import numpy as np

from localpath.kernels.compiling import kernel
from localpath.support.arrays import Array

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
        """The number of positions before the core."""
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
    degrees = degrees.copy()
    alive = np.ones(size, bool)
    eliminated = np.zeros(size, np.int64)
    count = _minimum_degree(links, bits, degrees, alive, eliminated)
    order = np.concatenate([eliminated[:count], np.flatnonzero(alive)])
    group = np.where(np.isin(component, component[alive]), size, component)
    order = order[np.argsort(group[order], kind="stable")]
    position = np.argsort(order)
    ends = np.searchsorted(group[order], group[order], "right")
    starts = np.concatenate([[0], np.cumsum(degrees[order[:count]])])
    rows = position[_set_bits(bits, order[:count], starts[-1])]
    column = np.repeat(np.arange(count), np.diff(starts))
    rows = np.sort(column << 32 | rows).astype(np.uint32)
    return Elimination(order, position, starts, rows, ends)


@kernel
def _set_bits(bits: Array, nodes: Array, total: int) -> Array:
    """The set bits of these nodes' rows, one row after another."""
    positions = np.empty(total, np.int64)
    count = 0
    one = np.uint64(1)
    for node in nodes:
        for word in range(bits.shape[1]):
            rest = bits[node, word]
            bit = 64 * word
            while rest:
                if rest & one:
                    positions[count] = bit
                    count += 1
                rest >>= one
                bit += 1
    return positions


@kernel
def _minimum_degree(
    links: Array, bits: Array, degrees: Array, alive: Array, eliminated: Array
) -> int:
    """List nodes in `eliminated`. Each keeps the row and the degree that it had at that time."""
    size = len(degrees)
    one = np.uint64(1)
    for link in range(len(links)):
        for side in range(2):
            x = links[link, side]
            y = links[link, 1 - side]
            bits[x, y >> 6] |= one << np.uint64(y & 63)
    count = 0
    while count < size:
        least = size
        for node in range(size):
            if alive[node]:
                least = min(least, degrees[node])
        if least * CORE_DENSITY > size - count:
            break
        # Nodes of nearly the least degree go in the same pass, which saves many passes.
        for node in range(size):
            if alive[node] and degrees[node] <= least + least // 8:
                alive[node] = False
                eliminated[count] = node
                clique = _set_bits(bits, eliminated[count : count + 1], degrees[node])
                count += 1
                # The neighbours of an eliminated node all become linked to each other.
                for x in clique:
                    bits[x, node >> 6] ^= one << np.uint64(node & 63)
                    degrees[x] -= 1
                    for y in clique:
                        bit = one << np.uint64(y & 63)
                        if y != x and not bits[x, y >> 6] & bit:
                            bits[x, y >> 6] |= bit
                            degrees[x] += 1
    return count
