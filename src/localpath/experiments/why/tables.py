"""Why the indices differ on each network, from their AUCs on groups of probe links."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from localpath.evaluation.groups import lower_end
from localpath.experiments.paper.names import PAPER_INDICES
from localpath.experiments.why.names import BLIND, POSITIVE_EPSILON, POSITIVE_LP
from localpath.reporting.results import Results
from localpath.reporting.tables import Cell, PrintedTable, bold_best
from localpath.support.arrays import Array

#: The groups by distance to which CN gives zero, and those to which LP does too.
BEYOND_CN = ["3", "4", "5+"]
BEYOND_LP = ["4", "5+"]
#: The groups by degree in which a probe link has a *small* end.
SMALL_DEGREES = ["0", "1", "2-3"]
#: A smaller difference between two AUCs prints as zero.
_VISIBLE = 0.0005


class Groups(NamedTuple):
    """One network's rows of groups.csv, for one grouping and one split."""

    rows: pd.DataFrame

    def has(self, *indices: str) -> bool:
        return set(indices) <= set(self.rows["index"])

    def parts(self, index: str, column: str = "auc") -> pd.DataFrame:
        """What each group adds to the overall value, with a row for each realisation."""
        rows = self.rows[self.rows["index"] == index]
        rows = rows.assign(part=rows["share"] * rows[column])
        return rows.pivot(index="realisation", columns="group", values="part").fillna(0)

    def total(self, index: str, column: str = "auc") -> Array:
        """The value over all the probe links, in each realisation."""
        return self.parts(index, column).sum(axis=1).to_numpy()

    def shares(self) -> pd.Series:
        """The mean share of the probe links in each group, in the order of the groups."""
        rows = self.rows.drop_duplicates(["realisation", "group"])
        shares = rows.groupby("group")["share"].sum() / rows["realisation"].nunique()
        return shares[sorted(shares.index, key=lower_end)]

    def share(self, groups: list[str]) -> float:
        return float(self.shares().reindex(groups).sum())

    def aucs(self, index: str) -> pd.Series:
        """The AUC of each group. Multiplied by the shares, they add up to the overall AUC."""
        return (self.parts(index).mean() / self.shares()).reindex(self.shares().index)

    def gain(self, index: str, other: str, groups: list[str] | None = None) -> float:
        """How much higher the one's AUC is, or the part of that which comes from these groups."""
        gains = (self.parts(index) - self.parts(other)).mean()
        if groups is not None:
            gains = gains.reindex(groups)
        return float(gains.sum())


def by_distance(results: Results, dataset: str) -> Groups:
    return Groups(results.where("groups", dataset=dataset, by="distance"))


def by_degree(results: Results, dataset: str, split: str) -> Groups:
    return Groups(results.where("groups", dataset=dataset, by="degree", split=split))


def describe_network(results: Results, dataset: str) -> str:
    """A few sentences on where each index wins and loses."""
    groups = by_distance(results, dataset)
    if not groups.has("CN", "LP"):
        return ""
    sentences = [
        f"CN reaches {groups.share(['2']):.0%} of the probe links, LP reaches another "
        f"{groups.share(['3']):.0%}, and {groups.share(BEYOND_LP):.0%} lie beyond both."
    ]
    if groups.rows["ties"].notna().all():  # An estimate from a sample has the AUC alone.
        cn_ties, lp_ties = (groups.total(index, "ties").mean() for index in ("CN", "LP"))
        sentences.append(f"CN ties in {cn_ties:.0%} of the comparisons, and LP in {lp_ties:.0%}.")
    if (results.values("accuracy", "parameter", dataset=dataset, index="LP") < 0).any():
        sentences.append("The best ε is negative here, so each walk of three steps lowers a score.")
    sentences.append(_describe_gain(groups, "LP", "CN", BEYOND_CN))
    if groups.has("Katz"):
        sentences.append(_describe_gain(groups, "Katz", "LP", BEYOND_LP))
    sentences += _describe_harm(by_degree(results, dataset, groups.rows["split"].iloc[0]))
    return " ".join(sentences)


def _describe_gain(groups: Groups, index: str, other: str, beyond: list[str]) -> str:
    gain = groups.gain(index, other)
    if abs(gain) < _VISIBLE:
        return f"{index} is level with {other}."
    far_gain = groups.gain(index, other, beyond)
    near_gain = gain - far_gain
    overall = f"{index} is {abs(gain):.3f} {'ahead of' if gain > 0 else 'behind'} {other}"
    if abs(far_gain) < _VISIBLE:
        return f"{overall}, all of it on links that both reach."
    if abs(near_gain) < _VISIBLE:
        return f"{overall}, all of it on the links beyond {other}'s reach."
    return (
        f"{overall}: it {_change(far_gain)} on the links beyond {other}'s reach, and "
        f"{_change(near_gain)} on the others."
    )


def _change(gain: float) -> str:
    if abs(gain) < _VISIBLE:
        return "gains nothing"
    return f"{'gains' if gain > 0 else 'loses'} {abs(gain):.3f}"


def _describe_harm(groups: Groups) -> list[str]:
    if not groups.has("CN", POSITIVE_LP):
        return []
    loss = groups.gain("CN", POSITIVE_LP)
    if loss < _VISIBLE:
        return []
    small_gain = groups.gain(POSITIVE_LP, "CN", SMALL_DEGREES)
    return [
        f"With ε = +{POSITIVE_EPSILON}, LP is {loss:.3f} behind CN, and it {_change(small_gain)} "
        "on the links with an end of degree 3 or less."
    ]


def mean_tests(results: Results) -> pd.DataFrame:
    """The tests that are needed, with a row for each network and a column for each index."""
    rows = results.where("effort").reindex(columns=["dataset", "index", "tests"])
    means = rows.pivot_table("tests", "dataset", "index", sort=False)
    return means.reindex(columns=[BLIND, *PAPER_INDICES])


def effort_table(results: Results) -> PrintedTable:
    rows = []
    for dataset, tests in mean_tests(results).iterrows():
        n_links = results.values("effort", "links", dataset=dataset)[0]
        blind, *by_index = map(_count_cell, tests)
        rows.append([Cell(str(dataset)), _count_cell(n_links), blind, *bold_best(by_index, min)])
    caption = (
        "How many pairs must be tested to find so many hidden links: blindly, or from the top of "
        "an index's list down. The fewest are in bold."
    )
    return PrintedTable(caption, ["Network", "Links to find", "Blindly", *PAPER_INDICES], rows)


def _count_cell(count: float) -> Cell:
    if np.isnan(count):
        return Cell("–")
    return Cell(f"{count:,.0f}", count)
