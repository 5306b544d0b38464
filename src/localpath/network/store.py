"""Networks on disk, between the workflow's jobs."""

import json
from pathlib import Path

import numpy as np

from localpath.network.graph import TEXT, Network


def save_network(path: str | Path, network: Network) -> None:
    labels = np.frombuffer(json.dumps(network.labels.tolist()).encode(), np.uint8)
    np.savez(path, labels=labels, links=network.links)


def open_network(path: str | Path) -> Network:
    with np.load(path) as stored:
        return Network(np.array(json.loads(stored["labels"].tobytes()), TEXT), stored["links"])
