"""What the cells of a column look like, and whether two columns hold one kind of node."""

import re
from collections import Counter
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from itertools import pairwise
from statistics import median

import numpy as np

from localpath.network.components import spanning_forest
from localpath.reading.tables import headings
from localpath.reading.tables.table import is_integer, is_missing, is_number

_DATE_OR_TIME = re.compile(
    r"\d{4}([-/.])\d\d?\1\d\d?\b|\d\d?([-/.])\d\d?\2\d{4}|\d\d?/\d\d?/\d\d$|\d\d?:\d\d(:\d\d)?$"
    r"|\d\d?[ -][A-Za-z]{3,9}[ -]\d{4}|[A-Za-z]{3,9} \d\d?, \d{4}|\d+ days?\b"
)
#: Seconds or milliseconds since 1970, from about 1989 to 2033.
_UNIX_TIME = re.compile(r"(1\d|[6-9])\d{8}(\d{3})?")
_FRACTION = re.compile(r"[.,]\d*[1-9]|e-")
_STEPS_SAMPLED = 1000

#: A column has few values if each fills so many rows, and other columns have so many times more.
_ROWS_PER_VALUE = 3
_FEWER_VALUES_FACTOR = 2.5
#: A column's labels recur if there are fewer than so many to a row.
_RECURRING_LABELS_PER_ROW = 0.8
#: A property has one value for each label, but for a few slips, and is no label itself.
_VALUES_PER_LABEL = 1.02
_PROPERTY_OVERLAP = 0.1

#: The overlap from which two columns surely hold the same nodes, unless they are small integers.
_CLEAR_OVERLAP = 0.2
#: Ids that are so many times larger than their count are not shared by accident.
_SPARSE_ID_FACTOR = 10
#: Rows avoid equal values if they have at most this share of those that chance would give.
_AVOIDING_SHARE = 0.25
#: That tells much if chance would give at least so many.
_TELLING_CHANCE = 6
#: The overlap that small integers need, when their rows plainly avoid equal values, when they
#: seem to, and when the smaller always stands in the same column.
_OVERLAP_IF_PLAINLY_AVOIDING = 0.25
_OVERLAP_IF_AVOIDING = 0.4
_OVERLAP_IF_ORDERED = 0.15
_ROWS_TO_SHOW_ORDER = 10
#: A forest may have one root to so many parents.
_PARENTS_PER_ROOT = 10


class SameKind(IntEnum):
    """How surely two columns hold one kind of node, as the two ends of links do."""

    NO = 0
    PERHAPS = 1
    SURELY = 2


@dataclass(eq=False)
class Column:
    position: int
    heading: str
    cells: list[str]

    @property
    def number(self) -> int:
        """As the user counts."""
        return self.position + 1

    @cached_property
    def labels(self) -> set[str]:
        return {cell for cell in set(self.cells) if not is_missing(cell)}

    @cached_property
    def is_integer(self) -> bool:
        return all(map(is_integer, self.labels))

    @cached_property
    def steps(self) -> set[int]:
        """The differences from row to row, near the top of a column of integers."""
        if not self.is_integer:
            return set()
        values = [int(cell) for cell in self.cells[:_STEPS_SAMPLED] if cell in self.labels]
        return {after - before for before, after in pairwise(values)}

    @property
    def is_unique(self) -> bool:
        return len(self.labels) == len(self.cells) > 3

    @property
    def is_ascending(self) -> bool:
        return bool(self.steps) and min(self.steps) >= 0

    @property
    def is_counter(self) -> bool:
        """Such as 1, 2, 3, 4."""
        return self.is_unique and self.steps == {1}

    @property
    def is_unix_time(self) -> bool:
        """Such as 1672531200."""
        return all(map(_UNIX_TIME.fullmatch, self.labels))

    @property
    def has_dates(self) -> bool:
        return all(map(_DATE_OR_TIME.match, self.labels))

    @cached_property
    def cannot_be_nodes(self) -> bool:
        """Fractions, dates, dictionaries, or a heading such as "weight" or "row id"."""
        if all(map(is_number, self.labels)) and any(map(_FRACTION.search, self.labels)):
            return True
        if self.has_dates or all(label.startswith("{") for label in self.labels):
            return True
        if self.is_unique and headings.is_row_number(self.heading):
            return True
        return headings.is_attribute(self.heading)

    def has_few_values(self, *others: "Column") -> bool:
        """Few beside its rows and beside each of the other columns, as "friend" and "kin" are."""
        n_values = len(self.labels)
        if _ROWS_PER_VALUE * n_values > len(self.cells):
            return False
        return all(_FEWER_VALUES_FACTOR * n_values <= len(other.labels) for other in others)

    def is_property_of(self, earlier: "Column") -> bool:
        """Whether each recurring label there has one value here, as an id has one name."""
        if len(earlier.labels) >= _RECURRING_LABELS_PER_ROW * len(earlier.cells):
            return False
        n_combinations = len(set(zip(earlier.cells, self.cells)))
        has_one_value_each = n_combinations <= _VALUES_PER_LABEL * len(earlier.labels)
        return has_one_value_each and overlap(earlier, self) < _PROPERTY_OVERLAP


