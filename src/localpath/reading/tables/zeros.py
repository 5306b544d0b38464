"""Rows such as `Ann,Bo,0`, which may name a pair only to say that it is no link."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from localpath.errors import Caution, spell_name, spell_option
from localpath.network.pairs import encode_pairs
from localpath.reading.edge_list import EdgeList
from localpath.reading.numbers import to_floats
from localpath.reading.tables import headings
from localpath.reading.tables.table import Layout, Table, column_of, drop_total, is_missing
from localpath.support.arrays import Array

_ROWS_SAMPLED = 2000
#: In a log of events, a label that is 1 less often than this marks something else, such as a ban.
_RARE_LABEL_SHARE = 0.15
#: A table that lists this share of all the pairs says nothing, unless its zeros are no links.
_NEARLY_EVERY_PAIR = 0.9


class LabelColumn(NamedTuple):
    """The column in which a zero may mean that there is no link."""

    position: int
    #: Whether its heading says so, as "weight" or "is_friend" does.
    is_certain: bool


def find_label_column(table: Table, layout: Layout) -> LabelColumn | None:
    """A column of numbers with a telling heading, or else the first one after the nodes."""
    body = drop_total(
        [row for row in table.sample[:_ROWS_SAMPLED] if row.line >= layout.first_line]
    )
    is_event_log = any(map(headings.is_time, layout.header))
    candidates = []
    for position in range(min(layout.width, headings.WIDEST_HEADER)):
        if position in layout.ends:
            continue
        cells = column_of(body, position)
        values = to_floats([cell for cell in set(cells) if not is_missing(cell)])
        if not len(values) or np.isnan(values).any():
            continue
        heading = layout.header[position] if position < len(layout.header) else ""
        if headings.is_weight(heading):
            return LabelColumn(position, is_certain=True)
        if np.isin(values, (0, 1)).all() and headings.says_if_linked(heading):
            is_rare = is_event_log and (to_floats(cells) == 1).mean() < _RARE_LABEL_SHARE
            if not is_rare:
                return LabelColumn(position, is_certain=True)
        if position > max(layout.ends) and not headings.is_time(heading):
            candidates.append(LabelColumn(position, is_certain=False))
    return candidates[0] if candidates else None


def mark_non_links(
    edge_list: EdgeList,
    labels: Array,
    column: LabelColumn,
    setting: str | None,
    *,
    is_pair_file: bool,
    is_konect: bool,
) -> EdgeList:
    """`labels` are the column's values, and `setting` is the option `zeros`."""
    is_certain = column.is_certain
    # A file of pairs may label those that are no links with 0 or with −1.
    if is_pair_file and labels.max() == 1 and np.isin(labels, (-1, 0, 1)).all():
        labels = np.maximum(labels, 0)
        is_certain = True
    if is_konect:  # Every row of such a file is a link, even one with the rating 0.
        is_certain = False

    is_zero = labels == 0
    if not is_zero.any() or setting == "keep":
        return edge_list
    fact = f"{is_zero.sum():,} rows have a zero in column {column.position + 1}"
    are_non_links = not is_zero.all() and (is_certain or _lists_nearly_every_pair(edge_list))
    if are_non_links or setting == "drop":
        advice = f"To take them as links, set {spell_option('zeros', 'keep')}."
        if not is_pair_file:
            advice += f" To keep them off a list, give this table as {spell_name('exclude')} too."
        return replace(edge_list, is_non_link=is_zero).add_notes(
            f"{fact}, and are no links. {advice}"
        )
    advice = f"If they are none, set {spell_option('zeros', 'drop')}."
    return edge_list.add_notes(Caution(f"{fact}, and were kept as links. {advice}"))


def _lists_nearly_every_pair(edge_list: EdgeList) -> bool:
    size = len(edge_list.labels)
    n_needed = _NEARLY_EVERY_PAIR / 2 * size * (size - 1)
    if size <= 3 or len(edge_list.pairs) < n_needed:  # The count of rows spares most tables a sort.
        return False
    return len(np.unique(encode_pairs(edge_list.pairs))) >= n_needed
