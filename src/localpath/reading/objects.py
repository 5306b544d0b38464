"""Networks and pairs that are in memory already."""

from collections.abc import Container, Iterable, Mapping, Set
from dataclasses import replace
from typing import Any

import numpy as np

from localpath.errors import LocalpathError
from localpath.options.reading import ReadOptions
from localpath.reading.formats.matrices import matrix_listing
from localpath.reading.formats.numpy_files import array_listing
from localpath.reading.listing import Listing, declared_listing
from localpath.reading.tables.any_table import read_table
from localpath.reading.tables.frames import array_table, frame_table


def object_listing(source: Any, options: ReadOptions, known: Container[str] = ()) -> Listing:
    """Each library is known by its methods, so none has to be imported."""
    if hasattr(source, "tocoo"):
        return matrix_listing(source, "a sparse matrix", first=0)
    if hasattr(source, "is_multigraph"):
        modes = {node: {"bipartite": mode} for node, mode in source.nodes(data="bipartite")}
        listing = declared_listing(
            "a NetworkX graph", modes, list(source.edges(data=True)), source.is_directed()
        )
        return replace(listing, objects=list(source))
    if hasattr(source, "get_edgelist"):
        return _from_igraph(source)
    if hasattr(source, "iloc") and (source.ndim == 2 or source.index.nlevels > 1):
        frame = source if source.ndim == 2 else source.to_frame(source.name or "weight")
        return read_table(frame_table(frame, options), options, known)
    if hasattr(source, "__array__") and (array := np.asarray(source)).ndim == 2:
        return array_listing(array, "an array", options, known=known)
    # NetworkX's view of the edges is a set of pairs, and a mapping too.
    if isinstance(source, Set) or (
        isinstance(source, Iterable) and not isinstance(source, Mapping | bytes)
    ):
        return _from_rows(list(source), options, known)
    raise LocalpathError(
        "expected a path, a NetworkX or igraph graph, a data frame, a matrix or a list of pairs, "
        f"not {type(source).__name__}"
    )


def _from_igraph(graph: Any) -> Listing:
    names = graph.vs["name"] if "name" in graph.vs.attributes() else []
    names = names if len(set(names)) == graph.vcount() else list(range(graph.vcount()))
    typed = "type" in graph.vs.attributes() and all(
        own in (True, False) for own in graph.vs["type"]
    )
    nodes = {
        name: {"bipartite": own["type"] if typed else None} for name, own in zip(names, graph.vs)
    }
    links = [(names[link.source], names[link.target], link.attributes()) for link in graph.es]
    return replace(
        declared_listing("an igraph graph", nodes, links, graph.is_directed()), objects=names
    )


def _from_rows(rows: list[Any], options: ReadOptions, known: Container[str]) -> Listing:
    from pandas import DataFrame

    for count, row in enumerate(rows, 1):
        if not isinstance(row, tuple | list | np.ndarray) or len(row) < 2:
            raise LocalpathError(f"row {count}: {row!r:.60} is not a pair of nodes")
    if not rows:
        raise LocalpathError("the list is empty")
    table = array_table(DataFrame([*map(tuple, rows)], dtype=object).to_numpy(), "a list")
    return read_table(table, replace(options, columns=options.columns or (1, 2)), known)
