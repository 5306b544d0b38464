"""Pictures of a small part of a network, with its predicted links dashed."""

import logging
import math
import textwrap
from functools import partial
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
from matplotlib.axes import Axes
from matplotlib.bezier import BezierSegment
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist

from localpath.prediction.sketches import Sketch
from localpath.reporting.results import Results
from localpath.reporting.style import (
    GREY,
    LIGHT_GREY,
    PAGE_WIDTH,
    LineStyle,
    add_legend_above,
    add_legend_inside,
    add_note_below,
    draw_to_file,
    fix_layout,
    new_figure,
    nth_colour,
    relative_room,
)
from localpath.support.arrays import Array

log = logging.getLogger(__name__)

_LABEL: dict[str, Any] = {"ha": "center", "va": "center", "size": "small", "parse_math": False}
_MAX_LABEL_LENGTH = 18
#: The width of a character of a label, and the height of a row of labels, in inches.
_CHARACTER_WIDTH = 0.07
_ROW_HEIGHT = 0.36
#: The grid on which the labels stand has so many places for each.
_PLACES_A_NODE = 2
#: The curvatures that a link may take, from the slightest up.
_BENDS = (0.08, -0.08, 0.14, -0.14, 0.2, -0.2, 0.28, -0.28, 0.38, -0.38, 0.5, -0.5)
#: A link keeps this many points clear of a label that it passes.
_CLEARANCE = 5
_SECOND_SIDE_FILL = "#DCE8F5"
#: The places along a link at which its chance may stand, from the middle outwards.
_CHANCE_PLACES = np.array([0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82])


def show_sketch(sketch: Sketch, place: Path | Axes) -> None:
    if isinstance(place, Axes):
        _draw_on(place, sketch)
        return
    draw_to_file(lambda: sketch_figure(sketch), place)
    if sketch.is_capped:
        log.warning("%s: %s", place, sketch.caption)


def prediction_figure(results: Results, key: str) -> Figure:
    """The picture of a dataset's predictions, in the workflow."""
    return sketch_figure(Sketch(**results.json(f"datasets/{key}/prediction")["sketch"]))


def sketch_figure(sketch: Sketch) -> Figure:
    if not sketch.labels:
        figure = new_figure(PAGE_WIDTH, 1.5)
        add_note_below(figure, sketch.caption)
        return figure

    positions, n_rows = _place_nodes(sketch, 0.8 * PAGE_WIDTH * relative_room())
    figure = new_figure(PAGE_WIDTH, 1.2 + _ROW_HEIGHT * n_rows)
    add_legend_above(figure, _legend_styles(sketch))
    add_note_below(figure, sketch.caption)
    _draw_network(figure.subplots(), sketch, positions, n_rows)
    return figure


def _draw_on(axes: Axes, sketch: Sketch) -> None:
    inches = axes.bbox.width / axes.figure.dpi
    caption = textwrap.fill(sketch.caption, int(inches / _CHARACTER_WIDTH))
    below: dict[str, Any] = _LABEL | {"va": "top", "color": GREY, "transform": axes.transAxes}
    axes.text(0.5, 0, caption, **below)
    axes.axis("off")
    if sketch.labels:
        above = {"loc": "lower center", "bbox_to_anchor": (0.5, 1), "frameon": False}
        add_legend_inside(axes, _legend_styles(sketch), ncols=2, fontsize="small", **above)
        _draw_network(axes, sketch, *_place_nodes(sketch, 0.9 * inches))


def _place_nodes(sketch: Sketch, inches: float) -> tuple[Array, int]:
    """Their positions, and the number of rows that they take."""
    if sketch.progress is None:
        return _place_on_a_grid(sketch, inches)
    return _place_along_the_walks(sketch.progress)


def _draw_network(axes: Axes, sketch: Sketch, positions: Array, n_rows: int) -> None:
    axes.set(xlim=(-0.1, 1.1), ylim=(-0.5 / n_rows - 0.03, 1.03 + 0.5 / n_rows))
    axes.axis("off")
    boxes = _draw_labels(axes, sketch, [_shorten(label) for label in sketch.labels], positions)
    fix_layout(axes.figure.figure)  # The links must know where the labels are.
    _draw_links(axes, sketch, boxes, positions)


def _legend_styles(sketch: Sketch) -> dict[str, LineStyle]:
    return _link_styles() | (_side_styles() if sketch.is_second_side else {})


def _link_styles() -> dict[str, LineStyle]:
    return {
        "Observed link": {"color": LIGHT_GREY, "linestyle": "-", "linewidth": 0.7},
        "Predicted link": {"color": nth_colour(1), "linestyle": "--", "linewidth": 1.6},
    }


def _side_styles() -> dict[str, LineStyle]:
    box = {"linestyle": "", "markeredgecolor": GREY, "markersize": 8}
    return {
        "Left side": box | {"marker": "o", "markerfacecolor": "white"},
        "Right side": box | {"marker": "s", "markerfacecolor": _SECOND_SIDE_FILL},
    }


def _shorten(label: str) -> str:
    label = "".join(character if character.isprintable() else " " for character in label)
    if len(label) <= _MAX_LABEL_LENGTH:
        return label
    return f"{label[: _MAX_LABEL_LENGTH - 6]}…{label[-5:]}"  # Labels often differ only at the end.


