"""The command `score`: the scores of the pairs that the user lists."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from localpath.commands.inputs import (
    load_to_predict,
    parse_specs,
)
from localpath.errors import error_context
from localpath.options.command import Options
from localpath.prediction.forecast import label_pairs
from localpath.prediction.given_pairs import find_given_pairs
from localpath.reading.given.pairs import read_pairs
from localpath.reading.load import source_name
from localpath.registry import parse_spec
from localpath.scoring.index import Context, Spec
from localpath.support.arrays import Columns
from localpath.support.runtime import serial_blas


def score(
    source: Any, options: Options, pairs: Any, indices: Sequence[Any], *, as_objects: bool = False
) -> Columns:
    specs = parse_specs(indices, options)
    weighting = options.single_weighting
    loaded = load_to_predict(source, options)
    adds_nodes = options.run.unknown == "isolated"
    with error_context(source_name(pairs, "pairs")):
        reading = replace(options.reading, zeros="keep")
        file = read_pairs(pairs, loaded, reading, by_column=adds_nodes)
        given = find_given_pairs(loaded.network, file, adds_nodes=adds_nodes)

    sources, targets = given.ends.T
    columns = label_pairs(given.larger, sources, targets, as_objects=as_objects)
    with error_context(source_name(source)), serial_blas():
        given = given.with_weighting(weighting)
        specs = {name: given.cheapest_form(spec, options.budget) for name, spec in specs.items()}
        for spec in specs.values():  # Every index is checked before any is run.
            given.check_cost(spec, options.budget)
        for index, (heading, spec) in zip(indices, specs.items()):
            columns[heading] = given.score(spec, partial(_with_added_nodes, index, options))
    return columns


def _with_added_nodes(index: Any, options: Options, n_added_nodes: int) -> Spec:
    context = Context.from_options(options)._replace(n_added_nodes=n_added_nodes)
    return parse_spec(index, context)
