"""Indices side by side on each network: means and paired tests."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from localpath.errors import OK
from localpath.statistics.estimates import corrected_t_test, holm
from localpath.statistics.means import combined_error

TEST_COLUMNS = ["dataset", "metric", "index", "reference", "difference", "t", "p", "p_holm"]


def summarise_scores(scores: pd.DataFrame) -> pd.DataFrame:
    """The mean and its standard error for each dataset, metric and index."""
    grouped = scores[scores["status"] == OK].groupby(["dataset", "metric", "index"], sort=False)
    # pandas' "sem" is `error_of_mean`, but for a last digit that stored results have.
    summary = grouped["value"].agg(mean="mean", se="sem", realisations="count")
    if "auc_se" in scores:
        summary["auc_se"] = grouped["auc_se"].agg(combined_error)
    return summary.reset_index()


def paired_tests(
    scores: pd.DataFrame, reference: str, probe_fractions: Mapping[str, float]
) -> pd.DataFrame:
    """Each index against the reference, split by split. A metric's whole table is one family."""
    keys = ["dataset", "metric", "realisation"]
    scores = scores.loc[scores["status"] == OK, [*keys, "index", "value"]]
    is_reference = scores["index"] == reference
    of_reference = scores[is_reference].drop(columns="index")
    paired = scores[~is_reference].merge(of_reference, on=keys, suffixes=("", "_reference"))
    paired["gap"] = paired["value"] - paired["value_reference"]
    gaps = paired.groupby(["dataset", "metric", "index"], sort=False)["gap"]
    tests = gaps.agg(difference="mean", variance="var", count="count").reset_index()

    # Put the rows in the order in which the scores have their datasets and their metrics.
    dataset_order = pd.Categorical(tests["dataset"], scores["dataset"].unique()).codes
    metric_order = pd.Categorical(tests["metric"], scores["metric"].unique()).codes
    tests = tests.iloc[np.lexsort([metric_order, dataset_order])].reset_index(drop=True)

    tests["t"], tests["p"] = corrected_t_test(
        mean=tests["difference"].to_numpy(float),
        variance=tests["variance"].to_numpy(float),
        count=tests["count"].to_numpy(float),
        probe_fraction=tests["dataset"].map(probe_fractions).to_numpy(float),
    )
    tests["p_holm"] = tests.groupby("metric")["p"].transform(lambda p: holm(p.to_numpy()))
    return tests.assign(reference=reference)[TEST_COLUMNS]
