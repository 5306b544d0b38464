"""A dataset's likeliest missing links, for the target `predictions`."""

import logging
from typing import Any

from localpath import commands
from localpath.errors import error_status
from localpath.evaluation.runner import MARKED_ERRORS
from localpath.options.command import Options

log = logging.getLogger(__name__)


def predicted_rows(origin: Any, index: str, settings: dict[str, Any]) -> list[dict[str, Any]]:
    """`settings` holds the options. Work that is refused gives one row, with its status."""
    try:
        options = commands.with_best_weighting(origin, Options.from_mapping(settings), index)
        columns = commands.predict(origin, options, index)
    except MARKED_ERRORS as error:
        status = error_status(error)
        log.warning(status)
        return [{"status": status}]
    lists = [values.tolist() for values in columns.values()]
    return [dict(zip(columns, row)) for row in zip(*lists)]
