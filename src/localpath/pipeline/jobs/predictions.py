"""A dataset's likeliest missing links, for the target `predictions`."""

import logging
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any, NamedTuple

from localpath import commands
from localpath.errors import TooSmallError, error_status
from localpath.evaluation.forecast import Forecast
from localpath.evaluation.graph_files import graph_file_cost, save_graph, write_graph
from localpath.evaluation.runner import MARKED_ERRORS
from localpath.evaluation.sketches import Sketch, sketch_forecast
from localpath.files import write_csv, write_json
from localpath.options.command import Options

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
        options = commands.with_best_weighting(origin, Options.from_mapping(settings), index)
        forecast = _predict(origin, options, index)
    except MARKED_ERRORS as error:
        status = error_status(error)
        log.warning(status)
        _write_refusal(status, summary, files)
        return

    columns = forecast.columns()
    lists = [values.tolist() for values in columns.values()]
    rows = [dict(zip(columns, row)) for row in zip(*lists)]
    write_csv(files.table, rows, list(columns))

    notes = list(forecast.notes)
    cost = graph_file_cost(forecast)
    is_large = cost.seconds > _MAX_GRAPH_SECONDS or not options.budget.allows(cost)
    if is_large:
        notes.append(f"The network is large, so {files.graph.name} has only the listed nodes.")
        log.warning(notes[-1])
    save_graph(forecast, files.graph, options.budget, only_listed_nodes=is_large)

    summary |= {"notes": notes, "rows": rows[:_ROWS_IN_THE_REPORT], "count": len(rows)}
    write_json(files.summary, summary | {"sketch": asdict(sketch_forecast(forecast))})


def _predict(origin: Any, options: Options, index: str) -> Forecast:
    """One network that is too small for chances does not stop the others, and keeps its list."""
    try:
        return commands.predict(origin, options, index)
    except TooSmallError as error:
        if not options.run.chance:
            raise
        note = f"There are no chances: {error}"
        log.warning(note)
    without_chances = replace(options, run=replace(options.run, chance=False, missing=None))
    forecast = commands.predict(origin, without_chances, index)
    return forecast._replace(notes=[*forecast.notes, note])


def _write_refusal(status: str, summary: dict[str, Any], files: PredictionFiles) -> None:
    import networkx as nx

    write_csv(files.table, [{"status": status}], _COLUMNS)
    write_graph(nx.Graph(status=status), files.graph)
    empty = {"notes": [status], "rows": [], "count": 0, "sketch": asdict(Sketch(status))}
    write_json(files.summary, summary | empty)
