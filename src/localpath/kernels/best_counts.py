"""Each source's best targets by a·A² + b·A³ in a plain network, without counting most walks.

For a source x, let m be the largest entry of its row of A², and w their sum. Then a target y has at
most min(k_y·m, w) walks of length 3. A target whose bound is below the score needed is skipped.

A score and its target are packed into one *key*, so that the larger key is the better pair. The
loops count rather than branch, because a mispredicted branch costs more than the work itself.
"""

# Inside a kernel, NumPy's integers and Python's are the same thing.
# mypy: disable-error-code="assignment, operator, return-value"

from typing import NamedTuple

import numpy as np

from localpath.kernels.compiling import kernel, subroutine
from localpath.kernels.prefetch import look_ahead, prefetch
from localpath.support.arrays import CSR, Array

#: This bit of an entry of A² marks the source and the nodes that are taken, which are no targets.
_NO_TARGET = 2**30
#: So many targets are scored before the score that the others need is raised.
_CHUNK = 256
#: So many keys are compared side by side, by vector instructions.
_LANES = 16


class Query(NamedTuple):
    #: A pair scores a·A² + b·A³.
    a: int
    b: int
    top: int
    #: The low bits of a key, which hold the target counted backwards.
    bits: int
    #: The nodes by falling degree, each node's position among them, and the sums of their degrees.
    order: Array
    position: Array
    degree_sums: Array
    #: Whether to take each pair only from the end that comes first in that order.
    pairs_once: bool
    #: A call takes no further source once it has reached this many targets.
    max_reached: int
    #: The links, and any further pairs that are not listed.
    taken: CSR


class Scratch(NamedTuple):
    """A source's rows of A² and A³, the nodes that they reach, and its keys so far."""

    twos: Array
    threes: Array
    near: Array
    far: Array
    keys: Array


class Output(NamedTuple):
    sources: Array
    targets: Array
    scores: Array


def new_scratch(size: int) -> Scratch:
    near, far = np.empty((2, size + 1), np.uint32)
    keys = np.zeros(size + 2 * _LANES, np.int64)
    return Scratch(np.zeros(size, np.uint32), np.zeros(size, np.int64), near, far, keys)


@kernel
def find_best_targets(
    csr: CSR, query: Query, sources: Array, threshold: int, scratch: Scratch, output: Output
) -> tuple[int, int, int]:
    """Fill `output` with each source's pairs that score at least `threshold`, best first.

    Stop when it may not hold another source's. Return the sources done, the pairs found, and the
    targets that were reached on the way.
    """
    indptr, indices, _ = csr
    twos, _, near, _, keys = scratch
    a = query.a
    b = max(query.b, 0)
    top = query.top
    bits = query.bits
    chosen = np.empty(_CHUNK + 1, np.uint32)
    spare = np.empty(2 * _LANES, np.int64)
    target_mask = (1 << bits) - 1
    rows = 0
    n_reached = 0
    for turn in range(len(sources)):
        if rows + top > len(output.scores) or n_reached > query.max_reached:
            return turn, rows, n_reached
        x = sources[turn]
        look_ahead(csr, sources[min(turn + 1, len(sources) - 1)])
        degree = np.int64(indptr[x + 1] - indptr[x])
        first = query.position[x] + 1
        if query.pairs_once and a * degree + b * _bound_third_step(indptr, indices, x) < threshold:
            continue

        n_taken = np.int64(query.taken.indptr[x + 1] - query.taken.indptr[x])
        count = _second_step(indptr, indices, query.taken, x, twos, near)
        n_reached += count
        largest, total = _largest_and_sum(twos, near, count if b else 0)
        walk_bound = min(total, degree * largest) if query.pairs_once else total
        n_keys = 0
        needed = threshold
        key_to_beat = (threshold << bits) - 1

        # The targets with a common neighbour follow the taken ones in `near`.
        for start in range(n_taken, count, _CHUNK):
            # Keep those that could pass with the most walks that any target can have.
            n_chosen = np.uint64(0)
            for i in range(np.uint64(start), np.uint64(min(start + _CHUNK, count))):
                chosen[n_chosen] = near[i]
                n_chosen += np.uint64(a * twos[near[i]] + b * walk_bound >= needed)
            if query.b or query.pairs_once:
                # Of those, keep the ones that could pass with their own degree.
                offered = n_chosen
                n_chosen = np.uint64(0)
                for i in range(offered):
                    y = chosen[n_chosen] = chosen[i]
                    bound = a * twos[y] + b * min((indptr[y + 1] - indptr[y]) * largest, total)
                    n_chosen += np.uint64(
                        (bound >= needed) & (not query.pairs_once or query.position[y] >= first)
                    )
                    prefetch(indices, indptr[y])
                    prefetch(indices, indptr[y + 1])
            # Only these get their exact score.
            for i in range(n_chosen):
                y = chosen[i]
                score = a * twos[y]
                if query.b:
                    score += query.b * _third_step(indptr, indices, y, twos)
                key = keys[np.uint64(n_keys)] = score << bits | target_mask - y
                n_keys += key > key_to_beat
            if n_keys >= 2 * top or start + _CHUNK >= count:
                n_keys = _keep_best(keys, n_keys, top, spare)
                if n_keys == top:
                    needed = keys[top - 1] >> bits
                    key_to_beat = keys[top - 1]

        # Walks of length 3 alone may still be enough.
        if b * walk_bound >= needed:
            n_keys = _add_far_targets(
                csr, query, first * query.pairs_once, count, largest, needed, scratch, n_keys
            )
            n_keys = _keep_best(keys, n_keys, top, spare)

        for i in range(n_keys):
            row = np.uint64(rows + i)
            output.sources[row] = x
            output.targets[row] = target_mask - (keys[i] & target_mask)
            output.scores[row] = keys[i] >> bits
        rows += n_keys
        for i in range(count):
            twos[near[i]] = 0
        twos[x] = 0
    return len(sources), rows, n_reached


