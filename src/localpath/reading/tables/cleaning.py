"""The one step that trims and checks a table's cells, whichever way they were split."""

import re
from collections.abc import Container
from dataclasses import replace

import numpy as np

from localpath.errors import LocalpathError, cautions, spell_option
from localpath.reading.checks.misreadings import label_warnings
from localpath.reading.edge_list import EdgeList
from localpath.reading.tables.table import (
    SHEET_ERRORS,
    Layout,
    cell_text,
    is_missing,
    is_number,
    is_total,
)
from localpath.support.arrays import Array

#: No mark for a missing value is longer, and the length is the faster test.
_LONGEST_MARK = 7
#: More rows with a blank end than both of these mean that the columns are the wrong ones.
_BLANK_ROWS_ALLOWED = 3
_ROWS_PER_BLANK = 10


def clean_cells(edge_list: EdgeList, layout: Layout, known_nodes: Container[str]) -> EdgeList:
    """Turn the cells in `labels` into labels, and drop the rows that are no links.

    Pairs that go with a network must all be there, so with `known_nodes` a gap is an error.
    """
    if isinstance(edge_list.labels, np.ndarray) and edge_list.labels.dtype.kind in "iu":
        return edge_list
    edge_list, labels = _trim_labels(edge_list)
    gaps, notes = _find_gap_marks(labels, layout, known_nodes)

    is_dropped = _find_repeated_headers(edge_list, labels)
    if _ends_with_a_total(edge_list, labels):
        is_dropped[-1] = True
        notes.append("dropped 1 row at the foot, which is a total")
    for mark, position in gaps.items():
        has_gap = (edge_list.pairs == position).any(axis=1) & ~is_dropped
        if has_gap.any():
            _check_gaps(edge_list, has_gap, mark, layout, are_allowed=not known_nodes)
            notes.append(_describe_gaps(int(has_gap.sum()), mark))
            is_dropped |= has_gap

    if is_dropped.any():
        edge_list, labels = _drop_unused_labels(edge_list.select(~is_dropped), labels)
    return edge_list.add_notes(*notes, *cautions(label_warnings(labels)))


def _trim_labels(edge_list: EdgeList) -> tuple[EdgeList, list[str]]:
    """Cells with the same text become one node. The labels are returned as a list too."""
    cells = edge_list.labels
    if isinstance(cells, np.ndarray):
        cells = cells.tolist()
    if edge_list.objects is None:
        texts = list(map(str.strip, cells))
    else:
        texts = [cell_text(cell).strip() for cell in cells]
    # One gap makes pandas write a column's 7 as 7.0.
    if "" in texts and all(re.fullmatch(r"(\d+(\.0)?)?", text) for text in texts):
        texts = [text.removesuffix(".0") for text in texts]
    if edge_list.objects is None and texts == cells:
        return edge_list, texts

    labels = list(dict.fromkeys(texts))
    position_of = {label: position for position, label in enumerate(labels)}
    pairs = np.array([position_of[text] for text in texts], np.int32)[edge_list.pairs]
    objects = None
    if edge_list.objects is not None:
        first_objects: dict[str, object] = {}
        for text, node in zip(texts, edge_list.objects):
            first_objects.setdefault(text, text if isinstance(node, str) else node)
        objects = list(first_objects.values())
    return replace(edge_list, labels=labels, pairs=pairs, objects=objects), labels


def _find_gap_marks(
    labels: list[str], layout: Layout, known_nodes: Container[str]
) -> tuple[dict[str, int], list[str]]:
    """The labels that stand for a missing node, with their positions, and notes on doubtful ones.

    Among numbers, NA is a gap. Among words it may be Namibia.
    """
    marks = {
        label: position
        for position, label in enumerate(labels)
        if len(label) <= _LONGEST_MARK and is_missing(label) and label not in known_nodes
    }
    if len(labels) - len(marks) > 2 and all(is_number(label) or label in marks for label in labels):
        return marks, []
    never_nodes = {"", *SHEET_ERRORS}
    if layout.header:  # As databases export a missing value.
        never_nodes |= {"-", "\\N"}
    gaps = {mark: position for mark, position in marks.items() if mark in never_nodes}
    kept = [mark for mark in marks if mark not in never_nodes]
    return gaps, [f"{mark!r} was kept as a node, but may mark a gap" for mark in kept]


def _find_repeated_headers(edge_list: EdgeList, labels: list[str]) -> Array:
    """Files that were joined repeat their header. A header of numbers is a link further down."""
    headings = edge_list.end_headings
    are_words = len(headings) == 2 and not all(map(is_number, headings))
    if are_words and all(heading in labels for heading in headings):
        header_pair = [labels.index(heading) for heading in headings]
        return np.asarray((edge_list.pairs == header_pair).all(axis=1))
    return np.zeros(len(edge_list.pairs), bool)


def _ends_with_a_total(edge_list: EdgeList, labels: list[str]) -> bool:
    """Whether the last row has a label such as "Total", which no other row has."""
    pairs = edge_list.pairs
    if len(pairs) <= 3:
        return False
    for node in pairs[-1]:
        if is_total(labels[node]):
            return not (pairs[:-1] == node).any()
    return False


def _check_gaps(
    edge_list: EdgeList, has_gap: Array, mark: str, layout: Layout, *, are_allowed: bool
) -> None:
    place = edge_list.locate(int(has_gap.argmax()))
    if not are_allowed:
        raise LocalpathError(f"{place}: {mark or 'a blank'} stands in place of a node")
    if mark == "" and has_gap.sum() > max(_BLANK_ROWS_ALLOWED, len(has_gap) // _ROWS_PER_BLANK):
        source, target = sorted(layout.ends)
        advice = "Remove those rows."
        if max(layout.width, len(layout.header)) > 2:
            setting = spell_option("columns", "A,B")
            advice = f"If the nodes are in other columns, set {setting}. If not, remove those rows."
        raise LocalpathError(
            f"{place}: it lacks a node in column {source + 1} or {target + 1}, as "
            f"{has_gap.sum():,} of the {len(has_gap):,} rows do. {advice}"
        )


def _describe_gaps(n_rows: int, mark: str) -> str:
    rows = "1 row" if n_rows == 1 else f"{n_rows:,} rows"
    if mark:
        return f"dropped {rows} with {mark} in place of a node"
    return f"dropped {rows} with a blank end"


def _drop_unused_labels(edge_list: EdgeList, labels: list[str]) -> tuple[EdgeList, list[str]]:
    used, pairs = np.unique(edge_list.pairs, return_inverse=True)
    labels = [labels[node] for node in used]
    objects = None
    if edge_list.objects is not None:
        objects = [edge_list.objects[node] for node in used]
    return replace(edge_list, labels=labels, pairs=pairs, objects=objects), labels
