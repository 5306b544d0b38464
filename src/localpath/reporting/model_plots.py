"""Accuracy against the values of the model that a collection varies."""

import pandas as pd
from matplotlib.figure import Figure

from localpath.evaluation.metrics import find_metric
from localpath.reporting.results import Results
from localpath.reporting.series import line_styles
from localpath.reporting.style import (
    add_legend_above,
    name_panel,
    new_figure,
    new_panels,
    say_empty,
)
from localpath.statistics.across_networks import means_by_network

_AXIS_LABELS = {
    "model_nodes": "Nodes $N$",
    "model_degree": "Mean degree $k$",
    "model_noise": "Noise $p$",
    "model_heterogeneity": "Heterogeneity $H$",
    "model_assortativity": "Assortativity $r$",
}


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
        axes.set(xlabel=_AXIS_LABELS[str(values.name)], ylabel=find_metric(metric).label)
        name_panel(axes, group)
    add_legend_above(figure, styles)
    return figure


def _find_sweeps(networks: pd.DataFrame) -> list[tuple[str, pd.Series]]:
    """Each group of networks, with each column of the model's values that varies within it."""
    sweeps = []
    for group, members in networks[networks["group"] != ""].groupby("group", sort=False):
        for column in _AXIS_LABELS:
            if column in members and members[column].nunique() > 1:
                sweeps.append((str(group), members[column]))
    return sweeps
