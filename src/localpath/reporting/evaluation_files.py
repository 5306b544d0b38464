"""The files that `evaluate --curves` and `--plot` write."""

from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from localpath.commands import Experiments, list_curves
from localpath.evaluation.conditions import describe_condition
from localpath.evaluation.curves import curve_at_recalls
from localpath.evaluation.summaries import summarise_sweep
from localpath.files import write_csv
from localpath.reporting.curve_plots import curves_figure
from localpath.reporting.group_plots import groups_figure
from localpath.reporting.robustness_plots import curves_of_conditions
from localpath.reporting.style import draw_to_file
from localpath.reporting.weighting_plots import weighting_figure

_RECALLS = np.linspace(0, 1, 2001)[1:]


def save_curves(experiments: Experiments, path: Path) -> None:
    """A CSV file gets the exact corners, and a picture the mean over the realisations."""
    if path.suffix == ".csv":
        write_csv(path, pd.concat(map(pd.DataFrame, list_curves(experiments))).to_dict("records"))
        return
    frames = []
    for experiment in experiments:
        title = describe_condition(experiment.condition)
        for corners in list_curves([experiment]):
            points = pd.DataFrame(curve_at_recalls(corners, _RECALLS))
            frames.append(points.assign(index=corners["index"][0], dataset=title))
    draw_to_file(lambda: curves_figure(pd.concat(frames)), path)


def save_plot(experiments: Experiments, by: str | None, path: Path) -> None:
    """The AUC against whatever was varied: the condition, the group or the weighting."""

    def draw() -> Figure:
        if len(experiments) > 1:
            return _conditions_figure(experiments)
        if by:
            return groups_figure(_summaries(experiments), by)
        frames = []
        for heading, sweep in experiments[0].sweeps.items():
            frames.append(pd.DataFrame(sweep.all_rows()).assign(index=heading, dataset=""))
        return weighting_figure(pd.concat(frames))

    draw_to_file(draw, path)


def _summaries(experiments: Experiments) -> pd.DataFrame:
    frames = []
    for condition, split, sweeps in experiments:
        for heading, sweep in sweeps.items():
            rows = pd.DataFrame(summarise_sweep(sweep))
            frames.append(rows.assign(index=heading, split=split, **condition))
    return pd.concat(frames)


def _conditions_figure(experiments: Experiments) -> Figure:
    """If both vary, there is a panel for each number of spurious links."""
    rows = _summaries(experiments).rename(columns={"auc": "mean", "auc_sd": "sd"})
    varied = [name for name in experiments[0].condition if rows[name].nunique() > 1]
    titles = rows["spurious"].map("spurious {:g}".format) if len(varied) > 1 else ""
    return curves_of_conditions(rows.assign(dataset=titles), varied[0], "AUC")
