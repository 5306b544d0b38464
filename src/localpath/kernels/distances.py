"""Shortest paths between given pairs, and the nodes within three steps of a source."""

from typing import NamedTuple

import numpy as np

from localpath.kernels.compiling import kernel, subroutine
from localpath.support.arrays import CSR, Array


class Search(NamedTuple):
    """A breadth-first search that advances a level at a time."""

    #: For each node: its distance plus 1, or 0 if it is unseen, and its number of shortest paths.
    levels: Array
    paths: Array
    queue: Array
    #: Where the last level starts and ends in the queue, and how many links leave it.
    state: Array


def new_search(size: int) -> Search:
    queue = np.empty(size, np.uint32)
    return Search(np.zeros(size, np.int32), np.zeros(size), queue, np.zeros(3, np.int64))


@subroutine
def _restart(csr: CSR, search: Search, node: int) -> None:
    """Forget the last search, at the cost of its own size, and begin at this node."""
    for position in range(search.state[1]):
        search.levels[search.queue[position]] = 0
    search.levels[node] = 1
    search.paths[node] = 1
    search.queue[0] = node
    search.state[0] = 0
    search.state[1] = 1
    search.state[2] = csr.indptr[node + 1] - csr.indptr[node]


@subroutine
def _advance(csr: CSR, search: Search) -> None:
    """Add the next level to the queue."""
    indptr, indices, _ = csr
    levels, paths, queue, state = search
    first = state[0]
    stop = state[1]
    end = stop
    leaving = 0
    for position in range(first, stop):
        node = queue[position]
        level = levels[node] + 1
        for entry in range(indptr[node], indptr[node + 1]):
            other = indices[entry]
            if levels[other] == 0:
                levels[other] = level
                paths[other] = 0
                queue[end] = other
                leaving += np.int64(indptr[other + 1]) - np.int64(indptr[other])  # type: ignore[assignment]
                end += 1
            if levels[other] == level:
                paths[other] += paths[node]
    state[0] = stop
    state[1] = end
    state[2] = leaving


@kernel
def shortest_paths(
    csr: CSR, incoming: CSR, pairs: Array, limit: int, forward: Search, backward: Search
) -> Array:
    """Each pair's distance and number of shortest paths, or zeros if none is within the limit.

    The search runs from both ends. Pairs that follow each other share that from their source,
    so it advances the sooner, the more of them there are.
    """
    results = np.zeros((2, len(pairs)))
    group_end = 0
    for pair in range(len(pairs)):
        x = np.int64(pairs[pair, 0])
        y = np.int64(pairs[pair, 1])
        if pair == group_end:
            _restart(csr, forward, x)
            while group_end < len(pairs) and pairs[group_end, 0] == x:
                group_end += 1

        # The shared search may have passed y already.
        distance = forward.levels[y] - 1
        paths = forward.paths[y] if forward.levels[y] else 0.0
        if not paths:
            _restart(incoming, backward, y)
        while (
            not paths
            and forward.state[0] < forward.state[1]
            and backward.state[0] < backward.state[1]
        ):
            distance = forward.levels[forward.queue[forward.state[0]]]
            distance += backward.levels[backward.queue[backward.state[0]]] - 1
            if distance > limit:
                break
            # Advance the side with fewer links to follow for each pair that it serves.
            if forward.state[2] <= backward.state[2] * (group_end - pair):
                _advance(csr, forward)
            else:
                _advance(incoming, backward)
            for node in backward.queue[backward.state[0] : backward.state[1]]:
                if forward.levels[node]:
                    paths += forward.paths[node] * backward.paths[node]
        if paths and distance <= limit:
            results[0, pair] = distance
            results[1, pair] = paths
    return results


@kernel
def nodes_within(
    csr: CSR, steps: int, sources: Array, counts: Array, draws: Array, search: Search
) -> tuple[Array, Array]:
    """How many other nodes lie within so many steps of each source, and `counts` of them at random.

    `draws` holds a number in [0, 1) for each node that is to be picked.
    """
    sizes = np.zeros(len(sources), np.int64)
    picked = np.zeros(len(draws), np.int64)
    done = 0
    for turn in range(len(sources)):
        _restart(csr, search, np.int64(sources[turn]))
        for _ in range(steps):
            _advance(csr, search)
        sizes[turn] = search.state[1] - 1
        for _ in range(counts[turn]):
            picked[done] = search.queue[1 + int(draws[done] * sizes[turn])]
            done += 1
    return sizes, picked
