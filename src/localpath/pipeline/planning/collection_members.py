"""The networks in a collection's folder or archive, and their groups."""

import hashlib
import re
from collections import Counter
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path, PurePosixPath
from typing import Any

import numpy as np

from localpath.errors import LocalpathError, error_context
from localpath.files import sha256
from localpath.locations import fingerprint
from localpath.pipeline.config.datasets import Dataset
from localpath.reading.archives import is_clutter, members, read_bytes
from localpath.reading.downloads import fetch
from localpath.reading.encoding import normalise
from localpath.reading.formats.matlab import matlab_variables
from localpath.reading.listing import ReadOptions
from localpath.reading.tables.delimited import text_table
from localpath.reading.tables.table import column

_BY_FOLDER = ("subfolder", "subfolders", "folder", "folders")
_ENDING = r"(?i)(\.[a-z]\w{0,8})?(\.(gz|bz2|xz|zip))?$"


@cache
def files_in(location: str) -> dict[str, Callable[[], bytes]]:
    """Each file's path within the folder or archive, and the function that reads it."""
    if (folder := Path(location)).is_dir():
        paths = (path for path in folder.rglob("*") if not path.is_dir())
        return {path.relative_to(folder).as_posix(): partial(read_bytes, path) for path in paths}
    with error_context(location):
        if (found := members(read_bytes(folder))) is None:
            raise LocalpathError("it is neither a folder nor a zip or tar archive")
    return {name.removeprefix("./"): partial(read, None) for name, read in found.items()}


def location_of(collection: Dataset, may_fetch: bool) -> str | None:
    """Where it lies, after a download if need be. The jobs cannot be planned without it.

    Where nothing may be written, a mirror's copy serves, and without one the answer is None.
    """
    entry = collection.entry
    checksum = entry.get("sha256", "").lower()
    if "path" in entry:
        if checksum:
            found = sha256(entry["path"]) if Path(entry["path"]).is_file() else "none"
            if found != checksum:
                raise LocalpathError(
                    f"wrong checksum: {entry['path']} has SHA-256 {found}, not {checksum}"
                )
        return str(entry["path"])
    path = Path(collection.downloads[0])
    record = path.with_name(".url")
    if not path.is_file() or collection.wrong_downloads():
        is_there = False
    elif checksum:
        is_there = sha256(path) == checksum
    else:
        is_there = record.is_file() and record.read_text() == entry["url"]
    if is_there:
        return str(path)
    if not may_fetch:
        return next((str(copy) for copy in collection.mirrored if copy.is_file()), None)
    fetch(entry["url"], checksum, collection.mirrored, path, **collection.config["download"])
    record.write_text(entry["url"])
    return str(path)


def members_of(collection: Dataset, location: str) -> list[dict[str, Any]]:
    """For each network: its name, its file, a digest and the size of that, and its group."""
    pattern = collection.entry.get("members", "**/*")
    files, table = files_in(location), collection.entry.get("groups", "")
    paths = [path for path in files if _glob(pattern).fullmatch(path) and not is_clutter(path)]
    paths = [
        path
        for path in paths
        if path != table and Path(location, path).resolve() != Path(table).resolve()
    ]
    packed = {f"{path}.{ending}" for path in paths for ending in ("gz", "bz2", "xz", "zip")}
    paths = [path for path in paths if path not in packed]
    if not paths:
        raise LocalpathError(
            f"no file in {location} matches {pattern!r}. It holds "
            f"{', '.join(sorted(files)[:5]) or 'nothing'}"
        )
    paths.sort(
        key=lambda path: [
            int(part) if at % 2 else part for at, part in enumerate(re.split(r"([0-9]+)", path))
        ]
    )
    shared = re.split(r"[*?\[]", pattern)[0].rpartition("/")[0]
    inner = {path: path.removeprefix(shared).lstrip("/") for path in paths}
    stems = {path: re.sub(_ENDING, "", own, count=1) for path, own in inner.items()}
    counts = Counter(stems.values())
    groups = _groups(table, files, inner)
    return [
        {
            "name": f"{collection.name}/{stems[path] if counts[stems[path]] == 1 else inner[path]}",
            "group": groups.get(path, "other" if table else collection.name),
        }
        | {"location": location, "file": path}
        | _state(location, path)
        for path in paths
    ]


def _state(location: str, path: str) -> dict[str, Any]:
    try:
        if (file := Path(location, path)).is_file():
            return {"content": fingerprint(file), "bytes": file.stat().st_size}
        data = files_in(location)[path]()
        return {"content": hashlib.sha256(data).hexdigest(), "bytes": len(data)}
    except (LocalpathError, OSError):
        return {"content": "", "bytes": 0}  # Its job will give the reason.


@cache
def _glob(pattern: str) -> re.Pattern[str]:
    """As in a shell, * stays within a folder, and ** does not."""
    meanings = {"**/": "(.*/)?", "**": ".*", "*": "[^/]*", "?": "[^/]"}
    parts = re.split(r"(\*\*/?|[*?]|\[[^\]]+\])", pattern.removeprefix("./"))
    wild = (meanings.get(part) or part.replace("[!", "[^") for part in parts[1::2])
    try:
        return re.compile(
            "".join(re.escape(plain) + own for plain, own in zip(parts[::2], [*wild, ""]))
        )
    except re.error:
        raise LocalpathError(f"{pattern!r} is not a valid pattern of file names") from None


def _groups(
    table: str, files: dict[str, Callable[[], bytes]], inner: dict[str, str]
) -> dict[str, str]:
    """The table's column that names the most networks holds the names."""
    if not table or table in _BY_FOLDER:
        parents = {path: PurePosixPath(path).parent.name for path in inner if table}
        return {path: parent for path, parent in parents.items() if parent}
    keys = {
        key: path
        for path, own in inner.items()
        for name in (PurePosixPath(path).name, own, path)
        for key in (name, re.sub(_ENDING, "", name, count=1))
    }
    with error_context(table):
        columns = _columns(
            files[table]() if table in files else read_bytes(Path(table).expanduser())
        )
        names = max(columns, key=lambda column: sum(cell in keys for cell in column), default=[])
        others = [column for column in columns if column is not names and len(column) == len(names)]
        if not (others and keys.keys() & set(names)):
            raise LocalpathError(
                f"it must list the networks' names, such as {next(iter(keys))}, and their groups"
            )
    titled = [own for own in others if re.fullmatch("(?i)group|domain|category|type", own[0])]
    return {
        keys[name]: group
        for name, group in zip(names, (titled or others)[0])
        if name in keys and group
    }


def _columns(data: bytes) -> list[list[str]]:
    if data.startswith(b"MATLAB"):
        lists = (own.ravel() for own in matlab_variables(data).values() if hasattr(own, "ravel"))
        return [["".join(map(str, np.ravel(cell))).strip() for cell in own] for own in lists]
    rows = [
        row for row in text_table(normalise(data)[0], ReadOptions()).rows() if len(row.cells) > 1
    ]
    return [column(rows, at) for at in range(max((len(row.cells) for row in rows), default=0))]
