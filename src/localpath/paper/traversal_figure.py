"""Fig. 3, drawn from the record of a real traversal."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from localpath.reporting.results import Results
from localpath.reporting.style import BLUE, GREEN, GREY, VERMILION, new_figure

_COLOURS = ("#333333", BLUE, VERMILION, GREEN)


def traversal_figure(results: Results) -> Figure:
    trace = results.json("traversal")
    figure = new_figure(7, 4.4)
    panels = figure.subplot_mosaic("ab;cc", height_ratios=[1, 1.6])
    titles = ("(a) The network", "(b) Neighbour lists", "(c) The traversal from node 1")
    for axes, title, panel in zip(panels.values(), titles, (_network, _lists, _steps)):
        axes.set_title(title, loc="left")
        axes.axis("off")
        panel(axes, trace)
    return figure


def _node(axes: Axes, x: float, y: float, node: int, size: float = 17) -> None:
    colour = _COLOURS[node % len(_COLOURS)]
    axes.plot(x, y, "o", color=colour, markersize=size, zorder=3, clip_on=False)
    axes.text(
        x, y, str(node + 1), color="white", ha="center", va="center_baseline", size=size * 0.6
    )


def _network(axes: Axes, trace: dict[str, Any]) -> None:
    angles = 3 * np.pi / 4 - 2 * np.pi * np.arange(len(trace["lists"])) / len(trace["lists"])
    x, y = np.cos(angles), np.sin(angles)
    for node, neighbours in enumerate(trace["lists"]):
        for other in (other for other in neighbours if other > node):
            axes.plot(x[[node, other]], y[[node, other]], color=GREY)
        _node(axes, x[node], y[node], node)
    axes.set(xlim=(-2.4, 2.4), ylim=(-1, 1), aspect="equal")


def _lists(axes: Axes, trace: dict[str, Any]) -> None:
    for node, neighbours in enumerate(trace["lists"]):
        _node(axes, 0, -node, node)
        axes.annotate(
            "", (1.1, -node), (0.4, -node), arrowprops={"arrowstyle": "->", "color": GREY}
        )
        for place, other in enumerate(neighbours):
            _node(axes, 1.5 + 0.7 * place, -node, other, 14)
    axes.set(xlim=(-1, 5.5), ylim=(0.5 - len(trace["lists"]), 0.6))


def _steps(axes: Axes, trace: dict[str, Any]) -> None:
    """Each node of a step hangs below the node whose list it came from."""
    levels = [[0], *trace["steps"]]
    places = [(np.arange(len(level)) + 0.5) / len(level) for level in levels]
    for depth, level in enumerate(levels):
        for x, node in zip(places[depth], level):
            _node(axes, x, -depth, node, 17 if depth < 3 else 13)
        if depth:
            fan = [len(trace["lists"][node]) for node in levels[depth - 1]]
            for x, parent in zip(places[depth], np.repeat(places[depth - 1], fan)):
                axes.plot([parent, x], [1 - depth, -depth], color=GREY, linewidth=0.8)
            axes.text(-0.02, -depth, f"Step {depth}", ha="right", va="center")
    scores = (
        rf"$s_{{1{node + 1}}} = {second} + {third}\epsilon$"
        for node, (second, third) in enumerate(trace["counts"])
        if node
    )
    axes.text(0.5, -3.7, "        ".join(scores), ha="center", va="center", size="large")
    axes.set(xlim=(-0.1, 1.01), ylim=(-4, 0.3))
