"""A dataset's likeliest missing links, for the target `predictions`."""

import logging
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any, NamedTuple

from localpath.commands.fitting import fit_index, list_links
from localpath.commands.inputs import load_splits, parse_specs
from localpath.errors import TooSmallError, error_context, error_status
from localpath.evaluation.runner import MARKED_ERRORS, Plan, run_experiment
from localpath.options.command import Options
from localpath.prediction.forecast import Forecast
from localpath.prediction.graph_files import graph_file_cost, save_graph, write_graph
from localpath.prediction.sketches import Sketch, sketch_forecast
from localpath.reading.load import source_name
from localpath.support.files import write_csv, write_json

log = logging.getLogger(__name__)

_COLUMNS = ["source", "target", "score"]
_ROWS_IN_THE_REPORT = 10
#: Nobody has asked for the graph's file, so it may not hold the list up for longer than this.
_MAX_GRAPH_SECONDS = 10


class PredictionFiles(NamedTuple):
    table: Path
    graph: Path
    #: What the picture and the report are made from.
    summary: Path


def write_predictions(
    dataset: str, origin: Any, index: str, settings: dict[str, Any], files: PredictionFiles
) -> None:
    """`settings` holds the options. Work that is refused gives one row, with its status."""
    summary: dict[str, Any] = {"dataset": dataset, "index": index}
    try:
        options = _with_best_weighting(origin, Options.from_mapping(settings), index)
        result = _predict(origin, options, index)
    except MARKED_ERRORS as error:
        status = error_status(error)
        log.warning(status)
        _write_refusal(status, summary, files)
        return

    columns = result.columns()
    lists = [values.tolist() for values in columns.values()]
    rows = [dict(zip(columns, row)) for row in zip(*lists)]
    write_csv(files.table, rows, list(columns))

    notes = list(result.notes)
    cost = graph_file_cost(result)
    is_large = cost.seconds > _MAX_GRAPH_SECONDS or not options.budget.allows(cost)
    if is_large:
        notes.append(f"The network is large, so {files.graph.name} has only the listed nodes.")
        log.warning(notes[-1])
    save_graph(result, files.graph, options.budget, only_listed_nodes=is_large)

    summary |= {"notes": notes, "rows": rows[:_ROWS_IN_THE_REPORT], "count": len(rows)}
    write_json(files.summary, summary | {"sketch": asdict(sketch_forecast(result))})


def _with_best_weighting(origin: Any, options: Options, index: str) -> Options:
    """The options with one weighting. Of several, the one with the index's best AUC is kept."""
    if len(options.protocol.weightings()) == 1:
        return options
    plan = Plan(parse_specs([index], options), budget=options.budget, every_setting=True)
    ((_, splits),) = load_splits(origin, options, validated=False)
    with error_context(source_name(origin)):
        (sweep,) = run_experiment(splits, plan).values()
    best = sweep.optimum("auc").weighting
    settings = " and ".join(f"{name} {value:g}" for name, value in best.columns.items())
    log.warning("the predictions take %s, which has the best AUC", settings)
    return replace(options, protocol=replace(options.protocol, **best._asdict()))


def _predict(origin: Any, options: Options, index: str) -> Forecast:
    """One network that is too small for chances does not stop the others, and keeps its list."""
    fitted = fit_index(origin, options, index)
    try:
        return list_links(fitted)
    except TooSmallError as error:
        if not options.run.chance:
            raise
        note = f"There are no chances: {error}"
        log.warning(note)
    without_chances = replace(options, run=replace(options.run, chance=False, missing=None))
    result = list_links(fitted._replace(options=without_chances))
    return result._replace(notes=[*result.notes, note])


def _write_refusal(status: str, summary: dict[str, Any], files: PredictionFiles) -> None:
    import networkx as nx

    write_csv(files.table, [{"status": status}], _COLUMNS)
    write_graph(nx.Graph(status=status), files.graph)
    empty = {"notes": [status], "rows": [], "count": 0, "sketch": asdict(Sketch(status))}
    write_json(files.summary, summary | empty)
