"""Plots over many networks: which indices differ, and LP's gains against the networks' shape."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure

from localpath.arrays import Array
from localpath.evaluation.metrics import find_metric
from localpath.reporting.comparison_tables import SIGNIFICANCE, notes_on_power
from localpath.reporting.results import Results
from localpath.reporting.series import LineStyle, line_styles, nth_colour
from localpath.reporting.style import (
    GREY,
    LIGHT_GREY,
    PAGE_WIDTH,
    add_legend_above,
    add_note_below,
    new_figure,
    new_panels,
    relative_room,
    say_empty,
    use_log_x_axis,
)
from localpath.statistics.across_networks import ALL, means_by_network, real_networks

_PROPERTY_LABELS = {
    "harmonic_distance": "Harmonic\nmean distance",
    "clustering": "Clustering",
    "mean_degree": "Mean degree",
}
_RIVAL_LABELS = {"cn": "CN", "katz": "Katz"}
#: A property gets a logarithmic axis if its largest value is this many times its smallest.
_LOG_AXIS_ABOVE = 4
_SMALL_MARKERS_ABOVE = 50


def differences_figure(results: Results, metrics: Sequence[str]) -> Figure:
    """A panel for each metric, which marks the pairs of indices that the tests find alike."""
    results = results.with_labels()
    index_count = results["compare/timing"]["index"].nunique()
    figure, panels = new_panels(len(metrics), columns=2, height=1.2 + 0.15 * index_count)
    for metric, axes in zip(metrics, panels):
        axes.set_title(find_metric(metric).label, wrap=True)
        ranks = results.where("compare/ranks", metric=metric, group=ALL)
        mean_ranks = ranks.set_index("index")["mean_rank"].dropna().sort_values(kind="stable")
        if len(mean_ranks) < 2:
            say_empty(axes, "no network has\ntwo indices")
        else:
            _draw_pair_matrix(axes, mean_ranks, results.where("compare/pairs", metric=metric))
    square = {"color": nth_colour(0), "mfc": nth_colour(0), "marker": "s", "linestyle": ""}
    add_legend_above(figure, {"The tests cannot tell these two apart": square})
    overall = results.where("compare/ranks", metric=metrics[0], group=ALL)
    n_pairs = len(results.where("compare/pairs", metric=metrics[0]))
    for note in notes_on_power(overall["networks"].max() if len(overall) else 0, n_pairs):
        add_note_below(figure, note)
    return figure


def indistinguishable_pairs(indices: Sequence[str], tests: pd.DataFrame) -> Array:
    """A matrix that is True for two different indices which the tests cannot tell apart."""
    off_diagonal = ~np.eye(len(indices), dtype=bool)
    is_alike = pd.DataFrame(off_diagonal, index=list(indices), columns=list(indices))
    significant = tests[tests["p_holm"] < SIGNIFICANCE]
    for index, other in zip(significant["index"], significant["other"]):
        is_alike.loc[index, other] = False
        is_alike.loc[other, index] = False
    return is_alike.to_numpy()


def _draw_pair_matrix(axes: Axes, mean_ranks: pd.Series, tests: pd.DataFrame) -> None:
    """Draw a cell for each pair, since bars along the ranks could join only neighbours."""
    indices = list(mean_ranks.index)
    # A cell is 0 for a pair that differs, 1 for one that is alike, and 2 on the diagonal.
    cells = indistinguishable_pairs(indices, tests) + 2 * np.eye(len(indices))
    colours = ListedColormap(["#F4F4F4", nth_colour(0), LIGHT_GREY])
    axes.pcolormesh(cells, cmap=colours, vmin=0, vmax=2, edgecolors="white", linewidth=0.8)

    text_style: dict[str, Any] = {"size": "small", "parse_math": False}
    centres = np.arange(len(indices)) + 0.5
    row_labels = [f"{index} ({rank:.1f})" for index, rank in mean_ranks.items()]
    axes.set_xticks(centres, indices, rotation=90, **text_style)
    axes.set_yticks(centres, row_labels, **text_style)
    axes.invert_yaxis()
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)


def gains_figure(results: Results, metric: str) -> Figure:
    """LP's gain over CN and over Katz, against three properties. Each point is a network."""
    networks = results["compare/networks"]
    means = means_by_network(results["compare/summary"], metric, real_networks(networks))
    figure = new_figure(PAGE_WIDTH, 5)
    if not {"cn", "lp", "katz"} <= set(means):
        say_empty(figure.subplots(), "CN, LP or Katz ran on no network")
        return figure

    networks = networks.set_index("dataset").loc[means.index]
    styles = _group_styles(networks)
    panels = figure.subplots(len(_RIVAL_LABELS), len(_PROPERTY_LABELS), sharex="col", sharey="row")
    for row, (rival, rival_label) in zip(panels, _RIVAL_LABELS.items()):
        gains = means["lp"] - means[rival]
        for axes, column in zip(row, _PROPERTY_LABELS):
            _draw_gains(axes, gains, networks, column, styles)
        row[0].set_ylabel(f"{find_metric(metric).label}\nof LP − {rival_label}")
    for axes, label in zip(panels[-1], _PROPERTY_LABELS.values()):
        axes.set_xlabel(label)

    if len(styles) > 1:
        add_legend_above(figure, {group or "other": style for group, style in styles.items()})
    return figure


def _group_styles(networks: pd.DataFrame) -> dict[str, LineStyle]:
    """A colour and a marker for each group of networks."""
    size = 2.6 if len(networks) > _SMALL_MARKERS_ABOVE else 4.5
    styles = line_styles(sorted(networks["group"].unique()))
    for style in styles.values():
        style.update(markersize=size, linestyle="", mfc=style["color"])
    return styles


def _draw_gains(
    axes: Axes, gains: pd.Series, networks: pd.DataFrame, column: str, styles: dict[str, LineStyle]
) -> None:
    axes.axhline(0, color=GREY, linewidth=0.8, zorder=0)
    # The largest group goes first, so that it does not cover the others.
    sizes = networks.groupby("group").size().sort_values(ascending=False, kind="stable")
    for group in sizes.index:
        members = networks[networks["group"] == group]
        axes.plot(members[column], gains[members.index], alpha=0.7, mew=0, **styles[group])

    values = networks[column]
    can_be_zero = column == "clustering"
    if not can_be_zero and values.max() > _LOG_AXIS_ABOVE * values.min():
        use_log_x_axis(axes)
    else:
        axes.locator_params(axis="x", nbins=max(2, round(5 * relative_room())))
