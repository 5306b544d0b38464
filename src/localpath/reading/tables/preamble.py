"""Where a table's links begin: below any titles and the header."""

import re
from collections.abc import Container
from itertools import islice
from statistics import mode

from localpath.errors import LocalpathError, spell_option
from localpath.options.reading import ReadOptions
from localpath.reading.tables.headings import (
    end_columns,
    is_attribute,
    name_two_things,
    paired_columns,
)
from localpath.reading.tables.node_columns import node_columns
from localpath.reading.tables.table import (
    PREAMBLE_ROWS,
    Table,
    column,
    is_missing,
    is_number,
    without_total,
)


def find_preamble(table: Table, options: ReadOptions, known: Container[str]) -> int:
    """The number of rows above the first link. `known` holds labels that are surely nodes."""
    rows = table.sample
    if not isinstance(options.header, bool | None):
        return sum(row.line <= options.header for row in rows)
    if table.stored:
        return int(rows[0].line == 0)
    asked = (*(options.columns or ()), options.weight, options.time)
    names = {str(name).casefold() for name in asked if name and not str(name).isdecimal()}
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
                f"{spell_option('header', 'true')} if it is a header, or false if it is a link."
            )
    return titles


class _Evidence:
    """What the rest of a table says about one of its first rows."""

    def __init__(self, table: Table, known: Container[str]) -> None:
        self.table, self.known = table, known
        rows = without_total(table.sample)
        self.body = rows[min(PREAMBLE_ROWS, len(rows) // 2) :]
        self.width = mode(len(row.cells) for row in self.body)
        self.numeric = [
            position
            for position in range(min(self.width, 40))
            if (given := set(filter(_is_given, set(column(self.body[:2000], position)))))
            and all(map(is_number, given))
        ]
        self.ends = sorted(node_columns((), self.body[:1000], self.width).ends)
        self.shapes = {_shape(cell) for end in self.ends for cell in column(self.body[:1000], end)}

    def judge(self, position: int) -> str:
        """One of link, header, title and unclear."""
        cells = self.table.sample[position].cells
        filled = [cell for cell in cells if cell]
        if len(filled) < 2:
            return "title"
        named = end_columns(cells)
        ends = _cells_at(cells, list(named or self.ends))
        ends = ends if len(ends) == 2 and all(ends) else filled[:2]
        if cells == ["", *map(str, range(len(cells) - 1))] and self.body[0].cells[0]:
            return "header"
        if self._counts(position):
            return "title" if int(cells[1]) > PREAMBLE_ROWS else "unclear"
        worded = any(_is_given(c) and not is_number(c) for c in _cells_at(cells, self.numeric))
        if (
            any(end in self.known for end in ends)
            and not (cells[0] == "" and not position)
            and not (named and worded)
        ):
            return "link"
        alike = all(re.search(r"\d", end) and _shape(end) in self.shapes for end in ends)
        if alike and not worded:
            if not cells[0] and self.body[0].cells[0]:
                return "header"
            return "link"
        recurring = self._recurring(position, ends)
        if not recurring and len(cells) == self.width and self._reads_as_headings(cells):
            return "header"
        if named:
            if not recurring or worded:
                return "header"
            return "link" if position or len(ends[0]) == 1 or ends[0][-1] == "1" else "unclear"
        if worded and not recurring:
            return "title" if len(cells) != self.width else self._above_header(position)
        if len(cells) > self.width and recurring < 2:
            return "title"
        valued = len(cells) == self.width and any(map(is_number, _cells_at(cells, self.numeric)))
        return "link" if recurring or valued or not self._has_rest(position) else "unclear"

    def _reads_as_headings(self, cells: list[str]) -> bool:
        """Columns with no names get 0, 1, 2, … from pandas, which shows above labels of text."""
        if cells == [str(n) for n in range(len(cells))]:
            return "9" not in self.shapes
        if any(map(is_number, cells)):
            return False
        paired = paired_columns(cells) and all(len(cell) > 1 for cell in cells)
        return bool(paired) or name_two_things(*cells[:2]) or any(map(is_attribute, cells))

    def _above_header(self, position: int) -> str:
        below = position + 1 < min(len(self.table.sample), PREAMBLE_ROWS)
        return "title" if below and self.judge(position + 1) in ("header", "title") else "header"

    def _has_rest(self, position: int) -> bool:
        return position + 1 < len(self.table.sample)

    def _recurring(self, position: int, ends: list[str]) -> int:
        """How many of these cells stand in later rows too, other than copies of this row."""
        own, waiting = self.table.sample[position].cells, set(ends)
        quick = (
            end_columns(own) or set(self.ends) <= set(self.numeric) or len(self.table.data) > 2**24
        )
        rows = self.table.sample if quick else None
        for row in islice(rows or self.table.rows(), position + 1, None):
            if row.cells != own and not waiting.isdisjoint(row.cells):
                waiting.difference_update(row.cells)
                if not waiting:
                    break
        return len(set(ends)) - len(waiting)

    def _counts(self, position: int) -> bool:
        """Whether this row reads as the numbers of nodes and links that follow."""
        (line, cells), rest = self.table.sample[position], self.table.sample[position + 1 :]
        if len(cells) != 2 or not all(cell.isdecimal() and len(cell) < 19 for cell in cells):
            return False
        nodes, links = map(int, cells)
        labels = {cell for row in rest for cell in row.cells[:2]}
        top = max((int(label[:19]) for label in labels if label.isdecimal()), default=0)
        if self.table.is_long:
            lines = self.table.data.count(b"\n") - line
            return 0 <= lines + 1 - links <= 2 and max(top, len(labels)) <= nodes < links
        counted = nodes == len(labels) or (nodes in (top, top + 1) and links > PREAMBLE_ROWS)
        return counted and links == len(rest) and cells[1] not in labels


def _cells_at(cells: list[str], columns: list[int]) -> list[str]:
    return [cells[position] for position in columns if position < len(cells)]


def _is_given(cell: str) -> bool:
    return not is_missing(cell) and cell.casefold() != "inf"


def _shape(cell: str) -> str:
    return "9" if is_number(cell) else re.sub(r"\d+", "9", cell)
