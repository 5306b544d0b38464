"""Walk counts, from one source node at a time, in a reused accumulator.

Counts are held in floats, which are exact below 2⁵³; `most_walks` tells whether they stay there.
Level l of the accumulator holds the walks of length l + 1. A walk may be damped by a factor at
each of its inner nodes.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from localpath.budget import Cost
from localpath.indices.base import Tally
from localpath.network.graph import Array, Network
from localpath.runtime import kernel

EXACT_FLOATS = 2**53
#: Pairs in a block or a tally, beyond those of one source node.
BATCH = 2**17
#: Small counts are tallied in a table with this many bits of address.
TABLE_BITS = 16
UNDAMPED = np.empty(0)


class Accumulator(NamedTuple):
    walks: Array
    reached: Array
    sizes: Array


def _accumulator(size: int, length: int) -> Accumulator:
    reached = np.empty((length, size + 1), np.uint32)
    return Accumulator(np.zeros((length, size)), reached, np.zeros(length, np.int64))


def most_walks(network: Network, length: int) -> float:
    """An upper bound on the number of walks of up to this length between two nodes."""
    walks = np.ones(network.size)
    for _ in range(length - 1):
        walks = network.neighbour_sums(walks)
    return float(walks.max())


def traversal_cost(network: Network, length: int, passes: int = 1) -> Cost:
    """The cost of visiting the walks up to this length, and of `passes` over the pairs found."""
    walks, steps = network.degrees.astype(float), 0.0
    for _ in range(length - 1):
        walks = np.minimum(network.neighbour_sums(walks), 2 * len(network.links))
        steps += walks.sum()
    pairs = np.minimum(walks, network.size).sum() / 2
    memory = 100 * len(network.links) + 2 * (20 * length + 24) * (network.size + BATCH)
    return Cost(steps + passes * pairs, memory)


def shares(network: Network, length: int) -> list[Array]:
    """The source nodes, dealt out like cards so that each task gets its part of the hubs."""
    count = int(np.clip(traversal_cost(network, length).operations / 1e6, 1, 8))
    count = max(count, min(256, len(network.links) * length**2 // 400_000))
    return [np.arange(first, network.size, count) for first in range(min(count, network.size))]


def walks_from(network: Network, source: int, length: int, damping: Array = UNDAMPED) -> Array:
    """Row `source` of A², A³, …, up to this length."""
    walks = np.zeros(network.size)
    walks[network.neighbours(source)] = 1
    rows = []
    for _ in range(length - 1):
        walks = network.neighbour_sums(walks * damping if len(damping) else walks)
        rows.append(walks)
    return np.array(rows)


def walks_between(network: Network, pairs: Array, length: int, damping: Array = UNDAMPED) -> Array:
    """The entries of A², A³, … at these pairs, a column for each pair."""
    pairs = np.ascontiguousarray(pairs, np.int32)
    return _between(*network.lists, damping, pairs, *_accumulator(network.size, length - 1))


def walk_blocks(
    network: Network, known: Network, sources: Array, length: int, damping: Array = UNDAMPED
) -> Iterator[tuple[Array, Array]]:
    """Yield the pairs x < y that walks join and `known` does not link, and their counts."""
    accumulator = _accumulator(network.size, length)
    while len(sources):
        pairs = np.empty((2, BATCH + network.size), np.int32)
        terms = np.empty((length - 1, BATCH + network.size))
        done, rows = _listed(
            *network.lists, *known.lists, damping, sources, *accumulator, pairs, terms
        )
        sources = sources[done:]
        yield pairs[:, :rows], terms[:, :rows]


def walk_tallies(
    network: Network, known: Network, sources: Array, length: int, weights: Array | None
) -> Iterator[Tally]:
    """Yield the walk counts of the same pairs as `walk_blocks`, with equal small ones merged."""
    accumulator = _accumulator(network.size, length)
    # Longer walks are more numerous, so their counts get more bits of the table's address.
    share = np.arange(2, length + 1) ** 1.5
    bits = (TABLE_BITS * share / share.sum()).astype(np.int64)
    shifts = np.cumsum(bits[::-1])[::-1] - bits
    table = np.zeros((2, 1 << bits.sum()), np.int64)
    weights = np.empty(0, np.int64) if weights is None else weights
    while len(sources):
        terms = np.empty((length - 1, BATCH + network.size))
        row_weights = np.zeros(terms.shape[1], np.int64)
        done, rows = _tallied(
            *network.lists, *known.lists, weights, sources, *accumulator,
            bits, table, terms, row_weights,
        )  # fmt: skip
        sources = sources[done:]
        if rows:
            yield Tally(terms[:, :rows], np.ones(rows, np.int64), row_weights[:rows])
    cells = np.flatnonzero(table[0, 1:]) + 1
    if len(cells):
        small = cells >> shifts[:, None] & (1 << bits[:, None]) - 1
        yield Tally(small.astype(float), table[0, cells], table[1, cells])


@intrinsic
def _prefetch(context: Any, array: Any, index: Any) -> Any:
    """Ask the processor to start loading `array[index]`."""

    def emit(target: Any, builder: Any, signature: Any, arguments: Any) -> None:
        data = target.make_array(array)(target, builder, arguments[0]).data
        address = builder.bitcast(builder.gep(data, [arguments[1]]), cgutils.voidptr_t)
        word = ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, word, word, word])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        builder.call(function, [address, word(0), word(3), word(1)])

    return types.void(array, types.int64), emit


@kernel
def _expand(
    starts: Array, neighbours: Array, damping: Array, source: int, floor: int,
    walks: Array, reached: Array, sizes: Array,
) -> None:  # fmt: skip
    """Count the walks from `source`. The longest are counted only if they end above `floor`."""
    sizes[0] = starts[source + 1] - starts[source]
    for i in range(sizes[0]):
        reached[0, i] = neighbours[starts[source] + i]
        walks[0, reached[0, i]] = 1
    for level in range(1, len(walks)):
        lowest = floor if level == len(walks) - 1 else -1
        frontier, size = sizes[level - 1], np.uint64(0)
        for i in range(frontier):
            # On a large network every list is a cache miss, so ask for it well ahead.
            if i + 16 < frontier:
                _prefetch(starts, reached[level - 1, i + 16])  # type: ignore[call-arg]
            if i + 8 < frontier:
                _prefetch(neighbours, starts[reached[level - 1, i + 8] + 1] - 1)  # type: ignore[call-arg]
            inner = reached[level - 1, i]
            count = walks[level - 1, inner]
            if len(damping):
                count *= damping[inner]
            for at in range(np.int64(starts[inner + 1]) - 1, np.int64(starts[inner]) - 1, -1):
                node = neighbours[np.uint64(at)]
                if node <= lowest:
                    break
                before = walks[level, node]
                walks[level, node] = before + count
                reached[level, size] = node
                size += np.uint64(before == 0)
        sizes[level] = size


@kernel
def _forget(walks: Array, nodes: Array) -> None:
    for node in nodes:
        for level in range(len(walks)):
            walks[level, node] = 0


@kernel
def _between(
    starts: Array, neighbours: Array, damping: Array, pairs: Array,
    walks: Array, reached: Array, sizes: Array,
) -> Array:  # fmt: skip
    """Expand the first end to one step short, and take the last step from the second end."""
    terms = np.zeros((len(walks), len(pairs)))
    for pair in range(len(pairs)):
        x, y = np.int64(pairs[pair, 0]), pairs[pair, 1]
        if pair == 0 or x != pairs[pair - 1, 0]:
            for level in range(len(walks)):
                _forget(walks, reached[level, : sizes[level]])
            _expand(starts, neighbours, damping, x, np.int64(-1), walks, reached, sizes)  # type: ignore[arg-type]
        for at in range(starts[y], starts[y + 1]):
            factor = damping[neighbours[at]] if len(damping) else 1.0
            for level in range(len(walks)):
                terms[level, pair] += factor * walks[level, neighbours[at]]
    return terms


@kernel
def _listed(
    starts: Array, neighbours: Array, known_starts: Array, known: Array, damping: Array,
    sources: Array, walks: Array, reached: Array, sizes: Array, pairs: Array, terms: Array,
) -> tuple[int, int]:  # fmt: skip
    done = rows = 0
    while done < len(sources) and rows <= BATCH:
        x = sources[done]
        _expand(starts, neighbours, damping, x, x, walks, reached, sizes)
        _forget(walks, known[known_starts[x] : known_starts[x + 1]])
        for level in range(1, len(walks)):
            for y in reached[level, : sizes[level]]:
                wanted = y > x and walks[level, y] != 0
                pairs[0, rows], pairs[1, rows] = x, y
                for other in range(1, len(walks)):
                    terms[other - 1, rows] = walks[other, y]
                    walks[other, y] = 0
                rows += wanted
        done += 1
    return done, rows


@kernel
def _tallied(
    starts: Array, neighbours: Array, known_starts: Array, known: Array, weights: Array,
    sources: Array, walks: Array, reached: Array, sizes: Array,
    bits: Array, table: Array, terms: Array, row_weights: Array,
) -> tuple[int, int]:  # fmt: skip
    """Tally small counts in `table`, whose cell 0 takes what is not wanted, and list the rest."""
    done = rows = 0
    last, undamped = len(walks) - 1, np.empty(0)
    while done < len(sources) and rows <= BATCH:
        x = sources[done]
        _expand(starts, neighbours, undamped, x, x, walks, reached, sizes)
        _forget(walks, known[known_starts[x] : known_starts[x + 1]])
        for level in range(1, last + 1):
            # A node that a shorter walk reaches has been taken already, and reads as zero.
            for i in range(sizes[level]):
                y = reached[level, i]
                if y <= x:
                    walks[level, y] = 0
                    continue
                cell = excess = 0
                for other in range(level, last + 1):
                    count = int(walks[other, y])
                    cell = cell << bits[other - 1] | count
                    excess |= count >> bits[other - 1]
                weight = weights[x] * weights[y] if len(weights) else 0
                if excess:
                    for other in range(1, last + 1):
                        terms[other - 1, rows] = walks[other, y]
                    row_weights[rows] = weight
                    rows += 1
                else:
                    table[0, np.uint64(cell)] += 1
                    if weight:
                        table[1, np.uint64(cell)] += weight
                for other in range(level, last + 1):
                    walks[other, y] = 0
        done += 1
    return done, rows
