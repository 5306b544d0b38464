"""The command `predict`: the likeliest missing links."""

from typing import Any

from localpath.commands.fitting import Fitted, list_links
from localpath.commands.inputs import check_plot, input_files
from localpath.prediction.forecast import Forecast
from localpath.prediction.graph_files import save_graph
from localpath.prediction.sketches import sketch_forecast
from localpath.support.files import GRAPH_FILES, check_output


def predict(fitted: Fitted, *, nodes: Any, targets: Any, plot: Any, out: Any) -> Forecast:
    inputs = fitted.inputs + input_files([targets], fitted.options)
    picture = check_plot(plot, inputs)
    graph_file = check_output(out, GRAPH_FILES, inputs)
    result = list_links(fitted, nodes, targets)
    if graph_file:
        save_graph(result, graph_file, fitted.options.budget)
    if picture:
        from localpath.reporting.network_plots import show_sketch

        show_sketch(sketch_forecast(result), picture)
    return result
