"""Exact ranking metrics. Pairs that tie are taken in every order, and the results averaged.

A new metric is a function of a `Ranking`, and a line in `METRICS`.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, partial

import numpy as np

from localpath.errors import LocalpathError, check_type
from localpath.evaluation.node_lists import NodeLists
from localpath.evaluation.ranking import RankCounts, Ranking
from localpath.kernels.rank_sums import expected_gains, expected_precisions
from localpath.support.arrays import Array


def auc(ranking: Ranking) -> float:
    """The chance that a probe link outscores a negative, a tie counting a half."""
    links, negatives = _links_and_their_negatives(ranking)
    return _share_won(links, ranking.n_links, negatives)


def degree_corrected_auc(ranking: Ranking) -> float:
    """The AUC against negatives that are drawn in proportion to their ends' degrees."""
    assert ranking.by_degree is not None
    return _share_won(ranking.probe_counts, ranking.n_links, ranking.by_degree)


def tied_share(ranking: Ranking) -> float:
    """The share of the comparisons, of a probe link with a negative, in which they score alike."""
    links, negatives = _links_and_their_negatives(ranking)
    if not negatives.total:
        return 0.0
    return float(links @ (negatives.tied / negatives.total) / ranking.n_links)


def sampling_error(ranking: Ranking) -> float:
    """The standard error of the AUC, if the negatives are a uniform sample of the absent pairs.

    Near an AUC of 1, the few negatives that outscore probe links may all miss the sample, whose
    spread is then zero. So the error is never less than what two such negatives would change.
    """
    negatives = ranking.negatives
    total = negatives.total
    # The AUC is the mean, over the negatives, of the share of probe links that beat each. The
    # negatives lie above every link, within a tie, or below a tie and above the next.
    share_below = np.cumsum(ranking.probe_counts) / ranking.n_links
    share_within = share_below - ranking.probe_counts / ranking.n_links / 2
    count_below = np.append(negatives.above[1:], total) - negatives.above - negatives.tied
    shares = np.concatenate([[0], share_within, share_below])
    counts = np.concatenate([negatives.above[:1], negatives.tied, count_below])

    mean = auc(ranking)
    variance = counts @ (shares - mean) ** 2 / total / max(total - 1, 1)
    least_error = min(2 / total, 0.5) * max(mean, 1 - mean)
    return max(math.sqrt(variance), least_error)


def mean_reciprocal_rank(ranking: Ranking) -> float:
    """The mean of 1/rank over the probe links."""
    links, negatives = _links_and_their_negatives(ranking)
    return float((links / _ranks(negatives)).sum() / links.sum())


def hits(ranking: Ranking, top: int) -> float:
    """The share of links above the K-th best negative or, with per-link ones, of rank ≤ K."""
    links, negatives = _links_and_their_negatives(ranking)
    if ranking.per_link is None:
        is_hit = negatives.above + negatives.tied < top
    else:
        is_hit = _ranks(negatives) <= top
    return float(links[is_hit].sum() / links.sum())


def average_precision(ranking: Ranking) -> float:
    """The mean, over the probe links, of the precision at the link's rank."""
    before, sizes = ranking.ties
    return float(expected_precisions(before, sizes, ranking.probe_counts).sum() / ranking.n_links)


def precision(ranking: Ranking, top: int | None = None) -> float:
    """The share of probe links in the top L, where L is the probe set's size unless given."""
    n_pairs = ranking.n_links + ranking.negatives.total
    top = min(top or ranking.n_links, n_pairs)
    return _links_in_top(ranking, top) / top


def recall(ranking: Ranking, top: int | None = None) -> float:
    """The share of the probe set that is in the top L."""
    return _links_in_top(ranking, top or ranking.n_links) / ranking.n_links


def ndcg(ranking: Ranking) -> float:
    """Σ 1/log₂(1 + rank) over the probe links, divided by its best possible value."""
    before, sizes = ranking.ties
    gain = expected_gains(before, sizes, ranking.probe_counts).sum()
    return float(gain / _ideal_gain(ranking.n_links))


def node_precision(ranking: Ranking, top: int) -> float:
    """The share of probe links in a node's own top K, averaged over the nodes that have any."""
    return float(_links_in_each_top(ranking, top).mean() / top)


def node_recall(ranking: Ranking, top: int) -> float:
    """The share of a node's probe links that are in its own top K, averaged likewise."""
    lists = _node_lists(ranking)
    return float((_links_in_each_top(ranking, top) / lists.sum_by_list(lists.n_links)).mean())


def node_ndcg(ranking: Ranking, top: int) -> float:
    """The NDCG of a node's own top K, averaged likewise."""
    lists = _node_lists(ranking)
    ends = lists.before + lists.sizes
    top = min(top, int(ends.max()))
    gain_of_first = np.append(0, np.cumsum(1 / np.log2(np.arange(top) + 2)))
    tie_gains = gain_of_first[np.minimum(ends, top)] - gain_of_first[np.minimum(lists.before, top)]
    gains = lists.sum_by_list(tie_gains * lists.n_links / lists.sizes)
    n_links = lists.sum_by_list(lists.n_links).astype(int)
    return float((gains / gain_of_first[np.minimum(n_links, top)]).mean())


