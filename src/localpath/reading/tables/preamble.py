"""Where a table's links begin: below any titles and the header."""

import re
from collections.abc import Container, Sequence
from enum import Enum, auto
from itertools import islice
from statistics import mode

from localpath.errors import LocalpathError, spell_option
from localpath.options.reading import ReadOptions
from localpath.reading.tables import headings
from localpath.reading.tables.node_columns import choose_node_columns
from localpath.reading.tables.table import (
    MAX_DIGITS,
    PREAMBLE_ROWS,
    Row,
    Table,
    column_of,
    drop_total,
    is_integer,
    is_missing,
    is_number,
)

_COLUMNS_SAMPLED = 40
_ROWS_FOR_TYPES = 2000
_ROWS_FOR_ENDS = 1000
#: A larger file is not read through to see whether a label comes again.
_MAX_BYTES_SEARCHED = 2**24
#: The pattern of a cell that is a number.
_NUMBER = "9"


class _Role(Enum):
    TITLE = auto()
    HEADER = auto()
    LINK = auto()
    UNCLEAR = auto()


def count_preamble_rows(table: Table, options: ReadOptions, known_nodes: Container[str]) -> int:
    """The number of rows above the first link. `known_nodes` holds labels that are surely nodes."""
    rows = table.sample
    if not isinstance(options.header, bool | None):
        return sum(row.line <= options.header for row in rows)
    if table.in_memory:
        return 1 if rows[0].line == 0 else 0
    if options.header is not False:
        header_position = _find_row_with_named_columns(rows, options)
        if header_position is not None:
            return header_position + 1

    n_titles = _count_rows_of_one_cell(rows)
    if n_titles == len(rows) or n_titles > PREAMBLE_ROWS:  # Too many to be titles.
        return 0
    if options.header is False:
        return n_titles

    body = _Body(table, known_nodes)
    for position in range(n_titles, min(len(rows), PREAMBLE_ROWS)):
        role = body.judge(position)
        if role == _Role.TITLE or (role == _Role.HEADER and body.has_header_below(position)):
            continue
        if role == _Role.HEADER or options.header:
            return position + 1
        if role == _Role.LINK:
            return position
        # Whatever it is, it is a title if a plain header comes next.
        if position + 1 < len(rows) and body.judge(position + 1) == _Role.HEADER:
            return position + 2
        line, cells = rows[position]
        raise LocalpathError(
            f"line {line}: {cells[:4]} may be a header or a link. Set "
            f"{spell_option('header', 'true')} if it is a header, or false if it is a link."
        )
    return n_titles


def _find_row_with_named_columns(rows: list[Row], options: ReadOptions) -> int | None:
    columns = [
        str(name) for name in (*(options.columns or ()), options.weight, options.time) if name
    ]
    names = {name.casefold() for name in columns if not name.isdecimal()}
    if not names:
        return None
    for position, row in enumerate(rows[:PREAMBLE_ROWS]):
        if names <= {cell.casefold() for cell in row.cells}:
            return position
    return None


def _count_rows_of_one_cell(rows: list[Row]) -> int:
    for position, row in enumerate(rows):
        if len(_filled(row.cells)) > 1:
            return position
    return len(rows)


