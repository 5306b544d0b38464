"""Scores of the form A² + εA³ + ε²A⁴ + …, from exact counts of walks."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from localpath.arrays import Array
from localpath.budget import Budget, Cost
from localpath.errors import LocalpathError
from localpath.network.graph import Network
from localpath.scoring import walks
from localpath.scoring.big_walks import big_walk_blocks, big_walks_from
from localpath.scoring.forms import Block, Polynomial, Scores, Tally
from localpath.scoring.polynomials import values

#: How much slower Python's integers are than a compiled kernel.
_SLOWDOWN = 50


def _fits(network: Network, order: int) -> bool:
    return order <= 3 or walks.most_walks(network, order) < walks.EXACT_FLOATS


def series_cost(order: int, network: Network, parameters: int, budget: Budget) -> Cost:
    if not _fits(network, order):
        steps = network.size * order * (2 * len(network.links) + network.size * parameters)
        return Cost(_SLOWDOWN * steps, 200 * (len(network.links) + order * network.size))
    # Only counts too large for the tally's table are ranked pair by pair, once for each ε.
    crowded = network.degrees.max() > 100
    return walks.traversal_cost(network, order, parameters if crowded else 1)


def series_polynomial(order: int, network: Network) -> Polynomial:
    if _fits(network, order):
        return Polynomial(
            lambda pairs: walks.walks_between(network, pairs, order),
            lambda known, weights: [
                partial(walks.walk_tallies, network, known, share, order, weights)
                for share in walks.shares(network, order)
            ],
        )

    def tallies(known: Network, weights: Array | None) -> Iterator[Tally]:
        for pairs, terms in big_walk_blocks(network, known, np.arange(network.size), order):
            ones = np.ones(terms.shape[1], np.int64)
            yield Tally(terms, ones, ones if weights is None else weights[pairs].prod(axis=0))

    return Polynomial(
        lambda pairs: np.array([big_walks_from(network, x, order)[:, y] for x, y in pairs]).T,
        lambda known, weights: [partial(tallies, known, weights)],
    )


def series_scorer(order: int, network: Network) -> Callable[[float | None], Scores]:
    fits = _fits(network, order)
    walks_from = walks.walks_from if fits else big_walks_from
    walk_blocks = walks.walk_blocks if fits else big_walk_blocks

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
            lambda pairs: rounded(series_polynomial(order, network).of_pairs(pairs)),
            lambda node: rounded(walks_from(network, node, order)),
            lambda known: [partial(blocks, known, s) for s in walks.shares(network, order)],
            tolerance=0,
        )

    return scores
