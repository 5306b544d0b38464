"""Accuracy against the share of hidden links, and against the number of spurious ones."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from localpath.errors import short_status
from localpath.reporting.style import (
    LineStyle,
    add_legend_above,
    add_legend_inside,
    is_in_first_column,
    line_styles,
    name_panel,
    new_panels,
    say_empty,
)

AXIS_LABELS = {
    "probe_fraction": "Share of the links that is hidden",
    "spurious": "Spurious links for each true one",
}


def conditions_figure(rows: pd.DataFrame, conditions: list[str]) -> Figure:
    """`rows` are those of `evaluate`. If both conditions vary, each `spurious` has a panel."""
    rows = rows.rename(columns={"auc": "mean", "auc_sd": "sd"})
    varied = [name for name in conditions if rows[name].nunique() > 1]
    titles = rows["spurious"].map("spurious {:g}".format) if len(varied) > 1 else ""
    return curves_of_conditions(rows.assign(dataset=titles), varied[0], "AUC")


def draw_conditions_on(axes: Axes, rows: pd.DataFrame, conditions: list[str]) -> None:
    """If both conditions vary, each index has a line for each `spurious`."""
    rows = rows.rename(columns={"auc": "mean", "auc_sd": "sd"})
    varied = [name for name in conditions if rows[name].nunique() > 1]
    if len(varied) > 1:
        rows = rows.assign(index=rows["index"] + rows["spurious"].map(", spurious {:g}".format))
    styles = line_styles(rows["index"].unique())
    _draw_curves(axes, rows, varied[0], styles)
    axes.set(xlabel=AXIS_LABELS[varied[0]], ylabel="AUC")
    add_legend_inside(axes, styles)


def curves_of_conditions(rows: pd.DataFrame, column: str, metric: str) -> Figure:
    """A panel for each `dataset`. `rows` have a `mean` and an `sd` for each index and value."""
    networks = rows.groupby("dataset", sort=False)
    figure, panels = new_panels(len(networks), 3 if len(networks) in (5, 6, 9) else 4, height=2.3)
    styles = line_styles(rows["index"].unique())
    for (dataset, network_rows), axes in zip(networks, panels):
        name_panel(axes, str(dataset))
        if network_rows["mean"].isna().all():
            say_empty(axes, short_status(network_rows["status"].iloc[0]))
            continue
        _draw_curves(axes, network_rows, column, styles)
        if is_in_first_column(axes):
            axes.set_ylabel(metric)
    figure.supxlabel(f"{AXIS_LABELS[column]} ({rows['split'].iloc[0]} split)", size="medium")
    add_legend_above(figure, styles)
    return figure


def _draw_curves(axes: Axes, rows: pd.DataFrame, column: str, styles: dict[str, LineStyle]) -> None:
    opacity = min(0.15, 0.45 / len(styles))  # So that many bands do not hide the lines.
    for index, style in styles.items():
        _draw_curve(axes, rows[rows["index"] == index], column, style, opacity)


def _draw_curve(
    axes: Axes, rows: pd.DataFrame, column: str, style: LineStyle, opacity: float
) -> None:
    """The band reaches one standard deviation of the splits each way."""
    rows = rows.sort_values(column)
    means = rows["mean"].astype(float)
    deviations = rows["sd"].astype(float).fillna(0)
    axes.plot(rows[column], means, **style)
    band = {"color": style["color"], "alpha": opacity, "linewidth": 0}
    axes.fill_between(rows[column], means - deviations, means + deviations, **band)
