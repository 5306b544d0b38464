"""A network, and the pairs that were given with it, on disk between the workflow's jobs."""

import json
from pathlib import Path
from typing import Any

import numpy as np

from localpath.evaluation.given import Given
from localpath.files import replacing
from localpath.network.graph import TEXT, Events, Network
from localpath.pipeline.failures import sound

_FIELDS = ("links", "directed", "left", "weights", "loops", "now")


def save_network(path: str | Path, network: Network, given: Given) -> None:
    parts = {key: getattr(network, key) for key in _FIELDS} | given._asdict()
    parts |= {f"event_{key}": own for key, own in zip(Events._fields, network.events or ())}
    parts["labels"] = np.frombuffer(json.dumps(network.labels.tolist()).encode(), np.uint8)
    with replacing(path) as partial:
        np.savez(partial, **{key: own for key, own in parts.items() if own is not None})


def open_stored(path: str) -> tuple[Network, Given]:
    with np.load(sound(path)) as stored:
        parts: dict[str, Any] = {
            key: own if own.ndim else own.item() for key, own in stored.items()
        }
    events: Any = [parts.get(f"event_{key}") for key in Events._fields]
    network = Network(
        np.array(json.loads(parts["labels"].tobytes()), TEXT),
        events=None if events[0] is None else Events(*events),
        **{key: parts[key] for key in _FIELDS if key in parts},
    )
    return network, Given(**{key: parts[key] for key in Given._fields if key in parts})


def open_network(path: str) -> Network:
    return open_stored(path)[0]
