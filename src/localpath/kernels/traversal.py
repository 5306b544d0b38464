"""The compiled traversal: walk counts from one source node at a time, in a reused accumulator."""

from typing import NamedTuple

import numpy as np

from localpath.kernels.compiling import kernel, subroutine
from localpath.kernels.neighbours import spans_above
from localpath.kernels.prefetch import look_ahead, prefetch
from localpath.support.arrays import CSR, SOURCE_AS_FLOOR, Array

#: Pairs in a block, beyond those of one source node.
BATCH = 2**16
#: A short list is copied as this many entries, whatever its length, which needs no branch.
_STRIDE = 8


class Accumulator(NamedTuple):
    """Level l of `walks` counts the walks of length l + 1, and `reached` lists where they end.

    The list of the last level may repeat nodes, and may hold nodes that no walk reaches.
    """

    walks: Array
    reached: Array
    sizes: Array
    #: For each node, the part of its neighbour list that lies above `floor`.
    spans: Array
    floor: Array
    #: Scratch space: the spans of the last step, and what each of its walks adds.
    steps: Array
    amounts: Array


class Excluded(NamedTuple):
    """The pairs to leave out: these links, and those that end at the floor or below."""

    links: CSR
    floor: int


def new_accumulator(csr: CSR, length: int, floor: int = -1) -> Accumulator:
    size = len(csr.indptr) - 1
    return Accumulator(
        np.zeros((length, size)),
        np.empty((length, size + _STRIDE), np.uint32),
        np.zeros(length, np.int64),
        spans_above(csr, floor),
        np.full(1, floor),
        np.empty((size, 2), np.uint32),
        np.empty(size + _STRIDE),
    )


@subroutine
def expand(csr: CSR, damping: Array, source: int, floor: int, state: Accumulator) -> None:
    """Count the walks from `source`. The longest are counted only if they end above `floor`.

    The floor must never fall from one call to the next.
    """
    indptr, indices, weights = csr
    walks, reached, sizes, spans, _, steps, amounts = state
    weighted = len(weights) > 0

    # Move the start of each span past the nodes that the floor has risen over.
    for entry in range(indptr[state.floor[0] + 1], indptr[floor + 1]):
        spans[indices[entry], 0] += 1
    state.floor[0] = floor

    # All the steps but the last.
    last = len(walks) - 1
    sizes[0] = indptr[source + 1] - indptr[source]
    for i in range(sizes[0]):
        reached[0, i] = indices[indptr[source] + i]
        walks[0, reached[0, i]] = weights[indptr[source] + i] if weighted else 1.0
    for level in range(1, last):
        size = np.uint64(0)
        for i in range(sizes[level - 1]):
            inner = reached[level - 1, i]
            amount = walks[level - 1, inner] * (damping[inner] if len(damping) else 1.0)
            for entry in range(indptr[inner], indptr[inner + 1]):
                node = indices[entry]
                prefetch(spans, 2 * np.int64(node))
                added = amount * weights[entry] if weighted else amount
                reached[level, size] = node
                size += np.uint64((walks[level, node] == 0) & (added != 0))
                walks[level, node] += added
        sizes[level] = size
    if not last:
        return

    # Nearly all the work is the last step. It runs as flat loops, whose cache misses overlap.
    total = 0
    counts = walks[last]
    ends = reached[last]
    for i in range(sizes[last - 1]):
        first = spans[reached[last - 1, i], 0]
        stop = spans[reached[last - 1, i], 1]
        steps[i, 0] = first
        steps[i, 1] = stop
        total += np.int64(stop) - np.int64(first)  # type: ignore[assignment]
        prefetch(indices, first)
        prefetch(indices, first + _STRIDE - 1)
        if weighted:
            prefetch(weights, first)
            prefetch(weights, first + _STRIDE - 1)
    # Walks that reach most nodes are added at once. Others are listed first, and added afterwards.
    dense = 2 * total > len(counts) - floor
    size = np.uint64(0)
    for i in range(sizes[last - 1]):
        inner = reached[last - 1, i]
        first = np.uint64(steps[i, 0])
        stop = np.uint64(steps[i, 1])
        amount = walks[last - 1, inner] * (damping[inner] if len(damping) else 1.0)
        if dense and weighted:
            for entry in range(first, stop):
                counts[indices[entry]] += amount * weights[entry]
        elif dense:
            for entry in range(first, stop):
                counts[indices[entry]] += amount
        elif stop - first <= _STRIDE and first + _STRIDE <= len(indices):
            for j in range(np.uint64(_STRIDE)):
                ends[size + j] = indices[first + j]
                amounts[size + j] = amount * weights[first + j] if weighted else amount
        else:
            for j in range(stop - first):
                ends[size + j] = indices[first + j]
                amounts[size + j] = amount * weights[first + j] if weighted else amount
        size += stop - first
    if dense:
        sizes[last] = len(counts) - floor - 1
        for i in range(np.uint64(sizes[last])):
            ends[i] = floor + 1 + np.int64(i)
    else:
        sizes[last] = total
        for i in range(total):
            counts[ends[i]] += amounts[i]


