"""The AUC against the power of the weights, and against the half-life."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from localpath.reporting.results import align_grids
from localpath.reporting.style import (
    LineStyle,
    add_legend_above,
    add_legend_inside,
    line_styles,
    name_panel,
    new_panels,
    say_empty,
    use_log_x_axis,
)

_AXIS_LABELS = {
    "weight_power": r"Power $\alpha$ of the weights",
    "half_life": "Half-life, in the unit of the times",
}


def weighting_figure(sweeps: pd.DataFrame) -> Figure:
    """A panel for each dataset and each swept column. Whatever else is swept stands at its best."""
    weighting_columns = [column for column in _AXIS_LABELS if column in sweeps]
    panels = []
    for dataset, rows in align_grids(sweeps).groupby("dataset", sort=False):
        for column in weighting_columns:
            if rows[column].nunique() > 1:
                panels.append((str(dataset), column, rows))

    figure, all_axes = new_panels(max(len(panels), 1), columns=2, height=2.9)
    styles = line_styles(sweeps["index"].unique())
    for (dataset, column, rows), axes in zip(panels, all_axes):
        _draw_panel(axes, rows, column, styles)
        name_panel(axes, dataset)
    if not panels:
        say_empty(all_axes[0], "no network was run")
    add_legend_above(figure, styles)
    return figure


def draw_weighting_on(axes: Axes, sweeps: pd.DataFrame) -> None:
    """If both are swept, it shows the power, with the half-life at its best."""
    rows = align_grids(sweeps)
    column = next(name for name in _AXIS_LABELS if name in rows and rows[name].nunique() > 1)
    styles = line_styles(rows["index"].unique())
    _draw_panel(axes, rows, column, styles)
    add_legend_inside(axes, styles)


def _draw_panel(axes: Axes, rows: pd.DataFrame, column: str, styles: dict[str, LineStyle]) -> None:
    weighting_columns = [name for name in _AXIS_LABELS if name in rows]
    for index, index_rows in rows.groupby("index", sort=False):
        settings = index_rows.groupby([*weighting_columns, "parameter"], dropna=False)
        best_aucs = settings["auc"].mean().groupby(column).max()
        axes.plot(best_aucs.index, best_aucs, markersize=3, **styles[str(index)])
    axes.set(xlabel=_AXIS_LABELS[column], ylabel="AUC")
    if column == "half_life":
        use_log_x_axis(axes)
