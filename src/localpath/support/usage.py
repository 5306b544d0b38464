"""What a job has used, of all that Snakemake cannot see: the user's code, and the budget.

A job records that while it runs. The next run reads the record, and so knows whether an edit or
another budget would change the job's results. Outside a job, nothing is recorded.
"""

import hashlib
import os
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from localpath.errors import LocalpathError
from localpath.support.imports import distribution_version, distributions_of, package_of_file
from localpath.support.locations import fingerprint


@dataclass
class Usage:
    #: The limits of the budget by their keys in the config, and the most that was asked of each.
    limits: dict[str, float] = field(default_factory=dict)
    demands: dict[str, float] = field(default_factory=dict)
    #: The fingerprint of each of the user's files, and the version of each package that their code
    #: imported.
    files: dict[str, str] = field(default_factory=dict)
    packages: dict[str, str] = field(default_factory=dict)

    def find_change(self, limits: Mapping[str, float]) -> str | None:
        """Why the work could come out otherwise now, with these limits. None if it cannot."""
        for path, known in self.files.items():
            if fingerprint(path) != known:
                return f"{path} has changed"
        for name, version in self.packages.items():
            if distribution_version(name) != version:
                return f"the package {name} is no longer at version {version}"
        for key, demand in self.demands.items():
            before, now = self.limits[key], limits[key]
            if before != now and demand > min(before, now):
                lower = min(before, now)
                return f"{key} is now {now:g} and was {before:g}, and it has work over {lower:g}"
        return None

    def as_of_now(self, limits: Mapping[str, float]) -> "Usage":
        """The same, as if the work had just been done with these limits."""
        files = {path: fingerprint(path) for path in self.files}
        packages = {name: distribution_version(name) for name in self.packages}
        return Usage(dict(limits), self.demands, files, packages)

    def add(self, other: "Usage") -> None:
        for key, demand in other.demands.items():
            self.demands[key] = max(demand, self.demands.get(key, 0))
        for path, version in other.files.items():
            if self.files.setdefault(path, version) != version:
                raise LocalpathError(f"{path} changed while a job was using it. Run again.")
        self.packages |= other.packages


#: The records that are being made: the job's, and within it that of one network.
_open_records: list[Usage] = []
#: Python imports a file once, so all the code of this process counts for every record.
_code = Usage()
_imported_packages: set[str] = set()
_sources: dict[Path, bytes] = {}


@contextmanager
def record_usage(limits: Mapping[str, float]) -> Iterator[Usage]:
    usage = Usage(dict(limits))
    _open_records.append(usage)
    try:
        yield usage
    finally:
        _open_records.pop()
    for package in list(_imported_packages):
        _code.packages |= {name: distribution_version(name) for name in distributions_of(package)}
    usage.add(_code)


def is_in_a_job() -> bool:
    return bool(_open_records)


def note_usage(usage: Usage) -> None:
    for record in _open_records:
        record.add(usage)


def note_demand(key: str, asked: float, allowed: float) -> None:
    """`allowed` may be a share of the job's limit, such as that of one split."""
    if _open_records and key in _open_records[0].limits:
        note_usage(Usage(demands={key: _open_records[0].limits[key] * asked / allowed}))


def note_file(path: str) -> None:
    """Call this before the file is read. It may be a folder, or absent."""
    if _open_records:
        note_usage(Usage(files={path: fingerprint(path)}))


def read_source(path: Path) -> bytes:
    """The text of the user's code. A job keeps to the one that it first read."""
    if not _open_records:
        return path.read_bytes()
    _watch_imports()
    if path not in _sources:
        _sources[path] = path.read_bytes()
        _code.files[os.path.relpath(path)] = hashlib.sha256(_sources[path]).hexdigest()
    return _sources[path]


@cache
def _watch_imports() -> None:
    """Python reports each file that it runs, by whatever way the user's code has found it."""

    def on_event(event: str, details: tuple[Any, ...]) -> None:
        if event == "exec":
            _note_code(getattr(details[0], "co_filename", None))
        elif event == "import":  # It names a file only for a compiled module.
            _note_code(details[1])

    sys.addaudithook(on_event)


def _note_code(name: str | None) -> None:
    if name is None or Path(name) in _sources or not Path(name).is_file():
        return
    package = package_of_file(Path(name))
    if package is None:
        # By a relative path, so that a copy of the study follows its own files.
        _code.add(Usage(files={os.path.relpath(name): fingerprint(name)}))
    else:
        _imported_packages.add(package)
