"""The commands that can write files beside their table. The command line and the API share them.

Matplotlib and NetworkX are slow to import, so that waits until a file is asked for.
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from localpath import commands
from localpath.errors import LocalpathError
from localpath.evaluation.forecast import Forecast
from localpath.evaluation.graph_files import save_graph
from localpath.evaluation.sketches import sketch_forecast, sketch_walks
from localpath.evaluation.sweeps import Row
from localpath.files import GRAPH_FILES, PICTURES, check_output, write_rows
from localpath.network.model import DIMENSIONS, grow_network, node_vectors
from localpath.options.command import Options
from localpath.options.model import Model


def evaluate(
    source: Any,
    options: Options,
    indices: Sequence[Any],
    metrics: Sequence[str],
    *,
    plot: Any,
    curves: Any = None,
    show: Callable[[list[Row]], None] = lambda rows: None,
) -> list[Row]:
    """`show` gets the table before any file is written, so that a full disk does not lose it."""
    inputs = commands.input_files([source], options, indices)
    picture = check_output(plot, PICTURES, inputs)
    curves_file = check_output(curves, (*PICTURES, ".csv"), inputs)
    if picture:
        _check_something_varies(options)
    if picture and curves_file and picture.resolve() == curves_file.resolve():
        raise LocalpathError(f"--curves and --plot would both write {picture}")

    experiments = commands.evaluate(source, options, indices, metrics, keep_curves=bool(curves))
    rows = commands.list_summaries(experiments)
    show(rows)
    if picture or curves_file:
        from localpath.reporting.evaluation_files import save_curves, save_plot

        if curves_file:
            save_curves(experiments, curves_file)
        if picture:
            save_plot(experiments, options.run.by, picture)
    return rows


def _check_something_varies(options: Options) -> None:
    has_conditions = len(options.protocol.conditions()) > 1
    if has_conditions and options.run.by:
        raise LocalpathError("--plot draws the groups of --by, or a list of values, but not both")
    if not (has_conditions or options.run.by or len(options.protocol.weightings()) > 1):
        raise LocalpathError(
            "--plot needs several values of --weight-power, --half-life, --probe-fraction or "
            "--spurious, or --by"
        )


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


def model(options: Model, *, vectors: Any) -> commands.Columns:
    """The links. `vectors` names a file for the nodes' hidden numbers."""
    path = check_output(vectors, (".csv",), [])
    source, target = grow_network(options).links.T
    if path:
        header = ["node", *(f"v{count}" for count in range(1, DIMENSIONS + 1))]
        rows = [[node, *vector] for node, vector in enumerate(node_vectors(options).tolist())]
        write_rows(path, header, rows)
    return {"source": source, "target": target}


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
