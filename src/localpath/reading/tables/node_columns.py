"""Which two columns hold the nodes. The numbered rules are those of docs/reference/formats.md."""

from collections.abc import Container, Sequence
from itertools import combinations
from typing import NamedTuple

from localpath.reading.tables import headings
from localpath.reading.tables.column_facts import Column, SameKind, form_a_tree, overlap, same_kind
from localpath.reading.tables.other_columns import find_column_to_strike_out
from localpath.reading.tables.table import Row, column_of, is_missing

_COLUMNS_SAMPLED = 40
_ROWS_SAMPLED = 3000
#: So many of the later columns are compared with each other.
_RIVALS_COMPARED = 10
#: Stands for a heading where there is no header. A blank one would mean pandas' row numbers.
_NO_HEADING = "?column"
#: Columns with only two values in more rows than this hold yes and no.
_MAX_ROWS_OF_TWO_NODES = 10
#: With this overlap, the second and third columns are as likely as the first two that have none.
_RIVAL_OVERLAP = 0.3
#: A column with no more values than this may hold a category.
_MAX_CATEGORIES = 12

Ends = tuple[int, int]


class Choice(NamedTuple):
    ends: Ends
    #: Why the user should check it, unless the headings or custom settle it.
    warning: str = ""
    #: Whether another pair of columns is as likely.
    is_ambiguous: bool = False


def choose_node_columns(
    header: Sequence[str],
    rows: list[Row],
    width: int,
    known_nodes: Container[str] = (),
    value_columns: Container[int] = (),
) -> Choice:
    """`known_nodes` are surely nodes, and `value_columns` hold the weights and the times."""
    named_ends = headings.find_end_columns(header) if len(header) >= width else None
    if max(width, len(header)) <= 2:
        return Choice(named_ends or (0, 1))
    columns = [
        column
        for column in _sample_columns(header, rows, width)
        if column.labels and column.position not in value_columns
    ]
    if len(columns) < 2:
        return Choice(named_ends or (0, 1))
    if len(columns) == 2:
        return Choice(named_ends or _positions(*columns))

    of_known_nodes = [column for column in columns if _is_mostly_in(column, known_nodes)]
    candidates = of_known_nodes if len(of_known_nodes) > 1 else columns
    by_values = _choose_by_values(candidates, has_header=bool(header))
    return _choose_by_headings(named_ends, header, columns, by_values)


def _sample_columns(header: Sequence[str], rows: list[Row], width: int) -> list[Column]:
    step = 1 + len(rows) // _ROWS_SAMPLED
    rows = rows[:_ROWS_SAMPLED] + rows[_ROWS_SAMPLED::step]
    columns = []
    for position in range(min(max(width, len(header)), _COLUMNS_SAMPLED)):
        heading = header[position] if position < len(header) else _NO_HEADING
        columns.append(Column(position, heading, column_of(rows, position)))
    return columns


def _is_mostly_in(column: Column, nodes: Container[str]) -> bool:
    return sum(label in nodes for label in column.labels) > len(column.labels) / 2


def _positions(one: Column, other: Column) -> Ends:
    return one.position, other.position


def _choose_by_headings(
    named_ends: Ends | None, header: Sequence[str], columns: list[Column], by_values: Choice
) -> Choice:
    """Rule 1: headings such as source and target, or Gene A and Gene B.

    `named_ends` are those that the headings surely name. Other headings only pair up.
    """
    column_at = {column.position: column for column in columns}
    every_pair = headings.find_paired_columns(header)
    if named_ends:
        every_pair.insert(0, named_ends)
    pairs = {
        (first, second): (column_at[first], column_at[second])
        for first, second in every_pair
        if first in column_at and second in column_at
    }
    possible = [ends for ends in pairs if _can_be_ends(*pairs[ends], are_named=ends == named_ends)]
    if not possible:
        return by_values
    complete = [ends for ends in possible if not _have_gaps(*pairs[ends])]
    best = (complete or possible)[0]
    are_named = best == named_ends

    values_agree = any(set(ends) & set(by_values.ends) for ends in possible)
    stands_behind = min(best) >= max(by_values.ends)
    if stands_behind and not values_agree and not by_values.warning:
        earlier = (column_at[by_values.ends[0]], column_at[by_values.ends[1]])
        return _choose_between_far_pairs(pairs[best], earlier, by_values, are_named=are_named)

    rivals = [pair for ends, pair in pairs.items() if not are_named or min(ends) < min(best)]
    has_rival = any(_hold_other_nodes(rival, pairs[best]) for rival in rivals)
    if has_rival or not (are_named or complete):
        return Choice(best, "the headings leave a choice, or their columns have gaps")
    return Choice(best)


def _can_be_ends(one: Column, other: Column, *, are_named: bool) -> bool:
    are_yes_and_no = len(one.labels | other.labels) <= 2 and len(one.cells) > _MAX_ROWS_OF_TWO_NODES
    if are_yes_and_no or one.has_dates:
        return False
    return are_named or not one.cannot_be_nodes


def _have_gaps(one: Column, other: Column) -> bool:
    cells = {*one.cells, *other.cells}
    return any(is_missing(cell) and cell != "NA" for cell in cells)  # NA may be Namibia.


