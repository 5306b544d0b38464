"""A folder of exported splits, in which the user may keep files too. A hidden file lists ours."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from localpath.errors import LocalpathError
from localpath.files import write_text

_LIST = ".localpath-files"
_FILES_OF_A_REALISATION = ("training.csv", "probe.csv", "negatives.csv", "validation.csv")


@contextmanager
def replace_export(folder: Path) -> Iterator[Path]:
    """Give a folder to write to. Once the block has ended well, its files replace our old ones."""
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".draft", dir=folder) as name:
        draft = Path(name)
        yield draft
        new = {path.relative_to(draft).as_posix() for path in draft.rglob("*.csv")}
        old = set(exported_names(folder))
        for name in sorted(new - old):
            if (folder / name).exists():
                raise LocalpathError(
                    f"{folder / name} is in the way, and localpath did not write it. Move it, or "
                    "write the splits to another folder."
                )
        _write_list(folder, old | new)  # A kill from here on leaves no file of ours unlisted.
        for name in new:
            (folder / name).parent.mkdir(exist_ok=True)
            (draft / name).replace(folder / name)
    for name in old - new:
        (folder / name).unlink(missing_ok=True)
        with suppress(OSError):  # Only an empty folder goes.
            (folder / name).parent.rmdir()
    _write_list(folder, new)


def exported_names(folder: Path) -> list[str]:
    """The files that the last export wrote, from the folder."""
    if not (folder / _LIST).is_file():
        return _recognise_unlisted(folder)
    names = (folder / _LIST).read_text().split()
    return [name for name in names if _can_be_ours(name)]


def _can_be_ours(name: str) -> bool:
    realisation, _, file = name.partition("/")
    return name == "nodes.csv" or (realisation.isdecimal() and file in _FILES_OF_A_REALISATION)


def _write_list(folder: Path, names: set[str]) -> None:
    write_text(folder / _LIST, "".join(f"{name}\n" for name in sorted(names)))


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
