"""The AUC against each parameter."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from localpath.reporting.results import Results, by_setting
from localpath.reporting.style import SERIES, canvas, say_empty
from localpath.reporting.tabular import MOST_COLUMNS


def parameters_figure(results: Results) -> Figure:
    """A row for each network. Negative ε has its own panel, since its AUC is often far lower."""
    names = list(results["sweeps"]["dataset"].unique())
    if len(names) > MOST_COLUMNS:
        return _losses(results, len(names))
    figure = canvas(7.4, 0.5 + 1.45 * max(len(names), 1))
    if not names:
        say_empty(figure.subplots(), "no network was run")
        return figure
    for name, panels in zip(names, figure.subplots(len(names), 3, squeeze=False)):
        for axes, symbol, sign in zip(
            panels, (r"$-\epsilon$", r"$\epsilon$", r"$\beta$"), (-1, 1, 1)
        ):
            for index in ["Katz"] if "beta" in symbol else ["LP", "LP4"]:
                _curve(axes, results, name, index, sign)
            if not axes.lines:
                say_empty(axes, "too large")
            axes.set_xlabel(symbol, labelpad=0)
            axes.tick_params(labelsize="small")
            axes.minorticks_off()
            axes.margins(y=0.12)  # Room for the star.
        panels[0].invert_xaxis()
        panels[0].set_ylabel("AUC")
        panels[0].set_title(name, loc="left", weight="bold", parse_math=False)
    handles = [Line2D([], [], label=index, **SERIES[index]) for index in ("LP", "LP4", "Katz")]
    handles.append(Line2D([], [], color="black", marker="*", markersize=9, ls="", label="optimum"))
    figure.legend(handles=handles, loc="outside upper center", ncols=4)
    return figure


def _losses(results: Results, count: int) -> Figure:
    """For many networks: how far below its own best the AUC of each is."""
    figure = canvas(7.4, 3)
    panels = figure.subplots(1, 3, sharey=True)
    for axes, index, sign, symbol in zip(
        panels, ("LP", "LP", "Katz"), (-1, 1, 1), (r"$-\epsilon$", r"$\epsilon$", r"$\beta$")
    ):
        means = (
            by_setting(results.where("sweeps", index=index))
            .groupby(["dataset", "parameter"])["auc"]
            .mean()
        )
        losses = (means - means.groupby("dataset").transform("max")).reset_index()
        for _, own in losses[sign * losses["parameter"] > 0].groupby("dataset"):
            axes.semilogx(
                sign * own["parameter"],
                own["auc"],
                color=SERIES[index]["color"],
                alpha=0.35,
                linewidth=0.7,
            )
        axes.set(xlabel=symbol, title=index)
        axes.minorticks_off()
    panels[0].invert_xaxis()
    panels[0].set_ylabel(f"AUC minus its best, on {count} networks")
    return figure


def _curve(axes: Axes, results: Results, dataset: str, index: str, sign: int) -> None:
    rows = by_setting(results.where("sweeps", dataset=dataset, index=index))
    for key in ("weight_power", "half_life"):
        for chosen in results.values("accuracy", key, dataset=dataset, index=index):
            rows = rows[rows[key] == chosen]
    means: pd.Series = rows[sign * rows["parameter"] > 0].groupby("parameter")["auc"].mean()
    if means.empty:
        return
    axes.semilogx(sign * means.index, means, markersize=2.5, **SERIES[index])
    best = results.values("accuracy", "parameter", dataset=dataset, index=index)[0]
    if best in means.index:
        colour = SERIES[index]["color"]
        axes.plot(sign * best, means[best], "*", markersize=11, color=colour, mec="black", zorder=3)
