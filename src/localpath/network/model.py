"""The paper's vector-similarity model (its Section III)."""

import numpy as np

from localpath.arrays import Array
from localpath.errors import LocalpathError
from localpath.kernels.compiling import kernel
from localpath.network.graph import Network, numbered

DIMENSIONS = 10


def check_model(nodes: int, degree: int, noise: float) -> None:
    """Refuse parameters for which no network exists."""
    if not 0 <= noise <= 1:
        cause = "the noise is a probability, from 0 to 1"
    elif not 1 <= degree < nodes:
        cause = "the degree must be at least 1 and below the number of nodes"
    elif nodes * degree % 2:
        cause = "nodes × degree must be even, since each link has two ends"
    else:
        return
    raise LocalpathError(f"no model has {nodes} nodes, degree {degree}, noise {noise}: {cause}")


def model_network(
    nodes: int, degree: int, noise: float, rng: np.random.Generator, dimensions: int = DIMENSIONS
) -> Network:
    """A network in which every node has exactly `degree` neighbours.

    A node of the smallest degree links to the most similar node that still has room or, with
    probability `noise`, to a random one. Near the end it may have no partner left. A random link
    is then cut, and its two ends are joined to nodes with room, which keeps their degrees.

    >>> model_network(20, 3, 0.2, np.random.default_rng(0)).degrees.tolist() == [3] * 20
    True
    """
    check_model(nodes, degree, noise)
    features = rng.uniform(-1, 1, (dimensions, nodes))
    draws = rng.random((nodes * degree // 2, 3))
    return numbered(nodes, _grow(features, degree, float(noise), draws))


@kernel
def _grow(features: Array, degree: int, noise: float, draws: Array) -> Array:
    size = features.shape[1]
    links = np.empty((len(draws), 2), np.int32)
    degrees = np.zeros(size, np.int32)
    lists = np.empty((size, degree), np.int32)
    lowest, partners = np.empty(size, np.int32), np.empty(size + 1, np.int32)
    similarity = np.empty(size)
    waiting, level = 0, -1
    for step in range(len(draws)):
        while waiting == 0:
            level += 1
            for node in range(size):
                lowest[waiting] = node
                waiting += degrees[node] == level
        x = lowest[int(draws[step, 0] * waiting)]
        allowed = _strangers(x, degrees, lists)
        count = 0
        for node in range(size):
            partners[count] = node
            count += allowed[node] & (degrees[node] < degree)
        if count == 0:
            y = _make_room(x, links[:step], degrees, lists, draws[step, 2])
        elif draws[step, 1] < noise:
            y = partners[int(draws[step, 2] * count)]
        else:
            _similarities(features, x, similarity)
            y, best = partners[0], -np.inf
            for at in range(count):
                if similarity[partners[at]] > best:
                    y, best = partners[at], similarity[partners[at]]
        links[step, 0], links[step, 1] = x, y
        lists[x, degrees[x]], lists[y, degrees[y]] = y, x
        degrees[x] += 1
        degrees[y] += 1
        before, waiting = waiting, 0
        for at in range(before):
            lowest[waiting] = lowest[at]
            waiting += degrees[lowest[at]] == level
    return links


@kernel
def _similarities(features: Array, x: int, similarity: Array) -> None:
    similarity[:] = 0
    for dimension in range(len(features)):
        own = features[dimension, x]
        for node in range(len(similarity)):
            similarity[node] += own * features[dimension, node]


@kernel
def _strangers(x: int, degrees: Array, lists: Array) -> Array:
    """Which nodes are neither x nor linked to it."""
    strangers = np.ones(len(degrees), np.bool_)
    strangers[x] = False
    for at in range(degrees[x]):
        strangers[lists[x, at]] = False
    return strangers


@kernel
def _make_room(x: int, links: Array, degrees: Array, lists: Array, draw: float) -> int:
    """Turn a link u–v into w–v, where w has room, and return u, which x may now link to.

    Such a link always exists: a stranger u of x is full, so it has more neighbours than w.
    """
    w = x
    for node in range(len(degrees)):
        if node != x and degrees[node] < lists.shape[1]:
            w = np.int32(node)  # type: ignore[assignment]
    for_x, for_w = _strangers(x, degrees, lists), _strangers(w, degrees, lists)
    ends = 2 * len(links)
    for attempt in range(ends):
        link, side = divmod((int(draw * ends) + attempt) % ends, 2)
        u, v = links[link, side], links[link, 1 - side]
        if for_x[u] and for_w[v]:
            links[link, side] = w
            for at in range(lists.shape[1]):
                if lists[v, at] == u:
                    lists[v, at] = w
                if lists[u, at] == v:
                    lists[u, at] = lists[u, -1]
            lists[w, degrees[w]] = v
            degrees[w] += 1
            degrees[u] -= 1
            return u
    raise RuntimeError("the model found no link to rewire")
