"""The plots of the paper's experiment: Figs. 1, 2, 4 and 5, and then those that we add."""

from collections.abc import Sequence
from typing import NamedTuple

import matplotlib
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from localpath.errors import TOO_LARGE
from localpath.experiments.paper.claims.verdicts import DIFFERS, NOT_RUN
from localpath.experiments.paper.names import PAPER_INDICES
from localpath.reporting.results import Results, align_grids
from localpath.reporting.style import (
    GREY,
    PAGE_WIDTH,
    STYLED_INDICES,
    LineStyle,
    add_legend_above,
    is_in_first_column,
    line_styles,
    name_panel,
    new_figure,
    new_panels,
    paper_style,
    say_empty,
    text_scale,
    tick_at_points,
    without_line,
)
from localpath.reporting.tables import MAX_NETWORKS_SHOWN
from localpath.reporting.weighting_plots import weighting_figure
from localpath.statistics.estimates import fit_power_law

_SYMBOLS = {"nodes": "N", "degree": "k", "noise": "p"}
_NAMES = {"nodes": "Network size", "degree": "Degree", "noise": "Strength of randomness"}

_CONTROL_LABELS = {"connected": "Connected\nsplit", "random": "Random\nsplit", "rewired": "Rewired"}
_CONTROLLED_INDICES = (*PAPER_INDICES, "PA")


def accuracy_figure(results: Results, points: Sequence[Sequence[float]], axis: str) -> Figure:
    """Figs. 1 and 2. Each point is (nodes, degree, noise), and `axis` names the one that varies."""
    settings = pd.DataFrame(points, columns=list(_SYMBOLS))
    accuracy = results.where("model_accuracy").astype({"noise": float})
    rows = settings.astype(float).merge(accuracy)

    figure = new_figure()
    axes = figure.subplots()
    axes.axhline(0.5, color=GREY, linestyle=":", linewidth=0.8)  # The AUC of chance.
    for index, curve in rows.groupby("index", sort=False):
        deviations = curve["auc_sd"].fillna(0)
        axes.errorbar(curve[axis], curve["auc_mean"], deviations, label=index, **paper_style(index))
    axes.set(xlabel=_axis_label(axis), ylabel="Accuracy (AUC)", title=_title(settings, axis))
    if not rows.empty:
        axes.legend(loc="upper right" if axis == "noise" else "center right")
    return figure


def time_figure(results: Results, axis: str) -> Figure:
    """Figs. 4 and 5: the time against `axis`, which is "nodes" or "degree"."""
    rows = results.where(f"timing_{axis}")
    figure = new_figure()
    axes = figure.subplots()
    if rows.empty:
        say_empty(axes, TOO_LARGE)
        return figure

    for index, runs in rows.groupby("index", sort=False):
        times = runs.groupby(axis)["milliseconds"].agg(["mean", "std"]).fillna(0)
        _draw_times(axes, index, times)
    axes.set(xscale="log", yscale="log", xlabel=_axis_label(axis), ylabel="Time (ms)")
    tick_at_points(axes, rows[axis])
    axes.set_title(_title(rows, axis))
    if axis == "degree":
        # Make room above, or Katz's level line would run through the legend.
        _, top = axes.get_ylim()
        axes.set_ylim(top=top * 6 ** text_scale())
    # A frame keeps the legend's bare markers from reading as data.
    axes.legend(loc="upper left", frameon=True, fancybox=False, handletextpad=0.2)
    return figure


def _draw_times(axes: Axes, index: str, times: pd.DataFrame) -> None:
    """Draw the mean times with their standard deviations, and the fitted power law."""
    slope, x, y = fit_power_law(times.index.to_numpy(), times["mean"].to_numpy())
    label = index
    if len(times) > 1:
        label += f", slope {slope:.2f}".replace("-", "−")
    # A bar must not reach zero, which a logarithmic axis cannot show.
    lower_bars = times["std"].clip(upper=0.9 * times["mean"])
    bars = [lower_bars, times["std"]]
    axes.errorbar(times.index, times["mean"], bars, label=label, **without_line(paper_style(index)))
    line: LineStyle = paper_style(index) | {"marker": ""}
    axes.plot(x, y, **line)


def _axis_label(axis: str) -> str:
    return f"{_NAMES[axis]} ${_SYMBOLS[axis]}$"


def _title(rows: pd.DataFrame, axis: str) -> str:
    """The values of the model that are held fixed."""
    fixed_columns = [column for column in _SYMBOLS if column != axis]
    values = [f"${_SYMBOLS[column]}$ = {rows[column].iloc[0]:g}" for column in fixed_columns]
    return ", ".join(values)


