"""The figures of `compare`. Each public function draws one, and its helpers follow it."""

import math
from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.ticker import SymmetricalLogLocator
from matplotlib.transforms import Bbox

from localpath.evaluation.metrics import find_metric
from localpath.experiments.compare.tables import SIGNIFICANCE, notes_on_power
from localpath.experiments.paper.names import PAPER_SPECS
from localpath.reporting.curve_plots import curves_figure
from localpath.reporting.results import Results
from localpath.reporting.style import (
    GREY,
    LIGHT_GREY,
    PAGE_WIDTH,
    LineStyle,
    add_legend_above,
    add_note_below,
    fix_layout,
    is_in_first_column,
    line_styles,
    name_panel,
    new_figure,
    new_panels,
    nth_colour,
    relative_room,
    say_empty,
    use_log_x_axis,
)
from localpath.reporting.tables import MAX_NETWORKS_SHOWN
from localpath.statistics.across_networks import ALL, means_by_network, rank_indices, real_networks
from localpath.support.arrays import Array
from localpath.support.wording import count_of

#: A name is tried at these distances from its dot, in points, and in eight directions.
_LABEL_DISTANCES = range(5, 60, 7)
_LABEL_ANGLES = np.arange(8) * np.pi / 4
#: A name that is further from its dot than this is joined to it by a line.
_LEADER_LINE_ABOVE = 6
_LEADER_LINE = {"arrowstyle": "-", "color": GREY, "linewidth": 0.4, "shrinkA": 2, "shrinkB": 2}

_PROPERTY_LABELS = {
    "harmonic_distance": "Harmonic\nmean distance",
    "clustering": "Clustering",
    "mean_degree": "Mean degree",
}
_RIVAL_LABELS = {"cn": "CN", "katz": "Katz"}
#: A property gets a logarithmic axis if its largest value is this many times its smallest.
_WIDE_PROPERTY = 4
_SMALL_MARKERS_ABOVE = 50

#: A parameter gets one if its largest size is this many times its smallest.
_WIDE_GRID = 30

_MODEL_LABELS = {
    "model_nodes": "Nodes $N$",
    "model_degree": "Mean degree $k$",
    "model_noise": "Noise $p$",
    "model_heterogeneity": "Heterogeneity $H$",
    "model_assortativity": "Assortativity $r$",
}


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
        _embolden(axes.get_yticklabels(), _reference(results))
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
        _name_points(axes, milliseconds, accuracy, _reference(results))
    return figure


def _means_on_real_networks(results: Results, metric: str) -> pd.DataFrame:
    datasets = real_networks(results["compare/networks"])
    return means_by_network(results["compare/summary"], metric, datasets)


def _embolden(labels: Sequence[Text], reference: str | None) -> None:
    for label in labels:
        if label.get_text() == reference:
            label.set_fontweight("bold")


def _name_points(axes: Axes, x: pd.Series, y: pd.Series, reference: str | None) -> None:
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
        _embolden([label], reference)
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
    if not set(PAPER_SPECS) <= set(means):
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
    if not can_be_zero and values.max() > _WIDE_PROPERTY * values.min():
        use_log_x_axis(axes)
    else:
        axes.locator_params(axis="x", nbins=max(2, round(5 * relative_room())))


def sweeps_figure(results: Results) -> Figure:
    """A panel for each index that tried several values, and a line for each network."""
    rows = results.with_labels()["compare/parameters"]
    rows = rows[rows["dataset"].isin(real_networks(results["compare/networks"]))]
    if rows.empty:
        figure = new_figure()
        say_empty(figure.subplots(), "no index with a parameter was run")
        return figure

    datasets = rows["dataset"].unique()
    styles: dict[str, LineStyle] = line_styles(datasets)
    if len(datasets) > MAX_NETWORKS_SHOWN:
        faint = {"color": nth_colour(0), "alpha": 0.3, "lw": 0.5, "linestyle": "-", "marker": ""}
        styles = dict.fromkeys(datasets, faint)
    indices = rows.groupby("index", sort=False)
    figure, panels = new_panels(len(indices), columns=2, height=2.6)
    for (index, index_rows), axes in zip(indices, panels):
        for dataset, curve in index_rows.sort_values("parameter").groupby("dataset"):
            axes.plot(curve["parameter"], curve["mean"], markersize=2.5, **styles[str(dataset)])
        _scale_to_fit(axes, index_rows["parameter"])
        axes.set_xlabel(index_rows["symbol"].iloc[0], parse_math=False)
        name_panel(axes, str(index))
        if is_in_first_column(axes):
            links = " or ".join(index_rows["measured_on"].unique())
            axes.set_ylabel(f"{find_metric(index_rows['metric'].iloc[0]).label} on the {links} set")
    if len(datasets) <= MAX_NETWORKS_SHOWN:
        add_legend_above(figure, styles)
    return figure


def _scale_to_fit(axes: Axes, values: pd.Series) -> None:
    sizes = values.abs()[values != 0]
    if sizes.max() < _WIDE_GRID * sizes.min():
        if (values % 1 == 0).all():
            axes.locator_params(axis="x", integer=True)
        return
    if values.min() > 0:
        axes.set_xscale("log")
    else:  # Logarithmic on each side of zero.
        smallest = 10 ** np.floor(np.log10(sizes.min()))
        axes.set_xscale("symlog", linthresh=smallest)
        ticks = SymmetricalLogLocator(linthresh=smallest, base=10)
        ticks.set_params(numticks=7)
        axes.xaxis.set_major_locator(ticks)
    axes.minorticks_off()


def model_figure(results: Results, metric: str) -> Figure:
    """A panel for each collection and each value that it varies, with the mean over the rest."""
    networks = results.where("compare/networks", control="").set_index("dataset")
    sweeps = _find_sweeps(networks)
    if not sweeps:
        figure = new_figure()
        say_empty(figure.subplots(), "no value of the model varies")
        return figure

    means = means_by_network(results.with_labels()["compare/summary"], metric)
    styles = line_styles(means.columns)
    figure, panels = new_panels(len(sweeps), columns=2, height=3.2)
    for (group, values), axes in zip(sweeps, panels):
        for index, style in styles.items():
            accuracies = means[index].reindex(values.index)
            curve = accuracies.groupby(values).agg(["mean", "std"])
            axes.errorbar(curve.index, curve["mean"], curve["std"].fillna(0), **style)
        axes.set(xlabel=_MODEL_LABELS[str(values.name)], ylabel=find_metric(metric).label)
        name_panel(axes, group)
    add_legend_above(figure, styles)
    return figure


def _find_sweeps(networks: pd.DataFrame) -> list[tuple[str, pd.Series]]:
    """Each group of networks, with each column of the model's values that varies within it."""
    sweeps = []
    for group, members in networks[networks["group"] != ""].groupby("group", sort=False):
        for column in _MODEL_LABELS:
            if column in members and members[column].nunique() > 1:
                sweeps.append((str(group), members[column]))
    return sweeps


def compared_curves_figure(results: Results) -> Figure:
    """The curves of `compare`, without the rewired controls."""
    points = results.with_labels()["compare/curves"]
    datasets = real_networks(results["compare/networks"])
    figure = curves_figure(points[points["dataset"].isin(datasets)], _reference(results))
    add_note_below(figure, "The first split of each network.")
    return figure


def _reference(results: Results) -> str | None:
    """The label of the index against which the others are tested."""
    for index in results["compare/tests"]["reference"].unique():
        return results.labels().get(index, index)
    return None
