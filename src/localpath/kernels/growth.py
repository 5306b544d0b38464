"""Growing the model's network, one link at a time."""

from typing import NamedTuple

import numpy as np

from localpath.arrays import Array
from localpath.kernels.compiling import kernel, subroutine

#: The nodes that have filled up are dropped from the search after so many links.
_SIFTING_STEPS = 64


class Growing(NamedTuple):
    """Node x has `degrees[x]` of its `targets[x]` neighbours, from `neighbours[starts[x]]` on."""

    targets: Array
    degrees: Array
    starts: Array
    neighbours: Array


def grown_links(targets: Array, asks: Array, offers: Array, noise: float, draws: Array) -> Array:
    """The similarity of y to x is `asks[:, x] @ offers[:, y]`. Each link uses a row of `draws`."""
    starts = np.cumsum(targets) - targets
    state = Growing(targets.copy(), np.zeros_like(targets), starts, np.empty(targets.sum(), int))
    return _grow(state, asks, offers.copy(), float(noise), draws, bool(np.ptp(targets)))


@kernel
def _grow(
    state: Growing, asks: Array, offers: Array, noise: float, draws: Array, is_uneven: bool
) -> Array:
    targets, degrees = state.targets, state.degrees
    links, made = np.empty((len(draws), 2), np.int64), 0
    nodes, lowest, level = np.arange(len(targets)), np.arange(len(targets)), 0.0
    for step in range(len(draws)):
        if step % _SIFTING_STEPS == 0:
            nodes = _with_room(state, nodes, offers)
        if len(lowest) == 0:
            lowest, level = _least_filled(state, nodes)
        if len(lowest) == 0:
            break
        x = lowest[int(draws[step, 0] * len(lowest))]
        strangers = _strangers(state, x)
        if draws[step, 1] < noise:
            y = _random_partner(state, nodes, strangers, draws[step, 2], is_uneven)
        else:
            y = _most_similar(state, nodes, strangers, asks[:, x], offers)
        if y < 0:
            y = _make_room(state, x, links[:made], draws[step, 2])
        if y < 0:
            targets[x] = degrees[x]
        else:
            links[made, 0], links[made, 1] = x, y
            made += 1
            _join(state, x, y)
            _join(state, y, x)
        waiting = 0
        for node in lowest:
            lowest[waiting] = node
            waiting += degrees[node] / targets[node] == level
        lowest = lowest[:waiting]
    return links[:made]


@kernel
def _with_room(state: Growing, nodes: Array, offers: Array) -> Array:
    """Their columns of `offers` move to the front with them."""
    count = 0
    for at in range(len(nodes)):
        if state.degrees[nodes[at]] < state.targets[nodes[at]]:
            nodes[count] = nodes[at]
            for dimension in range(len(offers)):
                offers[dimension, count] = offers[dimension, at]
            count += 1
    return nodes[:count]


@kernel
def _least_filled(state: Growing, nodes: Array) -> tuple[Array, float]:
    found, count, level = np.empty_like(nodes), 0, 1.0
    for node in nodes:
        share = state.degrees[node] / state.targets[node]
        if share < level:
            count, level = 0, share
        if share == level and share < 1:
            found[count] = node
            count += 1
    return found[:count], level


@kernel
def _strangers(state: Growing, x: int) -> Array:
    """Which nodes are neither x nor linked to it."""
    strangers = np.ones(len(state.degrees), np.bool_)
    strangers[x] = False
    for at in range(state.starts[x], state.starts[x] + state.degrees[x]):
        strangers[state.neighbours[at]] = False
    return strangers


@kernel
def _random_partner(
    state: Growing, nodes: Array, strangers: Array, draw: float, by_free_ends: bool
) -> int:
    sums, total = np.empty_like(nodes), 0
    for at, node in enumerate(nodes):
        free = (state.targets[node] - state.degrees[node]) * strangers[node]
        total += free if by_free_ends else min(free, 1)
        sums[at] = total
    chosen = int(draw * total)
    for at in range(len(nodes)):
        if sums[at] > chosen:
            return nodes[at]
    return -1


@kernel
def _most_similar(state: Growing, nodes: Array, strangers: Array, ask: Array, offers: Array) -> int:
    similarity = np.zeros(len(nodes))
    for dimension in range(len(ask)):
        own, row = ask[dimension], offers[dimension]
        for at in range(len(nodes)):
            similarity[at] += own * row[at]
    partner, best = -1, -np.inf
    for at in range(len(nodes)):
        if similarity[at] > best:
            node = nodes[at]
            if strangers[node] and state.degrees[node] < state.targets[node]:
                partner, best = node, similarity[at]
    return partner


@subroutine
def _join(state: Growing, x: int, y: int) -> None:
    state.neighbours[state.starts[x] + state.degrees[x]] = y
    state.degrees[x] += 1


@subroutine
def _part(state: Growing, x: int, y: int) -> None:
    state.degrees[x] -= 1
    last = state.starts[x] + state.degrees[x]
    for at in range(state.starts[x], last):
        if state.neighbours[at] == y:
            state.neighbours[at] = state.neighbours[last]


@kernel
def _make_room(state: Growing, x: int, links: Array, draw: float) -> int:
    """Turn a link u–v into w–v, where w has room, and return u, which x may now link to.

    With equal targets such a link exists: a stranger u of x is full, so it has more neighbours
    than w. Otherwise there may be none, and the answer is -1.
    """
    w = x
    for node in range(len(state.degrees)):
        if node != x and state.degrees[node] < state.targets[node]:
            w = node
    if w == x and state.targets[x] - state.degrees[x] < 2:
        return -1
    for_x, for_w, ends = _strangers(state, x), _strangers(state, w), 2 * len(links)
    for attempt in range(ends):
        link, side = divmod((int(draw * ends) + attempt) % ends, 2)
        u, v = links[link, side], links[link, 1 - side]
        if for_x[u] and for_w[v]:
            links[link, side] = w
            _part(state, u, v)
            _part(state, v, u)
            _join(state, v, w)
            _join(state, w, v)
            return u
    return -1
