"""The probe links of each network by distance, and what each index makes of them."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from localpath.experiments.paper.names import PAPER_INDICES
from localpath.experiments.why.tables import Groups
from localpath.reporting.group_plots import MARKER_SPREAD
from localpath.reporting.results import Results
from localpath.reporting.style import (
    GREY,
    LineStyle,
    add_legend_above,
    is_in_first_column,
    name_panel,
    new_figure,
    new_panels,
    paper_style,
    say_empty,
)
from localpath.reporting.tables import MAX_NETWORKS_SHOWN

_BAR_COLOUR = "#DDDDDD"
_DISTANCES = ["2", "3", "4", "5+"]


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
        _draw_distances(axes, Groups(network_rows))
        name_panel(axes, str(dataset))
        if is_in_first_column(axes):
            axes.set_ylabel("AUC, and share of links")
    bar: LineStyle = {"color": _BAR_COLOUR, "linewidth": 7, "solid_capstyle": "butt"}
    styles = {f"AUC of {index}": paper_style(index) for index in PAPER_INDICES}
    add_legend_above(figure, {"Share of links": bar} | styles)
    return figure


def _draw_distances(axes: Axes, groups: Groups) -> None:
    names = sorted({*_DISTANCES, *groups.shares().index})  # A link that recurs has the distance 1.
    places = np.arange(len(names))
    axes.bar(places, groups.shares().reindex(names).fillna(0), color=_BAR_COLOUR, width=0.8)
    for number, index in enumerate(PAPER_INDICES):
        if groups.has(index):
            offset = MARKER_SPREAD * (number - 1) / 2
            axes.plot(places + offset, groups.aucs(index).reindex(names), **paper_style(index))
    axes.axhline(0.5, color=GREY, linestyle=":", linewidth=0.8)
    axes.set_xticks(places, names)
    axes.set(xlabel="Distance", ylim=(0, 1.05))
