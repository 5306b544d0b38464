"""Columns that stand before or between the nodes: rules 4 to 6 of docs/reference/formats.md.

Each rule looks at the first few columns that are left, of which there are at least three. Its
example gives a row or two.
"""

from functools import cached_property
from typing import NamedTuple

from localpath.reading.tables.column_facts import Column, SameKind, overlap, same_kind


class Struck(NamedTuple):
    column: Column
    #: Completes "It was passed over as …".
    reason: str


def find_column_to_strike_out(columns: list[Column], *, has_header: bool) -> Struck | None:
    """One of the first two columns, and what it seems to be. The first rule that fits decides."""
    front = _Front(columns)
    first = front.first
    second = front.second
    # Rule 4.
    if front.first_is_constant():
        return Struck(first, "a constant")
    if second.is_property_of(first):
        return Struck(second, f"another name or a property of column {first.number}")
    # Rule 5.
    if front.first_is_counter():
        return Struck(first, "a counter")
    if front.first_is_clock():
        return Struck(first, "a clock")
    if front.first_is_category():
        return Struck(first, "a layer or a category")
    if front.first_is_id_or_time():
        return Struck(first, "an id or a time")
    if front.both_stand_before_ends():
        return Struck(first, "an id or a category")
    # Rule 6.
    if front.second_is_relation():
        return Struck(second, "a relation")
    if front.second_is_clock():
        return Struck(second, "a clock")
    if not has_header and front.second_is_word_between_ids():
        return Struck(second, "a relation")
    return None


class _Front:
    """The first four columns, or three."""

    def __init__(self, columns: list[Column]) -> None:
        self.first, self.second, self.third = columns[:3]
        self.later = columns[2:4]

    @cached_property
    def partner(self) -> Column:
        """The other end, if the second column holds the first one."""
        return max(self.later, key=lambda column: same_kind(self.second, column))

    @cached_property
    def first_with_second(self) -> SameKind:
        return same_kind(self.first, self.second)

    @cached_property
    def first_with_third(self) -> SameKind:
        return same_kind(self.first, self.third)

    @cached_property
    def second_with_partner(self) -> SameKind:
        return same_kind(self.second, self.partner)

    def first_is_constant(self) -> bool:
        """`edge,Ann,Bo` and `edge,Bo,Cy`."""
        return len(self.first.labels) == 1 and len(self.second.labels) > 1

    def first_is_counter(self) -> bool:
        """`1,Ann,Bo` and `2,Bo,Cy`."""
        if not self.first.is_counter:
            return False
        if self.second_with_partner != SameKind.NO:
            return True
        # With two modes the ends share no label, but both are integers or both are text.
        candidates = [column for column in self.later if not column.is_unix_time] or [self.third]
        return any(column.is_integer == self.second.is_integer for column in candidates)

    def first_is_clock(self) -> bool:
        """`1672531200,Ann,Bo`. But with a rating in third place, it may be a long id."""
        if not self.first.is_unix_time or self.first_with_second != SameKind.NO:
            return False
        return self.second_with_partner != SameKind.NO or not self.third.has_few_values(self.second)

    def first_is_category(self) -> bool:
        """`work,Ann,Bo` and `home,Bo,Cy`."""
        if self.second_with_partner <= self.first_with_second:
            return False
        return self.first.has_few_values(self.second, self.partner)

    def first_is_id_or_time(self) -> bool:
        """`e17,Ann,Bo` and `e52,Bo,Cy`, or `20,Ann,Bo` and `40,Bo,Cy`."""
        if self.second_with_partner <= self.first_with_second:
            return False
        if not (self.first.is_unique or self.first.is_ascending):
            return False
        return self.second_with_partner == SameKind.SURELY or not overlap(self.first, self.second)

    def both_stand_before_ends(self) -> bool:
        """`e17,work,Ann,Bo` and `e52,home,Bo,Cy`."""
        if len(self.later) < 2 or overlap(self.first, self.second):
            return False
        for column in (self.first, self.second):
            if not (column.is_unique or column.is_unix_time or column.has_few_values(self.third)):
                return False
        return same_kind(*self.later) == SameKind.SURELY

    def second_is_relation(self) -> bool:
        """`Ann,likes,Bo` and `Bo,knows,Cy`."""
        if self.first_with_third <= self.first_with_second:
            return False
        if self.second.has_few_values(self.first, self.third):
            return True
        return self.first_with_third == SameKind.SURELY and not overlap(self.second, self.third)

    def second_is_clock(self) -> bool:
        """`Ann,1672531200,Bo`."""
        return self.second.is_unix_time and self.first_with_third > self.first_with_second

    def second_is_word_between_ids(self) -> bool:
        """`1,buys,101` and `2,views,102`."""
        if not (self.first.is_integer and self.third.is_integer) or self.second.is_integer:
            return False
        return self.second.has_few_values(self.first, self.third)
