"""How many pairs a laboratory must test, from the top of a ranking down, to find some links."""

from localpath.evaluation.ranking import Ranking


def count_tests(ranking: Ranking, n_links: int) -> float:
    """The expected rank of the nth probe link, if pairs that tie are tested in random order."""
    before, sizes = ranking.ties
    tie = int(ranking.links_above.searchsorted(n_links)) - 1
    still_to_find = n_links - ranking.links_above[tie]
    return float(before[tie] + _blind_tests(still_to_find, ranking.probe_counts[tie], sizes[tie]))


def count_blind_tests(ranking: Ranking, n_links: int) -> float:
    """The same with no index, so that all the pairs tie."""
    return _blind_tests(n_links, ranking.n_links, ranking.n_links + ranking.negatives.total)


def _blind_tests(to_find: int, n_links: int, n_pairs: float) -> float:
    """In a random order, the links cut the pairs into stretches of equal mean length.

    >>> _blind_tests(1, n_links=1, n_pairs=9)
    5.0
    """
    return float(to_find * (n_pairs + 1) / (n_links + 1))
