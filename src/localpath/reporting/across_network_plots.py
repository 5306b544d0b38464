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
from localpath.reporting.comparison_tables import SIGNIFICANCE
from localpath.reporting.results import Results
from localpath.reporting.style import (
    BLUE,
    GREY,
    canvas,
    legend_above,
    looks,
    panels_of,
    plain_log_axis,
    say_empty,
)
from localpath.statistics.across_networks import ALL, means_by_network, real_networks

_SHAPES = {
    "harmonic_distance": "Harmonic mean distance",
    "clustering": "Clustering",
    "mean_degree": "Mean degree",
}


def differences_figure(results: Results, metrics: Sequence[str]) -> Figure:
    count = results["compare/timing"]["index"].nunique()
    figure, panels = panels_of(len(metrics), 2, 1.2 + 0.15 * count)
    for name, axes in zip(metrics, panels):
        places = (
            results.where("compare/ranks", metric=name, group=ALL)
            .set_index("index")["mean_rank"]
            .dropna()
        )
        axes.set_title(find_metric(name).label)
        if len(places) < 2:
            say_empty(axes, "no network has\ntwo indices")
        else:
            _diagram(
                axes, places.sort_values(kind="stable"), results.where("compare/pairs", metric=name)
            )
    square = {"color": BLUE, "marker": "s", "linestyle": ""}
    legend_above(figure, {"The tests cannot tell these two apart": square})
    return figure


def alike(order: Sequence[str], tests: pd.DataFrame) -> Array:
    """For every two of the indices: whether the tests cannot tell them apart."""
    found = pd.DataFrame(~np.eye(len(order), dtype=bool), list(order), list(order))
    for index, other in tests.loc[tests["p_holm"] < SIGNIFICANCE, ["index", "other"]].to_numpy():
        found.loc[index, other] = found.loc[other, index] = False
    return found.to_numpy()


def _diagram(axes: Axes, places: pd.Series, tests: pd.DataFrame) -> None:
    """A cell for each pair, since bars along the ranks could join only neighbours."""
    names, count = list(places.index), len(places)
    cells = alike(names, tests) + 2 * np.eye(count)
    colours = ListedColormap(["#F4F4F4", BLUE, "#BBBBBB"])
    axes.pcolormesh(cells, cmap=colours, vmin=0, vmax=2, edgecolors="white", linewidth=0.8)
    text: dict[str, Any] = {"size": "small", "parse_math": False}
    middles = np.arange(count) + 0.5
    axes.set_xticks(middles, names, rotation=90, **text)
    axes.set_yticks(middles, [f"{name} ({place:.1f})" for name, place in places.items()], **text)
    axes.invert_yaxis()
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)


def gains_figure(results: Results, metric: str) -> Figure:
    """Each point is a network."""
    networks = results["compare/networks"]
    means = means_by_network(results["compare/summary"], metric, real_networks(networks))
    figure = canvas(7.4, 5)
    if not {"cn", "lp", "katz"} <= set(means):
        say_empty(figure.subplots(), "this needs the indices cn, lp and katz")
        return figure
    shapes = networks.set_index("dataset").loc[means.index]
    colours = looks(sorted(shapes["group"].unique()))
    styles = {
        group: {
            "color": own["color"],
            "marker": marker,
            "linestyle": "",
            "markersize": 2.6 if len(means) > 50 else 4.5,
        }
        for (group, own), marker in zip(colours.items(), "os^Dv<>" * len(colours))
    }
    panels = figure.subplots(2, 3, sharex="col", sharey="row")
    for row, rival in zip(panels, ("cn", "katz")):
        for axes, shape in zip(row, _SHAPES):
            axes.axhline(0, color=GREY, linewidth=0.8, zorder=0)
            for group, own in sorted(shapes.groupby("group"), key=lambda item: -len(item[1])):
                axes.plot(
                    own[shape],
                    (means["lp"] - means[rival])[own.index],
                    alpha=0.7,
                    mew=0,
                    **styles[group],
                )
            if shape != "clustering" and shapes[shape].max() > 4 * shapes[shape].min():
                plain_log_axis(axes)
        row[0].set_ylabel(
            f"{find_metric(metric).label}\nof LP − {'CN' if rival == 'cn' else 'Katz'}"
        )
    for axes, label in zip(panels[1], _SHAPES.values()):
        axes.set_xlabel(label)
    if len(styles) > 1:
        legend_above(figure, {group or "other": style for group, style in styles.items()})
    return figure
