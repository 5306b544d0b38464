"""The networks in a collection's folder or archive."""

import hashlib
import re
from collections import Counter
from functools import cache, partial
from pathlib import Path
from typing import Any

from localpath.errors import LocalpathError, error_context
from localpath.files import sha256
from localpath.locations import fingerprint
from localpath.pipeline.config.datasets import Dataset, identity_record
from localpath.pipeline.planning.groups import Files, find_groups, without_extension
from localpath.reading.archives import list_archive, read_bytes
from localpath.reading.downloads import fetch
from localpath.reading.member_choice import is_clutter
from localpath.reading.urls import hide_passwords

_WILDCARDS = {"**/": "(.*/)?", "**": ".*", "*": "[^/]*", "?": "[^/]"}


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


def list_members(collection: Dataset, location: str) -> list[dict[str, Any]]:
    """For each network: its name, its group, its file, and a digest and the size of that."""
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

    rows = []
    for path, short_path in short_paths.items():
        stem = without_extension(short_path)
        name = stem if stem_counts[stem] == 1 else short_path
        row = {"name": f"{collection.name}/{name}", "group": groups.get(path, default_group)}
        rows.append(row | {"location": location, "file": path} | _describe_file(location, path))
    return rows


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


def _describe_file(location: str, path: str) -> dict[str, Any]:
    file = Path(location, path)
    try:
        if file.is_file():
            return {"content": fingerprint(file), "bytes": file.stat().st_size}
        data = list_files(location)[path]()
        return {"content": hashlib.sha256(data).hexdigest(), "bytes": len(data)}
    except (LocalpathError, OSError):
        return {"content": "", "bytes": 0}  # Its job will give the reason.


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
