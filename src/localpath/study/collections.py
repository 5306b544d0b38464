"""The networks in a collection's folder or archive, and their groups."""

import hashlib
import re
from collections import Counter
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple

import numpy as np

from localpath.errors import LocalpathError, error_context
from localpath.options.reading import ReadOptions
from localpath.reading.archives import list_archive, read_bytes
from localpath.reading.formats.matlab import load_variables
from localpath.reading.member_choice import is_clutter
from localpath.reading.tables.delimited import text_table
from localpath.reading.tables.table import column_of
from localpath.study.config.datasets import Dataset, identity_record
from localpath.study.downloads.fetching import fetch
from localpath.study.downloads.urls import hide_passwords
from localpath.support.encoding import to_utf8
from localpath.support.files import sha256
from localpath.support.locations import fingerprint

_WILDCARDS = {"**/": "(.*/)?", "**": ".*", "*": "[^/]*", "?": "[^/]"}

_BY_FOLDER = ("subfolder", "subfolders", "folder", "folders")
_EXTENSION = re.compile(r"(?i)(\.[a-z]\w{0,8})?(\.(gz|bz2|xz|zip))?$")
_GROUP_HEADING = re.compile("(?i)group|domain|category|type")

#: The function that reads each file of a collection, by its path there.
Files = dict[str, Callable[[], bytes]]


class Member(NamedTuple):
    name: str
    group: str
    #: Its path within the collection, and a digest and the size of that file.
    file: str
    content: str
    n_bytes: int


@cache
def list_files(location: str) -> Files:
    """Each file's path within the folder or archive, and the function that reads it."""
    root = Path(location)
    if root.is_dir():
        paths = [path for path in root.rglob("*") if not path.is_dir()]
        return {path.relative_to(root).as_posix(): partial(read_bytes, path) for path in paths}
    with error_context(location):
        files = list_archive(read_bytes(root))
        if files is None:
            raise LocalpathError("it is neither a folder nor a zip or tar archive")
    return {name.removeprefix("./"): file.read for name, file in files.items()}


def find_collection(collection: Dataset, may_fetch: bool) -> str | None:
    """Where it lies, after a download if need be. The jobs cannot be planned without it.

    Where nothing may be written, a mirror's copy serves, and without one the answer is None.
    """
    entry = collection.entry
    checksum = entry.get("sha256", "").lower()
    if "path" in entry:
        _check_checksum(entry["path"], checksum)
        return str(entry["path"])

    path = Path(collection.downloads[0])
    if _is_downloaded(collection, path, checksum):
        return str(path)
    if not may_fetch:
        copy = collection.mirror_copy()
        return None if copy is None else str(copy)
    fetch(entry["url"], checksum, collection.mirror_paths, path, **collection.config["download"])
    identity_record(path).write_text(collection.download_identity)
    return str(path)


def _check_checksum(path: str, checksum: str) -> None:
    if not checksum:
        return
    actual = sha256(path) if Path(path).is_file() else "none"
    if actual != checksum:
        raise LocalpathError(f"wrong checksum: {path} has SHA-256 {actual}, not {checksum}")


def _is_downloaded(collection: Dataset, path: Path, checksum: str) -> bool:
    if not path.is_file() or collection.wrong_downloads():
        return False
    if checksum:
        return sha256(path) == checksum
    # Up to version 0.2, the record had another name.
    records = [identity_record(path), path.with_name(".url")]
    identities = [hide_passwords(record.read_text()) for record in records if record.is_file()]
    return identities[:1] == [collection.download_identity]


def list_members(collection: Dataset, location: str) -> list[Member]:
    list_files.cache_clear()  # A program may plan a second run, after the files have changed.
    pattern = collection.entry.get("members", "**/*")
    group_table = collection.entry.get("groups", "")
    paths = _match_files(location, pattern, group_table)

    # A name leaves out the folders that the pattern fixes, and the extension if it can.
    fixed_folders = re.split(r"[*?\[]", pattern)[0].rpartition("/")[0]
    short_paths = {path: path.removeprefix(fixed_folders).lstrip("/") for path in paths}
    stem_counts = Counter(map(without_extension, short_paths.values()))
    groups = find_groups(group_table, list_files(location), short_paths)
    default_group = "other" if group_table else collection.name

    members = []
    for path, short_path in short_paths.items():
        stem = without_extension(short_path)
        name = stem if stem_counts[stem] == 1 else short_path
        group = groups.get(path, default_group)
        content, n_bytes = _describe_file(location, path)
        members.append(Member(f"{collection.name}/{name}", group, path, content, n_bytes))
    return members


