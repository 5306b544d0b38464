"""Which of our files, and which packages, a module of ours uses, however indirectly.

A job runs again, and a kernel is compiled again, when one of them changes.
"""

import re
import sys
import sysconfig
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

#: The folder that holds our package. Once we are installed, it holds all the others too.
LIBRARY = Path(__file__).resolve().parents[2]
INSTALLED_FOLDERS = {"site-packages", "dist-packages"}
#: Two of our packages have other names on PyPI. A search for those would slow every run's start.
_DISTRIBUTION_NAMES = {"sklearn": "scikit-learn", "yaml": "PyYAML"}
# Parsing all our files would be a fifth of the start of a run. A test holds these to the parser.
_FOR_TYPE_CHECKERS = re.compile(r"(?m)^if TYPE_CHECKING:\n(?: .*\n|\n)*")
_IMPORT = re.compile(r"(?m)^ *(?:from ([\w.]+) )?import (\([^)]*\)|[\w., ]+)")


class Imports(NamedTuple):
    #: The text of the module, and of each of ours that it imports.
    files: dict[Path, bytes]
    #: The names of the other packages.
    packages: set[str]


def walk_imports(start: Path) -> Imports:
    imports = Imports({}, set())
    pending = [start]
    while pending:
        file = pending.pop()
        if file in imports.files:
            continue
        text = file.read_bytes()
        imports.files[file] = text
        files, packages = _direct_imports(file, text)
        pending += files
        imports.packages.update(packages)
    return imports


@cache
def _direct_imports(file: Path, text: bytes) -> tuple[set[Path], set[str]]:
    files: set[Path] = set()
    packages: set[str] = set()
    if file == LIBRARY / "localpath/__init__.py":
        return files, packages  # It gathers the public functions, which no job takes from it.
    for name in imported_names(text.decode()):
        package = name.partition(".")[0]
        if package == "localpath":
            files.update(_files_on_the_way(name))
        else:
            packages.add(package)
    return files, packages


def imported_names(text: str) -> Iterator[str]:
    """Each as a dotted name, but for those that only a type checker reads."""
    for module, names in _IMPORT.findall(_FOR_TYPE_CHECKERS.sub("", text)):
        for name in re.findall(r"([\w.]+)(?: as \w+)?", re.sub("#.*", "", names)):
            yield f"{module}.{name}" if module else name


@cache
def _files_on_the_way(name: str) -> list[Path]:
    """Importing a.b.c runs a/__init__.py, a/b/__init__.py and a/b/c.py, where they exist."""
    if not name:
        return []
    path = LIBRARY.joinpath(*name.split("."))
    files = [file for file in (path / "__init__.py", path.with_suffix(".py")) if file.is_file()]
    return _files_on_the_way(name.rpartition(".")[0]) + files[:1]


def package_of_file(file: Path) -> str | None:
    """The installed package that it belongs to, or "sys" for Python. None for one of the user's."""
    for position, part in enumerate(file.parts[:-1]):
        if part in INSTALLED_FOLDERS:
            return file.parts[position + 1].partition(".")[0]
    if file.is_relative_to(LIBRARY / "localpath"):
        return "localpath"
    if file.is_relative_to(sysconfig.get_path("stdlib")):
        return "sys"
    return None


@cache
def distributions_of(package: str) -> list[str]:
    """The names under which pip knows it. Python's own have none, and ours counts by its text."""
    if package in sys.stdlib_module_names or package == "localpath":
        return []
    name = _DISTRIBUTION_NAMES.get(package, package)
    if distribution_version(name):
        return [name]
    return _all_distributions().get(package, [])


@cache
def distribution_version(name: str) -> str:
    """It is empty if the package is not installed."""
    from importlib import metadata

    try:
        return metadata.version(name)
    except metadata.PackageNotFoundError:
        return ""


@cache
def _all_distributions() -> dict[str, list[str]]:
    from importlib import metadata

    return dict(metadata.packages_distributions())
