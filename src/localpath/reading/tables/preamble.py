"""Where a table's links begin: below any titles and the header."""

import re
from collections import Counter
from collections.abc import Container, Sequence
from itertools import islice
from statistics import mode

from localpath.errors import LocalpathError, option
from localpath.reading.listing import ReadOptions
from localpath.reading.tables.headings import end_columns
from localpath.reading.tables.table import PREAMBLE_ROWS, SAMPLE_ROWS, Row, Table, is_number

_MISSING = {"", "na", "n/a", "nan", "null", "none", "-", "?", "inf"}


def find_preamble(table: Table, options: ReadOptions, known: Container[str]) -> int:
    """The number of rows above the first link. `known` holds labels that are surely nodes."""
    rows = table.sample
    if not isinstance(options.header, bool | None):
        return sum(row.line <= options.header for row in rows)
    names = {str(c).casefold() for c in options.columns or () if not str(c).isdecimal()}
    if names and options.header is not False:
        for count, row in enumerate(rows[:PREAMBLE_ROWS], 1):
            if names <= {cell.casefold() for cell in row.cells}:
                return count
    titles = next((i for i, row in enumerate(rows) if sum(map(bool, row.cells)) > 1), len(rows))
    if titles == len(rows) or titles > PREAMBLE_ROWS or options.header is False:
        return titles if titles <= PREAMBLE_ROWS and titles < len(rows) else 0
    evidence = _Evidence(table, known)
    for count in range(titles, min(len(rows), PREAMBLE_ROWS)):
        verdict = evidence.judge(count)
        if verdict == "header" or (options.header and verdict != "title"):
            return count + 1
        if verdict == "link":
            return count
        if verdict == "unclear":
            # Whatever it is, it is a title if a plain header comes next.
            if count + 1 < len(rows) and evidence.judge(count + 1) == "header":
                return count + 2
            raise LocalpathError(
                f"line {rows[count].line}: {rows[count].cells[:4]} may be a header or a link. Set "
                f"{option('header', 'true')} if it is a header, or false if it is a link."
            )
    return titles


class _Evidence:
    """What the rest of a table says about one of its first rows."""

    def __init__(self, table: Table, known: Container[str]) -> None:
        self.table, self.known = table, known
        rows = table.sample
        self.body = rows[min(PREAMBLE_ROWS, len(rows) // 2) :]
        self.width = mode(len(row.cells) for row in self.body)
        self.numeric = [
            column
            for column in range(min(self.width, 10))
            if all(is_number(cell) for cell in _column(self.body, column) if _is_given(cell))
            and any(map(_is_given, _column(self.body, column)))
        ]
        self.shapes = {_shape(cell) for row in self.body[:1000] for cell in row.cells[:2]}

    def judge(self, position: int) -> str:
        """One of link, header, title and unclear."""
        cells = self.table.sample[position].cells
        filled = [cell for cell in cells if cell]
        if len(filled) < 2:
            return "title"
        named = end_columns(cells)
        ends = [cells[column] for column in named] if named else filled[:2]
        if all(end in self.known for end in ends):
            return "link"
        alike = all(re.search(r"\d", end) and _shape(end) in self.shapes for end in ends)
        worded = any(_is_given(c) and not is_number(c) for c in _cells_at(cells, self.numeric))
        if alike and not worded:
            if not cells[0] and self.body[0].cells[0]:
                return "header"
            return "unclear" if self._counts(position) else "link"
        recurring = self._recurring(position, ends)
        if named:
            if not recurring or worded:
                return "header"
            return "link" if position or len(ends[0]) == 1 or ends[0][-1] == "1" else "unclear"
        if worded and not recurring:
            return "title" if len(cells) != self.width else self._above_header(position)
        if len(cells) > self.width and recurring < 2:
            return "title"
        return "link" if recurring or not self._has_rest(position) else "unclear"

    def _above_header(self, position: int) -> str:
        below = position + 1 < min(len(self.table.sample), PREAMBLE_ROWS)
        return "title" if below and self.judge(position + 1) in ("header", "title") else "header"

    def _has_rest(self, position: int) -> bool:
        return position + 1 < len(self.table.sample)

    def _recurring(self, position: int, ends: list[str]) -> int:
        """How many of these cells stand in later rows too, other than copies of this row."""
        own, waiting = self.table.sample[position].cells, set(ends)
        rows = self.table.sample if end_columns(own) or self.numeric[:2] == [0, 1] else None
        for row in islice(rows or self.table.rows(), position + 1, None):
            if row.cells != own and not waiting.isdisjoint(row.cells):
                waiting.difference_update(row.cells)
                if not waiting:
                    break
        return len(set(ends)) - len(waiting)

    def _counts(self, position: int) -> bool:
        """Whether this row reads as the numbers of nodes and links that follow."""
        cells, rest = self.table.sample[position].cells, self.table.sample[position + 1 :]
        labels = Counter(cell for row in rest for cell in row.cells[:2])
        complete = len(self.table.sample) < SAMPLE_ROWS
        return complete and cells == [str(len(labels)), str(len(rest))] and cells[1] not in labels


def _column(rows: Sequence[Row], column: int) -> list[str]:
    return [row.cells[column] for row in rows if column < len(row.cells)]


def _cells_at(cells: list[str], columns: list[int]) -> list[str]:
    return [cells[column] for column in columns if column < len(cells)]


def _is_given(cell: str) -> bool:
    return cell.casefold() not in _MISSING


def _shape(cell: str) -> str:
    return "9" if is_number(cell) else re.sub(r"\d+", "9", cell)