@subroutine
def _bound_third_step(indptr: Array, indices: Array, x: int) -> int:
    """A bound on the walks of length 3 to any node whose degree is no higher."""
    total = 0
    degree = np.int64(indptr[x + 1] - indptr[x])
    for entry in range(indptr[x], indptr[x + 1]):
        total += min(np.int64(indptr[indices[entry] + 1] - indptr[indices[entry]]), degree)
    return total


@subroutine
def _second_step(
    indptr: Array, indices: Array, taken: CSR, x: int, twos: Array, near: Array
) -> int:
    """Fill the row of A². `near` gets the taken nodes and then the others. Return its length."""
    count = np.uint64(0)
    twos[x] = _NO_TARGET
    for entry in range(taken.indptr[x], taken.indptr[x + 1]):
        near[count] = taken.indices[entry]
        twos[taken.indices[entry]] = _NO_TARGET
        count += np.uint64(1)
    for middle in range(indptr[x], indptr[x + 1]):
        for entry in range(indptr[indices[middle]], indptr[indices[middle] + 1]):
            y = near[count] = indices[entry]
            count += np.uint64(twos[y] == 0)
            twos[y] += 1
    return np.int64(count)


@subroutine
def _largest_and_sum(twos: Array, near: Array, count: int) -> tuple[int, int]:
    """Of the source's row of A²."""
    largest = total = 0
    for i in range(count):
        largest = max(largest, twos[near[i]] & _NO_TARGET - 1)
        total += twos[near[i]] & _NO_TARGET - 1
    return largest, total


@subroutine
def _third_step(indptr: Array, indices: Array, y: int, twos: Array) -> int:
    """The number of walks of length 3 from the source to y."""
    walks = 0
    for entry in range(indptr[y], indptr[y + 1]):
        walks += twos[indices[entry]] & _NO_TARGET - 1
    return walks


@subroutine
def _add_far_targets(
    csr: CSR, query: Query, first: int, count: int,
    largest: int, needed: int, scratch: Scratch, n_keys: int,
) -> int:  # fmt: skip
    """Add the targets with no common neighbour: from the hubs down, or outwards if that is less."""
    indptr, indices, _ = csr
    twos, threes, near, far, keys = scratch
    b = query.b
    degree_sums = query.degree_sums
    target_mask = (1 << query.bits) - 1
    stop = first
    high = len(query.order)
    outward = 0
    reached = 0

    # Bisect for the first node whose degree is too low to reach the score needed.
    while stop < high:
        middle = (stop + high) // 2
        enough = b * (degree_sums[middle + 1] - degree_sums[middle]) * largest >= needed
        if enough:
            stop = middle + 1
        else:
            high = middle

    if stop > first:
        for i in range(count):
            outward += np.int64(indptr[near[i] + 1] - indptr[near[i]])
    if degree_sums[stop] - degree_sums[first] <= 2 * outward:
        for y in query.order[first:stop]:
            score = b * _third_step(indptr, indices, y, twos) if twos[y] == 0 else 0
            keys[n_keys] = score << query.bits | target_mask - y
            n_keys += score >= needed
        return n_keys

    for node in near[:count]:
        walks = twos[node] & _NO_TARGET - 1
        if not walks:
            continue
        for entry in range(indptr[node], indptr[node + 1]):
            y = far[reached] = indices[entry]
            reached += threes[y] == 0
            threes[y] += walks
    for y in far[:reached]:
        keys[n_keys] = b * threes[y] << query.bits | target_mask - y
        n_keys += b * threes[y] >= needed and twos[y] == 0 and query.position[y] >= first
        threes[y] = 0
    return n_keys


@subroutine
def _keep_best(keys: Array, n_keys: int, top: int, spare: Array) -> int:
    """Move the `top` largest of the keys held to the front, in order. Return their number."""
    if top < _LANES < n_keys:
        # Spread the keys over the lanes. Any key below the best of `top` lanes is not needed.
        for lane in range(_LANES):
            spare[lane] = keys[lane]
            keys[np.uint64(n_keys + lane)] = 0
        for sweep in range(1, (n_keys + _LANES - 1) // _LANES):
            for lane in range(_LANES):
                spare[lane] = max(spare[lane], keys[np.uint64(sweep * _LANES + lane)])
        needed = 0
        kept = np.uint64(0)
        for lane in range(_LANES):
            needed += spare[lane] * (_count_larger(spare, _LANES, spare[lane]) == top - 1)
        for i in range(n_keys):
            key = keys[kept] = keys[i]
            kept += np.uint64(key >= needed)
        n_keys = np.int64(kept)
    if n_keys > 2 * _LANES:
        _sort_falling(keys, n_keys)
        return min(n_keys, top)
    # So few are sorted by counting, for each, how many are larger.
    for i in range(2 * _LANES):
        spare[i] = keys[i] * (i < n_keys)
    for i in range(n_keys):
        keys[np.uint64(_count_larger(spare, 2 * _LANES, spare[i]))] = spare[i]
    return min(n_keys, top)


@kernel
def _sort_falling(keys: Array, n_keys: int) -> None:
    keys[:n_keys] = np.sort(keys[:n_keys])[::-1]


@subroutine
def _count_larger(keys: Array, count: int, key: int) -> int:
    larger = 0
    for i in range(count):
        larger += keys[i] > key
    return larger
