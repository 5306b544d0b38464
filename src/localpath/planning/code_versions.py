"""The version of our code that a job runs, worked out from its imports."""

import hashlib
import sys
from functools import cache
from pathlib import Path
from typing import Any

from localpath.support.imports import LIBRARY, distribution_version, distributions_of, walk_imports
from localpath.support.locations import workflow_folder


def code_version(file: Path) -> str:
    """It changes when the file does, or anything that it imports, however indirectly.

    A module of ours counts by its text, and by any data file whose name it spells. Another package
    counts by its version. Snakemake shows this value as the reason for a rerun.
    """
    imports = walk_imports(file)
    parts = [str(sys.version_info[:2])]
    for module, text in imports.files.items():
        parts.append(_digest(text))
        parts += [_digest(path.read_bytes()) for path in _named_data_files(module.parent, text)]
    for package in imports.packages:
        parts += [f"{name} {distribution_version(name)}" for name in distributions_of(package)]
    digest = _digest(" ".join(sorted(parts)).encode())
    return f"version {digest[:16]} of {file.name} and all that it imports"


def script_version(name: str) -> str:
    """The same for one of the workflow's scripts."""
    return code_version(workflow_folder() / "scripts" / f"{name}.py")


def drawing(function: str, **arguments: Any) -> dict[str, Any]:
    """For scripts/draw.py: a function that draws a figure, with the version of its code."""
    module = function.partition(":")[0]
    file = LIBRARY.joinpath(*module.split(".")).with_suffix(".py")
    return {"function": function, "arguments": arguments, "code": code_version(file)}


@cache
def _digest(text: bytes) -> str:
    return hashlib.sha256(text).hexdigest()


@cache
def _named_data_files(folder: Path, text: bytes) -> list[Path]:
    """Those beside the module or at the top of our package, and those in such a subfolder."""
    files: list[Path] = []
    for path in {*_data_paths(folder), *_data_paths(LIBRARY / "localpath")}:
        if f'"{path.name}"'.encode() in text:
            files += path.iterdir() if path.is_dir() else [path]
    return [file for file in files if file.is_file()]


@cache
def _data_paths(folder: Path) -> list[Path]:
    paths = [path for path in folder.iterdir() if path.suffix != ".py"]
    return [
        path for path in paths if path.name != "_workflow" and not (path / "__init__.py").exists()
    ]