def _place_on_a_grid(sketch: Sketch, inches: float) -> tuple[Array, int]:
    """Each node moves from its place in the layout to a near cell, so that no labels overlap."""
    n_nodes = len(sketch.labels)
    graph = nx.empty_graph(n_nodes)
    graph.add_edges_from([*sketch.observed, *sketch.predicted])
    # The layout needs a finite distance between separate parts too.
    distances = nx.floyd_warshall_numpy(graph)
    distances[np.isinf(distances)] = distances[np.isfinite(distances)].max() + 1
    lengths = {node: dict(enumerate(row)) for node, row in enumerate(distances)}
    layout = np.array(list(nx.kamada_kawai_layout(graph, lengths).values()))
    layout = (layout - layout.min(axis=0)) / np.maximum(np.ptp(layout, axis=0), 1e-9)

    label_length = max(len(_shorten(label)) for label in sketch.labels)
    n_columns = int(np.clip(inches / (_CHARACTER_WIDTH * (label_length + 4)), 2, 9))
    n_rows = max(math.ceil(_PLACES_A_NODE * n_nodes / n_columns), min(n_nodes, 9))
    row, column = np.divmod(np.arange(n_rows * n_columns), n_columns)
    x = (column + row % 2 / 2) / (n_columns - 0.5)  # Every other row is shifted, as bricks are.
    cells = np.column_stack([x, row / (n_rows - 1)])
    _, chosen = linear_sum_assignment(cdist(layout, cells, "sqeuclidean"))
    return cells[chosen], n_rows


def _place_along_the_walks(progress: list[float]) -> tuple[Array, int]:
    """From the source on the left to the target on the right, with a row for each inner node."""
    n_inner = len(progress) - 2
    heights = np.linspace(1, 0, max(n_inner, 2))[:n_inner]
    return np.column_stack([progress, [0.5, 0.5, *heights]]), max(n_inner, 3)


def _draw_labels(axes: Axes, sketch: Sketch, labels: list[str], positions: Array) -> list[Any]:
    ends = {node for pair in sketch.predicted for node in pair}
    boxes = []
    for node, (label, (x, y)) in enumerate(zip(labels, positions)):
        box = {"boxstyle": "round", "fc": "white", "ec": nth_colour(1) if node in ends else GREY}
        if sketch.is_second_side and sketch.is_second_side[node]:
            box |= {"boxstyle": "square", "fc": _SECOND_SIDE_FILL}
        write = partial(axes.text, x, y, label, bbox=box, **_LABEL)
        # A link can stop only at a box that was drawn before it. The second covers passing links.
        boxes.append(write(zorder=0).get_bbox_patch())
        write(zorder=2)
    return boxes


def _draw_links(axes: Axes, sketch: Sketch, boxes: list[Any], positions: Array) -> None:
    centres = axes.transData.transform(positions)
    extents = [box.get_window_extent() for box in boxes]

    def draw(x: int, y: int, style: LineStyle) -> BezierSegment:
        others = [extent for node, extent in enumerate(extents) if node not in (x, y)]
        bend = _clearest_bend(axes, centres[x], centres[y], others)
        arrow = style | {"arrowstyle": "-|>" if sketch.directed else "-"}
        arrow |= {"connectionstyle": f"arc3,rad={bend}", "shrinkA": 0, "shrinkB": 1}
        arrow |= {"patchA": boxes[x], "patchB": boxes[y]}
        axes.annotate("", positions[y], positions[x], arrowprops=arrow, zorder=1)
        return _arc(centres[x], centres[y], bend)

    observed_style, predicted_style = _link_styles().values()
    for x, y in _distinct_links(sketch, sketch.observed, None):
        draw(x, y, observed_style)
    texts = list(extents)
    for (x, y), chance in _distinct_links(sketch, sketch.predicted, sketch.chances).items():
        arc = draw(x, y, predicted_style)
        if sketch.chances:
            texts.append(_write_chance(axes, chance, arc, texts))


def _distinct_links(
    sketch: Sketch, links: list[list[int]], chances: list[float] | None
) -> dict[tuple[int, int], float]:
    """A pair may be in the lists of both its ends. It is drawn once, with its higher chance."""
    distinct: dict[tuple[int, int], float] = {}
    for link, chance in zip(links, chances or [0] * len(links)):
        x, y = link if sketch.directed else sorted(link)
        distinct[x, y] = max(distinct.get((x, y), 0), chance)
    return distinct


def _write_chance(axes: Axes, chance: float, arc: BezierSegment, texts: list[Bbox]) -> Bbox:
    """On its link, where it covers the fewest other texts. Return the room that it takes."""
    words = f"{chance:.0%}" if chance >= 0.01 else "<1%"
    box = {"boxstyle": "square,pad=0.1", "fc": "white", "ec": "none"}
    text = axes.text(0, 0, words, color=nth_colour(1), weight="bold", bbox=box, zorder=3, **_LABEL)

    def move_to(point: Array) -> Bbox:
        text.set_position(tuple(axes.transData.inverted().transform(point)))
        return text.get_window_extent()

    best = min(arc(_CHANCE_PLACES), key=lambda point: move_to(point).count_overlaps(texts))
    return move_to(best)


def _arc(start: Array, end: Array, bend: float) -> BezierSegment:
    """The curve that Matplotlib's arc3 draws."""
    dx, dy = end - start
    control = (start + end) / 2 + bend * np.array([dy, -dx])
    return BezierSegment([start, control, end])


def _clearest_bend(axes: Axes, start: Array, end: Array, labels: list[Bbox]) -> float:
    """A link that passes behind a third label would look like two links, so it goes around."""
    clearance = _CLEARANCE * axes.figure.dpi / 72
    surroundings = [label.padded(clearance) for label in labels]
    faults = {}
    for bend in _BENDS:
        points = _arc(start, end, bend)(np.linspace(0, 1, 60))
        n_outside = len(points) - axes.bbox.count_contains(points)
        n_hidden = sum(label.count_contains(points) for label in labels)
        n_near = sum(area.count_contains(points) for area in surroundings)
        if not (n_outside or n_near):
            return bend
        faults[bend] = (n_outside + n_hidden, n_near)
    return min(faults, key=faults.__getitem__)
