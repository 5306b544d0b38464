"""Indices side by side over many networks: ranks, wins and tests, after Demšar (2006)."""

from collections.abc import Iterator
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

from localpath.statistics.estimates import holm
from localpath.support.arrays import Array

ALL = "all"
#: Means that agree to this many decimals are level.
_DECIMALS = 12
_RANK_COLUMNS = [
    *("group", "metric", "index", "networks", "mean", "mean_rank"),
    *("wins", "ties", "losses", "p", "p_holm", "friedman_p"),
]


def means_by_network(
    summary: pd.DataFrame, metric: str, datasets: pd.Series | None = None
) -> pd.DataFrame:
    """The means, with a row for each network and a column for each index that ran on any."""
    rows = summary[summary["metric"] == metric]
    if datasets is not None:
        rows = rows[rows["dataset"].isin(datasets)]
    return rows.pivot(index="dataset", columns="index", values="mean")[rows["index"].unique()]


def rank_indices(means: pd.DataFrame) -> pd.DataFrame:
    """Each index's rank, 1 being best, on the networks where every index ran."""
    return means.dropna().round(_DECIMALS).rank(axis=1, ascending=False)


def real_networks(networks: pd.DataFrame) -> pd.Series:
    """The names of the networks that are no controls."""
    if networks.empty:
        return networks["dataset"]
    return networks["dataset"][networks["control"] == ""]


def compare_across_networks(
    summary: pd.DataFrame, networks: pd.DataFrame, reference: str
) -> pd.DataFrame:
    """For all networks and for each group. Wins, ties, losses and p are against the reference."""
    rows = []
    for group, datasets in _group_networks(networks).items():
        for metric in summary["metric"].unique():
            means = means_by_network(summary, metric, datasets)
            for row in _compare_indices(means, reference):
                rows.append({"group": group, "metric": metric} | row)
    return pd.DataFrame(rows, columns=_RANK_COLUMNS)


def _group_networks(networks: pd.DataFrame) -> dict[str, pd.Series]:
    """All the real networks, and then each group if there are several. A control is a group."""
    labels = networks["group"].replace({"": "other", ALL: f"{ALL} (group)"})
    labels = labels.where(networks["control"] == "", networks["control"])
    groups = {ALL: real_networks(networks)}
    if labels.nunique() > 1:
        groups.update(list(networks["dataset"].groupby(labels)))
    return groups


def _compare_indices(means: pd.DataFrame, reference: str) -> Iterator[dict[str, Any]]:
    ranks = rank_indices(means)
    complete = means.dropna()
    friedman_p = _friedman(ranks)
    gaps_by_index = {index: _gaps(means, index, reference) for index in means}
    p_values = np.array([_wilcoxon(gaps) for gaps in gaps_by_index.values()])
    for (index, gaps), p, p_holm in zip(gaps_by_index.items(), p_values, holm(p_values)):
        yield {
            "index": index,
            "networks": len(ranks),
            "mean": complete[index].mean(),
            "mean_rank": ranks[index].mean(),
            "wins": int((gaps > 0).sum()),
            "ties": int((gaps == 0).sum()),
            "losses": int((gaps < 0).sum()),
            "p": p,
            "p_holm": p_holm,
            "friedman_p": friedman_p,
        }


def pairwise_tests(summary: pd.DataFrame, networks: pd.DataFrame) -> pd.DataFrame:
    """Every two indices, on the networks where all ran. A metric's tests are one family."""
    rows = []
    for metric in summary["metric"].unique():
        means = means_by_network(summary, metric, real_networks(networks)).dropna()
        pairs = list(combinations(means, 2))
        p_values = np.array([_wilcoxon(_gaps(means, index, other)) for index, other in pairs])
        for (index, other), p, p_holm in zip(pairs, p_values, holm(p_values)):
            rows.append([metric, index, other, p, p_holm])
    return pd.DataFrame(rows, columns=["metric", "index", "other", "p", "p_holm"])


def _gaps(means: pd.DataFrame, index: str, other: str) -> Array:
    """How far one index is above the other, on each network where both ran."""
    if other not in means or index == other:
        return np.empty(0)
    gaps = means[index].to_numpy(float) - means[other].to_numpy(float)
    return np.round(gaps[~np.isnan(gaps)], _DECIMALS)


def _friedman(ranks: pd.DataFrame) -> float:
    """The test needs three networks and three indices, and some that are not level."""
    from scipy.stats import friedmanchisquare

    if min(ranks.shape) < 3 or (ranks.nunique(axis=1) == 1).all():
        return np.nan
    return float(friedmanchisquare(*ranks.to_numpy().T).pvalue)


def _wilcoxon(gaps: Array) -> float:
    from scipy.stats import wilcoxon

    if len(gaps) < 2:
        return np.nan
    # The test leaves out the zeros anyway, and SciPy is much quicker without them.
    nonzero = gaps[gaps != 0]
    if len(nonzero) < 2:
        return 1.0
    return float(wilcoxon(nonzero).pvalue)


def least_corrected_p(n_networks: int, n_tests: int) -> float:
    """That of an index which wins on every network: as if a coin fell the same way each time.

    >>> least_corrected_p(6, 6)
    0.1875
    """
    return min(1.0, n_tests * 0.5 ** (n_networks - 1))
