"""The AUC under each control."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from localpath.reporting.results import Results
from localpath.reporting.series import LineStyle, line_styles, without_line
from localpath.reporting.style import (
    GREY,
    add_legend_above,
    is_in_first_column,
    name_panel,
    new_figure,
    new_panels,
    say_empty,
)
from localpath.reporting.tabular import MAX_NETWORKS_SHOWN

_CONTROL_LABELS = {"connected": "Connected\nsplit", "random": "Random\nsplit", "rewired": "Rewired"}
_INDICES = ("CN", "LP", "Katz", "PA")


def _styles() -> dict[str, LineStyle]:
    return {index: without_line(style) for index, style in line_styles(_INDICES).items()}


def mean_controls(rows: pd.DataFrame) -> pd.DataFrame:
    """Average over the networks on which all the controls ran, to compare like with like."""
    rows_of_network = rows.groupby("dataset")["index"].transform("size")
    complete = rows[rows_of_network == len(_CONTROL_LABELS) * len(_INDICES)]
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
    add_legend_above(figure, _styles())
    return figure


def _draw_controls(axes: Axes, rows: pd.DataFrame) -> None:
    """Draw the controls side by side, and within each of them the indices side by side."""
    centres = np.arange(len(_CONTROL_LABELS))
    middle = (len(_INDICES) - 1) / 2
    for number, (index, style) in enumerate(_styles().items()):
        aucs = rows[rows["index"] == index].set_index("control").reindex(list(_CONTROL_LABELS))
        x = centres + 0.15 * (number - middle)
        axes.errorbar(x, aucs["auc_mean"], aucs["auc_sd"].fillna(0), capsize=0, **style)

    axes.axhline(0.5, color=GREY, linestyle=":", linewidth=0.8)  # The AUC of chance.
    for border in centres[1:] - 0.5:
        axes.axvline(border, color="#DDDDDD", linewidth=0.6)
    axes.set_xlim(-0.5, len(centres) - 0.5)
    axes.set_xticks(centres, list(_CONTROL_LABELS.values()), size="x-small")
