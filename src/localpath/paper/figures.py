"""The paper's plots on the model, Figs. 1, 2, 4 and 5."""

from collections.abc import Sequence

import pandas as pd
from matplotlib.figure import Figure

from localpath.reporting.results import Results
from localpath.reporting.style import GREY, SERIES, new_figure, use_log_x_axis, say_empty, text_scale
from localpath.statistics.estimates import fit_power_law

_SYMBOLS = {"nodes": "N", "degree": "k", "noise": "p"}
_NAMES = {"nodes": "Network size", "degree": "Degree", "noise": "Strength of randomness"}


def accuracy_figure(results: Results, points: Sequence[Sequence[float]], axis: str) -> Figure:
    wanted = pd.DataFrame(points, columns=list(_SYMBOLS))
    rows = wanted.astype(float).merge(results.where("model_accuracy").astype({"noise": float}))
    figure = new_figure()
    axes = figure.subplots()
    axes.axhline(0.5, color=GREY, linestyle=":", linewidth=0.8)
    for index, own in rows.groupby("index", sort=False):
        axes.errorbar(
            own[axis], own["auc_mean"], own["auc_sd"].fillna(0), label=index, **SERIES[index]
        )
    axes.set(xlabel=_label(axis), ylabel="Accuracy (AUC)", title=_held(wanted, axis))
    if len(rows):
        axes.legend(loc="upper right" if axis == "noise" else "center right")
    return figure


def time_figure(results: Results, axis: str) -> Figure:
    rows = results.where(f"timing_{axis}")
    figure = new_figure()
    axes = figure.subplots()
    if rows.empty:
        say_empty(axes, "too large")
        return figure
    for index, own in rows.groupby("index", sort=False):
        times = own.groupby(axis)["milliseconds"].agg(["mean", "std"]).fillna(0)
        slope, x, y = fit_power_law(times.index.to_numpy(), times["mean"].to_numpy())
        label = f"{index}, slope {slope:.2f}".replace("-", "−") if len(times) > 1 else index
        bars = [times["std"].clip(upper=0.9 * times["mean"]), times["std"]]
        axes.errorbar(
            times.index, times["mean"], bars, linestyle="none", label=label, **SERIES[index]
        )
        axes.plot(x, y, color=SERIES[index]["color"])
    axes.set(xscale="log", yscale="log", xlabel=_label(axis), ylabel="Time (ms)")
    use_log_x_axis(axes)
    axes.set_title(_held(rows, axis))
    if axis == "degree":  # Katz's level line would run through the legend.
        axes.set_ylim(top=axes.get_ylim()[1] * 6 ** text_scale())
    # A frame keeps the legend's bare markers from reading as data.
    axes.legend(loc="upper left", frameon=True, fancybox=False, handletextpad=0.2)
    return figure


def _label(axis: str) -> str:
    return f"{_NAMES[axis]} ${_SYMBOLS[axis]}$"


def _held(rows: pd.DataFrame, axis: str) -> str:
    fixed = (name for name in _SYMBOLS if name != axis)
    return ", ".join(f"${_SYMBOLS[name]}$ = {rows[name].iloc[0]:g}" for name in fixed)
