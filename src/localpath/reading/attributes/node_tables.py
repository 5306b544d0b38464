"""A table with a row for each node: which column holds the ids, and whether it has a header."""

from collections import Counter
from collections.abc import Mapping, Set
from itertools import dropwhile
from typing import Any

import numpy as np

from localpath.errors import LocalpathError, spell_option
from localpath.reading.attributes.columns import NodeTable, name_by_position
from localpath.reading.tables.table import Row, Table, cell_text, column_of, is_missing, is_number

#: The heading of a frame's own row numbers. In a file they have no heading, or the one of pandas.
ROW_NUMBERS = "row number"
_ROW_NUMBER_HEADINGS = (ROW_NUMBERS, "", "Unnamed: 0")
_ID_HEADINGS = ("", "id", "node", "name", "label", "vertex")


def read_node_table(table: Table, nodes: Set[str], chosen: list[str] | None) -> NodeTable:
    """`nodes` holds the network's labels, and `chosen` the columns that the user asks for."""
    rows = list(dropwhile(lambda row: len(row.cells) < 2, table.all_rows()))  # Titles go.
    if len(rows) < 2:
        raise LocalpathError("it needs a row for each node, with the node's id and its attributes")
    width = max(len(row.cells) for row in rows)
    columns = [column_of(rows, position) for position in range(width)]
    id_position = _find_ids(columns, nodes, chosen or [])

    header = list(table.commented_header) if len(table.commented_header) == width else []
    has_frame_header = table.in_memory is not None and table.in_memory.has_header
    if has_frame_header or _has_header(columns, id_position, nodes):
        header = rows[0].cells
        rows = rows[1:]
        columns = [cells[1:] for cells in columns]
        if id_position == 0 and all(len(row.cells) == len(header) + 1 for row in rows):
            header = ["", *header]  # R gives the names of its rows no heading.
    _check_widths(table, rows, len(header) or len(rows[0].cells), has_header=bool(header))

    names = _name_columns(header, width)
    labels = columns[id_position]
    _check_ids(labels, rows, "row" if table.in_memory else "line")
    cells = {name: column for name, column in zip(names, columns) if column != labels}
    description = f"{table.name}, with the ids in {name_by_position(id_position)}"
    if names[id_position] != name_by_position(id_position):
        description += f" ({names[id_position]})"
    return NodeTable(labels, cells, names, description, table.separator == ";")


def table_of_dictionaries(nodes: Mapping[Any, Any], description: str) -> NodeTable:
    """Each node has a dictionary, or one value. A list of values becomes several columns."""
    cells: dict[str, list[str]] = {}
    for row, attributes in enumerate(nodes.values()):
        if not isinstance(attributes, Mapping):
            attributes = {"value": attributes}
        for name, value in _flatten(attributes).items():
            if name not in cells:
                cells[name] = [""] * len(nodes)
            cells[name][row] = cell_text(value).strip()
    labels = [str(node) for node in nodes]
    _check_ids(labels, [Row(count, []) for count in range(1, len(labels) + 1)], "node")
    kept = {name: column for name, column in cells.items() if column != labels and any(column)}
    return NodeTable(labels, kept, list(cells), description)


def _flatten(attributes: Mapping[Any, Any]) -> dict[str, Any]:
    flat: dict[str, Any] = {}
    for name, value in attributes.items():
        if isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim):
            flat |= {f"{name} {count}": part for count, part in enumerate(value, 1)}
        else:
            flat[str(name)] = value
    return flat


def _find_ids(columns: list[list[str]], nodes: Set[str], chosen: list[str]) -> int:
    """The column that holds most of the labels. Ages or counts may equal some by accident."""
    n_rows = len(columns[0])
    matches = {}
    n_distinct = {}
    for position, cells in enumerate(columns):
        distinct = set(cells)
        count = len(distinct & nodes)
        if count and (2 * len(distinct) >= n_rows or 2 * count >= len(nodes)):
            matches[position] = count
            n_distinct[position] = len(distinct)

    # Row numbers fit any network of numbered nodes, so they count only if nothing else could.
    numbering = [position for position in matches if _is_row_numbers(columns[position])]
    others = [position for position in matches if position not in numbering]
    if all(n_distinct[position] < 0.9 * n_rows for position in others):
        for position in numbering:
            if matches[position] == len(nodes) or columns[position][0] != ROW_NUMBERS:
                return position
    if not others:
        raise LocalpathError(
            f"it matches no node: no column holds the network's labels, such as {min(nodes)!r}"
        )

    unchosen = [at for at in others if {columns[at][0], str(at + 1)}.isdisjoint(chosen)]
    candidates = unchosen or others
    best = max(candidates, key=matches.__getitem__)
    for rival in candidates:
        if n_distinct[rival] >= 0.9 * n_rows and 2 * matches[rival] > matches[best]:
            _check_agreement(columns, best, rival, nodes)
    return best


def _is_row_numbers(cells: list[str]) -> bool:
    return cells[0] in _ROW_NUMBER_HEADINGS and all(map(str.isdecimal, cells[1:]))


def _check_agreement(columns: list[list[str]], best: int, rival: int, nodes: Set[str]) -> None:
    for ours, theirs in zip(columns[best], columns[rival]):
        if ours != theirs and theirs in nodes:
            raise LocalpathError(
                f"columns {best + 1} and {rival + 1} both hold the network's labels, and one row "
                f"has {ours!r} and {theirs!r}. Remove one of them or, if it is an attribute, list "
                f"it in {spell_option('attribute_columns', 'A,B')}."
            )


def _has_header(columns: list[list[str]], id_position: int, nodes: Set[str]) -> bool:
    """A first row that is no node of the network may still be a node that has no link."""
    first_id = columns[id_position][0]
    if first_id in nodes:
        return first_id.casefold() in _ID_HEADINGS and first_id in columns[id_position][1:]
    if first_id.casefold() in _ID_HEADINGS:
        return True
    looks_like_data = False
    for first, *others in columns:
        values = {cell for cell in set(others) if not is_missing(cell)}
        if is_missing(first) or not values:
            continue
        if all(map(is_number, values)) and not is_number(first):
            return True
        looks_like_data |= first in values or is_number(first)
    return not looks_like_data


def _check_widths(table: Table, rows: list[Row], width: int, *, has_header: bool) -> None:
    """Blank cells at the end of a row are trimmed, so a short row is not always a fault."""
    if not table.separator:
        return
    for line, cells in rows:
        is_long = len(cells) > width and has_header
        if is_long or (table.separator == " " and len(cells) != width):
            raise LocalpathError(f"line {line} has {len(cells)} cells, and the first has {width}")
    last_line = table.data.rpartition(b"\n")[2]
    if last_line.strip() and last_line.count(table.separator.encode()) < width - 1:
        raise LocalpathError(f"line {rows[-1].line}: the file is cut off")


def _name_columns(header: list[str], width: int) -> list[str]:
    """A column with no heading, or with one that another has too, goes by its position."""
    uses = Counter(header)
    names = [name_by_position(position) for position in range(width)]
    for position, heading in enumerate(header):
        if heading and uses[heading] == 1:
            names[position] = heading
    return names


def _check_ids(labels: list[str], rows: list[Row], unit: str) -> None:
    first_line: dict[str, int] = {}
    for label, (line, _) in zip(labels, rows):
        if not label:
            raise LocalpathError(f"{unit} {line}: the id is blank")
        if first_line.setdefault(label, line) != line:
            raise LocalpathError(
                f"{unit} {line}: the id {label!r} is repeated from {unit} {first_line[label]}. "
                "Give each node one row."
            )
