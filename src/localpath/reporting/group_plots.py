"""What each index makes of each group of probe links."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from localpath.reporting import reasons
from localpath.reporting.results import Results
from localpath.reporting.series import LineStyle, line_styles, paper_style
from localpath.reporting.style import (
    GREY,
    add_legend_above,
    is_in_first_column,
    name_panel,
    new_figure,
    new_panels,
    say_empty,
)
from localpath.reporting.tabular import MAX_NETWORKS_SHOWN

_AXIS_LABELS = {
    "distance": "Distance between the two ends, in the training set",
    "degree": "Smaller degree of the two ends, in the training set",
}
#: The indices' markers stand side by side over this width, so that equal AUCs hide none.
_SPREAD = 0.3
_INCHES_A_GROUP = 0.7
_BAR_COLOUR = "#DDDDDD"
_DISTANCES = ["2", "3", "4", "5+"]


def groups_figure(rows: pd.DataFrame, by: str) -> Figure:
    """The AUC of each group, above its share of the links. `rows` are those of `evaluate --by`."""
    shares = rows.groupby(by, sort=False)["share"].first()
    places = np.arange(len(shares))
    figure = new_figure(max(4.8, 1 + _INCHES_A_GROUP * len(shares)), 4.2)
    auc_axes, share_axes = figure.subplots(2, sharex=True, height_ratios=[2, 1])

    styles = line_styles(rows["index"].unique())
    for number, (index, style) in enumerate(styles.items()):
        aucs = rows[rows["index"] == index].set_index(by)["auc"].reindex(shares.index)
        offset = _SPREAD * ((number + 0.5) / len(styles) - 0.5)
        auc_axes.plot(places + offset, aucs, **style)
    auc_axes.axhline(0.5, color=GREY, linestyle=":", linewidth=1, zorder=0)
    auc_axes.set(ylabel="AUC (chance is 0.5)")

    share_axes.bar(places, shares, color=GREY, width=0.6)
    share_axes.set_xticks(places, shares.index)
    share_axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    share_axes.set(xlabel=_AXIS_LABELS[by], ylabel="Probe links")
    add_legend_above(figure, styles)
    return figure


def why_figure(results: Results) -> Figure:
    """A panel for each network, or one for the mean of many: the probe links by distance."""
    rows = results.where("groups", by="distance")
    if rows.empty:
        figure = new_figure()
        say_empty(figure.subplots(), "no network was run")
        return figure
    n_networks = rows["dataset"].nunique()
    if n_networks > MAX_NETWORKS_SHOWN:  # Each split of each network then counts as a realisation.
        realisations = rows.groupby(["dataset", "realisation"]).ngroup()
        rows = rows.assign(dataset=f"Mean of {n_networks} networks", realisation=realisations)

    networks = rows.groupby("dataset", sort=False)
    figure, panels = new_panels(len(networks), 3 if len(networks) in (5, 6) else 4, height=2.5)
    for (dataset, network_rows), axes in zip(networks, panels):
        _draw_distances(axes, reasons.Groups(network_rows))
        name_panel(axes, str(dataset))
        if is_in_first_column(axes):
            axes.set_ylabel("AUC, and share of links")
    bar: LineStyle = {"color": _BAR_COLOUR, "linewidth": 7, "solid_capstyle": "butt"}
    styles = {f"AUC of {index}": paper_style(index) for index in reasons.INDICES}
    add_legend_above(figure, {"Share of links": bar} | styles)
    return figure


def _draw_distances(axes: Axes, groups: reasons.Groups) -> None:
    names = sorted({*_DISTANCES, *groups.shares().index})  # A link that recurs has the distance 1.
    places = np.arange(len(names))
    axes.bar(places, groups.shares().reindex(names).fillna(0), color=_BAR_COLOUR, width=0.8)
    for number, index in enumerate(reasons.INDICES):
        if groups.has(index):
            offset = _SPREAD * (number - 1) / 2
            axes.plot(places + offset, groups.aucs(index).reindex(names), **paper_style(index))
    axes.axhline(0.5, color=GREY, linestyle=":", linewidth=0.8)
    axes.set_xticks(places, names)
    axes.set(xlabel="Distance", ylim=(0, 1.05))
