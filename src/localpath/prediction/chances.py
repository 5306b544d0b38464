"""The chance that a listed pair is a real link, from rehearsals with links that we hide ourselves.

Links that are truly missing stand high in a rehearsal's list, and pass for misses. So the hit rate
of a rehearsal is too low. We count instead how many hidden links fall *between* the other pairs of
the list. If links go missing at random, the missing ones lie there just as thickly.
"""

import math
from typing import NamedTuple

import numpy as np

from localpath.scoring.scores import Block
from localpath.support.arrays import Array

MAX_CHANCE = 0.99
#: The range of the hits holds this share of the outcomes.
RANGE = 0.8
#: The assumed share of missing links is ruled out if the rehearsals are less likely than this.
_RULED_OUT = 0.001
#: Neighbouring ranks are pooled until they have been seen so many times.
_MIN_SIGHTINGS = 10
#: Chances are rounded, so that no error in the last bit makes one rise.
_DIGITS = 13


class RankedList(NamedTuple):
    """Pairs from the best down. With a list for each node, the lists follow one another."""

    #: For each pair, the list that it is in.
    owners: Array
    scores: Array

    @classmethod
    def from_block(cls, best: Block, *, per_node: bool) -> "RankedList":
        owners = best.sources if per_node else np.zeros_like(best.sources)
        return cls(owners, best.scores)

    def count_above(self, is_counted: Array) -> Array:
        """For each pair, how many of the counted pairs of its list come before it."""
        before = np.cumsum(is_counted) - is_counted
        return before - before[np.searchsorted(self.owners, self.owners)]

    def tie_numbers(self) -> Array:
        """A number for each pair, which it shares with those that it ties with."""
        starts_a_tie = np.ones(len(self.scores), bool)
        starts_a_tie[1:] = (np.diff(self.owners) != 0) | (np.diff(self.scores) != 0)
        return np.cumsum(starts_a_tie) - 1


class RankHistogram:
    """For each rank: the hidden links that fell there, and the lists that were so long."""

    def __init__(self, depth: int) -> None:
        self.hidden = np.zeros(depth)
        self.sightings = np.zeros(depth)

    def add(self, pairs: RankedList, is_hidden: Array, has_rank: Array) -> None:
        """A hidden link counts at its own rank or, if it has none, at that of the next pair.

        Within a tie any order is as likely, so a link is shared among the places that it may take.
        Here the link ties with the pairs of rank 1 and 2. It may stand before either, or behind
        both, so it counts a third at each of the ranks 1, 2 and 3:

        >>> pairs = RankedList(owners=np.zeros(5, int), scores=np.array([9, 5, 5, 5, 1]))
        >>> is_hidden = np.array([False, True, False, False, False])
        >>> histogram = RankHistogram(depth=4)
        >>> histogram.add(pairs, is_hidden, has_rank=~is_hidden)
        >>> (3 * histogram.hidden).tolist()
        [0.0, 1.0, 1.0, 1.0]
        """
        ties = pairs.tie_numbers()
        ranks = pairs.count_above(has_rank)
        self.sightings += self._by_rank(ranks[has_rank])

        ranks_in_tie = np.bincount(ties, has_rank)[ties]
        n_places = np.where(has_rank, ranks_in_tie, ranks_in_tie + 1)
        shares = is_hidden / n_places
        shares_of_tie = np.bincount(ties, shares)[ties]
        self.hidden += self._by_rank(ranks[has_rank], shares_of_tie[has_rank])

        # The one further place is the rank after the tie. It counts even if the list ends there,
        # since a link that is missing would have made the list longer.
        first_rank_of_tie = ranks[np.searchsorted(ties, ties)]
        rank_after_tie = first_rank_of_tie + ranks_in_tie.astype(int)
        self.hidden += self._by_rank(rank_after_tie[~has_rank], shares[~has_rank])

    def _by_rank(self, ranks: Array, weights: Array | None = None) -> Array:
        depth = len(self.hidden)
        return np.bincount(ranks, weights, minlength=depth)[:depth]

    def rates(self) -> Array:
        """The hidden links at each rank of one list."""
        return self.hidden / np.maximum(self.sightings, 1)

    def falling_rates(self) -> Array:
        """The nearest curve to those that never rises. Ranks that were not seen get 0."""
        from scipy.optimize import isotonic_regression

        rates = np.zeros(len(self.hidden))
        n_seen = np.count_nonzero(self.sightings)
        if not n_seen:
            return rates
        pools = np.arange(n_seen) // math.ceil(_MIN_SIGHTINGS / self.sightings[0])
        sightings = np.bincount(pools, self.sightings[:n_seen])
        pooled_rates = np.bincount(pools, self.hidden[:n_seen]) / sightings
        fit = isotonic_regression(pooled_rates, weights=sightings, increasing=False)
        rates[:n_seen] = fit.x[pools]
        return rates


