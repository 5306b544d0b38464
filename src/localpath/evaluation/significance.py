"""Indices side by side: means, paired tests and ranks, from the tidy table of `compare`."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from localpath.evaluation.statistics import corrected_t_test, holm

TEST_COLUMNS = ["dataset", "metric", "index", "reference", "difference", "t", "p", "p_holm"]


def means(scores: pd.DataFrame) -> pd.DataFrame:
    """The mean and its standard error for each dataset, metric and index."""
    grouped = scores[scores["status"] == "ok"].groupby(["dataset", "metric", "index"], sort=False)
    return grouped["value"].agg(mean="mean", se="sem", realisations="count").reset_index()


def paired_tests(
    scores: pd.DataFrame, reference: str, probe_fractions: Mapping[str, float]
) -> pd.DataFrame:
    """Each index against the reference, split by split. A metric's whole table is one family."""
    rows = []
    done = scores[scores["status"] == "ok"]
    for (dataset, metric), group in done.groupby(["dataset", "metric"], sort=False):
        wide = group.pivot(index="realisation", columns="index", values="value")
        for index in group["index"].unique() if reference in wide else ():
            if index != reference:
                differences = (wide[index] - wide[reference]).to_numpy()
                test = corrected_t_test(differences, probe_fractions[dataset])
                rows.append([dataset, metric, index, reference, differences.mean(), *test, np.nan])
    tests = pd.DataFrame(rows, columns=TEST_COLUMNS)
    for _, family in tests.groupby("metric"):
        tests.loc[family.index, "p_holm"] = holm(family["p"].to_numpy())
    return tests


def ranks(summary: pd.DataFrame, metric: str) -> pd.DataFrame:
    """Each index's rank by its mean, 1 being best, on the datasets where every index ran."""
    wide = summary[summary["metric"] == metric].pivot(
        index="dataset", columns="index", values="mean"
    )
    return wide.dropna().round(12).rank(axis=1, ascending=False)
