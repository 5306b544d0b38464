"""ROC and precision–recall curves."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from localpath.reporting.results import Results
from localpath.reporting.style import GREY, canvas, legend_above, looks, say_empty
from localpath.statistics.across_networks import real_networks

#: With more networks than this, their curves are averaged.
MOST_ROWS = 8


def compared_curves_figure(results: Results) -> Figure:
    points = results["compare/curves"]
    return curves_figure(points[points["dataset"].isin(real_networks(results["compare/networks"]))])


def curves_figure(points: pd.DataFrame) -> Figure:
    """A row for each dataset. At each recall, the realisations are averaged."""
    if (count := points["dataset"].nunique()) > MOST_ROWS:
        points, count = points.assign(dataset=f"Mean of {count} networks"), 1
    figure = canvas(7.4, 0.7 + (2.6 if count < 2 else 1.9) * max(count, 1))
    if not count:
        say_empty(figure.subplots(), "no network was run")
        return figure
    styles = looks(points["index"].unique())
    for (name, rows), (roc, pr) in zip(
        points.groupby("dataset", sort=False), figure.subplots(count, 2, squeeze=False)
    ):
        for index, own in rows.groupby("index", sort=False):
            mean = own.groupby("recall")[["false_positive_rate", "precision"]].mean()
            roc.plot(
                np.r_[0, mean["false_positive_rate"], 1], np.r_[0, mean.index, 1], **styles[index]
            )
            pr.plot(mean.index, mean["precision"], **styles[index])
        roc.plot([0, 1], [0, 1], ":", color=GREY, linewidth=0.8, zorder=0)
        roc.set(xlabel="False positive rate", ylabel="Recall")
        pr.set(xlabel="Recall", ylabel="Precision", xlim=(-0.02, 1.02), ylim=(0, None))
        roc.set_title(name, loc="left", weight="bold", parse_math=False)
    legend_above(figure, styles)
    return figure
