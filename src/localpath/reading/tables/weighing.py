"""Which two columns hold the nodes. Every pair of columns gets points, from headings and values."""

import math
import re
from collections.abc import Container, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, pairwise

from localpath.reading.tables import headings
from localpath.reading.tables.table import Row, column, is_missing, is_number

#: The winner must lead by this many points.
CLEAR_LEAD = 2
_WIDEST, _ROWS = 40, 3000
_MOMENT = re.compile(r"\d{4}[-/]\d\d?[-/]\d\d?|\d\d?[/.]\d\d?[/.]\d{4}|\d\d?:\d\d(:\d\d)?$")
_UNIX_TIME = re.compile(r"(1\d|[6-9])\d{8}(\d{3})?")
Ends = tuple[int, int]


@dataclass
class _Column:
    heading: str
    cells: list[str]

    @cached_property
    def labels(self) -> set[str]:
        return {cell for cell in set(self.cells) if not is_missing(cell)}

    @cached_property
    def numeric(self) -> bool:
        return all(map(is_number, self.labels))

    @cached_property
    def steps(self) -> set[int]:
        """The differences from row to row, in a column of whole numbers."""
        whole = all(cell.isdecimal() and len(cell) < 19 for cell in self.cells)
        return {int(b) - int(a) for a, b in pairwise(self.cells[:_ROWS])} if whole else set()

    @cached_property
    def unique(self) -> bool:
        return len(self.labels) == len(self.cells) > 3

    @cached_property
    def is_no_node(self) -> bool:
        """A weight, a date or a constant, or so its heading says."""
        fractions = self.numeric and any(re.search(r"[.,]\d*[1-9]|e-", c) for c in self.labels)
        return (
            fractions
            or len(self.labels) == 1 < len(self.cells) - 1
            or all(_MOMENT.match(cell) or cell[0] == "{" for cell in self.labels)
            or headings.is_attribute(self.heading)
        )

    def renames(self, other: "_Column") -> bool:
        """Whether the two hold the same things under other labels, as an id and its name do."""
        count = min(len(self.labels), len(other.labels))
        if not max(len(self.labels), len(other.labels)) <= 1.02 * count < 0.9 * len(self.cells):
            return False
        return len(set(zip(self.cells, other.cells))) <= 1.02 * count

    def kinship(self, other: "_Column") -> float:
        """The share of their labels that the two columns have in common."""
        if self.cells == other.cells:
            return 0
        shared = len(self.labels & other.labels)
        return shared / (len(self.labels) + len(other.labels) - shared)


