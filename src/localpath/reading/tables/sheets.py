"""A sheet of an Excel workbook as a table."""

import datetime
import io
import warnings
from collections.abc import Iterator
from typing import Any

from localpath.errors import LocalpathError
from localpath.reading.archives import choose
from localpath.reading.listing import ReadOptions
from localpath.reading.tables.table import Row, Table, trimmed


def sheet_table(data: bytes, options: ReadOptions) -> Table:
    from openpyxl import load_workbook  # It parses with defusedxml, which is a dependency.

    try:
        with warnings.catch_warnings(action="ignore"):
            book = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            sheets = {sheet.title: list(_rows(sheet, options)) for sheet in book.worksheets}
    except Exception as error:
        raise LocalpathError(f"it is not a readable xlsx workbook ({error})") from None
    tables = [name for name, rows in sheets.items() if any(len(row.cells) > 1 for row in rows)]
    likely = [name for name in tables if name.casefold() in ("edges", "links")] or tables
    rows = sheets[choose(list(sheets), likely, options.member, "sheet")]
    return Table(lambda: iter(rows))


def _rows(sheet: Any, options: ReadOptions) -> Iterator[Row]:
    sheet.reset_dimensions()  # Some writers declare the wrong extent.
    for line, values in enumerate(sheet.iter_rows(values_only=True), 1):
        cells = trimmed(map(_text, values))
        comment = len(cells) == 1 and cells[0].startswith(("#", "%"))
        if cells and not (comment and options.comments is not False):
            yield Row(line, cells)


def _text(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    return "" if value is None else str(value)
