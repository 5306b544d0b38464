"""A network and its predicted links as GraphML or GEXF, which Cytoscape and Gephi open."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from localpath.network.building import apply_weighting
from localpath.network.graph import Network
from localpath.options.budget import Budget, Cost
from localpath.options.weighting import Weighting
from localpath.prediction.forecast import Forecast
from localpath.support.arrays import Array
from localpath.support.encoding import spell_for_xml
from localpath.support.files import atomic_write

#: NetworkX builds the graph, and then its whole XML tree.
_OPERATIONS_A_LINK = 10_000
_BYTES_A_LINK = 1500
#: These names of a node's attributes mean something else to us, or to NetworkX's GEXF.
_RESERVED = {
    "label", "bipartite", "id", "pid", "start", "end", "viz", "parents", "slices", "spells",
}  # fmt: skip
#: Gephi draws by these keys of GraphML and makes no column, and Cytoscape has such columns already.
_RESERVED_IN_GRAPHML = {
    "size", "color", "x", "y", "z", "r", "g", "b", "xpos", "ypos", "zpos", "nodelabel",
    "label", "name", "shared name", "selected", "suid",
}  # fmt: skip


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
    write_graph(_to_graph(forecast, is_kept, is_graphml=path.suffix != ".gexf"), path)


def write_graph(graph: Any, path: Path) -> None:
    """The path's ending gives the format."""
    import networkx as nx

    with atomic_write(path) as temporary:
        if path.suffix != ".gexf":
            nx.write_graphml_xml(graph, temporary)
            return
        # NetworkX gives the graph an empty name, which GEXF's schema does not allow.
        text = "\n".join(nx.generate_gexf(graph)).replace(' name=""', "", 1)
        temporary.write_text(f"<?xml version='1.0' encoding='utf-8'?>\n{text}\n", "utf-8")


def _to_graph(forecast: Forecast, is_kept: Array, *, is_graphml: bool) -> Any:
    import networkx as nx

    network = apply_weighting(forecast.network, Weighting())  # The weights as they were read.
    key_of = _attribute_keys(network, is_graphml=is_graphml)
    names = _names_in_xml(network.unique_labels.tolist())
    graph = nx.DiGraph() if network.directed else nx.Graph()
    for node in np.flatnonzero(is_kept).tolist():
        graph.add_node(names[node], label=names[node])
        if network.is_two_mode:
            graph.nodes[names[node]]["bipartite"] = int(node >= network.left_size)
        graph.nodes[names[node]].update(_node_attributes(network, node, key_of))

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


def _attribute_keys(network: Network, *, is_graphml: bool) -> Callable[[str], str]:
    """From a column's name to its key in the file. A reserved name gets "node" before it."""
    columns = network.attributes.columns if network.attributes else []
    taken = {column.name for column in columns}

    def key_of(name: str) -> str:
        if name in _RESERVED or (is_graphml and name.lower() in _RESERVED_IN_GRAPHML):
            while name in taken:
                name = f"node {name}"
        return spell_for_xml(name)

    return key_of


def _node_attributes(
    network: Network, node: int, key_of: Callable[[str], str]
) -> dict[str, str | float]:
    attributes = network.attributes
    if attributes is None or not network.has_attributes[node]:
        return {}
    cells: dict[str, str | float] = {}
    for name, value in attributes.cells(network.attribute_rows[node]).items():
        cells[key_of(name)] = spell_for_xml(value) if isinstance(value, str) else value
    return cells


def _names_in_xml(labels: list[str]) -> list[str]:
    r"""A control character is spelled out, and the result is kept apart from any other label.

    >>> _names_in_xml(["a\x01", "a\\x01", "007"])
    ["a\\x01'", 'a\\x01', '007']
    """
    taken = set(labels)
    names = []
    for label in labels:
        name = spell_for_xml(label)
        if name != label:
            while name in taken:
                name += "'"
            taken.add(name)
        names.append(name)
    return names
