"""Networks and pairs that are in memory already."""

from collections.abc import Container, Iterable, Mapping, Set
from dataclasses import replace
from typing import Any

import numpy as np

from localpath.errors import LocalpathError
from localpath.options.reading import ReadOptions
from localpath.reading.edge_list import EdgeList, from_declared_nodes
from localpath.reading.formats.matrices import from_matrix
from localpath.reading.formats.numpy_files import read_array
from localpath.reading.tables.any_table import read_table
from localpath.reading.tables.frames import array_table, frame_table


def read_object(source: Any, options: ReadOptions, known_nodes: Container[str] = ()) -> EdgeList:
    """Each library is recognised by its methods, so none has to be imported."""
    if hasattr(source, "tocoo"):
        return from_matrix(source, "a sparse matrix", first_label=0)
    if hasattr(source, "is_multigraph"):
        return _read_networkx(source)
    if hasattr(source, "get_edgelist"):
        return _read_igraph(source)
    if hasattr(source, "to_pandas"):  # An Arrow table.
        source = source.to_pandas()
    if hasattr(source, "iloc") and source.ndim == 1 and source.index.nlevels > 1:
        source = source.to_frame(source.name or "weight")  # A series by pair, as from `groupby`.
    if hasattr(source, "iloc") and source.ndim == 2:
        return read_table(frame_table(source, options), options, known_nodes)
    if hasattr(source, "__array__"):
        array = np.asarray(source)
        if array.ndim == 2:
            return read_array(array, "an array", options, known_nodes)
    if _is_collection_of_rows(source):
        return _read_rows(list(source), options, known_nodes)
    raise LocalpathError(
        "expected a path, a NetworkX or igraph graph, a data frame, a matrix or a list of pairs, "
        f"not {type(source).__name__}"
    )


def _is_collection_of_rows(source: Any) -> bool:
    if isinstance(source, Set):  # NetworkX's view of the edges is a set, and a mapping too.
        return True
    return isinstance(source, Iterable) and not isinstance(source, Mapping | bytes)


def _read_networkx(graph: Any) -> EdgeList:
    nodes = {node: {"bipartite": side} for node, side in graph.nodes(data="bipartite")}
    links = list(graph.edges(data=True))
    edge_list = from_declared_nodes("a NetworkX graph", nodes, links, graph.is_directed())
    node_data = dict(zip(edge_list.labels, graph.nodes.values()))
    return replace(edge_list, objects=list(graph), node_data=node_data)


def _read_igraph(graph: Any) -> EdgeList:
    attributes = graph.vs.attributes()
    names = list(range(graph.vcount()))
    if "name" in attributes and len(set(graph.vs["name"])) == graph.vcount():
        names = graph.vs["name"]
    # igraph's custom for two modes is a `type` that is true or false.
    sides = [None] * graph.vcount()
    if "type" in attributes and all(side in (True, False) for side in graph.vs["type"]):
        sides = graph.vs["type"]
    nodes = {name: {"bipartite": side} for name, side in zip(names, sides)}
    links = [(names[link.source], names[link.target], link.attributes()) for link in graph.es]
    edge_list = from_declared_nodes("an igraph graph", nodes, links, graph.is_directed())
    node_data = {label: node.attributes() for label, node in zip(edge_list.labels, graph.vs)}
    return replace(edge_list, objects=names, node_data=node_data)


def _read_rows(rows: list[Any], options: ReadOptions, known_nodes: Container[str]) -> EdgeList:
    from pandas import DataFrame

    if not rows:
        raise LocalpathError("the list is empty")
    for count, row in enumerate(rows, 1):
        if not isinstance(row, tuple | list | np.ndarray) or len(row) < 2:
            raise LocalpathError(f"row {count}: {row!r:.60} is not a pair of nodes")
    # pandas pads short rows, and leaves nodes that are tuples whole. NumPy does neither.
    array = DataFrame([tuple(row) for row in rows], dtype=object).to_numpy()
    options = replace(options, columns=options.columns or (1, 2))
    return read_table(array_table(array, "a list"), options, known_nodes)
