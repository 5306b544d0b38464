"""Plots over many networks: critical differences, and LP's gains against the networks' shape."""

from collections.abc import Sequence
from itertools import combinations

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from localpath.evaluation.metrics import metric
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
from localpath.statistics.across_networks import ALL, real, wide

_SHAPES = {
    "harmonic_distance": "Mean distance (harmonic)",
    "clustering": "Clustering",
    "mean_degree": "Mean degree",
}


def differences_figure(results: Results, metrics: Sequence[str]) -> Figure:
    count = results["compare/timing"]["index"].nunique()
    figure, panels = panels_of(len(metrics), 2, 1.2 + 0.1 * count)
    for name, axes in zip(metrics, panels):
        places = (
            results.where("compare/ranks", metric=name, group=ALL)
            .set_index("index")["mean_rank"]
            .dropna()
        )
        axes.set_title(metric(name).label)
        if len(places) < 2:
            say_empty(axes, "no network has\ntwo indices")
        else:
            _diagram(
                axes, places.sort_values(kind="stable"), results.where("compare/pairs", metric=name)
            )
    return figure


def cliques(order: Sequence[str], tests: pd.DataFrame) -> list[tuple[int, int]]:
    """The longest runs of indices, in order of rank, within which no two differ significantly."""
    differing = {
        frozenset(pair)
        for pair in tests.loc[tests["p_holm"] < SIGNIFICANCE, ["index", "other"]].to_numpy()
    }
    runs = [(0, 0)]
    for first in range(len(order)):
        last = first
        while last + 1 < len(order) and differing.isdisjoint(
            map(frozenset, combinations(order[first : last + 2], 2))
        ):
            last += 1
        runs += [(first, last)] * (last > max(first, runs[-1][1]))
    return runs[1:]


def _diagram(axes: Axes, places: pd.Series, tests: pd.DataFrame) -> None:
    bars, half = cliques(list(places.index), tests), (len(places) + 1) // 2
    low, high = int(places.min()), int(-(-places.max() // 1))
    margin = 0.04 * max(high - low, 1)
    for row, (first, last) in enumerate(bars, 1):
        ends = [places.iloc[first] - margin / 4, places.iloc[last] + margin / 4]
        axes.plot(
            ends, [0.55 * row] * 2, color=BLUE, linewidth=2.5, solid_capstyle="butt", zorder=3
        )
    for at, (index, place) in enumerate(places.items()):
        left = at < half
        depth = 0.55 * len(bars) + 1 + (at if left else len(places) - 1 - at)
        edge = low - margin if left else high + margin
        axes.plot([place, place, edge], [0, depth, depth], color=GREY, linewidth=0.6, clip_on=False)
        axes.text(
            edge,
            depth,
            f" {index} ",
            ha="right" if left else "left",
            va="center",
            size="small",
            parse_math=False,
        )
    axes.set(xlim=(low - margin, high + margin), ylim=(0.55 * len(bars) + half + 0.5, 0), yticks=[])
    axes.xaxis.tick_top()
    axes.locator_params(axis="x", integer=True)
    for side, spine in axes.spines.items():
        spine.set_visible(side == "top")


def gains_figure(results: Results, name: str) -> Figure:
    """Each point is a network."""
    networks = results["compare/networks"]
    means = wide(results["compare/summary"], name, real(networks))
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
        row[0].set_ylabel(f"{metric(name).label} of LP − {'CN' if rival == 'cn' else 'Katz'}")
    for axes, label in zip(panels[1], _SHAPES.values()):
        axes.set_xlabel(label)
    if len(styles) > 1:
        legend_above(figure, {group or "other": style for group, style in styles.items()})
    return figure
