"""A network and its predefined split, on disk between the workflow's jobs."""

import json
from pathlib import Path
from typing import Any

import numpy as np

from localpath.evaluation.predefined import Predefined
from localpath.files import atomic_write
from localpath.network.graph import TEXT, Network
from localpath.network.rows import LinkRows
from localpath.pipeline.failures import require_success

#: The fields of a network, by their names in the file.
_NETWORK_FIELDS = {
    "links": "links",
    "directed": "directed",
    "left": "left_size",
    "weights": "weights",
    "loops": "loops",
    "dated": "dated",
}


def save_network(path: str | Path, network: Network, predefined: Predefined) -> None:
    parts = {key: getattr(network, field) for key, field in _NETWORK_FIELDS.items()}
    parts |= predefined._asdict()
    if network.rows is not None:
        parts |= {f"row_{field}": column for field, column in network.rows._asdict().items()}
    # NumPy would pickle an array of text.
    parts["labels"] = np.frombuffer(json.dumps(network.labels.tolist()).encode(), np.uint8)
    with atomic_write(path) as temporary:
        np.savez(temporary, **{key: value for key, value in parts.items() if value is not None})


def open_stored(path: str) -> tuple[Network, Predefined]:
    parts: dict[str, Any] = {}
    with np.load(require_success(path)) as file:
        for key, array in file.items():
            parts[key] = array if array.ndim else array.item()
    fields = {field: parts[key] for key, field in _NETWORK_FIELDS.items() if key in parts}
    if "row_pairs" in parts:
        columns: list[Any] = [parts.get(f"row_{field}") for field in LinkRows._fields]
        fields["rows"] = LinkRows(*columns)
    labels = np.array(json.loads(parts["labels"].tobytes()), TEXT)
    predefined = Predefined(**{key: parts[key] for key in Predefined._fields if key in parts})
    return Network(labels, **fields), predefined


def open_network(path: str) -> Network:
    network, _ = open_stored(path)
    return network
