"""The nodes that a user names: as a list, or in the first column of a file."""

from pathlib import Path
from typing import Any

import numpy as np

from localpath.errors import LocalpathError
from localpath.network.graph import SECOND_SIDE, Network
from localpath.options.reading import ReadOptions
from localpath.reading.archives import read_bytes
from localpath.reading.load import is_path
from localpath.reading.tables.delimited import text_table
from localpath.support.arrays import Array
from localpath.support.encoding import to_utf8
from localpath.support.files import match_escaped

_HEADINGS = ("node", "nodes", "target", "targets", "label", "name", "id", "item")


def list_labels(source: Any, network: Network) -> list[tuple[str, str]]:
    """Each label, after the words that place it in a message. With no source, there are none."""
    if source is None:
        return []
    if is_path(source):
        entries = _read_labels(Path(source).expanduser(), network)
    else:
        entries = [("", str(node)) for node in source]
    if not entries:
        raise LocalpathError("the list of nodes is empty")
    return entries


def read_nodes(entries: list[tuple[str, str]], network: Network, second_side: bool) -> Array | None:
    """In ascending order. With `second_side`, a label that both sides have means the second's."""
    if not entries:
        return None
    return np.unique([read_node(label, network, second_side, place) for place, label in entries])


def read_node(node: object, network: Network, second_side: bool = False, place: str = "") -> int:
    label = str(node)
    if second_side and SECOND_SIDE + label in network:
        label = SECOND_SIDE + label
    label = match_escaped(label, network)
    if label not in network and SECOND_SIDE + label in network:
        label = SECOND_SIDE + label
    if label not in network:
        raise LocalpathError(f"{place}there is no node {label!r}")
    return network.find_node(label)


def _read_labels(path: Path, network: Network) -> list[tuple[str, str]]:
    rows = network.attributes.row_of_label if network.attributes else {}
    data, _ = to_utf8(read_bytes(path))
    lines = data.decode().split("\n")
    entries = []
    for line, cells in text_table(data, ReadOptions(comments=True)).rows():
        label = lines[line - 1].strip()  # A label alone on its line may hold spaces and commas.
        if match_escaped(label, network) not in network and label not in rows:
            label = cells[0]
        entries.append((f"line {line}: ", label))
    if entries:
        _, first_label = entries[0]
        if first_label not in network and first_label.casefold() in _HEADINGS:
            return entries[1:]
    return entries
