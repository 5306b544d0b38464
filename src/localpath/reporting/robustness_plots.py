"""Accuracy against the share of hidden links, and against the number of spurious ones."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from localpath.evaluation.metrics import find_metric
from localpath.reporting.results import Results
from localpath.reporting.series import LineStyle, line_styles
from localpath.reporting.style import (
    add_legend_above,
    is_in_first_column,
    name_panel,
    new_panels,
    say_empty,
)

AXIS_LABELS = {
    "probe_fraction": "Share of the links that is hidden",
    "spurious": "Spurious links for each true one",
}


def robustness_figure(results: Results, sweep: str, labels: dict[str, str]) -> Figure:
    """One sweep of the target `robustness`."""
    rows = results["robustness"]
    rows = rows[rows["sweep"] == sweep]
    metric = find_metric(rows["metric"].iloc[0]).label
    return curves_of_conditions(rows.replace({"index": labels}), sweep, metric)


def curves_of_conditions(rows: pd.DataFrame, column: str, metric: str) -> Figure:
    """A panel for each `dataset`. `rows` have a `mean` and an `sd` for each index and value."""
    networks = rows.groupby("dataset", sort=False)
    figure, panels = new_panels(len(networks), 3 if len(networks) in (5, 6, 9) else 4, height=2.3)
    styles = line_styles(rows["index"].unique())
    opacity = min(0.15, 0.45 / len(styles))  # So that many bands do not hide the lines.
    for (dataset, network_rows), axes in zip(networks, panels):
        name_panel(axes, str(dataset))
        if network_rows["mean"].isna().all():
            say_empty(axes, network_rows["status"].iloc[0].partition(":")[0])
            continue
        for index, style in styles.items():
            _draw_curve(axes, network_rows[network_rows["index"] == index], column, style, opacity)
        if is_in_first_column(axes):
            axes.set_ylabel(metric)
    figure.supxlabel(f"{AXIS_LABELS[column]} ({rows['split'].iloc[0]} split)", size="medium")
    add_legend_above(figure, styles)
    return figure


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
