"""The groups of a collection's networks: from their folders, or from a table."""

import re
from collections.abc import Callable
from pathlib import Path, PurePosixPath

import numpy as np

from localpath.errors import LocalpathError, error_context
from localpath.options.reading import ReadOptions
from localpath.reading.archives import read_bytes
from localpath.reading.encoding import to_utf8
from localpath.reading.formats.matlab import load_variables
from localpath.reading.tables.delimited import text_table
from localpath.reading.tables.table import column_of

_BY_FOLDER = ("subfolder", "subfolders", "folder", "folders")
_EXTENSION = re.compile(r"(?i)(\.[a-z]\w{0,8})?(\.(gz|bz2|xz|zip))?$")
_GROUP_HEADING = re.compile("(?i)group|domain|category|type")

#: The function that reads each file of a collection, by its path there.
Files = dict[str, Callable[[], bytes]]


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
