"""Where the probe links rank among all absent pairs: those in neither set of the split."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from localpath.arrays import Array
from localpath.evaluation.ladder import NONE, Ladder
from localpath.evaluation.splits import Split
from localpath.runtime import parallel_map, progress, serial_blas
from localpath.scoring.forms import Block, Index, Polynomial, Scores, Tally
from localpath.scoring.polynomials import coefficients, numerators, row_maxima


@dataclass(frozen=True, eq=False)
class Standing:
    """For each distinct score of the probe links, best first: the absent pairs above and level."""

    above: Array
    tied: Array
    total: int


@dataclass(frozen=True, eq=False)
class Ranking:
    """All that a metric needs. `probe` counts the probe links at each distinct score.

    `weighted` counts an absent pair as the product of its ends' degrees in the whole network.
    """

    probe: Array
    absent: Standing
    weighted: Standing | None


def rankings(
    index: Index, parameters: Sequence[float | None], split: Split, weighted: bool = False
) -> list[Ranking]:
    """The ranking at each parameter. The index sees the training set alone."""
    if index.polynomial:
        return _rank_polynomial(index.polynomial(split.training), parameters, split, weighted)
    scores = index.scorer(split.training)

    def rank(parameter: float | None) -> Ranking:
        return rank_scores(scores(parameter), split, weighted)

    with serial_blas():
        if len(parameters) > 1 and index.side_by_side(split.training):
            return list(parallel_map(rank, parameters, index.label))
        return [rank(parameter) for parameter in progress(parameters, index.label)]


def rank_scores(scores: Scores, split: Split, weighted: bool = False) -> Ranking:
    ladder = Ladder.of(scores.of_pairs(split.probe), scores.tolerance)
    degrees = split.network.degrees

    def count(task: Callable[[], Iterable[Block]]) -> Array:
        histogram = ladder.empty()
        for block in task():
            weights = degrees[block.sources] * degrees[block.targets] if weighted else NONE
            ladder.add(histogram, block.scores, NONE, weights.ravel())
        return histogram

    histogram = sum(parallel_map(count, scores.blocks(split.network), "pairs"), ladder.empty())
    return _ranking(ladder, histogram, _totals(split, weighted))


def _rank_polynomial(
    polynomial: Polynomial, epsilons: Sequence[float | None], split: Split, weighted: bool
) -> list[Ranking]:
    """Rank in integers: 2 + 0ε and 1 + 100ε tie at ε = 0.01, as they do on paper."""
    parts = np.array_split(split.probe, 2 * (len(split.probe) // 20_000) or 1)
    terms = np.hstack(list(parallel_map(polynomial.of_pairs, parts)))
    factors = [coefficients(epsilon, len(terms)) for epsilon in epsilons]
    ladders = [Ladder.of(numerators(terms, own)) for own in factors]

    def count(task: Callable[[], Iterable[Tally]]) -> list[Array]:
        histograms = [ladder.empty() for ladder in ladders]
        for tally in task():
            scores = partial(numerators, tally.terms, largest=row_maxima(tally.terms))
            for own, ladder, histogram in zip(factors, ladders, histograms):
                ladder.add(histogram, scores(own), tally.pairs, tally.weights)
        return histograms

    tasks = polynomial.tallies(split.network, split.network.degrees if weighted else None)
    sums = [ladder.empty() for ladder in ladders]
    for histograms in parallel_map(count, tasks, "pairs"):
        for total, histogram in zip(sums, histograms):
            total += histogram
    totals = _totals(split, weighted)
    return [_ranking(ladder, histogram, totals) for ladder, histogram in zip(ladders, sums)]


def _totals(split: Split, weighted: bool) -> list[int]:
    """The number of absent pairs and, if asked, their weight."""
    network = split.network
    if not weighted:
        return [network.absent_pairs]
    k = network.degrees
    linked = (k[network.links[:, 0]] * k[network.links[:, 1]]).sum()
    return [network.absent_pairs, (int(k.sum()) ** 2 - int((k * k).sum())) // 2 - int(linked)]


def _ranking(ladder: Ladder, histogram: Array, totals: list[int]) -> Ranking:
    standings = []
    for slots, total in zip(histogram, totals):
        slots[ladder.zero_slot] += total - slots.sum()
        best_first = slots[::-1]
        standings.append(Standing(np.cumsum(best_first)[:-1:2], best_first[1::2], total))
    return Ranking(ladder.probe[::-1], standings[0], standings[1] if len(totals) > 1 else None)
