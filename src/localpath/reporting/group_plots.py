"""What each index makes of each group of probe links."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from localpath.reporting.style import (
    GREY,
    LineStyle,
    add_legend_above,
    add_legend_inside,
    line_styles,
    new_figure,
    without_line,
)

_AXIS_LABELS = {
    "distance": "Distance between the two ends, in the training set",
    "degree": "Smaller degree of the two ends, in the training set",
}
#: The indices' markers stand side by side over this width, so that equal AUCs hide none.
MARKER_SPREAD = 0.3
_INCHES_A_GROUP = 0.7


def groups_figure(rows: pd.DataFrame, by: str) -> Figure:
    """The AUC of each group, above its share of the links. `rows` are those of `evaluate --by`."""
    shares = rows.groupby(by, sort=False)["share"].first()
    places = np.arange(len(shares))
    figure = new_figure(max(4.8, 1 + _INCHES_A_GROUP * len(shares)), 4.2)
    auc_axes, share_axes = figure.subplots(2, sharex=True, height_ratios=[2, 1])

    styles = _draw_aucs(auc_axes, rows, by)
    share_axes.bar(places, shares, color=GREY, width=0.6)
    share_axes.set_xticks(places, shares.index)
    share_axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    share_axes.set(xlabel=_AXIS_LABELS[by], ylabel="Probe links")
    add_legend_above(figure, styles)
    return figure


def draw_groups_on(axes: Axes, rows: pd.DataFrame, by: str) -> None:
    """Each group's share of the links stands below its name."""
    shares = rows.groupby(by, sort=False)["share"].first()
    add_legend_inside(axes, _draw_aucs(axes, rows, by))
    axes.set_xticks(range(len(shares)), [f"{name}\n{share:.0%}" for name, share in shares.items()])
    axes.set_xlabel(_AXIS_LABELS[by])


def draw_indices_on(axes: Axes, rows: pd.DataFrame) -> None:
    """Each index's mean AUC, with a bar of one standard deviation of the splits each way."""
    styles = line_styles(rows["index"])
    deviations = rows["auc_sd"].astype(float).fillna(0)
    for place, (style, auc, deviation) in enumerate(zip(styles.values(), rows["auc"], deviations)):
        axes.errorbar(auc, place, xerr=deviation, **without_line(style))
    axes.set_yticks(range(len(styles)), list(styles), parse_math=False)
    axes.set(xlabel="AUC", ylim=(len(styles) - 0.5, -0.5))


def _draw_aucs(axes: Axes, rows: pd.DataFrame, by: str) -> dict[str, LineStyle]:
    groups = rows[by].unique()
    styles = line_styles(rows["index"].unique())
    for number, (index, style) in enumerate(styles.items()):
        aucs = rows[rows["index"] == index].set_index(by)["auc"].reindex(groups)
        offset = MARKER_SPREAD * ((number + 0.5) / len(styles) - 0.5)
        axes.plot(np.arange(len(groups)) + offset, aucs, **style)
    axes.axhline(0.5, color=GREY, linestyle=":", linewidth=1, zorder=0)
    axes.set(ylabel="AUC (chance is 0.5)")
    return styles
