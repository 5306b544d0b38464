"""The plots of `compare`."""

import math
from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from localpath.evaluation.metrics import find_metric
from localpath.reporting.results import Results
from localpath.reporting.style import BLUE, GREY, panels_of, plain_log_axis, say_empty
from localpath.statistics.across_networks import means_by_network, rank_indices, real_networks


def ranks_figure(results: Results, metrics: Sequence[str]) -> Figure:
    count = results["compare/timing"]["index"].nunique()
    figure, panels = panels_of(len(metrics), 3, 0.9 + 0.16 * count)
    for name, axes in zip(metrics, panels):
        own = rank_indices(
            means_by_network(
                results["compare/summary"], name, real_networks(results["compare/networks"])
            )
        )
        axes.set_title(find_metric(name).label)
        if own.empty:
            say_empty(axes, "no dataset has\nevery index")
            continue
        own = own[own.mean().sort_values(ascending=False, kind="stable").index]
        rows = np.arange(own.shape[1])
        axes.hlines(rows, own.min(), own.max(), color="#BBBBBB")
        axes.plot(own.mean(), rows, "o", color=BLUE)
        axes.set_yticks(rows, list(own), parse_math=False, size="small")
        axes.set_xlabel(f"Mean rank and range, {len(own)} networks", size="small")
        axes.locator_params(axis="x", integer=True)
    return figure


def time_figure(results: Results, metrics: Sequence[str]) -> Figure:
    """Means over the datasets on which every timed index ran; the time's is geometric."""
    timed = results.where("compare/timing").dropna(subset="seconds")
    timed = timed[timed["dataset"].isin(real_networks(results["compare/networks"]))]
    seconds = timed.pivot(index="dataset", columns="index", values="seconds").dropna()
    figure, panels = panels_of(len(metrics), 2, 3)
    points = []
    for name, axes in zip(metrics, panels):
        if seconds.empty:
            say_empty(axes, "no dataset has\nevery index")
            continue
        means = means_by_network(
            results["compare/summary"], name, real_networks(results["compare/networks"])
        )
        x = 1000 * np.exp(np.log(seconds.clip(lower=1e-6)).mean())
        y = means.reindex(seconds.index, columns=x.index).mean()
        axes.semilogx(x, y, "o", color=BLUE, markersize=3.5)
        axes.margins(0.2, 0.1)
        plain_log_axis(axes)
        axes.set(xlabel="Processor time of one ranking (ms)", ylabel=find_metric(name).label)
        points.append((axes, x, y))
    figure.draw_without_rendering()
    for axes, x, y in points:
        _name_points(axes, x, y)
    return figure


def _name_points(axes: Axes, x: pd.Series, y: pd.Series) -> None:
    """Put each name at the nearest spot where it covers no point and no other name."""
    dots = axes.transData.transform(np.column_stack([x, y]))
    taken: list = []
    spots = [
        (r * np.cos(a), r * np.sin(a)) for r in range(5, 60, 7) for a in np.arange(8) * np.pi / 4
    ]
    for name in y.sort_values(ascending=False).index:
        label = axes.annotate(
            name, (x[name], y[name]), spots[0], textcoords="offset points", size="small",
            va="center", parse_math=False, in_layout=False,
        )  # fmt: skip
        for spot in spots:
            label.set(
                position=spot, ha="left" if spot[0] > 1 else "right" if spot[0] < -1 else "center"
            )
            box = label.get_window_extent().padded(1)
            inside = axes.bbox.count_contains(box.corners()) == 4
            if inside and not box.count_overlaps(taken) and not box.padded(2).count_contains(dots):
                break
        taken.append(box)
        if math.hypot(*spot) > 6:
            line = {"arrowstyle": "-", "color": GREY, "linewidth": 0.4, "shrinkA": 2, "shrinkB": 2}
            axes.annotate("", label.xy, spot, textcoords="offset points", arrowprops=line)
