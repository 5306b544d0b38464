"""Where the probe links rank among the negatives: all absent pairs, or given or sampled ones."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from localpath.evaluation.coverage import check_coverage
from localpath.evaluation.node_lists import NodeLists, rank_in_node_lists
from localpath.evaluation.score_bins import ScoreBins
from localpath.network.graph import Network
from localpath.scoring.index import Index
from localpath.scoring.polynomials import evaluate_polynomial, row_maxima, tie_tolerance
from localpath.scoring.scores import OMITTED, Block, BlockTask, HistogramTask, Polynomial, Scores
from localpath.splits.split import Split
from localpath.support.arrays import Array
from localpath.support.progress import show_progress
from localpath.support.runtime import parallel_map, serial_blas


@dataclass(frozen=True, eq=False)
class RankCounts:
    """For each distinct score of the probe links, best first: the negatives above it and tied."""

    above: Array
    tied: Array
    total: int

    def select(self, positions: Array) -> "RankCounts":
        return RankCounts(self.above[positions], self.tied[positions], self.total)


@dataclass(frozen=True, eq=False)
class Ranking:
    """All that a metric needs."""

    #: The number of probe links at each distinct score, best first.
    probe_counts: Array
    negatives: RankCounts
    by_degree: RankCounts | None = None
    #: Where each link has negatives for itself alone: the counts among those, link by link.
    per_link: RankCounts | None = None
    #: Only if it is asked for: the position of each probe link's score among the distinct ones.
    link_places: Array | None = None
    #: Only if it is asked for: the ranks in each node's own list.
    node_lists: NodeLists | None = None

    def of_links(self, positions: Array) -> "Ranking":
        """The ranking of just these probe links, among the same negatives."""
        assert self.link_places is not None
        counts = np.bincount(self.link_places[positions])
        places = np.flatnonzero(counts)
        by_degree = self.by_degree.select(places) if self.by_degree else None
        per_link = self.per_link.select(positions) if self.per_link else None
        return Ranking(counts[places], self.negatives.select(places), by_degree, per_link)

    @cached_property
    def n_links(self) -> int:
        return int(self.links_above[-1] + self.probe_counts[-1])

    @cached_property
    def links_above(self) -> Array:
        """For each distinct score, the probe links that score more."""
        return self.probe_counts.cumsum() - self.probe_counts

    @cached_property
    def ties(self) -> tuple[Array, Array]:
        """For each tie with probe links in it: how many pairs rank before it, and its size."""
        before = self.negatives.above + self.links_above
        sizes = self.probe_counts + self.negatives.tied
        return before.astype(float), sizes.astype(float)


class Details(NamedTuple):
    """What a ranking keeps beyond its counts. Each is more work."""

    #: The negatives are counted a second time, each weighing the product of its ends' degrees in
    #: the full network.
    by_degree: bool = False
    #: The place of every probe link.
    by_link: bool = False
    #: The places of the probe links in their nodes' own lists.
    by_node: bool = False


_NO_DETAILS = Details()


def rank_probe_links(
    index: Index, parameters: Sequence[float | None], split: Split, details: Details = _NO_DETAILS
) -> list[Ranking]:
    """The ranking at each parameter. The index sees the training set alone."""
    rankings = {}
    if index.shortcuts.polynomial:
        polynomial = index.shortcuts.polynomial(split.training)
        from_polynomial = _rank_polynomial(polynomial, parameters, split, details)
        if not details.by_node:
            return from_polynomial
        rankings = dict(zip(parameters, from_polynomial))
    scorer = index.scorer(split.training)

    def rank(parameter: float | None) -> Ranking:
        scores = scorer(parameter)
        ranking = rankings.get(parameter) or _rank_scores(scores, split, details)
        if details.by_node:
            return replace(ranking, node_lists=rank_in_node_lists(scores, split))
        return ranking

    with serial_blas():
        if len(parameters) > 1 and index.shortcuts.parallel_parameters(split.training):
            return list(parallel_map(rank, parameters, index.label))
        return [rank(parameter) for parameter in show_progress(parameters, index.label)]


def _rank_scores(scores: Scores, split: Split, details: Details) -> Ranking:
    if scores.listed_pairs is not None:
        check_coverage(scores.listed_pairs, split)
    if split.negatives is not None:
        values = scores.of_pairs(_probe_and_negatives(split))
        return _rank_among_negatives(values, scores.tolerance, split, details)

    network = split.full_network
    bins = ScoreBins.from_scores(
        scores.of_pairs(split.probe), scores.tolerance, by_link=details.by_link
    )
    degrees = network.end_degrees if details.by_degree else None

    def count(task: BlockTask) -> Array:
        histogram = bins.new_histogram()
        for block in task():
            if degrees is None:
                bins.add(histogram, block.scores, OMITTED, OMITTED)
            else:
                bins.add(histogram, block.scores, OMITTED, *_degree_weights(block, *degrees))
        return histogram

    histogram = sum(parallel_map(count, scores.blocks(network), "pairs"), bins.new_histogram())
    return _to_ranking(bins, histogram, _absent_totals(network, details.by_degree))


def _degree_weights(block: Block, kx: Array, ky: Array) -> tuple[Array, ...]:
    """Those of a list of pairs, or those of a matrix's columns and of its rows."""
    of_sources = kx.take(block.sources)
    of_targets = ky.take(block.targets)
    if of_sources.shape == of_targets.shape:
        return ((of_sources * of_targets).ravel(),)
    if of_sources.ndim == 2:  # The sources run down the rows.
        return of_targets, of_sources.ravel()
    return of_sources, of_targets.ravel()