class _Body:
    """The rows that are surely links, and what they say about one of the first rows."""

    def __init__(self, table: Table, known_nodes: Container[str]) -> None:
        self.table = table
        self.known_nodes = known_nodes
        rows = drop_total(table.sample)
        rows = rows[min(PREAMBLE_ROWS, len(rows) // 2) :]
        self.width = mode(len(row.cells) for row in rows)
        self.first_column_is_filled = bool(rows[0].cells[0])
        self.numeric_columns = [
            position
            for position in range(min(self.width, _COLUMNS_SAMPLED))
            if _are_numbers(column_of(rows[:_ROWS_FOR_TYPES], position))
        ]
        self.ends = sorted(choose_node_columns((), rows[:_ROWS_FOR_ENDS], self.width).ends)
        self.label_patterns: set[str] = set()
        for end in self.ends:
            self.label_patterns.update(map(_pattern, column_of(rows[:_ROWS_FOR_ENDS], end)))

    def judge(self, position: int) -> _Role:
        """The first rule that fits decides."""
        cells = self.table.sample[position].cells
        if len(_filled(cells)) < 2:
            return _Role.TITLE
        if self._is_header_of_pandas(cells):
            return _Role.HEADER
        if self._gives_the_counts(position):
            n_links = int(cells[1])  # A small count may be right by chance.
            return _Role.TITLE if n_links > PREAMBLE_ROWS else _Role.UNCLEAR

        named_ends = headings.find_end_columns(cells)
        ends = _cells_at(cells, named_ends or self.ends)
        if len(_filled(ends)) < 2:
            ends = _filled(cells)[:2]
        has_text_above_numbers = self._has_text_above_numbers(cells)

        if any(end in self.known_nodes for end in ends):
            has_blank_corner = position == 0 and not cells[0]
            if not has_blank_corner and not (named_ends and has_text_above_numbers):
                return _Role.LINK
        if self._look_like_later_labels(ends) and not has_text_above_numbers:
            if not cells[0] and self.first_column_is_filled:
                return _Role.HEADER
            return _Role.LINK
        return self._judge_by_recurrence(position, ends, names_ends=named_ends is not None)

    def _judge_by_recurrence(self, position: int, ends: list[str], *, names_ends: bool) -> _Role:
        """The ends of a link mostly come again further down, and headings do not."""
        cells = self.table.sample[position].cells
        n_recurring = self._count_recurring(position, ends)
        has_usual_width = len(cells) == self.width
        has_text_above_numbers = self._has_text_above_numbers(cells)

        if not n_recurring and has_usual_width:
            if self._reads_as_headings(cells) or self._are_words_above_codes(ends):
                return _Role.HEADER
            if not cells[0] and self.first_column_is_filled:  # R's blank above the row numbers.
                return _Role.HEADER
        if names_ends:
            if not n_recurring or has_text_above_numbers:
                return _Role.HEADER
            # Nodes may well be called u and v, or node1 and node2. Hardly source and target.
            if position > 0 or len(ends[0]) == 1 or ends[0].endswith("1"):
                return _Role.LINK
            return _Role.UNCLEAR
        if has_text_above_numbers and not n_recurring:
            if not has_usual_width or self._preamble_goes_on_below(position):
                return _Role.TITLE
            return _Role.HEADER
        if len(cells) > self.width and n_recurring < 2:  # A sentence, split at its spaces.
            return _Role.TITLE

        has_a_value = has_usual_width and any(
            map(is_number, _cells_at(cells, self.numeric_columns))
        )
        is_last = position + 1 == len(self.table.sample)
        if n_recurring or has_a_value or is_last:
            return _Role.LINK
        return _Role.UNCLEAR

    def _is_header_of_pandas(self, cells: list[str]) -> bool:
        """`,0,1,2`: a blank above the row numbers, and then columns with no names."""
        return self.first_column_is_filled and cells == ["", *_count_from_zero(len(cells) - 1)]

    def _has_text_above_numbers(self, cells: list[str]) -> bool:
        """`a,b,weight` above `1,2,0.5`."""
        above_numbers = _cells_at(cells, self.numeric_columns)
        return any(_has_value(cell) and not is_number(cell) for cell in above_numbers)

    def _look_like_later_labels(self, ends: list[str]) -> bool:
        """`P1,P2` above `P7,P31`."""
        return all(re.search(r"\d", end) and _pattern(end) in self.label_patterns for end in ends)

    def _are_words_above_codes(self, ends: list[str]) -> bool:
        """`Plant,Fungus` above `Z2D646,Y1B8A0`, where every later label has a digit."""
        are_codes = all(_NUMBER in pattern for pattern in self.label_patterns)
        has_enough_rows = len(self.table.sample) > PREAMBLE_ROWS
        return are_codes and has_enough_rows and not re.search(r"\d", "".join(ends))

    def _reads_as_headings(self, cells: list[str]) -> bool:
        """`Gene A,Gene B`, `user,item` or `a,b,weight`. Or pandas' `0,1`, above labels of text."""
        if cells == _count_from_zero(len(cells)):
            return _NUMBER not in self.label_patterns
        if any(map(is_number, cells)):
            return False
        if headings.find_paired_columns(cells) and all(len(cell) > 1 for cell in cells):
            return True
        if any(map(headings.names_an_end, cells)):
            return True
        return headings.name_two_things(*cells[:2]) or any(map(headings.is_attribute, cells))

    def has_header_below(self, position: int) -> bool:
        """Whether, after some titles, another header names the two ends. The last one counts."""
        rows = self.table.sample[:PREAMBLE_ROWS]
        for later in range(position + 1, len(rows)):
            role = self.judge(later)
            if role != _Role.TITLE:
                names_ends = headings.find_end_columns(rows[later].cells) is not None
                return role == _Role.HEADER and names_ends and later > position + 1
        return False

    def _preamble_goes_on_below(self, position: int) -> bool:
        if position + 1 >= min(len(self.table.sample), PREAMBLE_ROWS):
            return False
        return self.judge(position + 1) in (_Role.HEADER, _Role.TITLE)

    def _count_recurring(self, position: int, ends: list[str]) -> int:
        """How many of these cells stand in later rows too, other than copies of this row."""
        cells = self.table.sample[position].cells
        # Reading on is slow, and adds little where the headings or the numbers tell already.
        sample_is_enough = (
            headings.find_end_columns(cells)
            or set(self.ends) <= set(self.numeric_columns)
            or len(self.table.data) > _MAX_BYTES_SEARCHED
        )
        rows = self.table.sample if sample_is_enough else self.table.rows()
        unseen = set(ends)
        for row in islice(rows, position + 1, None):
            if row.cells != cells:
                unseen.difference_update(row.cells)
            if not unseen:
                break
        return len(set(ends)) - len(unseen)

    def _gives_the_counts(self, position: int) -> bool:
        """`34 78`, above 78 links between 34 nodes."""
        line, cells = self.table.sample[position]
        if len(cells) != 2 or not all(map(is_integer, cells)):
            return False
        n_nodes, n_links = map(int, cells)
        later_rows = self.table.sample[position + 1 :]
        labels: set[str] = set()
        for row in later_rows:
            labels.update(row.cells[:2])
        ids = [int(label[: MAX_DIGITS + 1]) for label in labels if label.isdecimal()]
        highest_id = max(ids, default=0)

        if self.table.is_long:
            n_later_lines = self.table.data.count(b"\n") - line
            counts_the_lines = abs(n_later_lines - n_links) <= 1
            are_no_nodes = not labels.intersection(cells) and n_links < min(ids, default=0)
            fits_the_ids = highest_id <= n_nodes or are_no_nodes
            return counts_the_lines and fits_the_ids and len(labels) <= n_nodes < n_links
        if n_links != len(later_rows) or cells[1] in labels:
            return False
        # The ids count from 0 or from 1, and some nodes may have no link.
        fits_the_ids = n_nodes in (highest_id, highest_id + 1)
        is_no_node = cells[0] not in labels and len(labels) <= n_nodes
        return n_nodes == len(labels) or ((fits_the_ids or is_no_node) and n_links > PREAMBLE_ROWS)


def _filled(cells: list[str]) -> list[str]:
    return [cell for cell in cells if cell]


def _cells_at(cells: list[str], positions: Sequence[int]) -> list[str]:
    return [cells[position] for position in positions if position < len(cells)]


def _count_from_zero(count: int) -> list[str]:
    return [str(number) for number in range(count)]


def _has_value(cell: str) -> bool:
    return not is_missing(cell) and cell.casefold() != "inf"


def _are_numbers(cells: list[str]) -> bool:
    values = [cell for cell in set(cells) if _has_value(cell)]
    return bool(values) and all(map(is_number, values))


def _pattern(cell: str) -> str:
    """The cell with a 9 for each run of digits, so that P7 and P31 have one pattern."""
    return _NUMBER if is_number(cell) else re.sub(r"\d+", _NUMBER, cell)
