"""A table with a row for each node: its header, its ids and its other columns."""

from collections import Counter
from collections.abc import Mapping, Set
from typing import Any

import numpy as np

from localpath.errors import LocalpathError, spell_option
from localpath.reading.attributes.columns import NodeTable, name_by_position
from localpath.reading.attributes.id_column import ROW_NUMBERS, find_id_column, is_id_heading
from localpath.reading.tables.headings import find_end_columns
from localpath.reading.tables.table import (
    Row,
    Table,
    cell_text,
    column_of,
    drop_total,
    is_missing,
    is_number,
)


def read_node_table(table: Table, nodes: Set[str], chosen: list[str] | None) -> NodeTable:
    """`nodes` holds the network's labels, and `chosen` the columns that the user asks for."""
    rows = _drop_titles_and_feet(list(table.all_rows()), nodes)
    if len(rows) < 2:
        raise LocalpathError("it needs a row for each node, with the node's id and its attributes")
    width = max(len(row.cells) for row in rows)
    columns = [column_of(rows, position) for position in range(width)]
    _refuse_links(columns, nodes)
    id_position = find_id_column(columns, nodes, chosen or [])

    header = []
    if _has_header(table, columns, id_position, nodes):
        header = _read_header(rows, id_position)
        rows = rows[1:]
        columns = [cells[1:] for cells in columns]
    elif len(table.commented_header) == width:
        header = list(table.commented_header)
    _check_widths(table, rows, header)

    labels = columns[id_position]
    _check_ids(labels, rows, "row" if table.in_memory else "line")
    names = _name_columns(header, width)
    cells = {}
    for name, column in zip(names, columns):
        if column != labels and name != ROW_NUMBERS:
            cells[name] = column
    description = f"{table.name}, with the ids in {_describe_column(names, id_position)}"
    return NodeTable(labels, cells, names, description, table.separator == ";")


def table_of_dictionaries(nodes: Mapping[Any, Any]) -> NodeTable:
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
    if not kept:
        raise LocalpathError(
            f"the nodes have no attributes. Give a table with {spell_option('attributes', 'FILE')}."
        )
    return NodeTable(labels, kept, list(cells), "the nodes' own attributes")


def _flatten(attributes: Mapping[Any, Any]) -> dict[str, Any]:
    flat: dict[str, Any] = {}
    for name, value in attributes.items():
        if isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim):
            flat |= {f"{name} {count}": part for count, part in enumerate(value, 1)}
        else:
            flat[str(name)] = value
    return flat


def _drop_titles_and_feet(rows: list[Row], nodes: Set[str]) -> list[Row]:
    """A row with one cell holds no attribute, so none is lost with it."""
    wide = [position for position, row in enumerate(rows) if len(row.cells) > 1]
    if not wide:
        return []
    stop = len(rows)
    while stop > wide[-1] + 1 and rows[stop - 1].cells[0] not in nodes:
        stop -= 1
    rows = rows[wide[0] : stop]
    if nodes.isdisjoint(rows[-1].cells[:1]):
        return drop_total(rows)
    return rows


def _refuse_links(columns: list[list[str]], nodes: Set[str]) -> None:
    """Gephi's table of links has a column of ids too, which would pass for the nodes'."""
    ends = find_end_columns([cells[0] for cells in columns])
    if ends and not any(nodes.isdisjoint(columns[end]) for end in ends):
        source, target = (columns[end][0] for end in ends)
        raise LocalpathError(
            f"it is a table of links, from {source} to {target}. Give one with a row for each node."
        )


def _has_header(table: Table, columns: list[list[str]], id_position: int, nodes: Set[str]) -> bool:
    if table.in_memory is not None and table.in_memory.has_header:
        return True
    first_id, *other_ids = columns[id_position]
    if first_id in nodes:  # A node may be called "name", and then it has a row of its own too.
        return is_id_heading(first_id) and first_id in other_ids
    if not first_id or is_id_heading(first_id):
        return True
    # A first row that is no node of the network may still be a node that has no link.
    return not _first_row_is_like_the_others(columns)


def _first_row_is_like_the_others(columns: list[list[str]]) -> bool:
    """A word above numbers is a heading. A number, or a value that recurs below, is data."""
    has_data = False
    for first, *others in columns:
        values = {cell for cell in set(others) if not is_missing(cell)}
        if is_missing(first) or not values:
            continue
        if all(map(is_number, values)) and not is_number(first):
            return False
        if first in values or is_number(first):
            has_data = True
    return has_data


def _read_header(rows: list[Row], id_position: int) -> list[str]:
    header = rows[0].cells
    if id_position == 0 and all(len(row.cells) == len(header) + 1 for row in rows[1:]):
        return ["", *header]  # R gives the names of its rows no heading.
    return header


def _describe_column(names: list[str], position: int) -> str:
    by_position = name_by_position(position)
    if names[position] == by_position:
        return by_position
    return f"{by_position} ({names[position]})"


def _check_widths(table: Table, rows: list[Row], header: list[str]) -> None:
    """Blank cells at the end of a row are trimmed, so a short row is not always a fault."""
    if not table.separator:
        return
    width = len(header or rows[0].cells)
    for line, cells in rows:
        is_long = bool(header) and len(cells) > width
        if is_long or (table.separator == " " and len(cells) != width):
            raise LocalpathError(f"line {line} has {len(cells)} cells, and the first has {width}")
    last_line = table.data.rpartition(b"\n")[2]
    n_separators = last_line.count(table.separator.encode())
    if rows[-1].cells[0].encode() in last_line and n_separators < width - 1:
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
