"""A table is a matrix, a list of neighbours or a list of links."""

from collections.abc import Container
from dataclasses import replace
from enum import Enum, auto

import numpy as np

from localpath.errors import LocalpathError, cautions, spell_option
from localpath.network.pairs import simplify_pairs
from localpath.options.reading import ReadOptions
from localpath.reading.edge_list import EdgeList
from localpath.reading.link_values import USUAL_WEIGHT_NAMES
from localpath.reading.numbers import to_floats
from localpath.reading.tables.adjacency_lists import is_adjacency_list, read_adjacency_list
from localpath.reading.tables.delimited import text_table
from localpath.reading.tables.frames import array_table, parquet_table
from localpath.reading.tables.link_tables import read_link_table
from localpath.reading.tables.matrix_signs import is_matrix
from localpath.reading.tables.matrix_tables import read_matrix
from localpath.reading.tables.sheets import sheet_table
from localpath.reading.tables.table import Table, is_number

#: A larger table of bare numbers is not read a second time, to see whether it is ambiguous.
_MAX_CELLS_COMPARED = 40_000


class _Kind(Enum):
    MATRIX = auto()
    NEIGHBOURS = auto()
    LINKS = auto()


def read_table(
    table: Table, options: ReadOptions, known_nodes: Container[str] = (), first_label: int = 0
) -> EdgeList:
    """The nodes of an array that is a matrix count from `first_label`."""
    if options.format == "adjacency":
        return read_matrix(table, options, first_label)
    if options.format == "adjlist":
        return read_adjacency_list(table, options)
    if known_nodes or _asks_for_list_of_links(options):
        return read_link_table(table, options, known_nodes)
    kind = _guess_kind(table, options)
    edge_list = _read_as(kind, table, options, first_label)
    return edge_list.add_notes(*cautions(_ambiguity_warnings(table, kind, edge_list, options)))


def read_workbook(data: bytes, options: ReadOptions, known_nodes: Container[str]) -> EdgeList:
    table, has_header = sheet_table(data, options)
    if has_header and options.header is None:
        options = replace(options, header=True)
    return read_table(table, options, known_nodes)


def read_parquet(data: bytes, options: ReadOptions, known_nodes: Container[str]) -> EdgeList:
    return read_table(parquet_table(data, options), options, known_nodes)


def _asks_for_list_of_links(options: ReadOptions) -> bool:
    """Only such a list has columns to name. A matrix has weights too, under the usual names."""
    if options.format == "edgelist" or options.columns or options.time:
        return True
    return options.weight is not None and options.weight not in USUAL_WEIGHT_NAMES


def _guess_kind(table: Table, options: ReadOptions) -> _Kind:
    two_modes = bool(options.bipartite)
    # The test for a matrix reads little of the columns in memory, which may be very many.
    if table.in_memory and is_matrix(table, two_modes):
        return _Kind.MATRIX
    if options.weight != "3" and is_adjacency_list(table):
        return _Kind.NEIGHBOURS
    if not table.in_memory and is_matrix(table, two_modes):
        return _Kind.MATRIX
    return _Kind.LINKS


def _read_as(kind: _Kind, table: Table, options: ReadOptions, first_label: int = 0) -> EdgeList:
    if kind == _Kind.MATRIX:
        return read_matrix(table, options, first_label)
    if kind == _Kind.NEIGHBOURS:
        return read_adjacency_list(table, options)
    return read_link_table(table, options)


def _ambiguity_warnings(
    table: Table, kind: _Kind, edge_list: EdgeList, options: ReadOptions
) -> list[str]:
    """Bare numbers are more likely a matrix in memory than in a file, as four rows of four are.

    Each container keeps its reading. Where the two readings differ, the table is ambiguous.
    """
    options = replace(options, header=None, separator=None)
    try:
        twin = _in_other_container(table, options)
        if twin is None:
            return []
        twin_kind = _guess_kind(twin, options)
        if kind == twin_kind == _Kind.LINKS:
            return []
        other = _read_as(twin_kind, twin, options)
    except LocalpathError:  # There it has no other reading.
        return []
    if _outline(other) == _outline(edge_list):
        return []
    container = "a file" if table.in_memory else "an array or a data frame"
    return [
        f"check the reading: this table of numbers is ambiguous, and as {container} it gives "
        f"another network. Set {spell_option('format', 'adjacency')} for a matrix, or edgelist "
        "for a list of links, and give a matrix labels along both its top and its side."
    ]


def _in_other_container(table: Table, options: ReadOptions) -> Table | None:
    """The same cells as text or as an array, if they are a block of numbers with no header."""
    rows = _rows_of_small_block(table)
    if rows is None:
        return None
    values = to_floats([cell for cells in rows for cell in cells]).reshape(len(rows), -1)
    if not np.isfinite(values).all():
        return None
    if table.in_memory:
        return text_table("".join(",".join(cells) + "\n" for cells in rows).encode(), options)
    is_whole = (values % 1 == 0).all() and np.abs(values).max() < 2**53
    return array_table(values.astype(np.int64) if is_whole else values, "an array")


def _rows_of_small_block(table: Table) -> list[list[str]] | None:
    """The cells of a small table whose rows are equally wide, and whose first row is numbers."""
    columns = table.in_memory
    if columns and (columns.has_header or columns.height * columns.width > _MAX_CELLS_COMPARED):
        return None
    first_row = table.sample[0].cells
    if len(first_row) < 3 or not all(map(is_number, first_row)):
        return None
    if not columns and table.is_long:
        return None
    rows = [row.cells for row in table.all_rows()]
    is_block = all(len(cells) == len(first_row) for cells in rows)
    if not is_block or len(rows) * len(first_row) > _MAX_CELLS_COMPARED:
        return None
    return rows


def _outline(edge_list: EdgeList) -> list[int]:
    """The sorted degrees, which do not depend on how the nodes are named."""
    pairs = edge_list.pairs
    if edge_list.is_non_link is not None:
        pairs = pairs[~edge_list.is_non_link]
    _, degrees = np.unique(simplify_pairs(pairs, directed=False), return_counts=True)
    return sorted(degrees.tolist())
