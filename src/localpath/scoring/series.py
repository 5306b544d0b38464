"""Scores of the form A² + εA³ + ε²A⁴ + …. Without weights, the walks are counted exactly.

The *order* is the length of the longest walks.
"""

from collections.abc import Iterator
from functools import partial

from localpath.network.graph import Network
from localpath.options.budget import Budget, Cost, Grid
from localpath.scoring import walks
from localpath.scoring.big_walks import big_walk_blocks, big_walks_between, big_walks_from
from localpath.scoring.polynomials import coefficients, evaluate_polynomial
from localpath.scoring.scores import (
    OMITTED,
    TIE_TOLERANCE,
    Block,
    HistogramTask,
    Polynomial,
    Scorer,
    Scores,
    TermHistogram,
    TopRequest,
)
from localpath.scoring.top_counts import find_top_counts
from localpath.scoring.top_sums import find_top_sums, walk_formula
from localpath.support.arrays import Array

#: How much slower Python's integers are than a compiled kernel.
_SLOWDOWN = 50
#: Above this degree, many counts are too large to be merged into a histogram.
_HUB_DEGREE = 100
#: Of LP's pairs, about one in so many is then left unmerged.
_VALUES_A_PASS = 10


def _fits_in_floats(network: Network, order: int) -> bool:
    if order <= 3 or network.is_weighted:
        return True
    return walks.bound_walks(network, order) < walks.EXACT_FLOATS


def series_cost(
    order: int, network: Network, grid: Grid, budget: Budget, n_pairs: int | None
) -> Cost:
    n_links = len(network.links)
    if not _fits_in_floats(network, order):
        steps = network.size * order * (2 * n_links + network.size * len(grid))
        return Cost(_SLOWDOWN * steps, 200 * (n_links + order * network.size))
    if n_pairs is not None:
        return walks.pairs_cost(network, order, n_pairs)
    # Pairs that are not merged are ranked one by one, once for each ε.
    has_hubs = network.degrees.max() > _HUB_DEGREE
    if network.is_weighted or (has_hubs and order > 3):
        return walks.traversal_cost(network, order, passes=len(grid))
    n_passes = 1 + len(grid) // _VALUES_A_PASS if has_hubs else 1
    return walks.traversal_cost(network, order, passes=n_passes)


def series_polynomial(order: int, network: Network) -> Polynomial:
    fits = _fits_in_floats(network, order)
    walks_between = walks.walks_between if fits else big_walks_between
    walk_blocks = walks.walk_blocks if fits else big_walk_blocks

    def count_walks(
        full_network: Network, node_weights: Array | None, sources: Array
    ) -> Iterator[TermHistogram]:
        if fits and not network.is_weighted:
            yield from walks.walk_histograms(network, full_network, sources, order, node_weights)
            return
        for (x, y), terms in walk_blocks(network, full_network, sources, order):
            weights = OMITTED
            if node_weights is not None:
                weights = node_weights[0, x] * node_weights[1, y]
            yield TermHistogram(terms, OMITTED, weights)

    def histograms(full_network: Network, node_weights: Array | None) -> list[HistogramTask]:
        batches = walks.batch_sources(network, order)
        return [partial(count_walks, full_network, node_weights, sources) for sources in batches]

    of_pairs = partial(walks_between, network, length=order)
    return Polynomial(of_pairs, histograms, is_integer=not network.is_weighted)


def series_scorer(order: int, network: Network) -> Scorer:
    fits = _fits_in_floats(network, order)
    walks_between = walks.walks_between if fits else big_walks_between
    walks_from = walks.walks_from if fits else big_walks_from
    walk_blocks = walks.walk_blocks if fits else big_walk_blocks
    is_integer = not network.is_weighted

    def scores(epsilon: float | None) -> Scores:
        score = partial(evaluate_polynomial, epsilon=epsilon, is_integer=is_integer)
        factors = coefficients(epsilon, order - 1)

        def blocks(full_network: Network, sources: Array) -> Iterator[Block]:
            for (x, y), terms in walk_blocks(network, full_network, sources, order):
                yield Block(x, y, score(terms))

        return Scores(
            of_pairs=lambda pairs: score(walks_between(network, pairs, order)),
            blocks=walks.tasks_by_source(blocks, network, order),
            of_node=lambda node: score(walks_from(network, node, order)),
            top_pairs=partial(_top_pairs, network, epsilon, order) if fits else None,
            tolerance=0 if is_integer else TIE_TOLERANCE,
            denominator=factors[0] if is_integer else 1,
        )

    return scores


def _top_pairs(
    network: Network, epsilon: float | None, order: int, request: TopRequest
) -> Block | None:
    if network.is_weighted:
        powers = [(epsilon or 0) ** power for power in range(order - 1)]
        if epsilon and not 1e-300 < abs(powers[-1]) < 1e300:
            return None
        return find_top_sums(network, walk_formula(network, powers, TIE_TOLERANCE), request)

    factors = coefficients(epsilon, order - 1)
    best = find_top_counts(network, factors, request)
    if best is not None:
        return best
    if sum(map(abs, factors)) * int(walks.bound_walks(network, order)) >= walks.EXACT_FLOATS:
        return None
    return find_top_sums(network, walk_formula(network, list(factors), tolerance=0), request)
