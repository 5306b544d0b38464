"""Indices side by side over many networks: ranks, wins and tests, after Demšar (2006)."""

from itertools import combinations

import numpy as np
import pandas as pd

from localpath.arrays import Array
from localpath.statistics.estimates import holm

ALL = "all"
_STANDINGS = "group metric index networks mean mean_rank wins ties losses p p_holm friedman_p"


def wide(summary: pd.DataFrame, metric: str, datasets: pd.Series | None = None) -> pd.DataFrame:
    """The means, with a row for each network and a column for each index that ran on any."""
    rows = summary[summary["metric"] == metric]
    rows = rows if datasets is None else rows[rows["dataset"].isin(datasets)]
    return rows.pivot(index="dataset", columns="index", values="mean")[rows["index"].unique()]


def ranks(means: pd.DataFrame) -> pd.DataFrame:
    """Each index's rank, 1 being best, on the networks where every index ran."""
    return means.dropna().round(12).rank(axis=1, ascending=False)


def real(networks: pd.DataFrame) -> pd.Series:
    """The names of the networks that are no controls."""
    return networks["dataset"][networks["control"] == ""] if len(networks) else networks["dataset"]


def standings(summary: pd.DataFrame, networks: pd.DataFrame, reference: str) -> pd.DataFrame:
    """For all networks and for each group. Wins, ties, losses and p are against the reference."""
    from scipy.stats import friedmanchisquare

    labels = (
        networks["group"]
        .replace({"": "other", ALL: f"{ALL} (group)"})
        .where(networks["control"] == "", networks["control"])
    )
    groups = dict(list(networks["dataset"].groupby(labels))) if labels.nunique() > 1 else {}
    rows = []
    for group, datasets in ({ALL: real(networks)} | groups).items():
        for metric in summary["metric"].unique():
            means = wide(summary, metric, datasets)
            places, complete = ranks(means), means.dropna()
            testable = min(places.shape) > 2 and (places.nunique(axis=1) > 1).any()
            friedman = friedmanchisquare(*places.to_numpy().T).pvalue if testable else np.nan
            gaps = {index: _gaps(means, index, reference) for index in means}
            p = np.array([_wilcoxon(own) for own in gaps.values()])
            for (index, own), raw, adjusted in zip(gaps.items(), p, holm(p)):
                counts = [int(test(own, 0).sum()) for test in (np.greater, np.equal, np.less)]
                mean = complete[index].mean()
                rows.append(
                    [
                        group,
                        metric,
                        index,
                        len(places),
                        mean,
                        places[index].mean(),
                        *counts,
                        raw,
                        adjusted,
                        friedman,
                    ]
                )
    return pd.DataFrame(rows, columns=_STANDINGS.split())


def pairwise_tests(summary: pd.DataFrame, networks: pd.DataFrame) -> pd.DataFrame:
    """Every two indices, on the networks where all ran. A metric's tests are one family."""
    rows = []
    for metric in summary["metric"].unique():
        means = wide(summary, metric, real(networks)).dropna()
        pairs = list(combinations(means, 2))
        p = np.array([_wilcoxon(_gaps(means, *pair)) for pair in pairs])
        rows += [[metric, *pair, *own] for pair, *own in zip(pairs, p, holm(p))]
    return pd.DataFrame(rows, columns=["metric", "index", "other", "p", "p_holm"])


def _gaps(means: pd.DataFrame, index: str, other: str) -> Array:
    if other not in means or index == other:
        return np.empty(0)
    gaps = means[index].to_numpy(float) - means[other].to_numpy(float)
    return np.round(gaps[~np.isnan(gaps)], 12)


def _wilcoxon(gaps: Array) -> float:
    from scipy.stats import wilcoxon

    if len(gaps) < 2:
        return np.nan
    # The test leaves out the zeros anyway, and SciPy is much quicker without them.
    return float(wilcoxon(gaps[gaps != 0]).pvalue) if (gaps != 0).sum() > 1 else 1.0
