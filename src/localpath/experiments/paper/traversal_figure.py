"""Fig. 3, drawn from the record of a real traversal."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from localpath.reporting.results import Results
from localpath.reporting.style import CHARCOAL, GREY, new_figure, nth_colour, relative_room

_WIDTH = 7


def traversal_figure(results: Results) -> Figure:
    """Nodes count from 0 in the record, and from 1 in the figure, as in the paper."""
    trace = results.json("traversal")
    figure = new_figure(_WIDTH, 4.4)
    panels = figure.subplot_mosaic("ab;cc", height_ratios=[1, 1.6])
    titles = ("(a) The network", "(b) Neighbour lists", "(c) The traversal from node 1")
    for axes, title in zip(panels.values(), titles):
        axes.set_title(title, loc="left")
        axes.axis("off")
    _draw_network(panels["a"], trace["lists"])
    _draw_lists(panels["b"], trace["lists"])
    _draw_steps(panels["c"], trace["lists"], trace["steps"])
    _write_scores(panels["c"], trace["counts"])
    return figure


def _draw_node(axes: Axes, x: float, y: float, node: int, size: float = 17) -> None:
    colour = nth_colour(node - 1) if node else CHARCOAL
    size *= min(1, axes.figure.bbox.width / axes.figure.dpi / _WIDTH)
    axes.plot(x, y, "o", color=colour, mfc=colour, markersize=size, zorder=3, clip_on=False)
    label = str(node + 1)
    axes.text(x, y, label, color="white", ha="center", va="center_baseline", size=size * 0.6)


def _draw_network(axes: Axes, neighbour_lists: list[list[int]]) -> None:
    """The nodes stand on a circle, clockwise from the top left."""
    node_count = len(neighbour_lists)
    angles = 3 * np.pi / 4 - 2 * np.pi * np.arange(node_count) / node_count
    x = np.cos(angles)
    y = np.sin(angles)
    for node, neighbours in enumerate(neighbour_lists):
        for neighbour in neighbours:
            if neighbour > node:
                ends = [node, neighbour]
                axes.plot(x[ends], y[ends], "-", marker="", color=GREY)
        _draw_node(axes, x[node], y[node], node)
    axes.set(xlim=(-2.4, 2.4), ylim=(-1, 1), aspect="equal")


def _draw_lists(axes: Axes, neighbour_lists: list[list[int]]) -> None:
    arrow = {"arrowstyle": "->", "color": GREY}
    for node, neighbours in enumerate(neighbour_lists):
        y = -node
        _draw_node(axes, 0, y, node)
        axes.annotate("", (1.1, y), (0.4, y), arrowprops=arrow)
        for position, neighbour in enumerate(neighbours):
            _draw_node(axes, 1.5 + 0.7 * position, y, neighbour, size=14)
    axes.set(xlim=(-1, 5.5), ylim=(0.5 - len(neighbour_lists), 0.6))


def _draw_steps(axes: Axes, neighbour_lists: list[list[int]], steps: list[list[int]]) -> None:
    """Each node of a step hangs below the node whose list it came from."""
    parents = [0]
    parent_xs = np.array([0.5])
    _draw_node(axes, parent_xs[0], 0, parents[0])
    for depth, nodes in enumerate(steps, start=1):
        xs = (np.arange(len(nodes)) + 0.5) / len(nodes)
        size = 17 if depth < 3 else 13  # The last step is crowded.
        for x, node in zip(xs, nodes):
            _draw_node(axes, x, -depth, node, size)

        child_counts = [len(neighbour_lists[parent]) for parent in parents]
        for x, parent_x in zip(xs, np.repeat(parent_xs, child_counts)):
            axes.plot([parent_x, x], [1 - depth, -depth], "-", marker="", color=GREY, linewidth=0.8)
        axes.text(-0.02, -depth, f"Step {depth}", ha="right", va="center")
        parents = nodes
        parent_xs = xs
    axes.set(xlim=(-0.1, 1.01), ylim=(-4, 0.3))


def _write_scores(axes: Axes, walk_counts: list[list[int]]) -> None:
    """Write LP's score from node 1 to each other node, below the steps."""
    formulas = []
    for label, (two_steps, three_steps) in enumerate(walk_counts[1:], start=2):
        formulas.append(rf"$s_{{1{label}}} = {two_steps} + {three_steps}\epsilon$")
    axes.text(
        0.5,
        -3.7,
        (" " * round(8 * relative_room())).join(formulas),
        ha="center",
        va="center",
        size="large",
    )
