"""Splits as CSV files, for methods that run outside localpath."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from localpath.errors import LocalpathError
from localpath.evaluation.realisations import Splits
from localpath.files import write_rows
from localpath.network.graph import Network


def export_splits(splits: Splits, folder: Path) -> None:
    """Write nodes.csv, and training.csv and probe.csv in a folder for each realisation.

    Where there is a validation split, validation.csv lists its links, which are in training.csv
    unless they were given apart.
    """
    for realisation in range(1, splits.count + 1):
        split = splits.draw(realisation)
        subfolder = folder / str(realisation)
        _write_network(subfolder / "training.csv", split.training)
        labels = split.training.labels
        pairs_by_name = {"probe": labels[split.probe]}
        if split.negatives is not None:
            pairs_by_name["negatives"] = labels[split.negatives.reshape(-1, 2)]
        with suppress(LocalpathError):  # The training set may be too small to split again.
            inner = splits.validation(split, realisation)
            pairs_by_name["validation"] = inner.training.labels[inner.probe]
        for name, pairs in pairs_by_name.items():
            write_rows(subfolder / f"{name}.csv", ["source", "target"], pairs.tolist())
    write_rows(folder / "nodes.csv", ["node"], splits.network.unique_labels[:, None].tolist())


def _write_network(path: Path, network: Network) -> None:
    """A timed network gives the rows that it was made from, and any other its links and loops."""
    if network.times is None:
        network = replace(network, rows=None)
    rows = network.link_rows().apply_removals(network.directed)
    rows = rows.drop_void(keep_loops=network.loops is not None)
    sources, targets = network.labels[rows.pairs].T.tolist()
    columns = {"source": sources, "target": targets}
    if rows.weights is not None:
        columns["weight"] = rows.weights.tolist()
    if rows.times is not None:
        columns["time"] = rows.times.tolist()
    write_rows(path, list(columns), zip(*columns.values()))
