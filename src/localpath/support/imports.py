"""Which files and packages a module uses, however indirectly.

A job runs again, and a kernel is compiled again, when one of them changes.
"""

import ast
import importlib.util
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

#: The folder that holds our package. Once we are installed, it holds all the others too.
LIBRARY = Path(__file__).resolve().parents[2]
#: The fields of a statement that hold further statements.
_BLOCKS = ("body", "orelse", "handlers", "finalbody", "cases")


class Imports(NamedTuple):
    #: The text of the module, and of each one that it imports from a file of ours or of the user's.
    files: dict[Path, bytes]
    #: The names of the other packages.
    packages: set[str]


def walk_imports(start: Path, root: Path | None = None) -> Imports:
    """`root` is the folder from which a user's file imports. Without it, the file is ours."""
    imports = Imports({}, set())
    pending = [start]
    while pending:
        file = pending.pop()
        if file in imports.files:
            continue
        text = file.read_bytes()
        imports.files[file] = text
        if root is None:
            files, packages = _our_direct_imports(file, text)
        else:
            files, packages = _direct_imports(file, text, root)
        pending += files
        imports.packages.update(packages)
    return imports


@cache
def _our_direct_imports(file: Path, text: bytes) -> tuple[set[Path], set[str]]:
    if file == LIBRARY / "localpath/__init__.py":
        return set(), set()  # It gathers the public functions, which no job takes from it.
    return _direct_imports(file, text, None)


def _direct_imports(file: Path, text: bytes, root: Path | None) -> tuple[set[Path], set[str]]:
    files: set[Path] = set()
    packages = set()
    for level, name in _imported_names(text):
        if level:
            files.update(_resolve_relative(file, level, name))
            continue
        folder = _find_folder(name, root)
        if folder is None:
            packages.add(name.partition(".")[0])
        elif root is None:
            files.update(_our_files_on_the_way(name))
        else:
            files.update(_files_on_the_way(folder, name))
    return files, packages


@cache
def _our_files_on_the_way(name: str) -> list[Path]:
    """Most of our modules import the same few names, so each is looked for once."""
    return list(_files_on_the_way(LIBRARY, name))


def _resolve_relative(file: Path, level: int, name: str) -> list[Path]:
    """As for `from ..a import b`, where the level is 2."""
    package = Path(file.parent, *[".."] * (level - 1)).resolve()
    return list(_files_on_the_way(package.parent, f"{package.name}.{name}"))


def _find_folder(name: str, root: Path | None) -> Path | None:
    """The folder from which this name is imported, unless it is in an installed package."""
    package = name.partition(".")[0]
    if root is None:
        return LIBRARY if package == "localpath" else None
    if any(_files_on_the_way(root, name)):
        return root
    if package in sys.stdlib_module_names:
        return None
    return _find_editable(package)


def _find_editable(package: str) -> Path | None:
    """The user's package may also lie on PYTHONPATH, or be installed with `pip install -e`."""
    try:
        spec = importlib.util.find_spec(package)
    except (ImportError, ValueError):
        return None
    if spec is None or spec.origin is None or not spec.origin.endswith(".py"):
        return None
    file = Path(spec.origin)
    if {"site-packages", "dist-packages"} & set(file.parts):
        return None
    return file.parents[1] if file.name == "__init__.py" else file.parent


def _files_on_the_way(folder: Path, name: str) -> Iterator[Path]:
    """Importing a.b.c runs a/__init__.py, a/b/__init__.py and a/b/c.py, where they exist."""
    for part in filter(None, name.split(".")):
        folder = folder / part
        for file in (folder / "__init__.py", folder.with_name(f"{part}.py")):
            if file.is_file():
                yield file
                break


def _imported_names(text: bytes) -> list[tuple[int, str]]:
    """Each dotted name, after the number of dots that stand before it."""
    try:
        tree = ast.parse(text)
    except (SyntaxError, ValueError):
        return []  # The job that runs it will say so.
    names = []
    for statement in _statements(tree):
        if isinstance(statement, ast.Import):
            names += [(0, alias.name) for alias in statement.names]
        elif isinstance(statement, ast.ImportFrom):
            module = f"{statement.module}." if statement.module else ""
            names += [(statement.level, module + alias.name) for alias in statement.names]
    return names


def _statements(node: ast.AST) -> Iterator[ast.AST]:
    """Every statement, but for those that only a type checker reads."""
    yield node
    blocks: tuple[str, ...] = _BLOCKS
    if isinstance(node, ast.If) and getattr(node.test, "id", "") == "TYPE_CHECKING":
        blocks = ("orelse",)
    for block in blocks:
        for child in getattr(node, block, ()):
            yield from _statements(child)
