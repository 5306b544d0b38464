"""GML, through NetworkX."""

import re

from localpath.errors import LocalpathError
from localpath.reading.listing import Listing, ReadOptions, declared_listing

_OPENING = re.compile(r'"[^"]*"|#.*|(\bgraph\s*\[)')


def read_gml(data: bytes, options: ReadOptions) -> Listing:
    import networkx as nx

    # NetworkX refuses a repeated link unless the file calls itself a multigraph.
    text = data.decode()
    if opening := next((found for found in _OPENING.finditer(text) if found[1]), None):
        text = f"{text[: opening.end()]} multigraph 1 {text[opening.end() :]}"
    try:
        graph = nx.parse_gml(text.split("\n"), label=None)
    except (nx.NetworkXError, TypeError, AttributeError, IndexError, RecursionError) as error:
        raise LocalpathError(f"it is cut off, or not valid GML: {str(error)[:200]}") from None
    names: dict[str, str | None] = {
        str(node): str(fields.get("label", fields.get("name", "")))
        for node, fields in graph.nodes(data=True)
    }
    links = [(str(x), str(y)) for x, y in graph.edges()]
    weighted = sum(bool(fields) for *_, fields in graph.edges(data=True))
    return declared_listing(names, links, graph.is_directed(), weighted)
