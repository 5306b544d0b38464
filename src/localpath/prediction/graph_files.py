"""A network and its predicted links as GraphML or GEXF, which Cytoscape and Gephi open."""

import re
from pathlib import Path
from typing import Any

import numpy as np

from localpath.network.graph import Network
from localpath.options.budget import Budget, Cost
from localpath.prediction.forecast import Forecast
from localpath.support.arrays import Array
from localpath.support.files import atomic_write

#: NetworkX builds the graph, and then its whole XML tree.
_OPERATIONS_A_LINK = 10_000
_BYTES_A_LINK = 1500
#: These names of a node's attributes mean something else to us, or to NetworkX's GEXF.
_RESERVED = {
    "label",
    "bipartite",
    "id",
    "pid",
    "start",
    "end",
    "viz",
    "parents",
    "slices",
    "spells",
}
#: XML has no way to write these characters.
_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def graph_file_cost(forecast: Forecast) -> Cost:
    n_items = forecast.network.size + len(forecast.network.links) + len(forecast.best.scores)
    if forecast.network.attributes is not None:
        n_items += forecast.network.attributes.values.nnz // 2
    return Cost(_OPERATIONS_A_LINK * n_items, _BYTES_A_LINK * n_items)


def save_graph(
    forecast: Forecast, path: Path, budget: Budget, *, only_listed_nodes: bool = False
) -> None:
    if not only_listed_nodes:
        budget.check(str(path), graph_file_cost(forecast))
    is_kept = np.full(forecast.network.size, not only_listed_nodes)
    is_kept[forecast.best.sources] = is_kept[forecast.best.targets] = True
    write_graph(_to_graph(forecast, is_kept), path)


def write_graph(graph: Any, path: Path) -> None:
    """The path's ending gives the format."""
    import networkx as nx

    write = nx.write_gexf if path.suffix == ".gexf" else nx.write_graphml_xml
    with atomic_write(path) as temporary:
        write(graph, temporary)


def _to_graph(forecast: Forecast, is_kept: Array) -> Any:
    import networkx as nx

    network = forecast.network
    names = _names_in_xml(network.unique_labels.tolist())
    graph = nx.DiGraph() if network.directed else nx.Graph()
    for node in np.flatnonzero(is_kept).tolist():
        graph.add_node(names[node], label=names[node])
        if network.is_two_mode:
            graph.nodes[names[node]]["bipartite"] = int(node >= network.left_size)
        graph.nodes[names[node]].update(_node_attributes(network, node))

    links, weights = network.entries()
    for position in np.flatnonzero(is_kept[links].all(axis=1)).tolist():
        x, y = links[position]
        graph.add_edge(names[x], names[y], kind="observed")
        if network.is_weighted:
            graph.edges[names[x], names[y]]["weight"] = float(weights[position])

    for row, (x, y, score) in enumerate(zip(*(column.tolist() for column in forecast.best))):
        graph.add_edge(names[x], names[y], kind="predicted", score=score)
        if forecast.chances is not None:
            # A pair may be in the lists of both its ends, at different ranks.
            link = graph.edges[names[x], names[y]]
            link["chance"] = max(link.get("chance", 0.0), float(forecast.chances[row]))
    return graph


def _node_attributes(network: Network, node: int) -> dict[str, str | float]:
    attributes = network.attributes
    if attributes is None or not network.has_attributes[node]:
        return {}
    cells: dict[str, str | float] = {}
    for name, value in attributes.cells(network.attribute_rows[node]).items():
        key = f"node {name}" if name in _RESERVED else _spell_for_xml(name)
        cells[key] = _spell_for_xml(value) if isinstance(value, str) else value
    return cells


def _spell_for_xml(text: str) -> str:
    return _NOT_IN_XML.sub(lambda match: ascii(match[0])[1:-1], text)


def _names_in_xml(labels: list[str]) -> list[str]:
    r"""A control character is spelled out, and the result is kept apart from any other label.

    >>> _names_in_xml(["a\x01", "a\\x01", "007"])
    ["a\\x01'", 'a\\x01', '007']
    """
    taken = set(labels)
    names = []
    for label in labels:
        name = _spell_for_xml(label)
        if name != label:
            while name in taken:
                name += "'"
            taken.add(name)
        names.append(name)
    return names
