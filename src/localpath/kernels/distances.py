"""Shortest paths between given pairs, and the nodes within three steps of a source."""

from typing import NamedTuple

import numpy as np

from localpath.arrays import Array, Lists
from localpath.kernels.compiling import kernel, subroutine


class Search(NamedTuple):
    """A breadth-first search that advances a level at a time."""

    #: For each node: its distance plus 1, or 0 if it is unseen, and its number of shortest paths.
    levels: Array
    paths: Array
    queue: Array
    #: Where the last level starts and ends in the queue, and how many links leave it.
    state: Array


def search(size: int) -> Search:
    queue = np.empty(size, np.uint32)
    return Search(np.zeros(size, np.int32), np.zeros(size), queue, np.zeros(3, np.int64))


@subroutine
def _restart(lists: Lists, own: Search, node: int) -> None:
    for at in range(own.state[1]):
        own.levels[own.queue[at]] = 0
    own.levels[node], own.paths[node], own.queue[0] = 1, 1, node
    own.state[0], own.state[1], own.state[2] = 0, 1, lists.starts[node + 1] - lists.starts[node]


@subroutine
def _advance(lists: Lists, own: Search) -> None:
    starts, neighbours, _ = lists
    levels, paths, queue, state = own
    first, stop = state[0], state[1]
    end, leaving = stop, 0
    for place in range(first, stop):
        node = queue[place]
        level = levels[node] + 1
        for at in range(starts[node], starts[node + 1]):
            other = neighbours[at]
            if levels[other] == 0:
                levels[other], paths[other], queue[end] = level, 0, other
                leaving += np.int64(starts[other + 1]) - np.int64(starts[other])  # type: ignore[assignment]
                end += 1
            if levels[other] == level:
                paths[other] += paths[node]
    state[0], state[1], state[2] = stop, end, leaving


@kernel
def shortest_paths(
    lists: Lists, incoming: Lists, pairs: Array, limit: int, forth: Search, back: Search
) -> Array:
    """Each pair's distance and number of shortest paths, or zeros if none is within the limit.

    The search runs from both ends. Pairs that follow each other share that from their source,
    so it advances the sooner, the more of them there are.
    """
    found, group_end = np.zeros((2, len(pairs))), 0
    for pair in range(len(pairs)):
        x, y = np.int64(pairs[pair, 0]), np.int64(pairs[pair, 1])
        if pair == group_end:
            _restart(lists, forth, x)
            while group_end < len(pairs) and pairs[group_end, 0] == x:
                group_end += 1
        distance, paths = forth.levels[y] - 1, forth.paths[y] if forth.levels[y] else 0.0
        if not paths:
            _restart(incoming, back, y)
        while not paths and forth.state[0] < forth.state[1] and back.state[0] < back.state[1]:
            distance = forth.levels[forth.queue[forth.state[0]]]
            distance += back.levels[back.queue[back.state[0]]] - 1
            if distance > limit:
                break
            if forth.state[2] <= back.state[2] * (group_end - pair):
                _advance(lists, forth)
            else:
                _advance(incoming, back)
            for node in back.queue[back.state[0] : back.state[1]]:
                if forth.levels[node]:
                    paths += forth.paths[node] * back.paths[node]
        if paths and distance <= limit:
            found[0, pair], found[1, pair] = distance, paths
    return found


@kernel
def nodes_within(
    lists: Lists, steps: int, sources: Array, counts: Array, draws: Array, own: Search
) -> tuple[Array, Array]:
    """How many other nodes lie within so many steps of each source, and `counts` of them at random.

    `draws` holds a number in [0, 1) for each node that is to be picked.
    """
    sizes, picked, done = np.zeros(len(sources), np.int64), np.zeros(len(draws), np.int64), 0
    for turn in range(len(sources)):
        _restart(lists, own, np.int64(sources[turn]))
        for _ in range(steps):
            _advance(lists, own)
        sizes[turn] = own.state[1] - 1
        for _ in range(counts[turn]):
            picked[done] = own.queue[1 + int(draws[done] * sizes[turn])]
            done += 1
    return sizes, picked
