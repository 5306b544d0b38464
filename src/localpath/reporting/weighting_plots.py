"""The AUC against the power of the weights, and against the half-life."""

import pandas as pd
from matplotlib.figure import Figure

from localpath.reporting.results import Results, by_setting
from localpath.reporting.style import canvas, legend_above, looks, plain_log_axis, say_empty

_AXES = {
    "weight_power": r"Power $\alpha$ of the weights",
    "half_life": "Half-life, in the unit of the times",
}


def paper_weighting_figure(results: Results) -> Figure:
    sweeps = results["sweeps"]
    return weighting_figure(sweeps[sweeps["index"].isin(["CN", "LP", "Katz"])])


def weighting_figure(sweeps: pd.DataFrame) -> Figure:
    """A panel for each dataset and each swept axis. Whatever else is swept stands at its best."""
    axes_present = [axis for axis in _AXES if axis in sweeps]
    panels = [
        (name, axis, rows)
        for name, rows in by_setting(sweeps).groupby("dataset", sort=False)
        for axis in axes_present
        if rows[axis].nunique() > 1
    ]
    across = max(1, min(len(panels), 2))
    down = max(1, -(-len(panels) // across))
    figure = canvas(0.5 + 3.5 * across, 0.5 + 2.6 * down)
    styles = looks(sweeps["index"].unique())
    for place, (name, axis, rows) in enumerate(panels, 1):
        axes = figure.add_subplot(down, across, place)
        for index, own in rows.groupby("index", sort=False):
            means = own.groupby([*axes_present, "parameter"], dropna=False)["auc"].mean()
            best = means.groupby(axis).max()
            axes.plot(best.index, best, marker="o", markersize=3, **styles[index])
        axes.set(xlabel=_AXES[axis], ylabel="AUC")
        if axis == "half_life":
            plain_log_axis(axes)
        axes.set_title(name, loc="left", weight="bold", parse_math=False)
    if not panels:
        say_empty(figure.subplots(), "no network was run")
    legend_above(figure, styles)
    return figure
