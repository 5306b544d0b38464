"""Where the probe links rank among the negatives: all absent pairs, or given or sampled ones."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from localpath.arrays import Array
from localpath.evaluation.coverage import check_listed
from localpath.evaluation.score_bins import ScoreBins
from localpath.evaluation.split import Split
from localpath.network.graph import Network
from localpath.progress import show_progress
from localpath.runtime import parallel_map, serial_blas
from localpath.scoring.index import EACH, Block, Index, Polynomial, Scores, Tally
from localpath.scoring.polynomials import combined, row_maxima, tolerance_of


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
    #: Where each link has negatives of its own: its standing among those alone, link by link.
    own: Standing | None = None

    @cached_property
    def links(self) -> int:
        return int(self.found[-1] + self.probe[-1])

    @cached_property
    def found(self) -> Array:
        """For each distinct score, the probe links that score more."""
        return self.probe.cumsum() - self.probe

    @cached_property
    def ties(self) -> tuple[Array, Array]:
        """For each tie with probe links in it: how many pairs rank before it, and its size."""
        before = self.absent.above + self.found
        return before.astype(float), (self.probe + self.absent.tied).astype(float)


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
        return [rank(parameter) for parameter in show_progress(parameters, index.label)]


def rank_scores(scores: Scores, split: Split, weighted: bool = False) -> Ranking:
    if scores.listed is not None:
        check_listed(scores.listed, split)
    if split.negatives is not None:
        return _rank_chosen(scores.of_pairs(_chosen(split)), scores.tolerance, split, weighted)
    bins = ScoreBins.of(scores.of_pairs(split.probe), scores.tolerance)
    kx, ky = split.known.end_degrees if weighted else (EACH, EACH)

    def count(task: Callable[[], Iterable[Block]]) -> Array:
        histogram = bins.empty()
        for block in task():
            weights = _weights(block, kx, ky) if weighted else (EACH,)
            bins.add(histogram, block.scores, EACH, *weights)
        return histogram

    histogram = sum(parallel_map(count, scores.blocks(split.known), "pairs"), bins.empty())
    return _ranking(bins, histogram, _totals(split.known, weighted))


def _weights(block: Block, kx: Array, ky: Array) -> tuple[Array, ...]:
    """Those of a list of pairs, or those of a matrix's columns and of its rows."""
    x, y = kx.take(block.sources), ky.take(block.targets)
    if x.shape == y.shape:
        return ((x * y).ravel(),)
    return (y, x.ravel()) if x.ndim == 2 else (x, y.ravel())


def _rank_polynomial(
    polynomial: Polynomial, epsilons: Sequence[float | None], split: Split, weighted: bool
) -> list[Ranking]:
    """Integer terms are ranked in integers: 2 + 0ε and 1 + 100ε tie at ε = 0.01, as on paper."""
    terms = polynomial.of_pairs(_chosen(split))
    score = partial(combined, integers=polynomial.integers)
    of_chosen = partial(score, terms, largest=row_maxima(terms) if polynomial.integers else None)

    def tolerance(epsilon: float | None) -> float:
        return 0 if polynomial.integers else tolerance_of(terms[:, : len(split.probe)], epsilon)

    if split.negatives is not None:
        return [_rank_chosen(of_chosen(own), tolerance(own), split, weighted) for own in epsilons]
    all_bins = [ScoreBins.of(of_chosen(epsilon), tolerance(epsilon)) for epsilon in epsilons]

    def count(task: Callable[[], Iterable[Tally]]) -> list[Array]:
        histograms = [bins.empty() for bins in all_bins]
        for tally in task():
            largest = row_maxima(tally.terms) if polynomial.integers else None
            for epsilon, bins, histogram in zip(epsilons, all_bins, histograms):
                bins.add(
                    histogram,
                    score(tally.terms, epsilon, largest=largest),
                    tally.pairs,
                    tally.weights,
                )
        return histograms

    tasks = polynomial.tallies(split.known, np.array(split.known.end_degrees) if weighted else None)
    sums = [bins.empty() for bins in all_bins]
    for histograms in parallel_map(count, tasks, "pairs"):
        for total, histogram in zip(sums, histograms):
            total += histogram
    # Many values of ε rank alike. They share one ranking, which is then measured once.
    totals, found, distinct = _totals(split.known, weighted), [], {}
    for bins, histogram in zip(all_bins, sums):
        counts = (bins.probe.tobytes(), bins.zero_slot, histogram.tobytes())
        if counts not in distinct:
            distinct[counts] = _ranking(bins, histogram, totals)
        found.append(distinct[counts])
    return found


def _chosen(split: Split) -> Array:
    """The probe links, and after them any given or sampled negatives."""
    if split.negatives is None:
        return split.probe
    return np.concatenate([split.probe, split.negatives.reshape(-1, 2)])


def _rank_chosen(scores: Array, tolerance: float, split: Split, weighted: bool) -> Ranking:
    assert split.negatives is not None
    links, (x, y) = len(split.probe), split.negatives.reshape(-1, 2).T
    bins = ScoreBins.of(scores[:links], tolerance)
    kx, ky = split.known.end_degrees if weighted else (EACH, EACH)
    histogram = bins.empty()
    weights = kx[x] * ky[y] if weighted else EACH
    bins.add(histogram, scores[links:], EACH, weights)
    ranking = _ranking(bins, histogram, [len(x), int(weights.sum())] if weighted else [len(x)])
    if split.negatives.ndim == 2:
        return ranking
    slots = bins.slots(scores)
    gaps = slots[links:].reshape(links, -1) - slots[:links, None]
    return replace(
        ranking, own=Standing((gaps > 0).sum(axis=1), (gaps == 0).sum(axis=1), gaps.shape[1])
    )


def _totals(network: Network, weighted: bool) -> list[int]:
    """The number of absent pairs and, if asked, their weight."""
    return [network.absent_count, network.absent_weight] if weighted else [network.absent_count]


def _ranking(bins: ScoreBins, histogram: Array, totals: list[int]) -> Ranking:
    standings, zero_slot, probe = [], bins.zero_slot, bins.probe[::-1].copy()
    for slots, total in zip(histogram, totals):
        slots[zero_slot] += total - np.add.reduce(slots)
        standings.append(Standing(np.add.accumulate(slots[:0:-1])[::2], slots[-2::-2], total))
    return Ranking(probe, standings[0], standings[1] if len(totals) > 1 else None)
