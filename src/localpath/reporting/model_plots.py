"""Accuracy against the values of the model that a collection varies."""

from matplotlib.figure import Figure

from localpath.evaluation.metrics import find_metric
from localpath.reporting.results import Results
from localpath.reporting.style import canvas, legend_above, looks, panels_of, say_empty
from localpath.statistics.across_networks import means_by_network

_AXES = {
    "model_nodes": "Nodes $N$",
    "model_degree": "Mean degree $k$",
    "model_noise": "Noise $p$",
    "model_heterogeneity": "Heterogeneity $H$",
    "model_assortativity": "Assortativity $r$",
}


def model_figure(results: Results, metric: str) -> Figure:
    """A panel for each collection and each value that it varies, with the mean over the rest."""
    networks = results.where("compare/networks", control="").set_index("dataset")
    means = means_by_network(results["compare/summary"], metric)
    swept = [
        (group, members[axis])
        for group, members in networks[networks["group"] != ""].groupby("group", sort=False)
        for axis in _AXES
        if axis in members and members[axis].nunique() > 1
    ]
    if not swept:
        say_empty((figure := canvas()).subplots(), "no value of the model varies")
        return figure
    figure, panels = panels_of(len(swept), 2, 3.2)
    styles = looks(means.columns)
    for (group, values), axes in zip(swept, panels):
        for index, style in styles.items():
            own = means[index].reindex(values.index).groupby(values).agg(["mean", "std"])
            axes.errorbar(own.index, own["mean"], own["std"].fillna(0), marker=".", **style)
        axes.set(xlabel=_AXES[str(values.name)], ylabel=find_metric(metric).label)
        axes.set_title(group, loc="left", weight="bold", parse_math=False)
    legend_above(figure, styles)
    return figure
