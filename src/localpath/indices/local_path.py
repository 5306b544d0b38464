"""Common neighbours, and the local path index of any order."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from localpath.budget import Budget, Cost
from localpath.errors import LocalpathError
from localpath.indices import walks
from localpath.indices.base import Block, Index, Parameter, Polynomial, Scores, Tally
from localpath.indices.polynomials import values
from localpath.network.graph import Array, Network

_MAGNITUDES = (1e-5, 1e-4, 2e-4, 5e-4, 1e-3, 2e-3, 5e-3, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0)
EPSILON = Parameter("ε", tuple(-size for size in reversed(_MAGNITUDES)) + _MAGNITUDES)
#: How much slower Python's integers are than a compiled kernel.
_SLOWDOWN = 50


def local_path(order: int) -> Index:
    """S = A² + εA³ + … + εⁿ⁻²Aⁿ, with n = `order`: Eq. (6) of Lü, Jin and Zhou (2009).

    Order 2 is common neighbours, and order 3 is the local path index.

    >>> from localpath.network.graph import numbered
    >>> path = numbered(4, np.array([[0, 1], [1, 2], [2, 3]]))
    >>> local_path(3).scorer(path)(0.01).of_pairs(np.array([[0, 2], [0, 3]])).tolist()
    [1.0, 0.01]
    """
    label = {2: "CN", 3: "LP"}.get(order, f"LP{order}")
    return Index(
        label.lower(),
        label,
        scorer=partial(_scorer, order),
        cost=partial(_cost, order),
        parameter=EPSILON if order > 2 else None,
        polynomial=partial(_polynomial, order),
    )


def _fits(network: Network, order: int) -> bool:
    return order <= 3 or walks.most_walks(network, order) < walks.EXACT_FLOATS


def _cost(order: int, network: Network, parameters: int, budget: Budget) -> Cost:
    if not _fits(network, order):
        steps = network.size * order * (2 * len(network.links) + network.size * parameters)
        return Cost(_SLOWDOWN * steps, 200 * (len(network.links) + order * network.size))
    # Only counts too large for the tally's table are ranked pair by pair, once for each ε.
    crowded = network.degrees.max() > 100
    return walks.traversal_cost(network, order, parameters if crowded else 1)


def _polynomial(order: int, network: Network) -> Polynomial:
    if _fits(network, order):
        return Polynomial(
            lambda pairs: walks.walks_between(network, pairs, order),
            lambda known, weights: [
                partial(walks.walk_tallies, network, known, share, order, weights)
                for share in walks.shares(network, order)
            ],
        )

    def tallies(known: Network, weights: Array | None) -> Iterator[Tally]:
        for pairs, terms in _huge_blocks(network, known, np.arange(network.size), order):
            ones = np.ones(terms.shape[1], np.int64)
            yield Tally(terms, ones, ones if weights is None else weights[pairs].prod(axis=0))

    return Polynomial(
        lambda pairs: np.array([_huge_from(network, x, order)[:, y] for x, y in pairs]).T,
        lambda known, weights: [partial(tallies, known, weights)],
    )


def _scorer(order: int, network: Network) -> Callable[[float | None], Scores]:
    fits = _fits(network, order)
    walks_from = walks.walks_from if fits else _huge_from
    walk_blocks = walks.walk_blocks if fits else _huge_blocks

    def scores(epsilon: float | None) -> Scores:
        def rounded(terms: Array) -> Array:
            try:
                return values(terms, epsilon)
            except OverflowError:
                raise LocalpathError(f"lp{order}:{epsilon} gives scores beyond 1e308") from None

        def blocks(known: Network, sources: Array) -> Iterator[Block]:
            for pairs, terms in walk_blocks(network, known, sources, order):
                yield Block(pairs[0], pairs[1], rounded(terms))

        return Scores(
            lambda pairs: rounded(_polynomial(order, network).of_pairs(pairs)),
            lambda node: rounded(walks_from(network, node, order)),
            lambda known: [partial(blocks, known, s) for s in walks.shares(network, order)],
            tolerance=0,
        )

    return scores


def _huge_from(network: Network, source: int, length: int) -> Array:
    """`walks.walks_from` in Python integers, for counts that a float cannot hold."""
    row = np.zeros(network.size, object)
    row[network.neighbours(source)] = 1
    rows = []
    for _ in range(length - 1):
        before, row = row, np.zeros(network.size, object)
        np.add.at(row, network.links, before[network.links[:, ::-1]])
        rows.append(row)
    return np.array(rows)


def _huge_blocks(
    network: Network, known: Network, sources: Array, length: int
) -> Iterator[tuple[Array, Array]]:
    """`walks.walk_blocks` in Python integers."""
    for source in sources:
        targets = np.setdiff1d(np.arange(source + 1, network.size), known.neighbours(source))
        pairs = np.array([np.full_like(targets, source), targets])
        yield pairs, _huge_from(network, source, length)[:, targets]


INDICES = [local_path(2), local_path(3), local_path(4)]
