"""A network, and the pairs that were given with it, on disk between the workflow's jobs."""

import json
from pathlib import Path
from typing import Any

import numpy as np

from localpath.evaluation.given import Given
from localpath.files import atomic_write
from localpath.network.graph import TEXT, Network
from localpath.network.rows import LinkRows
from localpath.pipeline.failures import sound

_FIELDS = ("links", "directed", "left_size", "weights", "loops", "dated")


def save_network(path: str | Path, network: Network, given: Given) -> None:
    parts = {key: getattr(network, key) for key in _FIELDS} | given._asdict()
    parts["left"] = parts.pop("left_size")
    parts |= {f"row_{key}": own for key, own in zip(LinkRows._fields, network.rows or ())}
    parts["labels"] = np.frombuffer(json.dumps(network.labels.tolist()).encode(), np.uint8)
    with atomic_write(path) as partial:
        np.savez(partial, **{key: own for key, own in parts.items() if own is not None})


def open_stored(path: str) -> tuple[Network, Given]:
    with np.load(sound(path)) as stored:
        parts: dict[str, Any] = {
            key: own if own.ndim else own.item() for key, own in stored.items()
        }
    parts["left_size"] = parts["left"]
    rows: Any = [parts.get(f"row_{key}") for key in LinkRows._fields]
    network = Network(
        np.array(json.loads(parts["labels"].tobytes()), TEXT),
        rows=None if rows[0] is None else LinkRows(*rows),
        **{key: parts[key] for key in _FIELDS if key in parts},
    )
    return network, Given(**{key: parts[key] for key in Given._fields if key in parts})


def open_network(path: str) -> Network:
    return open_stored(path)[0]