def _rank_polynomial(
    polynomial: Polynomial,
    epsilons: Sequence[float | None],
    split: Split,
    details: Details,
) -> list[Ranking]:
    """Integer terms are ranked in integers: 2 + 0ε and 1 + 100ε tie at ε = 0.01, as on paper."""
    is_integer = polynomial.is_integer
    terms = polynomial.of_pairs(_probe_and_negatives(split))
    maxima = row_maxima(terms) if is_integer else None
    rankings = []
    all_bins = []
    for epsilon in epsilons:
        scores = evaluate_polynomial(terms, epsilon, is_integer=is_integer, maxima=maxima)
        tolerance = 0 if is_integer else tie_tolerance(terms[:, : len(split.probe)], epsilon)
        if split.negatives is None:
            all_bins.append(ScoreBins.from_scores(scores, tolerance, by_link=details.by_link))
        else:
            rankings.append(_rank_among_negatives(scores, tolerance, split, details))
    if split.negatives is not None:
        return rankings

    network = split.full_network
    histograms = _count_absent_pairs(polynomial, epsilons, all_bins, network, details.by_degree)
    totals = _absent_totals(network, details.by_degree)
    # Many values of ε rank alike. They share one ranking, which is then measured once.
    distinct = {}
    for bins, histogram in zip(all_bins, histograms):
        links = bins.probe_counts if bins.link_places is None else bins.link_places
        key = (links.tobytes(), bins.zero_slot, histogram.tobytes())
        if key not in distinct:
            distinct[key] = _to_ranking(bins, histogram, totals)
        rankings.append(distinct[key])
    return rankings


def _count_absent_pairs(
    polynomial: Polynomial,
    epsilons: Sequence[float | None],
    all_bins: list[ScoreBins],
    network: Network,
    by_degree: bool,
) -> list[Array]:
    """A histogram for each ε, from one pass over the pairs."""
    is_integer = polynomial.is_integer

    def count(task: HistogramTask) -> list[Array]:
        histograms = [bins.new_histogram() for bins in all_bins]
        for terms, counts, weights in task():
            maxima = row_maxima(terms) if is_integer else None
            for epsilon, bins, histogram in zip(epsilons, all_bins, histograms):
                scores = evaluate_polynomial(terms, epsilon, is_integer=is_integer, maxima=maxima)
                bins.add(histogram, scores, counts, weights)
        return histograms

    node_weights = np.array(network.end_degrees) if by_degree else None
    sums = [bins.new_histogram() for bins in all_bins]
    for histograms in parallel_map(count, polynomial.histograms(network, node_weights), "pairs"):
        for total, histogram in zip(sums, histograms):
            total += histogram
    return sums


def _probe_and_negatives(split: Split) -> Array:
    """The probe links, and after them any given or sampled negatives."""
    if split.negatives is None:
        return split.probe
    return np.concatenate([split.probe, split.negatives.reshape(-1, 2)])


def _rank_among_negatives(
    scores: Array, tolerance: float, split: Split, details: Details
) -> Ranking:
    """`scores` are those of `_probe_and_negatives`."""
    assert split.negatives is not None
    n_links = len(split.probe)
    x, y = split.negatives.reshape(-1, 2).T
    totals = [len(x)]
    weights = OMITTED
    if details.by_degree:
        kx, ky = split.full_network.end_degrees
        weights = kx[x] * ky[y]
        totals.append(int(weights.sum()))
    bins = ScoreBins.from_scores(scores[:n_links], tolerance, by_link=details.by_link)
    histogram = bins.new_histogram()
    bins.add(histogram, scores[n_links:], OMITTED, weights)
    ranking = _to_ranking(bins, histogram, totals)
    if split.negatives.ndim == 2:
        return ranking

    slots = bins.slots(scores)
    gaps = slots[n_links:].reshape(n_links, -1) - slots[:n_links, None]
    per_link = RankCounts((gaps > 0).sum(axis=1), (gaps == 0).sum(axis=1), gaps.shape[1])
    return replace(ranking, per_link=per_link)


def _absent_totals(network: Network, by_degree: bool) -> list[int]:
    """The number of absent pairs and, if asked, their weight."""
    if by_degree:
        return [network.absent_count, network.absent_weight]
    return [network.absent_count]


def _to_ranking(bins: ScoreBins, histogram: Array, totals: list[int]) -> Ranking:
    """`totals` has an entry for each row of the histogram that was counted."""
    zero_slot = bins.zero_slot
    counts = []
    for slots, total in zip(histogram, totals):
        # Whatever was not counted scores zero. The ufuncs are quicker than `sum` and `cumsum`.
        slots[zero_slot] += total - np.add.reduce(slots)
        from_the_top = np.add.accumulate(slots[:0:-1])
        counts.append(RankCounts(above=from_the_top[::2], tied=slots[-2::-2], total=total))
    by_degree = counts[1] if len(counts) > 1 else None
    probe_counts = bins.probe_counts[::-1].copy()
    return Ranking(probe_counts, counts[0], by_degree, link_places=bins.link_places)