def agreement_figure(results: Results) -> Figure:
    """First our AUC against the paper's, and then their difference by network."""
    claims = results["claims"]
    claims = claims[claims["quantity"].isin(STYLED_INDICES) & (claims["verdict"] != NOT_RUN)]
    claims = claims.drop_duplicates(["dataset", "quantity"])  # Tables II and IV both print LP.
    figure, (left, right) = new_panels(2, columns=2, height=3.4)
    if claims.empty:
        for axes in (left, right):
            say_empty(axes, "none of the paper's\nnetworks was run")
        return figure

    datasets = list(claims["dataset"].unique())
    for claim in claims.to_dict("records"):
        index = claim["quantity"]
        paper_auc = float(claim["paper"])
        our_auc = float(claim["ours"])
        gap = our_auc - paper_auc
        # The largest gap that the data allow is ours, plus what sampling and rounding allow.
        error = claim.get("largest_gap", np.nan) - abs(gap)
        hollow: LineStyle = paper_style(index) | {"markerfacecolor": "none"}
        left.plot(paper_auc, our_auc, **without_line(hollow))

        x = datasets.index(claim["dataset"]) + _offset_in_network(index)
        right.errorbar(x, gap, error, **paper_style(index))
        if claim["verdict"] == DIFFERS:
            right.annotate("differs", (x, gap), (6, 0), textcoords="offset points", va="center")

    handles = [
        Line2D([], [], label=name, **without_line(paper_style(name))) for name in STYLED_INDICES
    ]
    left.axline((0.9, 0.9), slope=1, color=GREY, linewidth=0.8, zorder=0)
    left.set(xlabel="AUC in the paper", ylabel="Our AUC")
    left.legend(handles=handles)
    right.axhline(0, color=GREY, linewidth=0.8, zorder=0)
    right.set_xticks(range(len(datasets)), datasets)
    right.set_ylabel("Ours − the paper's")
    return figure


def _offset_in_network(index: str) -> float:
    """Sets the indices of one network side by side, around its tick."""
    middle = (len(STYLED_INDICES) - 1) / 2
    return 0.14 * (STYLED_INDICES.index(index) - middle)


class _Panel(NamedTuple):
    symbol: str
    #: The sign of the parameters that it shows. A logarithmic axis needs their size.
    sign: int
    indices: tuple[str, ...]


#: Negative ε has a panel to itself, since its AUC is often far lower.
_PANELS = (
    _Panel(r"$-\epsilon$", -1, ("LP", "LP4")),
    _Panel(r"$\epsilon$", 1, ("LP", "LP4")),
    _Panel(r"$\beta$", 1, ("Katz",)),
)
#: A grid is short if its largest value is less than this many times its smallest.
_SHORT_GRID = 100


def parameters_figure(results: Results) -> Figure:
    """A row of panels for each network, or one row for all if there are many."""
    datasets = list(results["sweeps"]["dataset"].unique())
    if len(datasets) > MAX_NETWORKS_SHOWN:
        return _losses_figure(results, len(datasets))

    figure = new_figure(PAGE_WIDTH, 0.5 + 1.45 * max(len(datasets), 1))
    if not datasets:
        say_empty(figure.subplots(), "no network was run")
        return figure

    rows = figure.subplots(len(datasets), len(_PANELS), squeeze=False)
    for dataset, row in zip(datasets, rows):
        for panel, axes in zip(_PANELS, row):
            _draw_panel(axes, results, dataset, panel)
        row[0].invert_xaxis()
        row[0].set_ylabel("AUC")
        name_panel(row[0], dataset)

    styles = {"CN": _cn_line()} | {index: paper_style(index) for index in ("LP", "LP4", "Katz")}
    star = {"color": "black", "mfc": "black", "marker": "*", "markersize": 9, "linestyle": ""}
    add_legend_above(figure, styles | {"optimum": star})
    return figure


def _draw_panel(axes: Axes, results: Results, dataset: str, panel: _Panel) -> None:
    for index in panel.indices:
        _draw_curve(axes, results, dataset, index, panel.sign)
    if axes.lines:
        _label_a_short_grid(axes)
        _draw_cn(axes, results, dataset)
    else:
        say_empty(axes, TOO_LARGE)
    axes.set_xlabel(panel.symbol, labelpad=0)
    axes.tick_params(labelsize="small")
    axes.minorticks_off()
    axes.margins(y=0.12)  # Room for the star.


def _label_a_short_grid(axes: Axes) -> None:
    """A logarithmic axis is labelled at the powers of ten, and a short grid may span none."""
    values = np.concatenate([line.get_xdata() for line in axes.lines])
    if values.max() < _SHORT_GRID * values.min():
        tick_at_points(axes, values, ".2g")


def _cn_line() -> LineStyle:
    """CN has no parameter, so its line is level, and has no markers."""
    return {"color": paper_style("CN")["color"], "linestyle": (0, (5, 3)), "linewidth": 0.9}


def _draw_cn(axes: Axes, results: Results, dataset: str) -> None:
    for auc in results.values("accuracy", "auc_mean", dataset=dataset, index="CN"):
        axes.axhline(auc, zorder=1, **_cn_line())


