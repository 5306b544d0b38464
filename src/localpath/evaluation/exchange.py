"""Splits as plain files, for methods that run outside localpath."""

from pathlib import Path

import numpy as np

from localpath.errors import LocalpathError, located
from localpath.evaluation.splits import Split, Splits
from localpath.files import write_rows
from localpath.network.graph import Network
from localpath.reading.load import read_pairs


def export_splits(splits: Splits, folder: Path) -> None:
    """Write nodes.csv, and training.csv and probe.csv in a folder for each realisation.

    Where there is a validation split, validation.csv lists its links, which are in training.csv.
    """
    labels = splits.network.labels
    for realisation in range(1, splits.count + 1):
        split = splits.draw(realisation)
        parts = {"training": split.training.links, "probe": split.probe}
        if splits.validate and len(split.training.links) > 1:
            parts["validation"] = splits.validate(split, realisation).probe
        for name, links in parts.items():
            path = folder / str(realisation) / f"{name}.csv"
            write_rows(path, ["source", "target"], labels[links].tolist())
    write_rows(folder / "nodes.csv", ["node"], labels[:, None].tolist())


def read_probe(path: Path, network: Network) -> Split:
    """The split whose probe set is listed in this file."""
    with located(path):
        pairs, place, _ = read_pairs(path, network)
        positions = network.positions(pairs)
        if (positions < 0).any():
            at = positions.argmin()
            x, y = network.labels[pairs[at]]
            raise LocalpathError(f"{place(at)}: {x} – {y} is not a link of the network")
        return Split(network, np.unique(positions))
