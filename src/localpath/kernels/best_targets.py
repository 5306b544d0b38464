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

from localpath.arrays import Array, Lists
from localpath.kernels.compiling import kernel, subroutine
from localpath.kernels.prefetch import look_ahead, prefetch

#: This bit of an entry of A² marks the source and its neighbours, which are no targets.
_BARRED = 2**30
#: So many targets are scored before the score that the others need is raised.
_CHUNK = 256
_HANDS = 16


class Search(NamedTuple):
    a: int
    b: int
    top: int
    #: The low bits of a key, which hold the target counted backwards.
    bits: int
    #: The nodes by falling degree, each node's place among them, and the sums of their degrees.
    order: Array
    place: Array
    sums: Array
    #: Whether to take each pair only from the end that comes first in that order.
    once: bool


class Scratch(NamedTuple):
    """A source's rows of A² and A³, the nodes that they reach, and its keys so far."""

    twos: Array
    threes: Array
    near: Array
    far: Array
    keys: Array


class Found(NamedTuple):
    sources: Array
    targets: Array
    scores: Array


def scratch(size: int) -> Scratch:
    near, far = np.empty((2, size + 1), np.uint32)
    keys = np.zeros(size + 2 * _HANDS, np.int64)
    return Scratch(np.zeros(size, np.uint32), np.zeros(size, np.int64), near, far, keys)


@kernel
def best_targets(
    lists: Lists, search: Search, sources: Array, floor: int, space: Scratch, found: Found
) -> tuple[int, int]:
    """Fill `found` with each source's pairs that score at least `floor`, best first.

    Stop when it may not hold another source's. Return the sources done, and the pairs found.
    """
    starts, neighbours, _ = lists
    twos, _, near, _, keys = space
    a, b, top, bits = search.a, max(search.b, 0), search.top, search.bits
    chosen, spare = np.empty(_CHUNK + 1, np.uint32), np.empty(2 * _HANDS, np.int64)
    last, rows = (1 << bits) - 1, 0
    for turn in range(len(sources)):
        if rows + top > len(found.scores):
            return turn, rows
        x = sources[turn]
        look_ahead(lists, sources[min(turn + 1, len(sources) - 1)])
        degree, first = np.int64(starts[x + 1] - starts[x]), search.place[x] + 1
        if search.once and a * degree + b * _reach(starts, neighbours, x) < floor:
            continue
        count = _second_step(starts, neighbours, x, twos, near)
        most, total = _largest_and_sum(twos, near, count if b else 0)
        widest = min(total, degree * most) if search.once else total
        held, least, beaten = 0, floor, (floor << bits) - 1
        for start in range(degree, count, _CHUNK):
            waiting = np.uint64(0)
            for i in range(np.uint64(start), np.uint64(min(start + _CHUNK, count))):
                chosen[waiting] = near[i]
                waiting += np.uint64(a * twos[near[i]] + b * widest >= least)
            if search.b or search.once:
                offered, waiting = waiting, np.uint64(0)
                for i in range(offered):
                    y = chosen[waiting] = chosen[i]
                    bound = a * twos[y] + b * min((starts[y + 1] - starts[y]) * most, total)
                    waiting += np.uint64(
                        (bound >= least) & (not search.once or search.place[y] >= first)
                    )
                    prefetch(neighbours, starts[y])
                    prefetch(neighbours, starts[y + 1])
            for i in range(waiting):
                y = chosen[i]
                score = a * twos[y]
                if search.b:
                    score += search.b * _third_step(starts, neighbours, y, twos)
                key = keys[np.uint64(held)] = score << bits | last - y
                held += key > beaten
            if held >= 2 * top or start + _CHUNK >= count:
                held = _best_first(keys, held, top, spare)
                if held == top:
                    least, beaten = keys[top - 1] >> bits, keys[top - 1]
        if b * widest >= least:
            held = _beyond(lists, search, first * search.once, count, most, least, space, held)
            held = _best_first(keys, held, top, spare)
        for i in range(held):
            row = np.uint64(rows + i)
            found.sources[row], found.targets[row] = x, last - (keys[i] & last)
            found.scores[row] = keys[i] >> bits
        rows += held
        for i in range(count):
            twos[near[i]] = 0
        twos[x] = 0
    return len(sources), rows


@subroutine
def _reach(starts: Array, neighbours: Array, x: int) -> int:
    """A bound on the walks of length 3 to any node whose degree is no higher."""
    total, degree = 0, np.int64(starts[x + 1] - starts[x])
    for at in range(starts[x], starts[x + 1]):
        total += min(np.int64(starts[neighbours[at] + 1] - starts[neighbours[at]]), degree)
    return total


