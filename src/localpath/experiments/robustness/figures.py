"""The figures of the target `robustness`."""

from matplotlib.figure import Figure

from localpath.evaluation.metrics import find_metric
from localpath.reporting.results import Results
from localpath.reporting.robustness_plots import curves_of_conditions


def robustness_figure(results: Results, sweep: str, labels: dict[str, str]) -> Figure:
    """One sweep of the target `robustness`."""
    rows = results["robustness"]
    rows = rows[rows["sweep"] == sweep]
    metric = find_metric(rows["metric"].iloc[0]).label
    return curves_of_conditions(rows.replace({"index": labels}), sweep, metric)
