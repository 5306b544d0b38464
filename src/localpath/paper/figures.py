"""The paper's plots on the model, Figs. 1, 2, 4 and 5."""

from collections.abc import Sequence

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from localpath.reporting.results import Results
from localpath.reporting.series import LineStyle, paper_style, without_line
from localpath.reporting.style import GREY, new_figure, say_empty, text_scale, tick_at_points
from localpath.statistics.estimates import fit_power_law

_SYMBOLS = {"nodes": "N", "degree": "k", "noise": "p"}
_NAMES = {"nodes": "Network size", "degree": "Degree", "noise": "Strength of randomness"}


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
        say_empty(axes, "too large")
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
