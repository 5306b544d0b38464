"""Which two columns hold the nodes. The numbered rules are those of docs/datasets.md."""

from collections.abc import Container, Sequence
from itertools import combinations
from typing import NamedTuple

from localpath.reading.tables import headings
from localpath.reading.tables.column_facts import (
    SURELY,
    Column,
    form_a_tree,
    one_kind,
    overlap,
)
from localpath.reading.tables.table import Row, column, is_missing

_WIDEST, _ROWS = 40, 3000


class Choice(NamedTuple):
    ends: tuple[int, int]
    #: Why the user should check it, unless the headings or custom settle it.
    doubt: str = ""
    #: Whether another pair of columns is as likely.
    is_open: bool = False


def node_columns(
    header: Sequence[str],
    rows: list[Row],
    width: int,
    known: Container[str] = (),
    taken: Container[int] = (),
) -> Choice:
    """`known` holds labels that are surely nodes, and `taken` the columns of weights and times."""
    named = headings.end_columns(header) if len(header) >= width else None
    if max(width, len(header)) <= 2:
        return Choice(named or (0, 1))
    rows = rows[:_ROWS] + rows[_ROWS :: 1 + len(rows) // _ROWS]
    titles = [*header, *["?column"] * _WIDEST][: min(max(width, len(header)), _WIDEST)]
    every = (Column(at, title, column(rows, at)) for at, title in enumerate(titles))
    columns = [own for own in every if own.labels and own.position not in taken]
    if len(columns) <= 2:
        return Choice(named or (_ends(*columns) if len(columns) == 2 else (0, 1)))
    familiar = [
        own for own in columns if 2 * sum(map(known.__contains__, own.labels)) > len(own.labels)
    ]
    by_values = _by_values(familiar if len(familiar) > 1 else columns, bool(header))
    return _by_headings(named, header, columns, by_values) or by_values


def _ends(one: Column, other: Column) -> tuple[int, int]:
    return one.position, other.position


def _by_headings(
    named: tuple[int, int] | None, header: Sequence[str], columns: list[Column], by_values: Choice
) -> Choice | None:
    """Rule 1: headings such as source and target, or Gene A and Gene B."""
    at = {own.position: own for own in columns}

    def could_be_nodes(ends: tuple[int, int]) -> bool:
        if not set(ends) <= at.keys():
            return False
        one, other = (at[end] for end in ends)
        flags = len(one.labels | other.labels) <= 2 and len(one.cells) > 10
        return not (flags or one.has_dates or (ends != named and one.is_no_node))

    def has_gaps(ends: tuple[int, int]) -> bool:
        return any(is_missing(cell) and cell != "NA" for end in ends for cell in set(at[end].cells))

    every = [*filter(None, [named]), *headings.paired_columns(header)]
    paired = list(filter(could_be_nodes, every))
    if not paired:
        return None
    best = min(paired, key=has_gaps)
    one, other = (at[end] for end in best)
    usual = [at[end] for end in by_values.ends]
    among_them = any(set(ends) & set(by_values.ends) for ends in paired)
    if among_them or by_values.doubt or min(best) < max(by_values.ends):
        # Several pairs of headings are harmless if they name the same nodes, as ids and names do.
        size = len(one.labels | other.labels)
        rivals = [ends for ends in every if best != named or min(ends) < min(best)]
        sizes = (len(at[x].labels | at[y].labels) for x, y in rivals if {x, y} <= at.keys())
        if any(size / 2 < own != size for own in sizes) or (best != named and has_gaps(best)):
            return Choice(best, "the headings leave a choice, or their columns have gaps")
        return Choice(best)
    # The pair stands behind two columns that would do as well, as start and end or two scores may.
    doubt = f"the headings suggest {one.heading} and {other.heading}, but they stand far back"
    if best == named and one.heading.casefold() != "start":
        return Choice(best, doubt if one.whole else "")
    if one_kind(*usual) == SURELY:
        return by_values
    return Choice(best if one_kind(one, other) > one_kind(*usual) else by_values.ends, doubt)


def _by_values(columns: list[Column], headed: bool) -> Choice:
    # Rule 2. A tree's own ids may be headed like row numbers.
    if form_a_tree(*columns[:2]) and columns[0].heading not in ("", "?column"):
        left = columns[:2] + [own for own in columns[2:] if not own.is_no_node]
    else:
        left = [own for own in columns if not own.is_no_node]
    if len(left) < 2:
        left = [own for own in columns if own.heading or not own.is_no_node]
        ends = _ends(*(left if len(left) > 1 else columns)[:2])
        return Choice(ends, "no two columns look like nodes")
    passed: list[str] = []
    while len(left) > 2 and not _are_plainly_ends(*left):
        if (found := _not_a_node(left, headed)) is None:
            break
        left.remove(found[0])
        passed.append(f"column {found[0].position + 1} was passed over as {found[1]}")
    one, other, *rest = left
    if one_kind(one, other) == SURELY:
        others = (
            pair for pair in combinations(rest[:10], 2) if len(pair[0].labels) > len(one.labels)
        )
        rivalled = passed and any(one_kind(*pair) == SURELY for pair in others)
        return Choice(_ends(one, other), "other columns share labels too" if rivalled else "")
    if passed:
        return Choice(_ends(one, other), ", and ".join(passed))
    # Rule 7.
    apart = not overlap(one, other)
    if rest and apart and overlap(other, rest[0]) > 0.3 and one_kind(other, rest[0]):
        return Choice(_ends(one, other), "two pairs of columns could be the nodes", is_open=True)
    return Choice(_ends(one, other), _doubt(one, other, rest, columns))


def _are_plainly_ends(one: Column, other: Column, *rest: Column) -> bool:
    """Rule 3. The numbers of a sorted list's rows form a tree with its first ends, by accident."""
    if form_a_tree(one, other):
        is_sorted_list = other.rises and any(one_kind(other, own) for own in rest[:2])
        return not (one.is_counter and is_sorted_list)
    return one_kind(one, other) == SURELY


def _not_a_node(left: list[Column], headed: bool) -> tuple[Column, str] | None:
    """One of the first two columns that are left, and what it seems to be."""
    first, second, third, *_ = left
    # Rule 4.
    if len(first.labels) == 1 < len(second.labels):
        return first, "a constant"
    if second.describes(first):
        return second, f"another name or a property of column {first.position + 1}"
    # Rule 5.
    bond, apart = one_kind(first, second), not overlap(first, second)
    partner = max(left[2:4], key=lambda own: one_kind(second, own))
    ordinary = [own for own in left[2:4] if not own.is_clock] or [third]
    later = one_kind(second, partner)
    if first.is_counter and (later or any(second.whole == own.whole for own in ordinary)):
        return first, "a counter"
    if first.is_clock and not bond and (later or not third.has_few_values(second)):
        return first, "a clock"
    if later > bond and first.has_few_values(second, partner):
        return first, "a layer or a category"
    if later > bond and (first.unique or first.rises) and (apart or later == SURELY):
        return first, "an id or a time"
    both_are_odd = all(c.unique or c.is_clock or c.has_few_values(third) for c in (first, second))
    if apart and both_are_odd and len(left) > 3 and one_kind(third, left[3]) == SURELY:
        return first, "an id or a category"
    # Rule 6.
    around, few = one_kind(first, third), second.has_few_values(first, third)
    if around > bond and (few or (around == SURELY and not overlap(second, third))):
        return second, "a relation"
    if second.is_clock and around > bond:
        return second, "a clock"
    words_between_numbers = first.whole and third.whole and not (second.whole or headed)
    return (second, "a relation") if few and words_between_numbers else None


def _doubt(one: Column, other: Column, rest: list[Column], columns: list[Column]) -> str:
    """Custom is on the side of the first two columns, unless something speaks against them."""
    bond = one_kind(one, other)
    if one.is_counter and rest:
        return f"column {one.position + 1} counts the rows"
    if form_a_tree(one, other):
        return ""
    for own in (one, other):
        if len(own.labels) <= 12 and any(own.has_few_values(later) for later in rest) and not bond:
            return f"column {own.position + 1} has only {len(own.labels)} different values"
    if rest and one_kind(other, rest[0]) and overlap(other, rest[0]) > overlap(one, other):
        return f"columns {other.position + 1} and {rest[0].position + 1} share more labels"
    if bond:
        return ""
    for pair in combinations([one, other, *rest[:10]], 2):
        if one_kind(*pair) == SURELY and not pair[1].has_few_values(one, other):
            return f"columns {pair[0].position + 1} and {pair[1].position + 1} share more labels"
    skipped = [own for own in columns if own.position < other.position and own is not one]
    wordy = [own for own in rest if not own.whole and not own.has_few_values(other)]
    if wordy or len(rest) > 2 or any(not own.has_dates and own.heading for own in skipped):
        return "the two columns are not alike, and others could hold nodes too"
    return ""
