"""Splits as CSV files, for methods that run outside localpath.

The user may keep files in their folder too, so a hidden file there lists ours.
"""

import tempfile
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from itertools import count
from pathlib import Path

from localpath.errors import LocalpathError
from localpath.network.graph import Network
from localpath.splits.realisations import Splits
from localpath.support.files import check_is_no_input, sha256, write_rows, write_text

_LIST = ".localpath-files"
_FILES_OF_A_REALISATION = ("training.csv", "probe.csv", "negatives.csv", "validation.csv")
#: A file's path from the folder, and its SHA-256.
Entry = tuple[str, str]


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


@contextmanager
def replace_export(
    folder: Path, inputs: Collection[Path] = (), *, replace_edited: bool = False
) -> Iterator[Path]:
    """Give a folder to write to. Once the block has ended well, its files replace our old ones.

    One of ours that was edited counts as the user's, unless `replace_edited` is set.
    """
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".draft", dir=folder) as name:
        draft = Path(name)
        yield draft
        new = {path.relative_to(draft).as_posix(): sha256(path) for path in draft.rglob("*.csv")}
        old = {}
        for name, digest in _read_list(folder):
            path = folder / name
            if path.is_file() and (replace_edited or sha256(path) == digest):
                old[name] = digest
        for name in sorted(new | old):
            check_is_no_input(folder / name, inputs)
            if name not in old and (folder / name).exists():
                raise LocalpathError(
                    f"{folder / name} is in the way, and is not as localpath wrote it. Move it, "
                    "or write the splits to another folder."
                )
        _write_list(folder, [*old.items(), *new.items()])  # So a kill leaves none of ours unlisted.
        for name in new:
            (folder / name).parent.mkdir(exist_ok=True)
            (draft / name).replace(folder / name)
    for name in old.keys() - new.keys():
        (folder / name).unlink()
        with suppress(OSError):  # Only an empty folder goes.
            (folder / name).parent.rmdir()
    _write_list(folder, list(new.items()))


def exported_files(folder: Path) -> list[Path]:
    return [folder / name for name, _ in _read_list(folder)]


def _read_list(folder: Path) -> list[Entry]:
    if not (folder / _LIST).is_file():
        return [(name, sha256(folder / name)) for name in _recognise_unlisted(folder)]
    entries = []
    for line in (folder / _LIST).read_text().splitlines():
        name, _, digest = line.partition(" ")
        realisation, _, file = name.partition("/")
        if name == "nodes.csv" or (realisation.isdecimal() and file in _FILES_OF_A_REALISATION):
            entries.append((name, digest))
    return entries


def _write_list(folder: Path, entries: list[Entry]) -> None:
    write_text(folder / _LIST, "".join(f"{name} {digest}\n" for name, digest in sorted(entries)))


def _recognise_unlisted(folder: Path) -> list[str]:
    """Up to version 0.2, an export had no list. It is known by its files and their headers."""
    if not _starts_with(folder / "nodes.csv", b"node\n"):
        return []
    names = []
    for realisation in count(1):
        files = [f"{realisation}/{file}" for file in _FILES_OF_A_REALISATION]
        present = [name for name in files if _starts_with(folder / name, b"source,target")]
        if files[0] not in present:
            break
        names += present
    return [*names, "nodes.csv"] if names else []


def _starts_with(path: Path, start: bytes) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(len(start)) == start