def overlap(one: Column, other: Column) -> float:
    """The share of their labels that the two columns have in common."""
    return len(one.labels & other.labels) / len(one.labels | other.labels)


def same_kind(one: Column, other: Column) -> SameKind:
    """The two ends of links share labels, and seldom have the same one in a row.

    >>> same_kind(Column(0, "", ["Ann", "Bo", "Cy"]), Column(1, "", ["Bo", "Cy", "Ann"])).name
    'SURELY'
    >>> same_kind(Column(0, "", ["Ann", "Bo", "Cy"]), Column(1, "", ["tea", "tea", "jam"])).name
    'NO'
    """
    shared = one.labels & other.labels
    rows = [(x, y) for x, y in zip(one.cells, other.cells) if x in one.labels and y in other.labels]
    n_equal = sum(x == y for x, y in rows)
    if not shared or n_equal > len(one.cells) / 2:
        return SameKind.NO
    is_clear = overlap(one, other) >= _CLEAR_OVERLAP
    if not (one.is_integer and other.is_integer):
        return SameKind.SURELY if is_clear else SameKind.PERHAPS
    if is_clear and median(map(int, shared)) > _SPARSE_ID_FACTOR * len(shared):
        return SameKind.SURELY
    return _same_kind_of_small_integers(one, other, rows, n_equal)


def _same_kind_of_small_integers(
    one: Column, other: Column, rows: list[tuple[str, str]], n_equal: int
) -> SameKind:
    """Any two such columns share labels, as ids and ratings do. Only ends avoid equal values."""
    share = overlap(one, other)
    counts = Counter(one.cells)
    other_counts = Counter(other.cells)
    coincidences = sum(counts[label] * other_counts[label] for label in one.labels & other.labels)
    equal_by_chance = coincidences / len(one.cells)
    if n_equal <= _AVOIDING_SHARE * equal_by_chance:
        if equal_by_chance >= _TELLING_CHANCE and share >= _OVERLAP_IF_PLAINLY_AVOIDING:
            return SameKind.SURELY
        if share >= _OVERLAP_IF_AVOIDING:
            return SameKind.PERHAPS
    is_ordered = not n_equal and len({int(x) < int(y) for x, y in rows}) == 1
    if is_ordered and share >= _OVERLAP_IF_ORDERED and len(one.cells) > _ROWS_TO_SHOW_ORDER:
        return SameKind.PERHAPS
    return SameKind.NO


def form_a_tree(one: Column, other: Column) -> bool:
    """One column names each node once, the other its parent, and the rows make no cycle."""
    if other.is_unique:
        children = other.labels
        parents = one.labels
    elif one.is_unique:
        children = one.labels
        parents = other.labels
    else:
        return False
    roots = parents - children
    if len(roots) > max(1, len(parents) // _PARENTS_PER_ROOT):
        return False
    labels, ends = np.unique([one.cells, other.cells], return_inverse=True)
    is_in_forest, _ = spanning_forest(len(labels), ends.reshape(2, -1).T)
    return bool(is_in_forest.all())
