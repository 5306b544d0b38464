"""A sheet of an Excel workbook as a table."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from localpath.errors import LocalpathError
from localpath.options.reading import ReadOptions
from localpath.reading.member_choice import choose_member
from localpath.reading.tables.column_facts import Column, SameKind, same_kind
from localpath.reading.tables.headings import find_end_columns
from localpath.reading.tables.table import Row, Table, cell_text, column_of, is_number, trim

_ROWS_WITH_HEADER = 5
_ROWS_SAMPLED = 3000


def sheet_table(data: bytes, options: ReadOptions) -> tuple[Table, bool]:
    """The sheet with the links, and whether a sheet of nodes shows that it has a header."""
    sheets = _read_sheets(data, options)
    name = choose_member(list(sheets), _likely_networks(sheets), options.member, "sheet")
    rows = sheets.pop(name)
    has_header = any(_are_no_nodes(rows, other) for other in sheets.values())
    return _to_table(name, rows), has_header


def _are_no_nodes(links: list[Row], nodes: list[Row]) -> bool:
    """Whether the second row joins two nodes of that sheet, and the first row names none."""
    if len(links) < 2 or len(links[0].cells) < max(2, len(links[1].cells)):
        return False
    for position in range(max((len(row.cells) for row in nodes[:_ROWS_WITH_HEADER]), default=0)):
        cells = column_of(nodes[1:], position)
        ids = set(cells)
        if len(ids) == len(cells) and sum(cell in ids for cell in links[1].cells) >= 2:
            return ids.isdisjoint(links[0].cells) and not any(map(is_number, links[0].cells))
    return False


def node_sheet_table(data: bytes) -> Table:
    """The sheet with the nodes' attributes."""
    sheets = _read_sheets(data, ReadOptions())
    tables = [name for name, rows in sheets.items() if _has_several_columns(rows)]
    by_name = [name for name in tables if name.casefold() in ("nodes", "vertices", "attributes")]
    likely = by_name or [name for name in tables if not _names_two_ends(sheets[name])] or tables
    if len(likely) != 1:
        raise LocalpathError(
            f"it has the sheets {', '.join(sheets)}. Call the one with the attributes 'nodes'."
        )
    return _to_table(likely[0], sheets[likely[0]])


def _to_table(name: str, rows: list[Row]) -> Table:
    return Table(lambda: iter(rows), name=f"a table in the sheet {name!r}")


def _read_sheets(data: bytes, options: ReadOptions) -> dict[str, list[Row]]:
    from openpyxl import load_workbook  # It parses with defusedxml, which is a dependency.

    try:
        with warnings.catch_warnings(action="ignore"):
            book = load_workbook(_as_transitional(data), read_only=True, data_only=True)
            return {sheet.title: list(_read_rows(sheet, options)) for sheet in book.worksheets}
    except Exception as error:
        raise LocalpathError(f"it is not a readable xlsx workbook ({error})") from None


def _likely_networks(sheets: dict[str, list[Row]]) -> list[str]:
    """The sheets' names tell first, then their headings, and then their cells."""
    tables = [name for name, rows in sheets.items() if _has_several_columns(rows)]
    likely = [name for name in tables if name.casefold() in ("edges", "links")] or tables
    by_headings = [name for name in likely if _names_two_ends(sheets[name])]
    by_cells = [name for name in likely if _holds_two_ends(sheets[name])]
    return by_headings or by_cells or likely


def _has_several_columns(rows: list[Row]) -> bool:
    return any(len(row.cells) > 1 for row in rows)


def _names_two_ends(rows: list[Row]) -> bool:
    return any(find_end_columns(row.cells) for row in rows[:_ROWS_WITH_HEADER])


def _holds_two_ends(rows: list[Row]) -> bool:
    """Whether its first two columns share labels, as those of a table of nodes do not."""
    first = Column(0, "", column_of(rows[1:_ROWS_SAMPLED], 0))
    second = Column(1, "", column_of(rows[1:_ROWS_SAMPLED], 1))
    if not first.labels or not second.labels or first.is_unique:
        return False
    return same_kind(first, second) != SameKind.NO


def _as_transitional(data: bytes) -> io.BytesIO:
    """Strict xlsx has other namespaces than the usual, transitional kind. openpyxl knows one."""
    source = zipfile.ZipFile(io.BytesIO(data))
    if b"purl.oclc.org/ooxml" not in source.read("xl/workbook.xml"):
        return io.BytesIO(data)
    strict = rb"purl\.oclc\.org/ooxml/(\w+)/"
    transitional = rb"schemas.openxmlformats.org/\1/2006/"
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w") as archive:
        for name in source.namelist():
            archive.writestr(name, re.sub(strict, transitional, source.read(name)))
    return copy


def _read_rows(sheet: Any, options: ReadOptions) -> Iterator[Row]:
    sheet.reset_dimensions()  # Some writers declare the wrong extent.
    for line, values in enumerate(sheet.iter_rows(values_only=True), 1):
        cells = trim(map(cell_text, values))
        has_comment_mark = len(cells) == 1 and cells[0].startswith(("#", "%"))
        if has_comment_mark and options.comments is not False:
            continue
        if cells:
            yield Row(line, cells)
