"""The version of the code that a job runs, worked out from its imports."""

import hashlib
import sys
from collections.abc import Iterable
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

from localpath.registry import user_file
from localpath.support.imports import LIBRARY, walk_imports
from localpath.support.locations import fingerprint, workflow_folder

#: Two of our packages have other names on PyPI. A search for those would slow every run's start.
_DISTRIBUTION_NAMES = {"sklearn": "scikit-learn", "yaml": "PyYAML"}


def code_version(file: Path, root: Path | None = None) -> str:
    """A digest that changes when the file does, or anything that it imports, however indirectly.

    A module of ours, or of the user's, counts by its text. Ours count by any data file beside them
    whose name they spell, too. Another package counts by its version.
    """
    imports = walk_imports(file, root)
    texts = list(imports.files.values())
    if root is None:
        for module, text in imports.files.items():
            texts += [path.read_bytes() for path in _named_data_files(module.parent, text)]
    parts = [hashlib.sha256(text).hexdigest() for text in texts]
    parts += map(_package_version, imports.packages)
    parts.append(str(sys.version_info[:2]))
    return hashlib.sha256(" ".join(sorted(parts)).encode()).hexdigest()[:16]


def script_version(name: str) -> str:
    """The same for one of the workflow's scripts."""
    return code_version(workflow_folder() / "scripts" / f"{name}.py")


def drawing(function: str, **arguments: Any) -> dict[str, Any]:
    """For scripts/draw.py: a function that draws a figure, with the version of its code."""
    module = function.partition(":")[0]
    file = LIBRARY.joinpath(*module.split(".")).with_suffix(".py")
    return {"function": function, "arguments": arguments, "code": code_version(file)}


def user_code_version(spec: str, inputs: Iterable[str]) -> list[str]:
    """Changes with the user's Python file, the files that it imports, and those that it reads."""
    versions = [fingerprint(path) for path in inputs]
    python_file = user_file(spec)
    if python_file:
        versions.append(code_version(python_file, python_file.parent))
    return versions


def _named_data_files(folder: Path, text: bytes) -> list[Path]:
    """The files in the folder whose name the text spells, and those in such a subfolder."""
    files: list[Path] = []
    for path in _data_paths(folder):
        if f'"{path.name}"'.encode() in text:
            files += path.iterdir() if path.is_dir() else [path]
    return [file for file in files if file.is_file()]


@cache
def _data_paths(folder: Path) -> list[Path]:
    return [path for path in folder.iterdir() if path.suffix != ".py"]


@cache
def _package_version(package: str) -> str:
    if package in sys.stdlib_module_names:
        return ""
    try:
        return f"{package} {metadata.version(_DISTRIBUTION_NAMES.get(package, package))}"
    except metadata.PackageNotFoundError:  # Its distribution has another name.
        return " ".join(map(metadata.version, _distributions().get(package, ())))


_distributions = cache(metadata.packages_distributions)