def _hold_other_nodes(rival: tuple[Column, Column], best: tuple[Column, Column]) -> bool:
    """Ids and names of the same nodes are equally many. Properties, such as cities, are fewer."""
    n_nodes = len(best[0].labels | best[1].labels)
    n_rival_nodes = len(rival[0].labels | rival[1].labels)
    return n_rival_nodes != n_nodes and n_rival_nodes > n_nodes / 2


def _choose_between_far_pairs(
    headed: tuple[Column, Column],
    earlier: tuple[Column, Column],
    by_values: Choice,
    *,
    are_named: bool,
) -> Choice:
    """The headed pair stands behind two columns that would do as well: who, whom, start, end."""
    one, other = headed
    warning = f"the headings suggest {one.heading} and {other.heading}, but they stand far back"
    if are_named and one.heading.casefold() != "start":
        return Choice(_positions(one, other), warning if one.is_integer else "")
    if same_kind(*earlier) == SameKind.SURELY:
        return by_values
    if same_kind(one, other) > same_kind(*earlier):
        return Choice(_positions(one, other), warning)
    return Choice(by_values.ends, warning)


def _choose_by_values(columns: list[Column], *, has_header: bool) -> Choice:
    """Rules 2 to 7."""
    candidates = _drop_impossible(columns)
    if len(candidates) < 2:
        candidates = [column for column in columns if column.heading or not column.cannot_be_nodes]
        if len(candidates) < 2:
            candidates = columns
        return Choice(_positions(*candidates[:2]), "no two columns look like nodes")

    reasons = []
    while len(candidates) > 2 and not _begin_with_ends(candidates):
        struck = find_column_to_strike_out(candidates, has_header=has_header)
        if struck is None:
            break
        candidates.remove(struck.column)
        reasons.append(f"column {struck.column.number} was passed over as {struck.reason}")

    first, second, *later = candidates
    ends = _positions(first, second)
    if same_kind(first, second) == SameKind.SURELY:
        if reasons and _have_larger_pair(later, than=first):
            return Choice(ends, "other columns share labels too")
        return Choice(ends)
    if reasons:
        return Choice(ends, ", and ".join(reasons))
    if later and _next_pair_is_as_likely(first, second, later[0]):
        return Choice(ends, "two pairs of columns could be the nodes", is_ambiguous=True)
    return Choice(ends, _reason_to_check(first, second, later, columns))


def _drop_impossible(columns: list[Column]) -> list[Column]:
    """Rule 2. A tree's own ids may be headed like row numbers, as in id, parent, weight."""
    is_tree = form_a_tree(columns[0], columns[1]) and columns[0].heading not in ("", _NO_HEADING)
    n_spared = 2 if is_tree else 0
    others = [column for column in columns[n_spared:] if not column.cannot_be_nodes]
    return columns[:n_spared] + others


def _begin_with_ends(columns: list[Column]) -> bool:
    """Rule 3: the first two share labels or form a tree."""
    first, second, *later = columns
    if not form_a_tree(first, second):
        return same_kind(first, second) == SameKind.SURELY
    # The row numbers of a sorted list form a tree with its first ends by accident: in 1,0,1 and
    # 2,0,2 and 3,1,2, each row number has a smaller node beside it.
    is_sorted_list = second.is_ascending and any(same_kind(second, other) for other in later[:2])
    return not (first.is_counter and is_sorted_list)


def _have_larger_pair(columns: list[Column], than: Column) -> bool:
    for one, other in combinations(columns[:_RIVALS_COMPARED], 2):
        if len(one.labels) > len(than.labels) and same_kind(one, other) == SameKind.SURELY:
            return True
    return False


def _next_pair_is_as_likely(first: Column, second: Column, third: Column) -> bool:
    """Rule 7, as for paper, author, author."""
    if overlap(first, second) or overlap(second, third) <= _RIVAL_OVERLAP:
        return False
    return same_kind(second, third) != SameKind.NO


def _reason_to_check(
    first: Column, second: Column, later: list[Column], every_column: list[Column]
) -> str:
    """Custom is on the side of the first two columns, unless something speaks against them."""
    if first.is_counter and later:
        return f"column {first.number} counts the rows"
    if form_a_tree(first, second):
        return ""
    are_alike = same_kind(first, second) != SameKind.NO
    for column in (first, second):
        has_few = len(column.labels) <= _MAX_CATEGORIES and any(map(column.has_few_values, later))
        if has_few and not are_alike:
            return f"column {column.number} has only {len(column.labels)} different values"
    if later:
        third = later[0]
        if same_kind(second, third) and overlap(second, third) > overlap(first, second):
            return f"columns {second.number} and {third.number} share more labels"
    if are_alike:
        return ""

    for one, other in combinations([first, second, *later[:_RIVALS_COMPARED]], 2):
        if same_kind(one, other) == SameKind.SURELY and not other.has_few_values(first, second):
            return f"columns {one.number} and {other.number} share more labels"
    if _others_may_hold_nodes(first, second, later, every_column):
        return "the two columns are not alike, and others could hold nodes too"
    return ""


def _others_may_hold_nodes(
    first: Column, second: Column, later: list[Column], every_column: list[Column]
) -> bool:
    """False for user, item, rating, time, which is the usual list of two modes."""
    if len(later) > 2:
        return True
    if any(not column.is_integer and not column.has_few_values(second) for column in later):
        return True
    skipped = [
        column
        for column in every_column
        if column.position < second.position and column is not first
    ]
    return any(column.heading and not column.has_dates for column in skipped)
