"""Splits as plain files, for methods that run outside localpath."""

from collections.abc import Iterable, Sequence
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
    names = splits.network.unique_labels
    for realisation in range(1, splits.count + 1):
        split = splits.draw(realisation)
        own, labels = folder / str(realisation), split.training.labels
        write_rows(own / "training.csv", *_rows(split.training))
        parts = {"probe": labels[split.probe]}
        if split.negatives is not None:
            parts["negatives"] = labels[split.negatives.reshape(-1, 2)]
        with suppress(LocalpathError):  # The training set may be too small to split again.
            inner = splits.validation(split, realisation)
            parts["validation"] = inner.training.labels[inner.probe]
        for name, pairs in parts.items():
            write_rows(own / f"{name}.csv", ["source", "target"], pairs.tolist())
    write_rows(folder / "nodes.csv", ["node"], names[:, None].tolist())


def _rows(network: Network) -> tuple[list[str], Iterable[Sequence[object]]]:
    """A timed network gives the rows that it was made from, and any other its links and loops."""
    rows = network.link_rows()
    if rows.times is None:
        rows = replace(network, rows=None).link_rows()
    rows = rows.apply_removals(network.directed).drop_void(keep_loops=network.loops is not None)
    columns = {"weight": rows.weights, "time": rows.times}
    extra = {name: own.tolist() for name, own in columns.items() if own is not None}
    return ["source", "target", *extra], zip(
        *network.labels[rows.pairs].T.tolist(), *extra.values()
    )
