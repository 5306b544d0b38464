"""In `compare`: each index's accuracy against its parameter."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import SymmetricalLogLocator

from localpath.evaluation.metrics import find_metric
from localpath.reporting.results import Results
from localpath.reporting.series import LineStyle, line_styles, nth_colour
from localpath.reporting.style import (
    add_legend_above,
    is_in_first_column,
    name_panel,
    new_figure,
    new_panels,
    say_empty,
)
from localpath.reporting.tabular import MAX_NETWORKS_SHOWN
from localpath.statistics.across_networks import real_networks

#: An axis is logarithmic if its largest size is this many times its smallest.
_LOG_AXIS_ABOVE = 30


def sweeps_figure(results: Results) -> Figure:
    """A panel for each index that tried several values, and a line for each network."""
    rows = results.with_labels()["compare/parameters"]
    rows = rows[rows["dataset"].isin(real_networks(results["compare/networks"]))]
    if rows.empty:
        figure = new_figure()
        say_empty(figure.subplots(), "no index with a parameter was run")
        return figure

    datasets = rows["dataset"].unique()
    styles: dict[str, LineStyle] = line_styles(datasets)
    if len(datasets) > MAX_NETWORKS_SHOWN:
        faint = {"color": nth_colour(0), "alpha": 0.3, "lw": 0.5, "linestyle": "-", "marker": ""}
        styles = dict.fromkeys(datasets, faint)
    indices = rows.groupby("index", sort=False)
    figure, panels = new_panels(len(indices), columns=2, height=2.6)
    for (index, index_rows), axes in zip(indices, panels):
        for dataset, curve in index_rows.sort_values("parameter").groupby("dataset"):
            axes.plot(curve["parameter"], curve["mean"], markersize=2.5, **styles[str(dataset)])
        _scale_to_fit(axes, index_rows["parameter"])
        axes.set_xlabel(index_rows["symbol"].iloc[0], parse_math=False)
        name_panel(axes, str(index))
        if is_in_first_column(axes):
            links = " or ".join(index_rows["measured_on"].unique())
            axes.set_ylabel(f"{find_metric(index_rows['metric'].iloc[0]).label} on the {links} set")
    if len(datasets) <= MAX_NETWORKS_SHOWN:
        add_legend_above(figure, styles)
    return figure


def _scale_to_fit(axes: Axes, values: pd.Series) -> None:
    sizes = values.abs()[values != 0]
    if sizes.max() < _LOG_AXIS_ABOVE * sizes.min():
        return
    if values.min() > 0:
        axes.set_xscale("log")
    else:  # Logarithmic on each side of zero.
        smallest = 10 ** np.floor(np.log10(sizes.min()))
        axes.set_xscale("symlog", linthresh=smallest)
        ticks = SymmetricalLogLocator(linthresh=smallest, base=10)
        ticks.set_params(numticks=7)
        axes.xaxis.set_major_locator(ticks)
    axes.minorticks_off()
