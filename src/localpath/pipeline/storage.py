"""Splits and model networks on disk, between jobs."""

from functools import lru_cache
from pathlib import Path

import numpy as np

from localpath.evaluation.splits import Protocol, Split
from localpath.evaluation.sweeps import Splits
from localpath.network.graph import Network, numbered
from localpath.network.store import open_network


def save_splits(path: str | Path, network: Network, protocol: Protocol) -> None:
    probe, validation = [], []
    for realisation in range(1, protocol.realisations + 1):
        split = protocol.draw(network, realisation)
        probe.append(split.hidden)
        validation.append(protocol.validation(split, realisation).hidden)
    np.savez(path, probe=np.array(probe, np.int32), validation=np.array(validation, np.int32))


def open_splits(network_path: str | Path, path: str | Path, validated: bool = True) -> Splits:
    network = open_network(network_path)
    with np.load(path) as stored:
        probe, validation = stored["probe"], stored["validation"]

    def validate(split: Split, realisation: int) -> Split:
        return Split(split.training, validation[realisation - 1])

    draw = lru_cache(maxsize=1)(lambda realisation: Split(network, probe[realisation - 1]))
    return Splits(network, len(probe), draw, validate if validated else None)


def save_models(path: str | Path, networks: list[Network]) -> None:
    np.save(path, np.array([network.links for network in networks]))


def open_models(path: str | Path) -> list[Network]:
    return [numbered(int(links.max()) + 1, links) for links in np.load(path)]
