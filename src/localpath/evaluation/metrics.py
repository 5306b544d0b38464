"""Exact ranking metrics. Pairs that tie are taken in every order, and the results averaged.

A new metric is a function of a `Ranking`, and a line in `METRICS`.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, partial

import numpy as np

from localpath.arrays import Array
from localpath.errors import LocalpathError, check_type
from localpath.evaluation.ranking import Ranking, Standing
from localpath.kernels.rank_sums import expected_gains, expected_precisions


def auc(ranking: Ranking) -> float:
    """The chance that a probe link outscores an absent pair, a tie counting a half."""
    probe, standing = _link_by_link(ranking)
    return _won(probe, ranking.links, standing)


def sampling_error(ranking: Ranking) -> float:
    """The standard error of the AUC, if the negatives are a uniform sample of the absent pairs.

    Near an AUC of 1, the few negatives that outscore probe links may all miss the sample, whose
    spread is then zero. So the error is never less than what two such negatives would change.
    """
    absent, beaten = ranking.absent, np.cumsum(ranking.probe) / ranking.probe.sum()
    # The AUC is the mean, over the negatives, of the share of probe links that beat each.
    between = np.append(absent.above[1:], absent.total) - absent.above - absent.tied
    shares = np.concatenate([[0], beaten - ranking.probe / ranking.probe.sum() / 2, beaten])
    counts = np.concatenate([absent.above[:1], absent.tied, between])
    mean = auc(ranking)
    variance = counts @ (shares - mean) ** 2 / absent.total / max(absent.total - 1, 1)
    return max(math.sqrt(variance), min(2 / absent.total, 0.5) * max(mean, 1 - mean))


def mean_reciprocal_rank(ranking: Ranking) -> float:
    """A link's rank is 1, plus the negatives above it, plus half of those tied with it."""
    links, standing = _link_by_link(ranking)
    return float((links / (1 + standing.above + standing.tied / 2)).sum() / links.sum())


def hits(ranking: Ranking, top: int) -> float:
    """The share of links above the K-th best negative or, among their own ones, of rank ≤ K."""
    links, standing = _link_by_link(ranking)
    if ranking.own is None:
        return float(links[standing.above + standing.tied < top].sum() / links.sum())
    return float(links[1 + standing.above + standing.tied / 2 <= top].sum() / links.sum())


def degree_corrected_auc(ranking: Ranking) -> float:
    """The AUC against absent pairs drawn in proportion to their ends' degrees."""
    assert ranking.weighted is not None
    return _won(ranking.probe, ranking.links, ranking.weighted)


def average_precision(ranking: Ranking) -> float:
    """The mean, over the probe links, of the precision at the link's rank."""
    return float(expected_precisions(*ranking.ties, ranking.probe).sum() / ranking.links)


def precision(ranking: Ranking, top: int | None = None) -> float:
    """The share of probe links in the top L, where L is the probe set's size unless given."""
    count = ranking.links
    top = min(top or count, count + ranking.absent.total)
    return _hits(ranking, top) / top


def recall(ranking: Ranking, top: int | None = None) -> float:
    """The share of the probe set that is in the top L."""
    count = ranking.links
    return _hits(ranking, top or count) / count


def ndcg(ranking: Ranking) -> float:
    """Σ 1/log₂(1 + rank) over the probe links, divided by its best possible value."""
    return float(expected_gains(*ranking.ties, ranking.probe).sum() / _ideal(ranking.links))


@cache
def _ideal(links: int) -> float:
    return float((1 / np.log2(np.arange(links) + 2)).sum())


@dataclass(frozen=True)
class Metric:
    label: str
    compute: Callable[..., float]
    takes_top: bool = False
    needs_top: bool = False
    weighted: bool = False


METRICS = {
    "auc": Metric("AUC", auc),
    "dc_auc": Metric("Degree-corrected AUC", degree_corrected_auc, weighted=True),
    "ap": Metric("Average precision", average_precision),
    "precision": Metric("Precision", precision, takes_top=True),
    "recall": Metric("Recall", recall, takes_top=True),
    "ndcg": Metric("NDCG", ndcg),
    "mrr": Metric("MRR", mean_reciprocal_rank),
    "hits": Metric("Hits", hits, takes_top=True, needs_top=True),
}


def metric(name: str) -> Metric:
    """Look up a name such as `ndcg` or `precision@100`."""
    check_type("a metric", name, str, "a name such as 'ap'")
    key, at, top = name.partition("@")
    found = METRICS.get(key)
    if found and not (at or found.needs_top):
        return found
    if found and found.takes_top and top.isdecimal() and int(top) > 0:
        compute = partial(found.compute, top=int(top))
        return replace(found, label=f"{found.label} at {int(top)}", compute=compute)
    known = ", ".join(
        key + ("@K" if entry.needs_top else "[@L]" * entry.takes_top)
        for key, entry in METRICS.items()
    )
    raise LocalpathError(
        f"unknown metric {name!r}; the metrics are {known}, with K and L 1 or more"
    )


def _link_by_link(ranking: Ranking) -> tuple[Array, Standing]:
    """How many links have each standing, and those standings."""
    if ranking.own is None:
        return ranking.probe, ranking.absent
    return np.ones(len(ranking.own.above), np.int64), ranking.own


def _won(probe: Array, links: int, absent: Standing) -> float:
    """Count in integers, so that the one rounding is the last division."""
    if not absent.total:
        return 0.5
    halves = 2 * links * absent.total
    if halves >= 2**63:
        probe = probe.astype(object)
    return (halves - 2 * int(probe.dot(absent.above)) - int(probe.dot(absent.tied))) / halves


def _hits(ranking: Ranking, top: int) -> float:
    """All the links of the ties that end within the top, and a share of the tie that it cuts."""
    before, size = ranking.ties
    last = int(before.searchsorted(top)) - 1
    if last < 0:
        return 0.0
    within = min(top - before[last], size[last])
    return float(ranking.found[last] + ranking.probe[last] * within / size[last])