@dataclass(frozen=True)
class Metric:
    label: str
    compute: Callable[..., float]
    #: Whether its name may end in a cut-off, as in `precision@100`, and whether it must.
    takes_top: bool = False
    needs_top: bool = False
    #: Whether it reads `Ranking.by_degree`, which is more work to count.
    needs_degrees: bool = False
    #: Whether it reads `Ranking.node_lists`, which takes another pass over all the pairs.
    needs_node_lists: bool = False
    #: Whether it is a mean over the probe links, each set against the negatives alone. Only such
    #: a metric can be split over groups of links.
    can_be_split: bool = False
    #: Whether more of it is better, so that it can choose a parameter and put indices in order.
    is_accuracy: bool = True


def _of_node_lists(label: str, compute: Callable[..., float]) -> Metric:
    return Metric(label, compute, takes_top=True, needs_top=True, needs_node_lists=True)


METRICS = {
    "auc": Metric("AUC", auc, can_be_split=True),
    "dc_auc": Metric(
        "Degree-corrected AUC", degree_corrected_auc, needs_degrees=True, can_be_split=True
    ),
    "ap": Metric("Average precision", average_precision),
    "precision": Metric("Precision", precision, takes_top=True),
    "recall": Metric("Recall", recall, takes_top=True),
    "ndcg": Metric("NDCG", ndcg),
    "mrr": Metric("MRR", mean_reciprocal_rank, can_be_split=True),
    "hits": Metric("Hits", hits, takes_top=True, needs_top=True, can_be_split=True),
    "node_precision": _of_node_lists("Precision of each node", node_precision),
    "node_recall": _of_node_lists("Recall of each node", node_recall),
    "node_ndcg": _of_node_lists("NDCG of each node", node_ndcg),
    "ties": Metric("Tied comparisons", tied_share, can_be_split=True, is_accuracy=False),
}


def metric_names() -> list[str]:
    """The names as a user writes them, such as `hits@K`."""
    names = []
    for name, metric in METRICS.items():
        if metric.needs_top:
            names.append(f"{name}@K")
        elif metric.takes_top:
            names.append(f"{name}[@L]")
        else:
            names.append(name)
    return names


def find_metric(name: str) -> Metric:
    """Look up a name such as `ndcg` or `precision@100`."""
    check_type("a metric", name, str, "a name such as 'ap'")
    key, at_sign, top = name.partition("@")
    if key in METRICS:
        metric = METRICS[key]
        if not at_sign and not metric.needs_top:
            return metric
        if metric.takes_top and top.isdecimal() and int(top) > 0:
            compute = partial(metric.compute, top=int(top))
            return replace(metric, label=f"{metric.label} at {int(top)}", compute=compute)
    raise LocalpathError(
        f"unknown metric {name!r}; the metrics are {', '.join(metric_names())}, "
        "with K and L 1 or more"
    )


def _links_and_their_negatives(ranking: Ranking) -> tuple[Array, RankCounts]:
    """Groups of links that rank alike: the size of each, and its negatives above and tied."""
    if ranking.per_link is None:
        return ranking.probe_counts, ranking.negatives
    return np.ones(len(ranking.per_link.above), np.int64), ranking.per_link


def _ranks(negatives: RankCounts) -> Array:
    """A link's rank is 1, plus the negatives above it, plus half of those tied with it."""
    return 1 + negatives.above + negatives.tied / 2


def _share_won(links: Array, n_links: int, negatives: RankCounts) -> float:
    """Count half-wins in integers, so that the one rounding is the last division."""
    if not negatives.total:
        return 0.5
    halves = 2 * n_links * negatives.total
    if halves >= 2**63:
        links = links.astype(object)
    lost = 2 * int(links.dot(negatives.above)) + int(links.dot(negatives.tied))
    return (halves - lost) / halves


def _links_in_top(ranking: Ranking, top: int) -> float:
    """All the links of the ties that end within the top, and a share of the tie that it cuts."""
    before, sizes = ranking.ties
    last = int(before.searchsorted(top)) - 1
    if last < 0:
        return 0.0
    inside = min(top - before[last], sizes[last])
    return float(ranking.links_above[last] + ranking.probe_counts[last] * inside / sizes[last])


def _node_lists(ranking: Ranking) -> NodeLists:
    assert ranking.node_lists is not None
    return ranking.node_lists


def _links_in_each_top(ranking: Ranking, top: int) -> Array:
    lists = _node_lists(ranking)
    share_inside = np.clip((float(top) - lists.before) / lists.sizes, 0, 1)
    return lists.sum_by_list(lists.n_links * share_inside)


@cache
def _ideal_gain(n_links: int) -> float:
    return float((1 / np.log2(np.arange(n_links) + 2)).sum())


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
