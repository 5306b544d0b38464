"""Scores of the form A² + εA³ + ε²A⁴ + …. Without weights, the walks are counted exactly."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from localpath.arrays import Array
from localpath.budget import Budget, Cost
from localpath.network.graph import Network
from localpath.scoring import walks
from localpath.scoring.big_walks import big_walk_blocks, big_walks_from
from localpath.scoring.index import EACH, TIE_TOLERANCE, Block, Polynomial, Scores, Tally
from localpath.scoring.polynomials import coefficients, combined
from localpath.scoring.top_pairs import best_pairs

#: How much slower Python's integers are than a compiled kernel.
_SLOWDOWN = 50


def _fits(network: Network, order: int) -> bool:
    """Whether floats will do."""
    small = order <= 3 or network.weights is not None
    return small or walks.most_walks(network, order) < walks.EXACT_FLOATS


def series_cost(
    order: int, network: Network, parameters: int, budget: Budget, pairs: int | None
) -> Cost:
    if not _fits(network, order):
        steps = network.size * order * (2 * len(network.links) + network.size * parameters)
        return Cost(_SLOWDOWN * steps, 200 * (len(network.links) + order * network.size))
    if pairs is not None:
        return walks.pairs_cost(network, order, pairs)
    # Only counts too large for the tally's table are ranked pair by pair, once for each ε.
    crowded = network.degrees.max() > 100 or network.weights is not None
    return walks.traversal_cost(network, order, parameters if crowded else 1)


def series_polynomial(order: int, network: Network) -> Polynomial:
    fits, integers = _fits(network, order), network.weights is None
    walk_blocks = walks.walk_blocks if fits else big_walk_blocks

    def of_pairs(pairs: Array) -> Array:
        if fits:
            return walks.walks_between(network, pairs, order)
        terms = np.empty((order - 1, len(pairs)), object)
        for source in np.unique(pairs[:, 0]):
            own = pairs[:, 0] == source
            terms[:, own] = big_walks_from(network, source, order)[:, pairs[own, 1]]
        return terms

    def tallies(known: Network, sources: Array, weights: Array | None) -> Iterator[Tally]:
        if fits and integers:
            yield from walks.walk_tallies(network, known, sources, order, weights)
            return
        for (x, y), terms in walk_blocks(network, known, sources, order):
            yield Tally(terms, EACH, EACH if weights is None else weights[0, x] * weights[1, y])

    return Polynomial(
        of_pairs,
        lambda known, weights: [
            partial(tallies, known, share, weights) for share in walks.shares(network, order)
        ],
        integers,
    )


def series_scorer(order: int, network: Network) -> Callable[[float | None], Scores]:
    fits, polynomial = _fits(network, order), series_polynomial(order, network)
    walks_from = walks.walks_from if fits else big_walks_from
    walk_blocks = walks.walk_blocks if fits else big_walk_blocks

    def scores(epsilon: float | None) -> Scores:
        score = partial(combined, epsilon=epsilon, integers=polynomial.integers)

        def blocks(known: Network, sources: Array) -> Iterator[Block]:
            for pairs, terms in walk_blocks(network, known, sources, order):
                yield Block(pairs[0], pairs[1], score(terms))

        return Scores(
            lambda pairs: score(polynomial.of_pairs(pairs)),
            lambda node: score(walks_from(network, node, order)),
            lambda known: [partial(blocks, known, s) for s in walks.shares(network, order)],
            tolerance=0 if polynomial.integers else TIE_TOLERANCE,
            best=partial(best_pairs, network, coefficients(epsilon, order - 1)),
            denominator=coefficients(epsilon, order - 1)[0] if polynomial.integers else 1,
        )

    return scores
