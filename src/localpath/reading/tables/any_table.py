"""A table is a matrix, a list of neighbours or a list of links."""

from collections.abc import Container

from localpath.options.reading import ReadOptions
from localpath.reading.edge_list import EdgeList
from localpath.reading.link_values import USUAL_WEIGHT_NAMES
from localpath.reading.tables.adjacency_lists import is_adjacency_list, read_adjacency_list
from localpath.reading.tables.frames import parquet_table
from localpath.reading.tables.link_tables import read_link_table
from localpath.reading.tables.matrix_signs import is_matrix
from localpath.reading.tables.matrix_tables import read_matrix
from localpath.reading.tables.sheets import sheet_table
from localpath.reading.tables.table import Table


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

    two_modes = bool(options.bipartite)
    # The test for a matrix reads little of the columns in memory, which may be very many.
    if table.in_memory and is_matrix(table, two_modes):
        return read_matrix(table, options, first_label)
    if options.weight != "3" and is_adjacency_list(table):
        return read_adjacency_list(table, options)
    if not table.in_memory and is_matrix(table, two_modes):
        return read_matrix(table, options)
    return read_link_table(table, options)


def read_workbook(data: bytes, options: ReadOptions, known_nodes: Container[str]) -> EdgeList:
    return read_table(sheet_table(data, options), options, known_nodes)


def read_parquet(data: bytes, options: ReadOptions, known_nodes: Container[str]) -> EdgeList:
    return read_table(parquet_table(data, options), options, known_nodes)


def _asks_for_list_of_links(options: ReadOptions) -> bool:
    """Only such a list has columns to name. A matrix has weights too, under the usual names."""
    if options.format == "edgelist" or options.columns or options.time:
        return True
    return options.weight is not None and options.weight not in USUAL_WEIGHT_NAMES
