"""The commands that can write files beside their table. The command line and the API share them.

Matplotlib and NetworkX are slow to import, so that waits until a file is asked for.
"""

from typing import Any

import numpy as np

from localpath import commands
from localpath.errors import LocalpathError
from localpath.evaluation.forecast import Forecast
from localpath.evaluation.graph_files import save_graph
from localpath.evaluation.sketches import sketch_forecast, sketch_walks
from localpath.evaluation.sweeps import Row
from localpath.files import GRAPH_FILES, PICTURES, check_output
from localpath.options.command import Options


def predict(
    source: Any, options: Options, index: Any, *, nodes: Any, targets: Any, plot: Any, out: Any
) -> Forecast:
    inputs = commands.input_files([source, targets], options, [index])
    picture = check_output(plot, PICTURES, inputs)
    graph_file = check_output(out, GRAPH_FILES, inputs)
    forecast = commands.predict(source, options, index, nodes, targets)
    if graph_file:
        save_graph(forecast, graph_file, options.budget)
    if picture:
        from localpath.reporting.network_plots import save_sketch

        save_sketch(sketch_forecast(forecast), picture)
    return forecast


def explain(
    source: Any, options: Options, index: Any, *, pair: Any, plot: Any
) -> list[Row] | commands.Columns:
    picture = check_output(plot, PICTURES, commands.input_files([source], options, [index]))
    if pair is None:
        if picture:
            raise LocalpathError("plot draws the walks of one pair, so give a `pair` too")
        return commands.explain_features(source, options, index)

    walks = commands.explain_walks(source, options, index, pair)
    if picture:
        from localpath.reporting.network_plots import save_sketch

        save_sketch(sketch_walks(walks), picture)
    return walks.rows() or dict.fromkeys(["path", "length", "contribution"], np.empty(0))