@kernel
def count_pair_walks(
    csr: CSR, incoming: CSR, damping: Array, pairs: Array, state: Accumulator
) -> Array:
    """Expand a pair's first end to one step short, and take the last step from its second end."""
    indptr, indices, weights = incoming
    walks = state.walks
    terms = np.zeros((len(walks), len(pairs)))
    for pair in range(len(pairs)):
        x = np.int64(pairs[pair, 0])
        y = pairs[pair, 1]
        if pair == 0 or x != pairs[pair - 1, 0]:
            for level in range(len(walks)):
                for i in range(state.sizes[level]):
                    walks[level, state.reached[level, i]] = 0
            expand(csr, damping, x, np.int64(-1), state)

        # Start loading what the next pairs will need.
        ahead = pairs[min(pair + 1, len(pairs) - 1)]
        prefetch(indices, indptr[pairs[min(pair + 4, len(pairs) - 1), 1]])
        prefetch(indices, indptr[ahead[1]] + 16)
        if len(walks) > 1 and ahead[0] != x:
            for entry in range(csr.indptr[ahead[0]], csr.indptr[ahead[0] + 1]):
                prefetch(csr.indices, csr.indptr[csr.indices[entry]])

        for level in range(len(walks)):
            total = 0.0
            for entry in range(indptr[y], indptr[y + 1]):
                factor = damping[indices[entry]] if len(damping) else 1.0
                factor *= weights[entry] if len(weights) else 1.0
                total += factor * walks[level, indices[entry]]
            terms[level, pair] = total
    return terms


@kernel
def list_walks(
    csr: CSR, excluded: Excluded, damping: Array,
    sources: Array, state: Accumulator, pairs: Array, terms: Array,
) -> tuple[int, int]:  # fmt: skip
    """List pairs and their counts until a batch is full. Return the sources done, and the rows."""
    walks = state.walks
    (excluded_indptr, excluded_indices, _) = excluded.links
    done = rows = 0
    while done < len(sources) and rows <= BATCH:
        x = sources[done]
        look_ahead(csr, sources[min(done + 1, len(sources) - 1)])
        floor = x if excluded.floor == SOURCE_AS_FLOOR else excluded.floor
        expand(csr, damping, x, floor, state)

        # The source and its neighbours are no targets.
        for level in range(len(walks)):
            walks[level, x] = 0
            for entry in range(excluded_indptr[x], excluded_indptr[x + 1]):
                walks[level, excluded_indices[entry]] = 0

        # A target is listed at the shortest length that reaches it, with all its counts.
        for level in range(1, len(walks)):
            first = np.uint64(rows)
            stop = _take(state, level, floor, pairs, terms, first)
            for other in range(1, level):
                for row in range(first, stop):
                    terms[other - 1, row] = 0
            for other in range(level + 1, len(walks)):
                for row in range(first, stop):
                    y = np.uint32(pairs[1, row])
                    terms[other - 1, row] = walks[other, y]
                    walks[other, y] = 0
            for row in range(first, stop):
                pairs[0, row] = x
            rows = np.int64(stop)  # type: ignore[assignment]
        done += 1
    return done, rows


@subroutine
def _take(
    state: Accumulator, level: int, floor: int, pairs: Array, terms: Array, row: np.uint64
) -> np.uint64:
    """Move a level's counts out. List those above the floor from `row` on, and return the end."""
    for i in range(np.uint64(state.sizes[level])):
        node = state.reached[level, i]
        count = state.walks[level, node]
        state.walks[level, node] = 0
        pairs[1, row] = node
        terms[level - 1, row] = count
        row += np.uint64((count != 0) & (node > floor))
    return row