def _draw_curve(axes: Axes, results: Results, dataset: str, index: str, sign: int) -> None:
    """Draw the mean AUC against the parameter, with a star at the optimum."""
    rows = align_grids(results.where("sweeps", dataset=dataset, index=index))
    # Where the weighting was swept too, the curve is that of the best weighting.
    for column in ("weight_power", "half_life"):
        for best_value in results.values("accuracy", column, dataset=dataset, index=index):
            rows = rows[rows[column] == best_value]
    rows = rows[sign * rows["parameter"] > 0]
    aucs: pd.Series = rows.groupby("parameter")["auc"].mean()
    if aucs.empty:
        return

    axes.semilogx(sign * aucs.index, aucs, markersize=2.5, **paper_style(index))
    best = results.values("accuracy", "parameter", dataset=dataset, index=index)[0]
    if best in aucs.index:
        colour = paper_style(index)["color"]
        size = 2.4 * matplotlib.rcParams["lines.markersize"]
        axes.plot(sign * best, aucs[best], "*", markersize=size, mfc=colour, mec="black", zorder=3)


def _losses_figure(results: Results, network_count: int) -> Figure:
    """A faint line for each network, which shows how far its AUC is below its best."""
    figure = new_figure(PAGE_WIDTH, 3)
    row = figure.subplots(1, len(_PANELS), sharey=True)
    for panel, axes in zip(_PANELS, row):
        index = panel.indices[0]
        sweeps = align_grids(results.where("sweeps", index=index))
        aucs = sweeps.groupby(["dataset", "parameter"])["auc"].mean()
        losses = (aucs - aucs.groupby("dataset").transform("max")).reset_index()
        losses = losses[panel.sign * losses["parameter"] > 0]
        for _, curve in losses.groupby("dataset"):
            axes.semilogx(
                panel.sign * curve["parameter"],
                curve["auc"],
                color=paper_style(index)["color"],
                alpha=0.35,
                linewidth=0.7,
                linestyle="-",
                marker="",
            )
        axes.set(xlabel=panel.symbol, title=index)
        axes.minorticks_off()
    row[0].invert_xaxis()
    row[0].set_ylabel(f"AUC minus its best, on {network_count} networks")
    return figure


def _control_styles() -> dict[str, LineStyle]:
    return {index: without_line(style) for index, style in line_styles(_CONTROLLED_INDICES).items()}


def mean_controls(rows: pd.DataFrame) -> pd.DataFrame:
    """Average over the networks on which all the controls ran, to compare like with like."""
    rows_of_network = rows.groupby("dataset")["index"].transform("size")
    complete = rows[rows_of_network == len(_CONTROL_LABELS) * len(_CONTROLLED_INDICES)]
    means = complete.groupby(["control", "index"])["auc_mean"].agg(auc_mean="mean", auc_sd="std")
    title = f"Mean of the {complete['dataset'].nunique()} networks with every control"
    return means.reset_index().assign(dataset=title)


def controls_figure(results: Results) -> Figure:
    """A panel for each network, or one for the mean of many."""
    rows = results.where("controls")
    if rows["dataset"].nunique() > MAX_NETWORKS_SHOWN:
        rows = mean_controls(rows)
    if rows.empty:
        figure = new_figure()
        say_empty(figure.subplots(), "no network was run")
        return figure

    panel_count = rows["dataset"].nunique()
    columns = 3 if panel_count in (5, 6) else 4  # So that the second row is not nearly empty.
    figure, panels = new_panels(panel_count, columns, height=2.5)
    lowest_bar = (rows["auc_mean"] - rows["auc_sd"].fillna(0)).min()
    for (dataset, dataset_rows), axes in zip(rows.groupby("dataset", sort=False), panels):
        _draw_controls(axes, dataset_rows)
        axes.set_ylim(min(0.45, lowest_bar - 0.03), 1.02)
        name_panel(axes, str(dataset))
        if is_in_first_column(axes):
            axes.set_ylabel("AUC")
    add_legend_above(figure, _control_styles())
    return figure


def _draw_controls(axes: Axes, rows: pd.DataFrame) -> None:
    """Draw the controls side by side, and within each of them the indices side by side."""
    centres = np.arange(len(_CONTROL_LABELS))
    middle = (len(_CONTROLLED_INDICES) - 1) / 2
    for number, (index, style) in enumerate(_control_styles().items()):
        aucs = rows[rows["index"] == index].set_index("control").reindex(list(_CONTROL_LABELS))
        x = centres + 0.15 * (number - middle)
        axes.errorbar(x, aucs["auc_mean"], aucs["auc_sd"].fillna(0), capsize=0, **style)

    axes.axhline(0.5, color=GREY, linestyle=":", linewidth=0.8)  # The AUC of chance.
    for border in centres[1:] - 0.5:
        axes.axvline(border, color="#DDDDDD", linewidth=0.6)
    axes.set_xlim(-0.5, len(centres) - 0.5)
    axes.set_xticks(centres, list(_CONTROL_LABELS.values()), size="x-small")


def paper_weighting_figure(results: Results) -> Figure:
    """The figure for the paper's three indices."""
    sweeps = results["sweeps"]
    return weighting_figure(sweeps[sweeps["index"].isin(PAPER_INDICES)])
