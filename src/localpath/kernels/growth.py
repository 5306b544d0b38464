"""Growing the model's network, one link at a time."""

from typing import NamedTuple

import numpy as np

from localpath.kernels.compiling import kernel, subroutine
from localpath.support.arrays import Array

#: The nodes that have filled up are dropped from the search after so many links.
_PRUNING_STEPS = 64


class Growth(NamedTuple):
    """Node x has `degrees[x]` of its `targets[x]` neighbours, from `neighbours[starts[x]]` on."""

    targets: Array
    degrees: Array
    starts: Array
    neighbours: Array


def grow_links(targets: Array, queries: Array, keys: Array, noise: float, draws: Array) -> Array:
    """The similarity of y to x is `queries[:, x] @ keys[:, y]`.

    Each link uses a row of `draws`: for its first end, for the noise, and for its partner.
    """
    starts = np.cumsum(targets) - targets
    state = Growth(targets.copy(), np.zeros_like(targets), starts, np.empty(targets.sum(), int))
    return _grow(state, queries, keys.copy(), float(noise), draws, bool(np.ptp(targets)))


@kernel
def _grow(
    state: Growth, queries: Array, keys: Array, noise: float, draws: Array, is_uneven: bool
) -> Array:
    targets = state.targets
    degrees = state.degrees
    links = np.empty((len(draws), 2), np.int64)
    made = 0
    nodes = np.arange(len(targets))
    lowest = np.arange(len(targets))
    level = 0.0
    for step in range(len(draws)):
        if step % _PRUNING_STEPS == 0:
            nodes = _drop_full_nodes(state, nodes, keys)
        if len(lowest) == 0:
            lowest, level = _least_filled(state, nodes)
        if len(lowest) == 0:
            break
        x = lowest[int(draws[step, 0] * len(lowest))]
        unlinked = _unlinked_to(state, x)
        if draws[step, 1] < noise:
            y = _random_partner(state, nodes, unlinked, draws[step, 2], is_uneven)
        else:
            y = _most_similar(state, nodes, unlinked, queries[:, x], keys)
        if y < 0:
            y = _make_room(state, x, links[:made], draws[step, 2])
        if y < 0:
            targets[x] = degrees[x]  # It can have no more links, so it counts as full.
        else:
            links[made, 0] = x
            links[made, 1] = y
            made += 1
            _link(state, x, y)
            _link(state, y, x)
        n_lowest = 0
        for node in lowest:
            lowest[n_lowest] = node
            n_lowest += degrees[node] / targets[node] == level
        lowest = lowest[:n_lowest]
    return links[:made]


@kernel
def _drop_full_nodes(state: Growth, nodes: Array, keys: Array) -> Array:
    """The nodes that still have room. Their columns of `keys` move to the front with them."""
    count = 0
    for i in range(len(nodes)):
        if state.degrees[nodes[i]] < state.targets[nodes[i]]:
            nodes[count] = nodes[i]
            for dimension in range(len(keys)):
                keys[dimension, count] = keys[dimension, i]
            count += 1
    return nodes[:count]


@kernel
def _least_filled(state: Growth, nodes: Array) -> tuple[Array, float]:
    """The nodes with the smallest share of their target degree, and that share."""
    lowest = np.empty_like(nodes)
    count = 0
    level = 1.0
    for node in nodes:
        share = state.degrees[node] / state.targets[node]
        if share < level:
            count = 0
            level = share
        if share == level and share < 1:
            lowest[count] = node
            count += 1
    return lowest[:count], level


@kernel
def _unlinked_to(state: Growth, x: int) -> Array:
    """Which nodes are neither x nor linked to it."""
    unlinked = np.ones(len(state.degrees), np.bool_)
    unlinked[x] = False
    for i in range(state.starts[x], state.starts[x] + state.degrees[x]):
        unlinked[state.neighbours[i]] = False
    return unlinked


@kernel
def _random_partner(
    state: Growth, nodes: Array, unlinked: Array, draw: float, by_free_ends: bool
) -> int:
    """A node with room, drawn uniformly or in proportion to its room. −1 if there is none."""
    sums = np.empty_like(nodes)
    total = 0
    for i, node in enumerate(nodes):
        free = (state.targets[node] - state.degrees[node]) * unlinked[node]
        total += free if by_free_ends else min(free, 1)
        sums[i] = total
    chosen = int(draw * total)
    for i in range(len(nodes)):
        if sums[i] > chosen:
            return nodes[i]
    return -1


@kernel
def _most_similar(state: Growth, nodes: Array, unlinked: Array, query: Array, keys: Array) -> int:
    similarity = np.zeros(len(nodes))
    for dimension in range(len(query)):
        component = query[dimension]
        row = keys[dimension]
        for i in range(len(nodes)):
            similarity[i] += component * row[i]
    partner = -1
    best = -np.inf
    for i in range(len(nodes)):
        if similarity[i] > best:
            node = nodes[i]
            if unlinked[node] and state.degrees[node] < state.targets[node]:
                partner = node
                best = similarity[i]
    return partner


@subroutine
def _link(state: Growth, x: int, y: int) -> None:
    state.neighbours[state.starts[x] + state.degrees[x]] = y
    state.degrees[x] += 1


@subroutine
def _unlink(state: Growth, x: int, y: int) -> None:
    state.degrees[x] -= 1
    last = state.starts[x] + state.degrees[x]
    for i in range(state.starts[x], last):
        if state.neighbours[i] == y:
            state.neighbours[i] = state.neighbours[last]


@kernel
def _make_room(state: Growth, x: int, links: Array, draw: float) -> int:
    """Turn a link u–v into w–v, where w has room, and return u, which x may now link to.

    With equal targets such a link exists: a node u that x is not linked to is full, so it has more
    neighbours than w. Otherwise there may be none, and the answer is -1.
    """
    w = x
    for node in range(len(state.degrees)):
        if node != x and state.degrees[node] < state.targets[node]:
            w = node
    if w == x and state.targets[x] - state.degrees[x] < 2:
        return -1
    for_x = _unlinked_to(state, x)
    for_w = _unlinked_to(state, w)
    ends = 2 * len(links)
    for attempt in range(ends):
        link, side = divmod((int(draw * ends) + attempt) % ends, 2)
        u = links[link, side]
        v = links[link, 1 - side]
        if for_x[u] and for_w[v]:
            links[link, side] = w
            _unlink(state, u, v)
            _unlink(state, v, u)
            _link(state, v, w)
            _link(state, w, v)
            return u
    return -1