def _match_files(location: str, pattern: str, group_table: str) -> list[str]:
    """The files that are networks, in order. A packed copy of another file is left out."""
    files = list_files(location)
    paths = []
    for path in files:
        if not _compile_glob(pattern).fullmatch(path) or is_clutter(path):
            continue
        if path != group_table and Path(location, path).resolve() != Path(group_table).resolve():
            paths.append(path)
    packed_copies: set[str] = set()
    for ending in ("gz", "bz2", "xz", "zip"):
        packed_copies.update(f"{path}.{ending}" for path in paths)
    paths = [path for path in paths if path not in packed_copies]
    if not paths:
        examples = ", ".join(sorted(files)[:5]) or "nothing"
        raise LocalpathError(f"no file in {location} matches {pattern!r}. It holds {examples}")
    return sorted(paths, key=_natural_order)


def _natural_order(path: str) -> list[str | int]:
    """So that 2 comes before 10."""
    parts: list[Any] = re.split(r"([0-9]+)", path)
    parts[1::2] = map(int, parts[1::2])
    return parts


def _describe_file(location: str, path: str) -> tuple[str, int]:
    file = Path(location, path)
    try:
        if file.is_file():
            return fingerprint(file), file.stat().st_size
        data = list_files(location)[path]()
        return hashlib.sha256(data).hexdigest(), len(data)
    except (LocalpathError, OSError):
        return "", 0  # Its job will give the reason.


@cache
def _compile_glob(pattern: str) -> re.Pattern[str]:
    """As in a shell, * stays within a folder, and ** does not."""
    # The split gives literal text and wildcards in turns.
    parts = re.split(r"(\*\*/?|[*?]|\[[^\]]+\])", pattern.removeprefix("./"))
    parts[::2] = [re.escape(text) for text in parts[::2]]
    parts[1::2] = [_WILDCARDS.get(part) or part.replace("[!", "[^") for part in parts[1::2]]
    try:
        return re.compile("".join(parts))
    except re.error:
        raise LocalpathError(f"{pattern!r} is not a valid pattern of file names") from None


def without_extension(name: str) -> str:
    return _EXTENSION.sub("", name, count=1)


def find_groups(table: str, files: Files, short_paths: dict[str, str]) -> dict[str, str]:
    """The group of each path that has one. `table` is the entry's value of `groups`."""
    if not table:
        return {}
    if table in _BY_FOLDER:
        folders = {path: PurePosixPath(path).parent.name for path in short_paths}
        return {path: folder for path, folder in folders.items() if folder}

    # A table may name a network in any of these ways.
    path_of_name = {}
    for path, short_path in short_paths.items():
        for name in (PurePosixPath(path).name, short_path, path):
            path_of_name[name] = path
            path_of_name[without_extension(name)] = path
    with error_context(table):
        data = files[table]() if table in files else read_bytes(Path(table).expanduser())
        names, groups = _choose_columns(_read_columns(data), path_of_name)
    rows = zip(names, groups)
    return {path_of_name[name]: group for name, group in rows if name in path_of_name and group}


def _choose_columns(
    columns: list[list[str]], path_of_name: dict[str, str]
) -> tuple[list[str], list[str]]:
    """The column that names the most networks, and another, by its heading if one fits."""

    def count_names(cells: list[str]) -> int:
        return sum(cell in path_of_name for cell in cells)

    names = max(columns, key=count_names, default=[])
    others = [cells for cells in columns if cells is not names and len(cells) == len(names)]
    if not others or not count_names(names):
        example = next(iter(path_of_name))
        raise LocalpathError(
            f"it must list the networks' names, such as {example}, and their groups"
        )
    headed = [cells for cells in others if _GROUP_HEADING.fullmatch(cells[0])]
    return names, (headed or others)[0]


def _read_columns(data: bytes) -> list[list[str]]:
    if data.startswith(b"MATLAB"):
        return _read_matlab_lists(data)
    text, _ = to_utf8(data)
    rows = [row for row in text_table(text, ReadOptions()).rows() if len(row.cells) > 1]
    width = max((len(row.cells) for row in rows), default=0)
    return [column_of(rows, position) for position in range(width)]


def _read_matlab_lists(data: bytes) -> list[list[str]]:
    columns = []
    for variable in load_variables(data).values():
        if hasattr(variable, "ravel"):  # The others describe the file.
            columns.append(["".join(map(str, np.ravel(cell))).strip() for cell in variable.ravel()])
    return columns
