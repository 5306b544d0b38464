"""The version of the code that a script runs, worked out from its imports."""

import ast
import hashlib
import sys
from collections.abc import Iterator
from functools import cache
from importlib import metadata
from pathlib import Path

_LIBRARY = Path(__file__).resolve().parents[3]
#: The fields of a statement that hold further statements.
_BLOCKS = ("body", "orelse", "handlers", "finalbody", "cases")


@cache
def code_version(script: Path, root: Path = _LIBRARY) -> str:
    """A digest that changes when the script does, or anything that it imports, however indirectly.

    A module of ours, or one below a user's `root`, counts by its text. Ours count by any data file
    beside them whose name they spell, too. Another package counts by its version.
    """
    files = set()
    packages = set()
    pending = [script]
    while pending:
        file = pending.pop()
        if file in files:
            continue
        files.add(file)
        for dependency in _dependencies(file, root):
            if isinstance(dependency, Path):
                pending.append(dependency)
            else:
                packages.add(dependency)
    parts = [*map(_digest, files), *map(_package_version, packages), str(sys.version_info[:2])]
    return hashlib.sha256(" ".join(sorted(parts)).encode()).hexdigest()[:16]


def module_version(name: str) -> str:
    """The same for one of our modules, by its dotted name."""
    file = _resolve(name, _LIBRARY)
    assert isinstance(file, Path), name
    return code_version(file)


@cache
def _dependencies(file: Path, root: Path) -> list[Path | str]:
    """The files, and the names of the other packages, that a module uses itself."""
    if file.suffix != ".py":
        return []
    text = file.read_bytes()
    try:
        tree = ast.parse(text)
    except (SyntaxError, ValueError):
        return []  # The job that runs it will say so.
    dependencies = list(_imports(tree, file, root))
    if root == _LIBRARY:
        dependencies += _named_data_files(file.parent, text)
    return dependencies


def _imports(tree: ast.AST, file: Path, root: Path) -> Iterator[Path | str]:
    for statement in _statements(tree):
        if isinstance(statement, ast.Import):
            for alias in statement.names:
                yield _resolve(alias.name, root)
        elif isinstance(statement, ast.ImportFrom):
            start = file.parents[statement.level - 1] if statement.level else root
            for alias in statement.names:
                yield _resolve(f"{statement.module or ''}.{alias.name}", start)


def _statements(node: ast.AST) -> Iterator[ast.AST]:
    """Every statement, but for those that only a type checker reads."""
    yield node
    if isinstance(node, ast.If) and getattr(node.test, "id", "") == "TYPE_CHECKING":
        return
    for block in _BLOCKS:
        for child in getattr(node, block, ()):
            yield from _statements(child)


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
def _resolve(name: str, root: Path) -> Path | str:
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
def _package_version(package: str) -> str:
    if package in sys.stdlib_module_names:
        return ""
    try:
        return f"{package} {metadata.version(package)}"
    except metadata.PackageNotFoundError:  # Its distribution has another name, as sklearn's has.
        return " ".join(map(metadata.version, _distributions().get(package, ())))


_distributions = cache(metadata.packages_distributions)
