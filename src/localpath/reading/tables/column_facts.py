"""What the cells of a column look like, and whether two columns hold one kind of node."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from statistics import median

import numpy as np

from localpath.network.components import spanning_forest
from localpath.reading.tables import headings
from localpath.reading.tables.table import is_missing, is_number

_MOMENT = re.compile(
    r"\d{4}([-/.])\d\d?\1\d\d?\b|\d\d?([-/.])\d\d?\2\d{4}|\d\d?/\d\d?/\d\d$|\d\d?:\d\d(:\d\d)?$"
    r"|\d\d?[ -][A-Za-z]{3,9}[ -]\d{4}|[A-Za-z]{3,9} \d\d?, \d{4}|\d+ days?\b"
)
_UNIX_TIME = re.compile(r"(1\d|[6-9])\d{8}(\d{3})?")
#: How surely two columns hold the two ends of links.
NO, PERHAPS, SURELY = range(3)


@dataclass(eq=False)
class Column:
    position: int
    heading: str
    cells: list[str]

    @cached_property
    def labels(self) -> set[str]:
        return {cell for cell in set(self.cells) if not is_missing(cell)}

    @cached_property
    def whole(self) -> bool:
        return all(label.isdecimal() and len(label) < 19 for label in self.labels)

    @cached_property
    def steps(self) -> set[int]:
        """The differences from row to row, near the top of a column of whole numbers."""
        values = [int(cell) for cell in self.cells[:1000] if self.whole and cell in self.labels]
        return {after - before for before, after in pairwise(values)}

    @property
    def unique(self) -> bool:
        return len(self.labels) == len(self.cells) > 3

    @property
    def rises(self) -> bool:
        return min(self.steps, default=-1) >= 0

    @property
    def is_counter(self) -> bool:
        return self.unique and self.steps == {1}

    @property
    def is_clock(self) -> bool:
        return all(map(_UNIX_TIME.fullmatch, self.labels))

    @property
    def has_dates(self) -> bool:
        return all(map(_MOMENT.match, self.labels))

    @cached_property
    def is_no_node(self) -> bool:
        numeric = all(map(is_number, self.labels))
        fractions = numeric and any(re.search(r"[.,]\d*[1-9]|e-", own) for own in self.labels)
        numbered = self.unique and headings.is_row_number(self.heading)
        dictionaries = all(label[0] == "{" for label in self.labels)
        named = headings.is_attribute(self.heading)
        return fractions or self.has_dates or dictionaries or named or numbered

    def has_few_values(self, *others: "Column") -> bool:
        """Few beside its rows, and beside each of the other columns."""
        count = len(self.labels)
        return 3 * count <= len(self.cells) and all(2.5 * count <= len(c.labels) for c in others)

    def describes(self, earlier: "Column") -> bool:
        """Whether each of the earlier column's recurring labels has one name or property here."""
        recurs = len(earlier.labels) < 0.8 * len(earlier.cells)
        pairs = len(set(zip(earlier.cells, self.cells)))
        return recurs and pairs <= 1.02 * len(earlier.labels) and overlap(earlier, self) < 0.1


def overlap(one: Column, other: Column) -> float:
    """The share of their labels that the two columns have in common."""
    return len(one.labels & other.labels) / len(one.labels | other.labels)


def one_kind(one: Column, other: Column) -> int:
    """Two ends share labels, and seldom have the same one in a row.

    Any two columns of small integers share some. So there it counts only that the rows avoid equal
    values, which chance would give.
    """
    shared, count = one.labels & other.labels, len(one.cells)
    rows = [(x, y) for x, y in zip(one.cells, other.cells) if x in one.labels and y in other.labels]
    equal = sum(x == y for x, y in rows)
    if not shared or 2 * equal > count:
        return NO
    share = overlap(one, other)
    if not (one.whole and other.whole):
        return SURELY if share >= 0.2 else PERHAPS
    if share >= 0.2 and 10 * len(shared) < median(map(int, shared)):
        return SURELY
    firsts, seconds = Counter(one.cells), Counter(other.cells)
    by_chance = sum(firsts[label] * seconds[label] for label in shared) / count
    if equal <= by_chance / 4 and by_chance >= 6 and share >= 0.25:
        return SURELY
    if equal <= by_chance / 4 and share >= 0.4:
        return PERHAPS
    in_order = len({int(x) < int(y) for x, y in rows}) == 1 and not equal
    return PERHAPS if in_order and share >= 0.15 and count > 10 else NO


def form_a_tree(one: Column, other: Column) -> bool:
    """One column names each node once, the other its parent, and the rows make no cycle."""
    child, parent = (other, one) if other.unique else (one, other)
    roots = parent.labels - child.labels
    if not child.unique or len(roots) > max(1, len(parent.labels) // 10):
        return False
    labels, ends = np.unique([one.cells, other.cells], return_inverse=True)
    return bool(spanning_forest(len(labels), ends.reshape(2, -1).T)[0].all())
