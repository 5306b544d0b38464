"""A network and its predefined split, on disk between the workflow's jobs."""

import json
from pathlib import Path
from typing import Any

import numpy as np

from localpath.network.attributes import Attributes, Column
from localpath.network.graph import TEXT, Network
from localpath.network.rows import LinkRows
from localpath.splits.split import Predefined
from localpath.study.jobs.failures import require_success
from localpath.support.arrays import Array
from localpath.support.files import atomic_write

#: The fields of a network, by their names in the file.
_NETWORK_FIELDS = {
    "links": "links",
    "directed": "directed",
    "left": "left_size",
    "weights": "weights",
    "loops": "loops",
    "dated": "dated",
}
_CSR_PARTS = ("data", "indices", "indptr")


def save_network(path: str | Path, network: Network, predefined: Predefined) -> None:
    parts = {key: getattr(network, field) for key, field in _NETWORK_FIELDS.items()}
    parts |= predefined._asdict()
    if network.rows is not None:
        parts |= {f"row_{field}": column for field, column in network.rows._asdict().items()}
    if network.attributes is not None:
        parts |= _pack_attributes(network.attributes)
    parts["labels"] = _pack_text(network.labels.tolist())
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
    if "attribute_names" in parts:
        fields["attributes"] = _unpack_attributes(parts)
    labels = np.array(json.loads(parts["labels"].tobytes()), TEXT)
    predefined = Predefined(**{key: parts[key] for key in Predefined._fields if key in parts})
    return Network(labels, **fields), predefined


def open_network(path: str) -> Network:
    network, _ = open_stored(path)
    return network


def _pack_text(value: Any) -> Array:
    """As JSON, since NumPy would pickle an array of text."""
    return np.frombuffer(json.dumps(value).encode(), np.uint8)


def _pack_attributes(attributes: Attributes) -> dict[str, Array]:
    names = [attributes.labels, attributes.columns, attributes.sides_share_labels]
    parts = {f"attribute_{part}": getattr(attributes.values, part) for part in _CSR_PARTS}
    return parts | {"attribute_names": _pack_text(names)}


def _unpack_attributes(parts: dict[str, Any]) -> Attributes:
    from scipy.sparse import csr_array

    labels, listed, sides_share_labels = json.loads(parts["attribute_names"].tobytes())
    columns = [Column(name, kind, tuple(categories)) for name, kind, categories in listed]
    shape = (len(labels) + 1, sum(column.width for column in columns))
    values = csr_array(tuple(parts[f"attribute_{part}"] for part in _CSR_PARTS), shape)
    return Attributes(labels, columns, values, sides_share_labels)
