"""The best pairs by a·A² + b·A³ in a plain network, found without counting most of the walks.

For a source x, let m be the largest entry of its row of A², and w their sum. Then a target y has at
most min(k_y·m, w) walks of length 3. A target whose bound is below the K-th score so far is
skipped.
"""

from typing import NamedTuple

import numpy as np

from localpath.arrays import Array, Lists
from localpath.kernels.prefetch import prefetch
from localpath.runtime import kernel


class Search(NamedTuple):
    a: float
    b: float
    #: The nodes by falling degree, each node's place among them, and the sums of their degrees.
    order: Array
    place: Array
    sums: Array
    #: One list for each source, or else one for all, which takes each pair from its earlier end.
    per_node: bool


@kernel
def leaders(lists: Lists, search: Search, sources: Array, scores: Array, codes: Array) -> None:
    """Fill the rows of `scores` and `codes`, best first. Places that stay empty score zero."""
    starts, neighbours, _ = lists
    size, b = len(starts) - 1, max(search.b, 0.0)
    twos, threes = np.zeros(size, np.int32), np.zeros(size, np.int64)
    ends, far = np.empty(size + 1, np.uint32), np.empty(size + 1, np.uint32)
    for turn in range(len(sources)):
        x, following = sources[turn], sources[min(turn + 1, len(sources) - 1)]
        for at in range(starts[following], starts[following + 1]):
            prefetch(neighbours, starts[neighbours[at]])
        best, pairs = scores[turn * search.per_node], codes[turn * search.per_node]
        own = neighbours[starts[x] : starts[x + 1]]
        if not search.per_node and search.a * len(own) + b * _reach(starts, own) < best[0]:
            continue
        count, most, total = _second_step(starts, neighbours, x, own, twos, ends)
        widest = total if search.per_node else min(total, len(own) * most)
        for y in ends[:count]:
            base = search.a * twos[y]
            if base + b * widest < best[0] or not (
                search.per_node or search.place[y] > search.place[x]
            ):
                continue
            first, stop = starts[y], starts[y + 1]
            if b and base + b * min((stop - first) * most, total) < best[0]:
                continue
            walks = 0
            for at in range(first, stop if search.b else first):
                walks += twos[neighbours[at]]
            if base + search.b * walks >= best[0]:
                _offer(best, pairs, base + search.b * walks, x, np.int64(y), own, search.per_node)
        if b and b * widest >= best[0]:
            _beyond(lists, search, x, ends[:count], most, twos, threes, far, best, pairs)
        for y in ends[:count]:
            twos[y] = 0
    for row in range(len(scores)):
        for last in range(scores.shape[1] - 1, 0, -1):
            score, code = scores[row, last], codes[row, last]
            scores[row, last], codes[row, last] = scores[row, 0], codes[row, 0]
            _sink(scores[row], codes[row], last, score, code)


@kernel
def _reach(starts: Array, own: Array) -> int:
    """A bound on the walks of length 3 to any node whose degree is no higher."""
    total = 0
    for node in own:
        total += min(int(starts[node + 1]) - int(starts[node]), len(own))
    return total


@kernel
def _second_step(
    starts: Array, neighbours: Array, x: int, own: Array, twos: Array, ends: Array
) -> tuple[int, int, int]:
    """The row of A², without x itself: the number of its entries, their largest and their sum."""
    count, most, total = 0, 0, 0
    for node in own:
        for at in range(starts[node], starts[node + 1]):
            y = neighbours[at]
            ends[count] = y
            count += (twos[y] == 0) & (y != x)
            twos[y] += y != x
            most = max(most, twos[y])
        total += np.int64(starts[node + 1] - starts[node]) - 1  # type: ignore[assignment]
    return count, most, total


@kernel
def _beyond(
    lists: Lists, search: Search, x: int, ends: Array, most: int,
    twos: Array, threes: Array, far: Array, best: Array, pairs: Array,
) -> None:  # fmt: skip
    """The targets with no common neighbour: from the hubs down, or from x out if that is less."""
    starts, neighbours, _ = lists
    own, order = neighbours[starts[x] : starts[x + 1]], search.order
    first = stop = 0 if search.per_node else search.place[x] + 1
    outward, high = 0, len(order)
    while stop < high:
        middle = (stop + high) // 2
        enough = search.b * (search.sums[middle + 1] - search.sums[middle]) * most >= best[0]
        stop, high = (middle + 1, high) if enough else (stop, middle)
    for node in ends[: len(ends) * (stop > first)]:
        outward += np.int64(starts[node + 1] - starts[node])  # type: ignore[assignment]
    if search.sums[stop] - search.sums[first] <= 2 * outward:
        for y in order[first:stop]:
            walks = 0
            for at in range(starts[y], starts[y + 1] if twos[y] == 0 else starts[y]):
                walks += twos[neighbours[at]]
            _offer(best, pairs, search.b * walks, x, np.int64(y), own, search.per_node)
        return
    count = 0
    for node in ends:
        for at in range(starts[node], starts[node + 1]):
            far[count] = neighbours[at]
            count += threes[neighbours[at]] == 0
            threes[neighbours[at]] += twos[node]
    for y in far[:count]:
        if search.b * threes[y] >= best[0] and twos[y] == 0 and search.place[y] >= first:
            _offer(best, pairs, search.b * threes[y], x, np.int64(y), own, search.per_node)
        threes[y] = 0


@kernel
def _offer(
    best: Array, pairs: Array, score: float, x: int, y: int, own: Array, per_node: bool
) -> None:
    """`best` is a heap with the worst pair on top.

    Of equal scores, the lower code is the better.
    """
    code = x << 32 | y if per_node or x < y else y << 32 | x
    if score <= 0 or score < best[0] or (score == best[0] and code > pairs[0]) or x == y:
        return
    low, high = 0, len(own)
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if own[middle] < y else (low, middle)
    if low == len(own) or own[low] != y:
        _sink(best, pairs, len(best), score, code)


@kernel
def _sink(best: Array, pairs: Array, size: int, score: float, code: int) -> None:
    """Put a pair in place of the top of a heap of this size."""
    at = 0
    while 2 * at + 1 < size:
        child = 2 * at + 1
        if child + 1 < size:
            left, right = best[child], best[child + 1]
            child += (right < left) | ((right == left) & (pairs[child + 1] > pairs[child]))
        if best[child] > score or (best[child] == score and pairs[child] < code):
            break
        best[at], pairs[at], at = best[child], pairs[child], child
    best[at], pairs[at] = score, code
