"""What each index makes of each group of probe links."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from localpath.reporting.style import (
    GREY,
    add_legend_above,
    line_styles,
    new_figure,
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

    styles = line_styles(rows["index"].unique())
    for number, (index, style) in enumerate(styles.items()):
        aucs = rows[rows["index"] == index].set_index(by)["auc"].reindex(shares.index)
        offset = MARKER_SPREAD * ((number + 0.5) / len(styles) - 0.5)
        auc_axes.plot(places + offset, aucs, **style)
    auc_axes.axhline(0.5, color=GREY, linestyle=":", linewidth=1, zorder=0)
    auc_axes.set(ylabel="AUC (chance is 0.5)")

    share_axes.bar(places, shares, color=GREY, width=0.6)
    share_axes.set_xticks(places, shares.index)
    share_axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    share_axes.set(xlabel=_AXIS_LABELS[by], ylabel="Probe links")
    add_legend_above(figure, styles)
    return figure
