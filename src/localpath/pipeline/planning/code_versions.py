"""The version of the code that a script runs, worked out from its imports."""

import ast
import hashlib
import sys
from collections.abc import Iterator
from functools import cache
from importlib import metadata
from pathlib import Path

_LIBRARY = Path(__file__).resolve().parents[3]


@cache
def code_version(script: Path, root: Path = _LIBRARY) -> str:
    """A digest that changes when the script does, or anything that it imports, however indirectly.

    A module of ours, or one below a user's `root`, counts by its text. Ours count by any data file
    beside them whose name they spell, too. Another package counts by its version.
    """
    files, packages, waiting = set(), set(), [script]
    while waiting:
        if (file := waiting.pop()) in files:
            continue
        files.add(file)
        for used in _uses(file, root) if file.suffix == ".py" else ():
            waiting.append(used) if isinstance(used, Path) else packages.add(used)
    parts = [*map(_digest, files), *map(_version, packages), str(sys.version_info[:2])]
    return hashlib.sha256(" ".join(sorted(parts)).encode()).hexdigest()[:16]


@cache
def _uses(file: Path, root: Path) -> list[Path | str]:
    """The files, and the names of the other packages, that a module uses itself."""
    text = file.read_bytes()
    try:
        statements = list(_running(ast.parse(text)))
    except (SyntaxError, ValueError):
        return []  # The job that runs it will say so.
    used: list[Path | str] = []
    for node in statements:
        if isinstance(node, ast.Import):
            used += [_module(alias.name, root) for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            start = file.parents[node.level - 1] if node.level else root
            used += [_module(f"{node.module or ''}.{alias.name}", start) for alias in node.names]
    for path in _data_files(file.parent) if root == _LIBRARY else ():
        if f'"{path.name}"'.encode() in text:
            used += path.iterdir() if path.is_dir() else [path]
    return [own for own in used if isinstance(own, str) or own.is_file()]


@cache
def _data_files(folder: Path) -> list[Path]:
    return [path for path in folder.iterdir() if path.suffix != ".py"]


def _running(node: ast.AST) -> Iterator[ast.AST]:
    """Every statement, but for those that only a type checker reads."""
    yield node
    if not (isinstance(node, ast.If) and getattr(node.test, "id", "") == "TYPE_CHECKING"):
        for part in ("body", "orelse", "handlers", "finalbody", "cases"):
            for child in getattr(node, part, ()):
                yield from _running(child)


@cache
def _module(name: str, root: Path) -> Path | str:
    """The file of the longest part of a dotted name that has one, or else its package's name."""
    parts = name.strip(".").split(".")
    if root == _LIBRARY and parts[0] != "localpath":
        return parts[0]  # Once installed, we lie among all the other packages.
    for length in range(len(parts), 0, -1):
        path = root.joinpath(*parts[:length])
        for file in (path.with_suffix(".py"), path / "__init__.py"):
            if file.is_file():
                return file
    return parts[0]


@cache
def _digest(file: Path) -> str:
    return hashlib.sha256(file.read_bytes()).hexdigest()


@cache
def _version(package: str) -> str:
    if package in sys.stdlib_module_names:
        return ""
    try:
        return f"{package} {metadata.version(package)}"
    except metadata.PackageNotFoundError:
        return " ".join(map(metadata.version, _distributions().get(package, ())))


_distributions = cache(metadata.packages_distributions)
