"""A table is a matrix, a list of neighbours or a list of links."""

from collections.abc import Container

from localpath.options.reading import ReadOptions
from localpath.reading.listing import Listing
from localpath.reading.tables.adjacency_lists import is_adjacency_list, read_adjacency_list
from localpath.reading.tables.edgelist import read_edgelist
from localpath.reading.tables.grids import is_grid, read_grid
from localpath.reading.tables.table import Table


def read_table(
    table: Table, options: ReadOptions, known: Container[str] = (), first: int = 0
) -> Listing:
    """The rows of an array that is a matrix count from `first`."""
    settled = options.columns or known or options.time or options.format in ("edgelist", "adjlist")
    open_question = not settled and (options.weight or "weight") in ("weight", "value", "3")
    if options.format == "adjacency":
        return read_grid(table, options, first)
    if options.format == "adjlist":
        return read_adjacency_list(table, options)
    # The rows of a data frame or an array may be long, so they are not sampled if it is a matrix.
    if open_question and table.stored and is_grid(table, bool(options.bipartite)):
        return read_grid(table, options, first)
    if open_question and options.weight != "3" and is_adjacency_list(table):
        return read_adjacency_list(table, options)
    if open_question and not table.stored and is_grid(table, bool(options.bipartite)):
        return read_grid(table, options)
    return read_edgelist(table, options, known)
