"""Result files, written whole or not at all, and the same to the byte on every run."""

import csv
import hashlib
import json
import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TextIO

from localpath.errors import LocalpathError

Rows = Sequence[Mapping[str, Any]]


@contextmanager
def replacing(path: str | Path) -> Iterator[Path]:
    """Give a path to write to, which takes the place of `path` once the block has ended well."""
    path = Path(path)
    partial = path.with_name(f".{os.getpid()}.{path.name[-200:]}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            yield partial
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise LocalpathError(f"{path}: cannot be written: {error.strerror}") from None


@contextmanager
def _text_file(path: str | Path) -> Iterator[TextIO]:
    with replacing(path) as partial, partial.open("w", encoding="utf-8", newline="") as file:
        yield file


def sha256(path: str | Path) -> str:
    with Path(path).open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def write_text(path: str | Path, text: str) -> None:
    with _text_file(path) as file:
        file.write(text)


def write_json(path: str | Path, value: object) -> None:
    write_text(path, json.dumps(value, indent=1, ensure_ascii=False) + "\n")


def read_json(path: str | Path) -> Any:
    return json.loads(Path(path).read_bytes())


def write_rows(path: str | Path, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    with _text_file(path) as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(header)
        writer.writerows(rows)


def write_csv(path: str | Path, rows: Rows, columns: Sequence[str] = ()) -> None:
    with _text_file(path) as file:
        print_csv(file, rows, columns)


def print_csv(file: TextIO, rows: Rows, columns: Sequence[str] = ()) -> None:
    """Write at full precision. `columns` come first, and then any others that the rows have."""
    names = list(dict.fromkeys([*columns, *(name for row in rows for name in row)]))
    writer = csv.writer(file, lineterminator="\n")
    writer.writerow(map(spreadsheet_safe, names))
    writer.writerows([spreadsheet_safe(row.get(name)) for name in names] for row in rows)


def spreadsheet_safe(value: object) -> object:
    """An apostrophe keeps a spreadsheet from running text as a formula. NaN is an empty cell."""
    if isinstance(value, str) and re.match(r"\s*[=+@-]|[\t\r]", value):
        return value if re.fullmatch(r"-\d+(\.\d+)?(e[-+]\d+)?", value) else f"'{value}"
    return None if value != value else value


def print_columns(file: TextIO, columns: Mapping[str, Any]) -> None:
    """As `print_csv`, for long NumPy arrays of floats or text."""
    import numpy as np

    def texts(column: Any) -> list[Any]:
        if column.dtype.kind != "T":
            distinct, which = np.unique(column, return_inverse=True)
            return np.array([*map(str, distinct.tolist())], object)[which].tolist()
        cells = column.tolist()
        return (
            [*map(spreadsheet_safe, cells)]
            if re.search(r"\0[\s=+@-]", "\0" + "\0".join(cells))
            else cells
        )

    writer = csv.writer(file, lineterminator="\n")
    writer.writerow(map(spreadsheet_safe, columns))
    for first in range(0, len(next(iter(columns.values()))), 2**17):
        writer.writerows(
            zip(*(texts(column[first : first + 2**17]) for column in columns.values()))
        )
