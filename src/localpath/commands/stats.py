"""The command `stats`: a network's row of Table I."""

from typing import Any

from localpath.commands.inputs import load_to_describe
from localpath.network.topology import measure_topology
from localpath.options.command import Options
from localpath.support.files import Row


def stats(source: Any, options: Options) -> list[Row]:
    return [measure_topology(load_to_describe(source, options))]
