"""ROC and precision–recall curves."""

from collections.abc import Iterator

import matplotlib
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from localpath.reporting.style import (
    GREY,
    PAGE_WIDTH,
    LineStyle,
    add_legend_above,
    add_legend_inside,
    line_styles,
    name_panel,
    new_figure,
    say_empty,
)
from localpath.reporting.tables import MAX_NETWORKS_SHOWN

#: As a share of a panel's diagonal.
_MARKER_GAP = 0.3


def curves_figure(points: pd.DataFrame, reference: str | None = None) -> Figure:
    """A row of two panels for each dataset, or one row for the mean of many."""
    dataset_count = points["dataset"].nunique()
    if dataset_count > MAX_NETWORKS_SHOWN:
        points = points.assign(dataset=f"Mean of {dataset_count} networks")

    row_count = max(points["dataset"].nunique(), 1)
    row_height = 2.6 if row_count == 1 else 1.9
    figure = new_figure(PAGE_WIDTH, 0.7 + row_height * row_count)
    if points.empty:
        say_empty(figure.subplots(), "no network was run")
        return figure

    styles = line_styles(points["index"].unique())
    if reference in styles:
        styles[reference] |= {
            "linewidth": 2.4 * matplotlib.rcParams["lines.linewidth"],
            "zorder": 3,
        }
    rows = figure.subplots(row_count, 2, squeeze=False)
    for (dataset, dataset_points), row in zip(points.groupby("dataset", sort=False), rows):
        roc_axes, precision_axes = row
        _draw_roc(roc_axes, dataset_points, styles)
        _draw_precision(precision_axes, dataset_points, styles)
        name_panel(roc_axes, str(dataset))
    add_legend_above(figure, styles)
    return figure


def draw_roc_on(axes: Axes, points: pd.DataFrame) -> None:
    """With several conditions, each index has a line for each."""
    if points["dataset"].nunique() > 1:
        points = points.assign(index=points["index"] + ", " + points["dataset"])
    styles = line_styles(points["index"].unique())
    _draw_roc(axes, points, styles)
    add_legend_inside(axes, styles, loc="lower right")


def _draw_roc(axes: Axes, points: pd.DataFrame, styles: dict[str, LineStyle]) -> None:
    for means, style in _mean_curves(points, styles):
        axes.plot([0, *means["false_positive_rate"], 1], [0, *means.index, 1], **style)
    axes.plot([0, 1], [0, 1], ":", marker="", color=GREY, linewidth=0.8, zorder=0)  # Chance.
    axes.set(xlabel="False positive rate", ylabel="Recall")


def _draw_precision(axes: Axes, points: pd.DataFrame, styles: dict[str, LineStyle]) -> None:
    for means, style in _mean_curves(points, styles):
        axes.plot(means.index, means["precision"], **style)
    axes.set(xlabel="Recall", ylabel="Precision", xlim=(-0.02, 1.02), ylim=(0, None))


def _mean_curves(
    points: pd.DataFrame, styles: dict[str, LineStyle]
) -> Iterator[tuple[pd.DataFrame, LineStyle]]:
    """At each recall, the realisations are averaged."""
    for index, index_points in points.groupby("index", sort=False):
        means = index_points.groupby("recall")[["false_positive_rate", "precision"]].mean()
        # A few markers are enough, and each line has them at other places.
        first_marker = 0.07 * list(styles).index(str(index)) % _MARKER_GAP
        yield means, styles[str(index)] | {"markevery": (first_marker, _MARKER_GAP)}
