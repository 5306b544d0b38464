"""A sheet of an Excel workbook as a table."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from localpath.errors import LocalpathError
from localpath.options.reading import ReadOptions
from localpath.reading.archives import choose
from localpath.reading.tables.column_facts import Column, one_kind
from localpath.reading.tables.headings import end_columns
from localpath.reading.tables.table import Row, Table, cell_text, column, trimmed


def sheet_table(data: bytes, options: ReadOptions) -> Table:
    from openpyxl import load_workbook  # It parses with defusedxml, which is a dependency.

    try:
        with warnings.catch_warnings(action="ignore"):
            book = load_workbook(_transitional(data), read_only=True, data_only=True)
            sheets = {sheet.title: list(_rows(sheet, options)) for sheet in book.worksheets}
    except Exception as error:
        raise LocalpathError(f"it is not a readable xlsx workbook ({error})") from None
    tables = [name for name, rows in sheets.items() if any(len(row.cells) > 1 for row in rows)]
    likely = [name for name in tables if name.casefold() in ("edges", "links")] or tables
    headed = [name for name in likely if any(end_columns(row.cells) for row in sheets[name][:5])]
    linked = [name for name in likely if _has_two_ends(sheets[name])]
    name = choose(list(sheets), headed or linked or likely, options.member, "sheet")
    return Table(lambda: iter(sheets[name]), name=f"a table in the sheet {name!r}")


def _has_two_ends(rows: list[Row]) -> bool:
    """Whether its first two columns share labels, as those of a table of nodes do not."""
    one, other = (Column(at, "", column(rows[1:3000], at)) for at in (0, 1))
    return bool(one.labels and other.labels and not one.unique and one_kind(one, other))


def _transitional(data: bytes) -> io.BytesIO:
    """Strict xlsx has other namespaces, in which openpyxl finds no sheet."""
    source, copy = zipfile.ZipFile(io.BytesIO(data)), io.BytesIO()
    if b"purl.oclc.org/ooxml" not in source.read("xl/workbook.xml"):
        return io.BytesIO(data)
    with zipfile.ZipFile(copy, "w") as archive:
        for name in source.namelist():
            usual = rb"schemas.openxmlformats.org/\1/2006/"
            archive.writestr(
                name, re.sub(rb"purl\.oclc\.org/ooxml/(\w+)/", usual, source.read(name))
            )
    return copy


def _rows(sheet: Any, options: ReadOptions) -> Iterator[Row]:
    sheet.reset_dimensions()  # Some writers declare the wrong extent.
    for line, values in enumerate(sheet.iter_rows(values_only=True), 1):
        cells = trimmed(map(cell_text, values))
        comment = len(cells) == 1 and cells[0].startswith(("#", "%"))
        if cells and not (comment and options.comments is not False):
            yield Row(line, cells)