def node_columns(
    header: Sequence[str],
    rows: list[Row],
    width: int,
    known: Container[str] = (),
    taken: Container[int] = (),
) -> tuple[Ends, Ends | None]:
    """The likeliest columns, and their rival if it is too close to call."""
    named = headings.end_columns(header) if len(header) >= width else None
    if max(width, len(header)) <= 2:
        return named or (0, 1), None
    rows = rows[:_ROWS] + rows[_ROWS :: 1 + len(rows) // _ROWS]
    titles = [*header, *["?column"] * _WIDEST][: min(max(width, len(header)), _WIDEST)]
    every = {i: _Column(title, column(rows, i)) for i, title in enumerate(titles)}
    columns = {i: own for i, own in every.items() if own.labels and i not in taken}
    if len(columns) <= 2:
        return named or ((min(columns), max(columns)) if len(columns) == 2 else (0, 1)), None
    if paired := _best_pair(named, headings.paired_columns(header), columns):
        return paired, None
    return _by_values(columns, bool(header), known)


def _best_pair(named: Ends | None, paired: list[Ends], columns: dict[int, _Column]) -> Ends | None:
    """Of the columns with paired headings, the first that hold labels and have no gaps."""
    leading = list(columns.values())[:2]
    linked = leading[0].kinship(leading[1]) > 0.3 and not any(
        c.is_no_node or c.unique for c in leading
    )

    def holds_nodes(ends: Ends) -> bool:
        if not set(ends) <= columns.keys():
            return False
        one, other = (columns[end] for end in ends)
        if ends == named and one.heading.casefold() != "start":
            return not all(_MOMENT.match(cell) for cell in one.labels)
        behind = linked and tuple(columns)[:2] not in paired and min(ends) >= list(columns)[2]
        return not (behind or (one.is_no_node and other.is_no_node))

    def gaps(ends: Ends) -> bool:
        return any(
            is_missing(cell) and cell != "NA" for end in ends for cell in set(columns[end].cells)
        )

    return min(filter(holds_nodes, [*filter(None, [named]), *paired]), key=gaps, default=None)


def _by_values(
    columns: dict[int, _Column], headed: bool, known: Container[str]
) -> tuple[Ends, Ends | None]:
    kinship = {(i, j): columns[i].kinship(columns[j]) for i, j in combinations(columns, 2)}
    doubts = {i: _doubt(i, columns, kinship, headed) for i in columns}
    leading = tuple(columns)[:2]
    trusted = tuple(i for i in columns if doubts[i] < 3)[:2]
    strangers = {
        i: sum(c not in known for c in own.labels) / len(own.labels) for i, own in columns.items()
    }

    def points(ends: Ends) -> float:
        i, j = ends
        total = 7 * kinship[ends] - doubts[i] - doubts[j] - 4 * (strangers[i] + strangers[j])
        total += 1 if columns[i].numeric == columns[j].numeric else -2
        total -= 8 * (not kinship[ends] and columns[i].renames(columns[j]))
        total += (j == i + 1) + 3 * (ends == leading) + 2 * (ends == trusted)
        return total + 3 * (ends == leading == trusted and kinship[ends] >= 0.1)

    best, *others = sorted(kinship, key=points, reverse=True)
    # Columns that merely rename the best two give the same network, and so are no rivals.
    twins = {
        i for i in columns if any(i == end or columns[i].renames(columns[end]) for end in best)
    }
    second = next((ends for ends in others if not twins.issuperset(ends)), None)
    # Custom is on the side of the first two columns, so passing one over takes a reason.
    passed = [doubts[i] for i in leading if i not in twins]
    needed = len(passed) if kinship[best] >= 0.25 else 5
    if passed and (max(passed) < needed or _may_be_a_tree(columns, best, kinship[best])):
        return best, (leading[0], leading[1])
    return best, second if second and points(best) - points(second) < CLEAR_LEAD else None


def _may_be_a_tree(columns: dict[int, _Column], best: Ends, kinship: float) -> bool:
    """In the first two columns, each node and its parent look much like a row number and a node."""
    child, parent = list(columns.values())[:2]
    if kinship >= 0.5 or headings.name_two_things(*(columns[end].heading for end in best)):
        return False
    return child.unique and bool(child.heading) and len(parent.labels - child.labels) <= 1


def _doubt(i: int, columns: dict[int, _Column], kinship: dict[Ends, float], headed: bool) -> float:
    """The points that a column loses for looking like an id, a time, a layer or a relation."""
    own = columns[i]
    if own.is_no_node:
        return 8
    leading = tuple(columns)[:2]
    both_recur = not any(columns[at].unique or columns[at].is_no_node for at in leading)
    if i in leading and both_recur and kinship[leading[0], leading[1]] >= 0.6:
        return 0
    closest = max(share for ends, share in kinship.items() if i in ends)
    elsewhere = max(share for ends, share in kinship.items() if i not in ends)
    repetitive = 3 * len(own.labels) <= len(own.cells)
    richer = {
        j for j, c in columns.items() if len(c.labels) >= 2.5 * len(own.labels) and not c.is_no_node
    }
    if repetitive and any(share >= 0.25 and richer >= set(ends) for ends, share in kinship.items()):
        return 4
    numbered = own.unique and headings.is_row_number(own.heading)
    counting = own.unique and own.steps == {1}
    if closest >= max(elsewhere, 0.5) and not (numbered and counting):
        return 0
    if numbered or counting:
        return 5
    # A clock rises in equal ticks, and the two nodes come after it.
    ticks = len(own.labels) > 4 and min(own.steps, default=-1) >= 0 and math.gcd(*own.steps) >= 5
    if ticks and closest < 0.1 and kinship.get((i + 1, i + 2), 0) >= 0.25:
        return 5
    if not closest and all(map(_UNIX_TIME.fullmatch, own.labels)):
        return 5
    # In subject, relation and object, the relation shares no label with the two around it.
    if not closest and kinship.get((i - 1, i + 1), 0) >= 0.25 and not columns[i - 1].numeric:
        return 4
    if repetitive and len(richer) > 1 and not (headed or own.numeric):
        return 4
    if elsewhere < 0.25:
        return 0
    return 3 if own.unique else 1 if own.steps and min(own.steps) >= 0 else 0
