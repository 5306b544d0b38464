"""The plots of `compare` that rank the indices, and that set their accuracy against their time."""

import math
from collections.abc import Sequence
from typing import Literal

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

from localpath.evaluation.metrics import find_metric
from localpath.reporting.results import Results
from localpath.reporting.series import nth_colour
from localpath.reporting.style import (
    GREY,
    LIGHT_GREY,
    fix_layout,
    new_panels,
    say_empty,
    use_log_x_axis,
)
from localpath.statistics.across_networks import means_by_network, rank_indices, real_networks
from localpath.wording import count_of

#: A name is tried at these distances from its dot, in points, and in eight directions.
_LABEL_DISTANCES = range(5, 60, 7)
_LABEL_ANGLES = np.arange(8) * np.pi / 4
#: A name that is further from its dot than this is joined to it by a line.
_LEADER_LINE_ABOVE = 6
_LEADER_LINE = {"arrowstyle": "-", "color": GREY, "linewidth": 0.4, "shrinkA": 2, "shrinkB": 2}


def ranks_figure(results: Results, metrics: Sequence[str]) -> Figure:
    """A panel for each metric, with each index's mean rank and range of ranks."""
    results = results.with_labels()
    index_count = results["compare/timing"]["index"].nunique()
    figure, panels = new_panels(len(metrics), columns=3, height=0.9 + 0.16 * index_count)
    for metric, axes in zip(metrics, panels):
        axes.set_title(find_metric(metric).label, wrap=True)
        ranks = rank_indices(_means_on_real_networks(results, metric))
        if ranks.empty:
            say_empty(axes, "no dataset has\nevery index")
            continue

        worst_first = ranks.mean().sort_values(ascending=False, kind="stable").index
        ranks = ranks[worst_first]
        heights = np.arange(len(worst_first))
        axes.hlines(heights, ranks.min(), ranks.max(), color=LIGHT_GREY)
        axes.plot(ranks.mean(), heights, "o", color=nth_colour(0))
        axes.set_yticks(heights, list(worst_first), parse_math=False, size="small")
        axes.set_ylim(-0.5, len(heights) - 0.5)
        axes.set_xlabel(f"Mean rank and range,\n{count_of(len(ranks), 'network')}", size="small")
        axes.locator_params(axis="x", integer=True)
    return figure


def time_figure(results: Results, metrics: Sequence[str]) -> Figure:
    """Accuracy against time, as means over the datasets on which every timed index ran."""
    results = results.with_labels()
    runs = results.where("compare/timing").dropna(subset="seconds")
    runs = runs[runs["dataset"].isin(real_networks(results["compare/networks"]))]
    seconds = runs.pivot(index="dataset", columns="index", values="seconds").dropna()

    figure, panels = new_panels(len(metrics), columns=2, height=3)
    if seconds.empty:
        for axes in panels:
            say_empty(axes, "no dataset has\nevery index")
        return figure

    # The mean is geometric, so that the largest network does not decide it alone.
    milliseconds = 1000 * np.exp(np.log(seconds.clip(lower=1e-6)).mean())
    accuracies = []
    for metric, axes in zip(metrics, panels):
        means = _means_on_real_networks(results, metric)
        accuracy = means.reindex(seconds.index, columns=milliseconds.index).mean()
        accuracies.append(accuracy)
        axes.semilogx(milliseconds, accuracy, "o", color=nth_colour(0), markersize=3.5)
        axes.margins(0.2, 0.1)
        use_log_x_axis(axes)
        axes.set(xlabel="Processor time of one ranking (ms)", ylabel=find_metric(metric).label)

    fix_layout(figure)  # The names can be placed only once the layout is fixed.
    for axes, accuracy in zip(panels, accuracies):
        _name_points(axes, milliseconds, accuracy)
    return figure


def _means_on_real_networks(results: Results, metric: str) -> pd.DataFrame:
    datasets = real_networks(results["compare/networks"])
    return means_by_network(results["compare/summary"], metric, datasets)


def _name_points(axes: Axes, x: pd.Series, y: pd.Series) -> None:
    """Put each name at the nearest spot where it covers no point and no other name."""
    dots = axes.transData.transform(np.column_stack([x, y]))
    offsets = _label_offsets()
    placed_boxes: list[Bbox] = []
    for name in y.sort_values(ascending=False).index:
        label = axes.annotate(
            name,
            (x[name], y[name]),
            offsets[0],
            textcoords="offset points",
            size="small",
            va="center",
            parse_math=False,
            in_layout=False,
        )
        for offset in offsets:
            label.set(position=offset, ha=_alignment(offset[0]))
            box = label.get_window_extent().padded(1)
            is_inside = axes.bbox.count_contains(box.corners()) == 4
            covers_name = box.count_overlaps(placed_boxes) > 0
            covers_dot = box.padded(2).count_contains(dots) > 0
            if is_inside and not covers_name and not covers_dot:
                break
        placed_boxes.append(box)
        if math.hypot(*offset) > _LEADER_LINE_ABOVE:
            axes.annotate("", label.xy, offset, textcoords="offset points", arrowprops=_LEADER_LINE)


def _label_offsets() -> list[tuple[float, float]]:
    """The spots around a dot, nearest first."""
    offsets = []
    for distance in _LABEL_DISTANCES:
        for angle in _LABEL_ANGLES:
            offsets.append((distance * np.cos(angle), distance * np.sin(angle)))
    return offsets


def _alignment(x_offset: float) -> Literal["left", "right", "center"]:
    """The alignment with which a name runs away from its dot."""
    if x_offset > 1:
        return "left"
    if x_offset < -1:
        return "right"
    return "center"
