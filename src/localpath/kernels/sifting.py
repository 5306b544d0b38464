"""LP's histogram of walk counts, for source nodes with few walks.

On a large sparse network, that is nearly every node.
Most of their walks are the only way to their end. A hash table small enough for the fastest cache
finds those, and they are merely counted. Only the rest go through an accumulator. Each step is a
flat loop, because a mispredicted branch for each short list would cost more than the work itself.
"""

import numpy as np

from localpath.kernels.compiling import kernel, subroutine
from localpath.kernels.neighbours import spans_above
from localpath.kernels.prefetch import look_ahead, prefetch
from localpath.support.arrays import CSR, Array

#: A source needs fewer walks than these, of length 1, 2 and 3. A pair has at most one walk for
#: each of the source's walks that are a step shorter, so its cell `A² * _TWOS + A³` fits 16 bits.
_ONES = 2**6
_TWOS = 2**10
_THREES = 2**13
_SLOTS = 2**15
#: A short list is copied as this many entries, whatever its length.
_STRIDE = 16


def sift_walk_counts(csr: CSR, full_csr: CSR, sources: Array) -> tuple[Array, Array, Array]:
    """Each (A², A³) of the pairs x < y that `full_csr` lacks, and how many pairs have it.

    The third array holds the sources that were left undone.
    """
    table = np.zeros(_ONES * _TWOS, np.int64)
    spans = spans_above(csr, sources[0])
    cells = np.zeros(len(csr.indptr), np.uint16)
    done = _count_sources(csr, full_csr, sources, spans, cells, table)
    used = np.flatnonzero(table[1:] != 0) + 1
    return np.array(np.divmod(used, _TWOS), float), table[used], sources[~done]


@kernel
def _count_sources(
    csr: CSR, full_csr: CSR, sources: Array, spans: Array, cells: Array, table: Array
) -> Array:
    indptr, indices, _ = csr
    size = len(indptr) - 1
    floor = sources[0]
    done = np.zeros(len(sources), np.bool_)
    middles = np.empty(_TWOS + 1, np.uint32)
    steps = np.empty((_TWOS, 2), np.uint32)
    ends = np.empty(_THREES + _STRIDE, np.uint32)
    marks = np.zeros(_SLOTS, np.uint8)
    for turn, x in enumerate(sources):
        look_ahead(csr, sources[min(turn + 1, len(sources) - 1)])
        # Each pair is counted from its lower end, so the spans drop the nodes up to x.
        for entry in range(indptr[floor + 1], indptr[x + 1]):
            spans[indices[entry], 0] += 1
        floor = x
        twos = _list_twos(indptr, indices, x, spans, middles)
        if twos < 0:
            continue
        capacity = min(_THREES, size - x)
        threes = _list_threes(indices, spans, middles[:twos], steps, ends[: capacity + _STRIDE])
        if threes < 0:
            continue
        linked = full_csr.indices[full_csr.indptr[x] : full_csr.indptr[x + 1]]
        n_above = _keep_above(middles[:twos], x)
        _count_source(middles[:n_above], ends[:threes], linked, marks, turn, cells, table)
        done[turn] = True
    return done


@subroutine
def _list_twos(indptr: Array, indices: Array, x: int, spans: Array, middles: Array) -> int:
    """List the ends, other than x, of the walks of length 2. Return their number, or −1."""
    if indptr[x + 1] - indptr[x] >= _ONES:
        return -1
    count = np.uint64(0)
    for first in range(indptr[x], indptr[x + 1]):
        start = indptr[indices[first]]
        stop = indptr[indices[first] + 1]
        if count + (stop - start) >= _TWOS:
            return -1
        for entry in range(start, stop):
            node = indices[entry]
            prefetch(spans, 2 * np.int64(node))
            middles[count] = node
            count += np.uint64(node != x)
    return np.int64(count)  # type: ignore[return-value]


@subroutine
def _list_threes(indices: Array, spans: Array, middles: Array, steps: Array, ends: Array) -> int:
    """List the ends of one more step within `spans`. Return their number, or −1 for no room."""
    total = 0
    for i, node in enumerate(middles):
        first = spans[node, 0]
        stop = spans[node, 1]
        steps[i, 0] = first
        steps[i, 1] = stop
        total += np.int64(stop) - np.int64(first)  # type: ignore[assignment]
        prefetch(indices, first)
        prefetch(indices, first + _STRIDE // 2)
    if total + _STRIDE > len(ends):
        return -1
    count = np.uint64(0)
    for i in range(len(middles)):
        first = np.uint64(steps[i, 0])
        length = np.uint64(steps[i, 1] - steps[i, 0])
        if length <= _STRIDE and first + _STRIDE <= len(indices):
            for j in range(np.uint64(_STRIDE)):
                ends[count + j] = indices[first + j]
        else:
            for j in range(length):
                ends[count + j] = indices[first + j]
        count += length
    return total


@subroutine
def _keep_above(nodes: Array, floor: int) -> int:
    """Move the nodes above the floor to the front, and return their number."""
    kept = np.uint64(0)
    for node in nodes:
        nodes[kept] = node
        kept += np.uint64(node > floor)
    return np.int64(kept)  # type: ignore[return-value]


@subroutine
def _count_source(
    twos: Array, threes: Array, linked: Array, marks: Array, turn: int, cells: Array, table: Array
) -> None:
    """Add one source's pairs to the table, whose cell 0 takes the repeated and the linked ends.

    A mark holds the turn, so the hash table is never cleared. A collision or a stale mark only
    sends a single walk through the accumulator.
    """
    once = np.uint8(2 * turn)
    mask = np.uint32(_SLOTS - 1)
    again = once | np.uint8(1)
    for node in linked:
        marks[node & mask] = again
    for ends in (twos, threes):
        for node in ends:
            marks[node & mask] = once | np.uint8(marks[node & mask] | np.uint8(1) == again)
    twos = twos[: _sift(twos, _TWOS, marks, once, cells, table)]
    threes = threes[: _sift(threes, 1, marks, once, cells, table)]
    for node in linked:
        cells[node] = 0
    for ends in (twos, threes):
        for node in ends:
            table[cells[node]] += 1
            cells[node] = 0


@subroutine
def _sift(ends: Array, worth: int, marks: Array, once: np.uint8, cells: Array, table: Array) -> int:
    """Count the ends that are marked once. Accumulate the others, and move them to the front."""
    kept = np.uint64(0)
    mask = np.uint32(_SLOTS - 1)
    for node in ends:
        ends[kept] = node
        kept += np.uint64(marks[node & mask] != once)
    table[worth] += len(ends) - np.int64(kept)
    for node in ends[:kept]:
        cells[node] += worth
    return np.int64(kept)  # type: ignore[return-value]
