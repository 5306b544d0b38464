"""Networks on disk, between the workflow's jobs."""

import json
from pathlib import Path

import numpy as np

from localpath.files import replacing
from localpath.network.graph import TEXT, Network
from localpath.pipeline.failures import sound


def save_network(path: str | Path, network: Network) -> None:
    labels = np.frombuffer(json.dumps(network.labels.tolist()).encode(), np.uint8)
    with replacing(path) as partial:
        np.savez(partial, labels=labels, links=network.links)


def open_network(path: str) -> Network:
    with np.load(sound(path)) as stored:
        return Network(np.array(json.loads(stored["labels"].tobytes()), TEXT), stored["links"])
