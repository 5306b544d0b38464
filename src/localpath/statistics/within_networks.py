"""Indices side by side on each network: means and paired tests."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from localpath.statistics.estimates import corrected_t_test, holm
from localpath.statistics.means import combined_error

TEST_COLUMNS = ["dataset", "metric", "index", "reference", "difference", "t", "p", "p_holm"]


def means(scores: pd.DataFrame) -> pd.DataFrame:
    """The mean and its standard error for each dataset, metric and index."""
    grouped = scores[scores["status"] == "ok"].groupby(["dataset", "metric", "index"], sort=False)
    summary = grouped["value"].agg(mean="mean", se="sem", realisations="count")
    if "auc_se" in scores:
        summary["auc_se"] = grouped["auc_se"].agg(combined_error)
    return summary.reset_index()


def paired_tests(
    scores: pd.DataFrame, reference: str, probe_fractions: Mapping[str, float]
) -> pd.DataFrame:
    """Each index against the reference, split by split. A metric's whole table is one family."""
    keys = ["dataset", "metric", "realisation"]
    done = scores.loc[scores["status"] == "ok", [*keys, "index", "value"]]
    theirs = done[done["index"] == reference].drop(columns="index")
    both = done[done["index"] != reference].merge(theirs, on=keys, suffixes=("", "_reference"))
    both["gap"] = both["value"] - both["value_reference"]
    grouped = both.groupby(["dataset", "metric", "index"], sort=False)["gap"]
    tests = grouped.agg(difference="mean", variance="var", count="count").reset_index()
    places = [pd.Categorical(tests[key], done[key].unique()).codes for key in ("metric", "dataset")]
    tests = tests.iloc[np.lexsort(places)].reset_index(drop=True)
    moments = [tests[name].to_numpy(float) for name in ("difference", "variance", "count")]
    fractions = tests["dataset"].map(probe_fractions).to_numpy(float)
    tests["t"], tests["p"] = corrected_t_test(moments[0], moments[1], moments[2], fractions)
    tests["p_holm"] = tests.groupby("metric")["p"].transform(lambda p: holm(p.to_numpy()))
    return tests.assign(reference=reference)[TEST_COLUMNS]
