"""Result files, written whole or not at all, and the same to the byte on every run."""

import csv
import hashlib
import io
import json
import os
import re
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TextIO

from localpath.errors import LocalpathError

#: A row of a table, by the names of its columns.
Row = dict[Any, Any]
Rows = Sequence[Mapping[str, Any]]

#: This column always comes last, so that the columns of earlier releases keep their places.
FELL_BACK = "fell_back"
PICTURES = (".png", ".pdf", ".svg")
GRAPH_FILES = (".graphml", ".gexf")

_FORMULA_START = re.compile(r"\s*[=+@-]|[\t\r]")
_NEGATIVE_NUMBER = re.compile(r"-\d+(\.\d+)?(e[-+]\d+)?")
#: Long columns become text this many rows at a time, to save memory.
_ROWS_AT_ONCE = 2**17


@contextmanager
def atomic_write(path: str | Path) -> Iterator[Path]:
    """Give a path to write to, which takes the place of `path` once the block has ended well."""
    path = Path(path)
    # The name is cut, so that the prefix cannot make it too long for the file system.
    temporary = path.with_name(f".{os.getpid()}.{path.name[-200:]}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            yield temporary
            temporary.replace(path)
        finally:
            temporary.unlink(missing_ok=True)
    except OSError as error:
        raise LocalpathError(f"{path}: cannot be written: {error.strerror}") from None


@contextmanager
def _open_for_text(path: str | Path) -> Iterator[TextIO]:
    with atomic_write(path) as temporary, temporary.open("w", encoding="utf-8", newline="") as file:
        yield file


def check_is_no_input(output: Path, inputs: Iterable[Path]) -> None:
    """Under any name, such as a link to it."""
    for path in inputs:
        if output.exists() and path.exists() and output.samefile(path):
            raise LocalpathError(
                f"{output} is an input, so it is not replaced. Choose another name."
            )


def check_output(path: Any, suffixes: Sequence[str], inputs: Iterable[Path]) -> Path | None:
    """The path of a file that a command is asked to write, if it is."""
    if path is None:
        return None
    if not isinstance(path, str | os.PathLike) or Path(path).suffix not in suffixes:
        raise LocalpathError(f"{str(path)!r} must end in one of {', '.join(suffixes)}")
    output = Path(path).expanduser()
    check_is_no_input(output, inputs)
    return output


def sha256(path: str | Path) -> str:
    with Path(path).open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def write_text(path: str | Path, text: str) -> None:
    with _open_for_text(path) as file:
        file.write(text)


def write_json(path: str | Path, value: object) -> None:
    write_text(path, json.dumps(value, indent=1, ensure_ascii=False) + "\n")


def read_json(path: str | Path) -> Any:
    return json.loads(Path(path).read_bytes())


def write_rows(path: str | Path, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Write CSV with every cell as it is given."""
    with _open_for_text(path) as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(header)
        writer.writerows(rows)


def write_csv(path: str | Path, rows: Rows, columns: Sequence[str] = ()) -> None:
    with _open_for_text(path) as file:
        print_csv(file, rows, columns)


def print_csv(file: TextIO, rows: Rows, columns: Sequence[str] = ()) -> None:
    """Write at full precision. `columns` come first, and then any others that the rows have."""
    names = dict.fromkeys(columns)
    for row in rows:
        names.update(dict.fromkeys(row))
    if FELL_BACK in names:
        names[FELL_BACK] = names.pop(FELL_BACK)
    writer = csv.writer(file, lineterminator="\n")
    writer.writerow(map(escape_formula, names))
    for row in rows:
        writer.writerow([escape_formula(row.get(name)) for name in names])


def escape_formula(value: object) -> object:
    """An apostrophe keeps a spreadsheet from running text as a formula. NaN is an empty cell.

    >>> escape_formula("=A1"), escape_formula("-5")
    ("'=A1", '-5')
    """
    if not isinstance(value, str):
        is_nan = value != value
        return None if is_nan else value
    if _FORMULA_START.match(value) and not _NEGATIVE_NUMBER.fullmatch(value):
        return f"'{value}"
    return value


def unescape_formula(cell: str) -> str:
    """Drop the apostrophe that `escape_formula` wrote."""
    if cell and escape_formula(cell[1:]) == cell:
        return cell[1:]
    return cell


def match_escaped(label: str, labels: Container[str]) -> str:
    """The one of `labels` that this stands for, with or without the apostrophe of our own CSV.

    >>> match_escaped("'@ann", {"@ann"}), match_escaped("'@ann", {"'@ann", "@ann"})
    ('@ann', "'@ann")
    """
    if label in labels:
        return label
    if escape_formula(label[1:]) == label and label[1:] in labels:
        return label[1:]
    escaped = str(escape_formula(label))
    return escaped if escaped in labels else label


def print_columns(file: TextIO, columns: Mapping[str, Any]) -> None:
    """As `print_csv`, for long NumPy arrays of floats or text."""
    csv.writer(file, lineterminator="\n").writerow(map(escape_formula, columns))
    height = len(next(iter(columns.values())))
    for start in range(0, height, _ROWS_AT_ONCE):
        cells = [_to_cells(column[start : start + _ROWS_AT_ONCE]) for column in columns.values()]
        # Joining is several times quicker than the writer, which looks at every character.
        file.write("\n".join(map(",".join, zip(*cells))) + "\n")


def _to_cells(column: Any) -> list[str]:
    import numpy as np

    if column.dtype.kind not in "TO":
        # Scores repeat often, and spelling a float is slow.
        distinct, inverse = np.unique(column, return_inverse=True)
        texts = np.array([str(value) for value in distinct.tolist()], object)
        return texts[inverse].tolist()
    cells = column.tolist()
    # A search through all the labels spares a test of each.
    text = "\0" + "\0".join(cells)
    if any(character in text for character in ',"\r\n') or re.search(r"\0[\s=+@-]", text):
        spellings = {label: _to_cell(label) for label in set(cells)}
        return [spellings[label] for label in cells]
    return cells


def _to_cell(label: str) -> str:
    line = io.StringIO()
    csv.writer(line, lineterminator="\n").writerow([escape_formula(label), ""])
    return line.getvalue().removesuffix(",\n")