@subroutine
def _second_step(starts: Array, neighbours: Array, x: int, twos: Array, near: Array) -> int:
    """Fill the row of A². `near` gets x's neighbours and then the other ends. Return its length."""
    count, twos[x] = np.uint64(0), _BARRED
    for at in range(starts[x], starts[x + 1]):
        near[count], twos[neighbours[at]] = neighbours[at], _BARRED
        count += np.uint64(1)
    for middle in range(starts[x], starts[x + 1]):
        for at in range(starts[neighbours[middle]], starts[neighbours[middle] + 1]):
            y = near[count] = neighbours[at]
            count += np.uint64(twos[y] == 0)
            twos[y] += 1
    return np.int64(count)


@subroutine
def _largest_and_sum(twos: Array, near: Array, count: int) -> tuple[int, int]:
    most = total = 0
    for i in range(count):
        most = max(most, twos[near[i]] & _BARRED - 1)
        total += twos[near[i]] & _BARRED - 1
    return most, total


@subroutine
def _third_step(starts: Array, neighbours: Array, y: int, twos: Array) -> int:
    walks = 0
    for at in range(starts[y], starts[y + 1]):
        walks += twos[neighbours[at]] & _BARRED - 1
    return walks


@subroutine
def _beyond(
    lists: Lists, search: Search, first: int, count: int,
    most: int, least: int, space: Scratch, held: int,
) -> int:  # fmt: skip
    """Add the targets with no common neighbour: from the hubs down, or outwards if that is less."""
    starts, neighbours, _ = lists
    twos, threes, near, far, keys = space
    b, sums, last = search.b, search.sums, (1 << search.bits) - 1
    stop, high, outward, reached = first, len(search.order), 0, 0
    while stop < high:
        middle = (stop + high) // 2
        enough = b * (sums[middle + 1] - sums[middle]) * most >= least
        stop, high = (middle + 1, high) if enough else (stop, middle)
    for i in range(count * (stop > first)):
        outward += np.int64(starts[near[i] + 1] - starts[near[i]])
    if sums[stop] - sums[first] <= 2 * outward:
        for y in search.order[first:stop]:
            score = b * _third_step(starts, neighbours, y, twos) if twos[y] == 0 else 0
            keys[held] = score << search.bits | last - y
            held += score >= least
        return held
    for node in near[:count]:
        walks = twos[node] & _BARRED - 1
        for at in range(starts[node], starts[node + 1] if walks else starts[node]):
            y = far[reached] = neighbours[at]
            reached += threes[y] == 0
            threes[y] += walks
    for y in far[:reached]:
        keys[held] = b * threes[y] << search.bits | last - y
        held += b * threes[y] >= least and twos[y] == 0 and search.place[y] >= first
        threes[y] = 0
    return held


@subroutine
def _best_first(keys: Array, held: int, top: int, spare: Array) -> int:
    """Move the `top` largest of the keys held to the front, in order. Return their number."""
    if top < _HANDS < held:
        # Deal the keys into hands. Any key below the best of `top` hands is not needed.
        for hand in range(_HANDS):
            spare[hand], keys[np.uint64(held + hand)] = keys[hand], 0
        for deal in range(1, (held + _HANDS - 1) // _HANDS):
            for hand in range(_HANDS):
                spare[hand] = max(spare[hand], keys[np.uint64(deal * _HANDS + hand)])
        least, kept = 0, np.uint64(0)
        for hand in range(_HANDS):
            least += spare[hand] * (_larger(spare, _HANDS, spare[hand]) == top - 1)
        for i in range(held):
            key = keys[kept] = keys[i]
            kept += np.uint64(key >= least)
        held = np.int64(kept)
    if held > 2 * _HANDS:
        _sort_falling(keys, held)
        return min(held, top)
    for i in range(2 * _HANDS):
        spare[i] = keys[i] * (i < held)
    for i in range(held):
        keys[np.uint64(_larger(spare, 2 * _HANDS, spare[i]))] = spare[i]
    return min(held, top)


@kernel
def _sort_falling(keys: Array, held: int) -> None:
    keys[:held] = np.sort(keys[:held])[::-1]


@subroutine
def _larger(keys: Array, count: int, key: int) -> int:
    larger = 0
    for i in range(count):
        larger += keys[i] > key
    return larger
