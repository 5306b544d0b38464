"""Splits as CSV files, for methods that run outside localpath."""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from localpath.errors import LocalpathError
from localpath.evaluation.export_folder import exported_files, replace_export
from localpath.evaluation.realisations import Splits
from localpath.files import write_rows
from localpath.network.graph import Network


def export_splits(
    splits: Splits, folder: Path, inputs: Collection[Path] = (), *, replace_edited: bool = False
) -> list[Path]:
    """Write nodes.csv, and a folder for each realisation. Return the files.

    Those of an earlier export are replaced or removed, and any others are left alone.
    No file among the `inputs` is touched.
    """
    with replace_export(folder, inputs, replace_edited=replace_edited) as draft:
        for realisation in range(1, splits.count + 1):
            _export_realisation(splits, realisation, draft / str(realisation))
        write_rows(draft / "nodes.csv", ["node"], splits.network.unique_labels[:, None].tolist())
    return exported_files(folder)


def _export_realisation(splits: Splits, realisation: int, folder: Path) -> None:
    """validation.csv lists links that are in training.csv, unless they were given apart."""
    split = splits.draw(realisation)
    _write_network(folder / "training.csv", split.training)
    labels = split.training.labels
    pairs_by_name = {"probe": labels[split.probe]}
    if split.negatives is not None:
        pairs_by_name["negatives"] = labels[split.negatives.reshape(-1, 2)]
    with suppress(LocalpathError):  # The training set may be too small to split again.
        inner = splits.validation(split, realisation)
        pairs_by_name["validation"] = inner.training.labels[inner.probe]
    for name, pairs in pairs_by_name.items():
        write_rows(folder / f"{name}.csv", ["source", "target"], pairs.tolist())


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
