"""A table with a row for each node: its header, its ids and its other columns."""

from collections import Counter
from collections.abc import Mapping, Sequence, Set
from itertools import compress
from typing import Any

from localpath.errors import LocalpathError, spell_option
from localpath.reading.attributes.cell_lists import to_cell
from localpath.reading.attributes.columns import NodeMatrix, NodeTable, name_by_position
from localpath.reading.attributes.id_column import (
    ROW_NUMBERS,
    Nodes,
    find_id_column,
    is_id_heading,
    may_hold_ids,
    respell_ids,
)
from localpath.reading.attributes.long_tables import read_long_table
from localpath.reading.tables.headings import find_end_columns
from localpath.reading.tables.table import (
    Row,
    Table,
    column_of,
    drop_total,
    is_missing,
    is_number,
)
from localpath.support.wording import count_of

#: Formats of JSON keep a node's attributes in a dictionary under one of these keys.
_WRAPPERS = ("attributes", "attrs", "data", "metadata", "properties")


def read_node_table(table: Table, nodes: Nodes, chosen: Sequence[str]) -> NodeTable | NodeMatrix:
    """`chosen` are the columns that the user asks for."""
    rows = _drop_titles_and_feet(list(table.all_rows()), nodes.labels)
    if len(rows) < 2:
        raise LocalpathError("it needs a row for each node, with the node's id and its attributes")
    width = max(len(row.cells) for row in rows)
    columns = [column_of(rows, position) for position in range(width)]
    _refuse_links(columns, nodes.labels)
    long_table = read_long_table(table.name, columns, nodes)
    if long_table:
        return long_table

    commented_header = list(table.commented_header) if len(table.commented_header) == width else []
    headings = [cells[0] for cells in columns]
    if commented_header and not nodes.labels.isdisjoint(headings):
        headings = commented_header
    columns = respell_ids(columns, headings, nodes)
    id_position = None
    has_header = len(rows) > len(nodes.labels)
    if not _goes_by_order(table, columns, nodes) or may_hold_ids(columns, headings, nodes):
        id_position = find_id_column(columns, headings, nodes, chosen)
        has_header = _has_header(table, columns, id_position, nodes)

    header = commented_header
    if has_header:
        header = _read_header(rows, id_position)
        rows = rows[1:]
        columns = [cells[1:] for cells in columns]
    _check_widths(table, rows, header)
    names = _name_columns(header, width)
    cells = dict(zip(names, columns))
    if id_position is None:
        labels = sorted(nodes.labels, key=int)
        found = NodeTable(
            labels, cells, names, f"{table.name}, whose first row is node {labels[0]}"
        )
    else:
        description = f"{table.name}, with the ids in {_describe_column(names, id_position)}"
        found = NodeTable(
            cells.pop(names[id_position]), cells, names, description, names[id_position]
        )
        found = _drop_rows_with_no_id(found, rows, nodes, "row" if table.in_memory else "line")
    found.cells.pop(ROW_NUMBERS, None)
    return found._replace(
        has_semicolons=table.separator == ";",
        categories=table.in_memory.categories if table.in_memory else (),
        warnings=_order_warnings(found, nodes),
    )


def table_of_dictionaries(nodes: Mapping[Any, Any]) -> NodeTable:
    """Each node has a dictionary, or one value."""
    cells: dict[str, list[str]] = {}
    for row, attributes in enumerate(nodes.values()):
        if not isinstance(attributes, Mapping):
            attributes = {"value": attributes}
        for name, value in _unwrap(attributes).items():
            if name not in cells:
                cells[name] = [""] * len(nodes)
            cells[name][row] = to_cell(list(value) if isinstance(value, tuple) else value).strip()
    labels = [str(node) for node in nodes]
    _check_ids(labels, range(1, len(labels) + 1), "node")
    kept = {name: column for name, column in cells.items() if column != labels and any(column)}
    if not kept:
        raise LocalpathError(
            f"the nodes have no attributes. Give a table with {spell_option('attributes', 'FILE')}."
        )
    return NodeTable(labels, kept, list(cells), "the nodes' own attributes")


