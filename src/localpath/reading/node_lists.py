"""The nodes that a user names: as a list, or in the first column of a file."""

from pathlib import Path
from typing import Any

import numpy as np

from localpath.arrays import Array
from localpath.errors import LocalpathError
from localpath.network.graph import SECOND_SIDE, Network
from localpath.options.reading import ReadOptions
from localpath.reading.archives import read_bytes
from localpath.reading.encoding import normalise
from localpath.reading.load import is_path
from localpath.reading.tables.delimited import text_table

_HEADINGS = ("node", "nodes", "target", "targets", "label", "name", "id", "item")


def node_numbers(nodes: Any, network: Network, second_side: bool = False) -> Array | None:
    """In ascending order. With `second_side`, a label that both sides have means the second's."""
    if nodes is None:
        return None
    named = _in_file(nodes, network) if is_path(nodes) else [("", str(node)) for node in nodes]
    if not named:
        raise LocalpathError("the list of nodes is empty")
    numbers = []
    for place, label in named:
        if second_side and SECOND_SIDE + label in network:
            label = SECOND_SIDE + label
        if label not in network:
            raise LocalpathError(f"{place}there is no node {label!r}")
        numbers.append(network.node_of_label[label])
    return np.unique(numbers)


def _in_file(path: Any, network: Network) -> list[tuple[str, str]]:
    data = normalise(read_bytes(Path(path).expanduser()))[0]
    lines = data.decode().split("\n")
    named = []
    for line, cells in text_table(data, ReadOptions(comments=True)).rows():
        whole = lines[line - 1].strip()  # A label alone on its line may hold spaces and commas.
        named.append((f"line {line}: ", whole if whole in network else cells[0]))
    has_header = named and named[0][1] not in network and named[0][1].casefold() in _HEADINGS
    return named[1:] if has_header else named
