"""The command `predict`: the likeliest missing links."""

import logging
from typing import Any

from localpath.commands.inputs import (
    input_files,
    load_excluded,
    load_to_predict,
)
from localpath.errors import error_context
from localpath.network.building import apply_weighting
from localpath.options.command import Options
from localpath.prediction.forecast import Forecast, forecast
from localpath.prediction.graph_files import save_graph
from localpath.prediction.query import Query
from localpath.prediction.sketches import sketch_forecast
from localpath.reading.attributes.matching import add_unlinked_to_sides
from localpath.reading.given.node_lists import read_nodes
from localpath.reading.labels import NewNode
from localpath.reading.load import source_name
from localpath.registry import parse_spec
from localpath.scoring.index import Context
from localpath.support.files import GRAPH_FILES, PICTURES, check_output

log = logging.getLogger(__name__)


def make_forecast(
    source: Any, options: Options, index: Any, nodes: Any = None, targets: Any = None
) -> Forecast:
    context = Context.from_options(options)
    spec = parse_spec(index, context)
    weighting = options.single_weighting
    loaded = load_to_predict(source, options)
    with error_context(source_name(source)):
        on_the_right = options.run.side == "right"
        asked_for = [NewNode(str(node), on_the_right) for node in nodes or ()]
        network = add_unlinked_to_sides(loaded.network, asked_for)
        source_nodes = read_nodes(nodes, network, second_side=on_the_right)
    with error_context(source_name(targets, "targets")):
        # Where the two sides share labels, a target is on the other side than the sources.
        from_first_side = not on_the_right
        if source_nodes is not None:
            from_first_side = bool(source_nodes[0] < network.left_size)
        target_nodes = read_nodes(targets, network, second_side=from_first_side)

    excluded = load_excluded(loaded._replace(network=network), options)
    query = Query.from_options(options.run, source_nodes, target_nodes, excluded)
    with error_context(source_name(source)):
        network = apply_weighting(network, weighting)
        result = forecast(
            network, spec, query, context, chance=options.run.chance, missing=options.run.missing
        )
    for note in result.notes:
        log.warning(note)
    return result


def predict(
    source: Any, options: Options, index: Any, *, nodes: Any, targets: Any, plot: Any, out: Any
) -> Forecast:
    inputs = input_files([source, targets], options, [index])
    picture = check_output(plot, PICTURES, inputs)
    graph_file = check_output(out, GRAPH_FILES, inputs)
    result = make_forecast(source, options, index, nodes, targets)
    if graph_file:
        save_graph(result, graph_file, options.budget)
    if picture:
        from localpath.reporting.network_plots import save_sketch

        save_sketch(sketch_forecast(result), picture)
    return result