class RehearsalCounts(NamedTuple):
    histogram: RankHistogram
    n_folds: int
    #: How many links the folds hid in all, and how many pairs are absent, for each known link.
    hidden_per_link: float
    absent_per_link: float


class Hits(NamedTuple):
    """How many of the listed pairs are real: the expectation, and the ends of its range."""

    expected: float
    low: int
    high: int


class Estimate(NamedTuple):
    chances: Array
    hits: Hits
    #: If the list is too short to hold as many missing links as were assumed to rank so high:
    #: the largest share of missing links that it could hold.
    largest_share: float | None


def estimate_chances(
    pairs: RankedList, is_listed: Array, counts: RehearsalCounts, missing: float, copies: float = 1
) -> Estimate:
    """The chances of the listed pairs. The others are excluded ones, which keep their ranks.

    A pair that scores zero only fills its list, so from there on a list has the chance of a random
    pair. `copies` is the mean number of lists that hold a row's pair. A pair in two lists is two
    hits, or none.
    """
    missing_per_link = missing / (1 - missing)
    missing_per_hidden = missing_per_link / counts.hidden_per_link
    is_zero = pairs.scores == 0
    has_rank = ~is_zero & (pairs.count_above(is_zero) == 0)
    ranks = pairs.count_above(has_rank)

    chances = np.zeros(len(has_rank))
    rates = counts.histogram.falling_rates()[ranks[has_rank]]
    chances[has_rank] = counts.n_folds * missing_per_hidden * rates
    base_rate = missing_per_link / counts.absent_per_link
    chances = np.minimum(np.maximum(chances, base_rate), MAX_CHANCE)
    ties = pairs.tie_numbers()
    means = np.bincount(ties, chances) / np.bincount(ties)
    chances = means.round(_DIGITS)[ties][is_listed]

    def count_hidden(is_counted: Array) -> float:
        rates = counts.histogram.rates()[ranks[is_counted]]
        return float(counts.n_folds * rates.sum() / copies)

    n_hidden = count_hidden(has_rank & is_listed)
    ends = _range_of_hits(n_hidden, missing_per_hidden, round(len(chances) / copies))
    expected = float(chances.sum())
    low = min(round(copies * ends[0]), math.floor(expected))
    high = max(round(copies * ends[1]), math.ceil(expected))
    hits = Hits(expected, low, min(high, len(chances)))

    n_ranked = round(np.count_nonzero(has_rank) / copies)
    largest = _largest_share(count_hidden(has_rank), n_ranked, missing_per_hidden, counts)
    return Estimate(chances, hits, largest)


def _largest_share(
    n_hidden: float, n_pairs: int, missing_per_hidden: float, counts: RehearsalCounts
) -> float | None:
    """Every missing link that ranks so high is in the list, so there are no more than its pairs."""
    from scipy.special import betainc

    chance_to_fit = betainc(n_hidden + 0.5, n_pairs + 1, 1 / (1 + missing_per_hidden))
    if chance_to_fit >= _RULED_OUT or not n_hidden:
        return None
    missing_per_link = counts.hidden_per_link * n_pairs / n_hidden
    return missing_per_link / (1 + missing_per_link)


def _range_of_hits(n_hidden: float, missing_per_hidden: float, n_pairs: int) -> tuple[int, int]:
    """The count of hidden links is itself uncertain, so a binomial range would be too narrow.

    The hits are negative binomial, and cannot exceed the number of pairs.
    """
    from scipy.special import gammaln, softmax

    hits = np.arange(n_pairs + 1)
    odds = missing_per_hidden / (1 + missing_per_hidden)
    log_weights = gammaln(hits + n_hidden + 0.5) - gammaln(hits + 1) + hits * math.log(odds)
    cumulative = np.cumsum(softmax(log_weights))
    low, high = np.searchsorted(cumulative, [(1 - RANGE) / 2, (1 + RANGE) / 2])
    return int(low), int(high)
