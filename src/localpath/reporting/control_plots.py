"""The AUC under each control."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from localpath.reporting.results import Results
from localpath.reporting.style import GREY, SERIES, canvas, legend_above, panels_of, say_empty
from localpath.reporting.tabular import MOST_COLUMNS

_CONTROLS = {"connected": "Connected\nsplit", "random": "Random\nsplit", "rewired": "Rewired"}
_LOOKS = {index: SERIES[index] for index in ("CN", "LP", "Katz")} | {
    "PA": {"color": "#333333", "marker": "D"}
}


def mean_controls(rows: pd.DataFrame) -> pd.DataFrame:
    """Over the networks on which all the controls ran, so that like is compared with like."""
    rows = rows[rows.groupby("dataset")["index"].transform("size") == len(_CONTROLS) * len(_LOOKS)]
    means = rows.groupby(["control", "index"])["auc_mean"].agg(auc_mean="mean", auc_sd="std")
    title = f"Mean of the {rows['dataset'].nunique()} networks with every control"
    return means.reset_index().assign(dataset=title)


def controls_figure(results: Results) -> Figure:
    """A panel for each network, or one for the mean of many."""
    rows = results.where("controls")
    if rows["dataset"].nunique() > MOST_COLUMNS:
        rows = mean_controls(rows)
    if not (count := rows["dataset"].nunique()):
        say_empty((figure := canvas()).subplots(), "no network was run")
        return figure
    lowest = (rows["auc_mean"] - rows["auc_sd"].fillna(0)).min()
    figure, panels = panels_of(count, 3 if count in (5, 6) else 4, 2.5)
    for (name, own), axes in zip(rows.groupby("dataset", sort=False), panels):
        for place, (index, look) in enumerate(_LOOKS.items()):
            values = own[own["index"] == index].set_index("control").reindex(list(_CONTROLS))
            axes.errorbar(
                np.arange(3) + 0.15 * (place - 1.5),
                values["auc_mean"],
                values["auc_sd"].fillna(0),
                linestyle="",
                capsize=0,
                **look,
            )
        axes.axhline(0.5, color=GREY, linestyle=":", linewidth=0.8)
        for border in (0.5, 1.5):
            axes.axvline(border, color="#DDDDDD", linewidth=0.6)
        axes.set(xlim=(-0.5, 2.5), ylim=(min(0.45, lowest - 0.03), 1.02))
        axes.set_xticks(range(3), list(_CONTROLS.values()), size="x-small")
        axes.set_title(name, loc="left", weight="bold", parse_math=False)
        axes.set_ylabel("AUC" if axes.get_subplotspec().is_first_col() else "")  # type: ignore[union-attr]
    legend_above(figure, {index: look | {"linestyle": ""} for index, look in _LOOKS.items()})
    return figure
