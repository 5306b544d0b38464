"""The AUC against each parameter."""

from typing import NamedTuple

import matplotlib
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from localpath.reporting.results import Results, align_grids
from localpath.reporting.series import LineStyle, paper_style
from localpath.reporting.style import (
    PAGE_WIDTH,
    add_legend_above,
    name_panel,
    new_figure,
    say_empty,
    tick_at_points,
)
from localpath.reporting.tabular import MAX_NETWORKS_SHOWN


class _Panel(NamedTuple):
    symbol: str
    #: The sign of the parameters that it shows. A logarithmic axis needs their size.
    sign: int
    indices: tuple[str, ...]


#: Negative ε has a panel to itself, since its AUC is often far lower.
_PANELS = (
    _Panel(r"$-\epsilon$", -1, ("LP", "LP4")),
    _Panel(r"$\epsilon$", 1, ("LP", "LP4")),
    _Panel(r"$\beta$", 1, ("Katz",)),
)
#: A grid is short if its largest value is less than this many times its smallest.
_SHORT_GRID = 100


def parameters_figure(results: Results) -> Figure:
    """A row of panels for each network, or one row for all if there are many."""
    datasets = list(results["sweeps"]["dataset"].unique())
    if len(datasets) > MAX_NETWORKS_SHOWN:
        return _losses_figure(results, len(datasets))

    figure = new_figure(PAGE_WIDTH, 0.5 + 1.45 * max(len(datasets), 1))
    if not datasets:
        say_empty(figure.subplots(), "no network was run")
        return figure

    rows = figure.subplots(len(datasets), len(_PANELS), squeeze=False)
    for dataset, row in zip(datasets, rows):
        for panel, axes in zip(_PANELS, row):
            _draw_panel(axes, results, dataset, panel)
        row[0].invert_xaxis()
        row[0].set_ylabel("AUC")
        name_panel(row[0], dataset)

    styles = {"CN": _cn_line()} | {index: paper_style(index) for index in ("LP", "LP4", "Katz")}
    star = {"color": "black", "mfc": "black", "marker": "*", "markersize": 9, "linestyle": ""}
    add_legend_above(figure, styles | {"optimum": star})
    return figure


def _draw_panel(axes: Axes, results: Results, dataset: str, panel: _Panel) -> None:
    for index in panel.indices:
        _draw_curve(axes, results, dataset, index, panel.sign)
    if axes.lines:
        _label_a_short_grid(axes)
        _draw_cn(axes, results, dataset)
    else:
        say_empty(axes, "too large")
    axes.set_xlabel(panel.symbol, labelpad=0)
    axes.tick_params(labelsize="small")
    axes.minorticks_off()
    axes.margins(y=0.12)  # Room for the star.


def _label_a_short_grid(axes: Axes) -> None:
    """A logarithmic axis is labelled at the powers of ten, and a short grid may span none."""
    values = np.concatenate([line.get_xdata() for line in axes.lines])
    if values.max() < _SHORT_GRID * values.min():
        tick_at_points(axes, values, ".2g")


def _cn_line() -> LineStyle:
    """CN has no parameter, so its line is level, and has no markers."""
    return {"color": paper_style("CN")["color"], "linestyle": (0, (5, 3)), "linewidth": 0.9}


def _draw_cn(axes: Axes, results: Results, dataset: str) -> None:
    for auc in results.values("accuracy", "auc_mean", dataset=dataset, index="CN"):
        axes.axhline(auc, zorder=1, **_cn_line())


def _draw_curve(axes: Axes, results: Results, dataset: str, index: str, sign: int) -> None:
    """Draw the mean AUC against the parameter, with a star at the optimum."""
    rows = align_grids(results.where("sweeps", dataset=dataset, index=index))
    # Where the weighting was swept too, the curve is that of the best weighting.
    for column in ("weight_power", "half_life"):
        for best_value in results.values("accuracy", column, dataset=dataset, index=index):
            rows = rows[rows[column] == best_value]
    rows = rows[sign * rows["parameter"] > 0]
    aucs: pd.Series = rows.groupby("parameter")["auc"].mean()
    if aucs.empty:
        return

    axes.semilogx(sign * aucs.index, aucs, markersize=2.5, **paper_style(index))
    best = results.values("accuracy", "parameter", dataset=dataset, index=index)[0]
    if best in aucs.index:
        colour = paper_style(index)["color"]
        size = 2.4 * matplotlib.rcParams["lines.markersize"]
        axes.plot(sign * best, aucs[best], "*", markersize=size, mfc=colour, mec="black", zorder=3)


def _losses_figure(results: Results, network_count: int) -> Figure:
    """A faint line for each network, which shows how far its AUC is below its best."""
    figure = new_figure(PAGE_WIDTH, 3)
    row = figure.subplots(1, len(_PANELS), sharey=True)
    for panel, axes in zip(_PANELS, row):
        index = panel.indices[0]
        sweeps = align_grids(results.where("sweeps", index=index))
        aucs = sweeps.groupby(["dataset", "parameter"])["auc"].mean()
        losses = (aucs - aucs.groupby("dataset").transform("max")).reset_index()
        losses = losses[panel.sign * losses["parameter"] > 0]
        for _, curve in losses.groupby("dataset"):
            axes.semilogx(
                panel.sign * curve["parameter"],
                curve["auc"],
                color=paper_style(index)["color"],
                alpha=0.35,
                linewidth=0.7,
                linestyle="-",
                marker="",
            )
        axes.set(xlabel=panel.symbol, title=index)
        axes.minorticks_off()
    row[0].invert_xaxis()
    row[0].set_ylabel(f"AUC minus its best, on {network_count} networks")
    return figure
