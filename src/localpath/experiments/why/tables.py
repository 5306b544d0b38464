"""Why the indices differ on each network, from their AUCs on groups of probe links."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from localpath.evaluation.groups import lower_end
from localpath.experiments.paper.names import PAPER_INDICES
from localpath.experiments.why.names import BLIND
from localpath.reporting.results import Results
from localpath.reporting.tables import Cell, PrintedTable, bold_best, format_number
from localpath.support.arrays import Array

#: The groups by distance to which CN gives zero, and those to which LP does too.
BEYOND_CN = ["3", "4", "5+"]
BEYOND_LP = ["4", "5+"]
#: The groups by degree in which a probe link has a *small* end.
SMALL_DEGREES = ["0", "1", "2-3"]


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


def reach_table(results: Results) -> PrintedTable:
    """A row for each network: which links each index reaches, and where it wins and loses."""
    rows = []
    for dataset in results.where("groups")["dataset"].unique():
        groups = by_distance(results, dataset)
        if not groups.has("CN", "LP"):
            continue
        shares = [groups.share(names) for names in (["2"], ["3"], BEYOND_LP)]
        ties = [_share_of_ties(groups, index) for index in ("CN", "LP")]
        cells = [Cell(format_number(share, ".0%"), share) for share in (*shares, *ties)]
        cells += _gain_cells(groups, "LP", "CN", BEYOND_CN)
        cells += _gain_cells(groups, "Katz", "LP", BEYOND_LP)
        rows.append([Cell(dataset), *cells])
    header = ["Network", "2 steps", "3 steps", "Further", "CN ties", "LP ties"]
    header += ["LP, far", "LP, near", "Katz, far", "Katz, near"]
    caption = (
        "The shares of the probe links by the steps between their ends, and the share of the "
        "comparisons that an index ties. The last four columns divide a gain in AUC in two: LP's "
        "over CN, and Katz's over LP. “Far” is the part from the links beyond the other index's "
        "reach, and “near” is the rest."
    )
    return PrintedTable(caption, header, rows)


def _share_of_ties(groups: Groups, index: str) -> float:
    if groups.rows["ties"].isna().any():  # An estimate from a sample has the AUC alone.
        return np.nan
    return groups.total(index, "ties").mean()


def _gain_cells(groups: Groups, index: str, other: str, beyond: list[str]) -> list[Cell]:
    if not groups.has(index):
        return [Cell("–"), Cell("–")]
    far_gain = groups.gain(index, other, beyond)
    near_gain = groups.gain(index, other) - far_gain
    return [Cell(format_number(gain, ".3f"), gain) for gain in (far_gain, near_gain)]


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