def _unwrap(attributes: Mapping[Any, Any]) -> dict[str, Any]:
    flat: dict[str, Any] = {}
    for name, value in attributes.items():
        if name in _WRAPPERS and isinstance(value, Mapping):
            flat |= {str(key): inner for key, inner in value.items()}
        elif value is not None or name not in flat:
            flat[str(name)] = value
    return flat


def _goes_by_order(table: Table, columns: list[list[str]], nodes: Nodes) -> bool:
    """Whether the labels are just the numbers of its rows, from 0 or from 1."""
    n_nodes = len(nodes.labels)
    first = 0 if "0" in nodes.labels else 1
    n_spare_rows = len(columns[0]) - n_nodes
    if n_spare_rows not in (0, 1):
        return False
    if not all(str(first + row) in nodes.labels for row in range(n_nodes)):
        return False
    has_header = _is_frame_with_header(table) or not _first_row_is_like_the_others(columns[:99])
    return n_spare_rows == has_header


def _order_warnings(table: NodeTable, nodes: Nodes) -> list[str]:
    """For rows that go by their order, although a column claims to hold the ids."""
    if is_id_heading(table.id_heading) or not table.labels[0].isdecimal():
        return []
    goes_by_order = table.id_heading in ("", ROW_NUMBERS) or table.labels[:3] == ["0", "1", "2"]
    for name, cells in table.cells.items():
        is_headed = name.casefold() == "id" or nodes.side_of(name) is not None
        if goes_by_order and is_headed and nodes.labels.isdisjoint(cells):
            return [
                f"check the reading: the column {name} holds no node, so the rows go by their "
                f"numbers, and {cells[0]!r} is the node {table.labels[0]}"
            ]
    return []


def _drop_rows_with_no_id(table: NodeTable, rows: list[Row], nodes: Nodes, unit: str) -> NodeTable:
    missing = {label for label in set(table.labels) - nodes.labels if is_missing(label)}
    lines = [row.line for row in rows]
    if missing:
        has_id = [label not in missing for label in table.labels]
        lines = list(compress(lines, has_id))
        dropped = count_of(len(rows) - len(lines), "row")
        table = table._replace(
            labels=list(compress(table.labels, has_id)),
            cells={name: list(compress(cells, has_id)) for name, cells in table.cells.items()},
            description=f"{table.description}; dropped {dropped} with no id",
        )
    _check_ids(table.labels, lines, unit)
    return table


def _drop_titles_and_feet(rows: list[Row], nodes: Set[str]) -> list[Row]:
    """A row with one cell holds no attribute, so none is lost with it."""
    wide = [position for position, row in enumerate(rows) if len(row.cells) > 1]
    if not wide:  # A table of one column, with no ids.
        return rows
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


def _is_frame_with_header(table: Table) -> bool:
    return table.in_memory is not None and table.in_memory.has_header


def _has_header(table: Table, columns: list[list[str]], id_position: int, nodes: Nodes) -> bool:
    if _is_frame_with_header(table):
        return True
    first_id, *other_ids = columns[id_position]
    if (
        first_id in nodes.labels
    ):  # A node may be called "name", and then it has a row of its own too.
        return is_id_heading(first_id) and first_id in other_ids
    if not first_id or nodes.are_headed(first_id):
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


def _read_header(rows: list[Row], id_position: int | None) -> list[str]:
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


def _check_ids(labels: list[str], lines: Sequence[int], unit: str) -> None:
    first_line: dict[str, int] = {}
    for label, line in zip(labels, lines):
        if not label:
            raise LocalpathError(f"{unit} {line}: the id is blank")
        if first_line.setdefault(label, line) != line:
            raise LocalpathError(
                f"{unit} {line}: the id {label!r} is repeated from {unit} {first_line[label]}. "
                "Give each node one row."
            )
