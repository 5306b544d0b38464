"""The other shapes of a network in JSON, each turned into a list of nodes and one of links."""

from typing import Any

from localpath.errors import LocalpathError

KEYS_OF_ENDS = (("source", "target"), ("from", "to"), ("src", "dst"))
_OWN_KEYS = ("nodes", "links", "edges", "adjacency")
#: A dictionary with fewer keys than this is keyed by node only if its keys are neighbours too.
_FEW_KEYS = 5
Entry = dict[str, Any]


def to_node_link(content: Any) -> Any:
    """A shape that is not known comes back as it is."""
    for wrapper in ("elements", "graph"):
        if isinstance(content, dict) and "nodes" not in content and content.get(wrapper):
            content = content[wrapper]
    if isinstance(content, dict) and content.keys().isdisjoint(_OWN_KEYS):
        links = links_of_dictionary(content)
        return content if links is None else {"links": links}
    if not isinstance(content, list):
        return content
    if not all(isinstance(entry, dict) for entry in content):
        return {"links": content}
    if any(isinstance(entry.get("edges"), list) for entry in content):
        return _from_cx(content)
    if all(isinstance(entry.get("data"), dict) for entry in content):  # Cytoscape's flat list.
        nodes = [entry for entry in content if not _has_ends(entry["data"])]
        return {"nodes": nodes, "links": [entry for entry in content if _has_ends(entry["data"])]}
    return {"links": content}


def links_of_dictionary(content: Entry) -> list[Any] | None:
    """For one that is keyed by column, by link or by node. None if it is none of those."""
    values = list(content.values())
    if not all(isinstance(value, list | dict) for value in values):
        return None
    if _has_ends(content):
        columns = [list(own.values()) if isinstance(own, dict) else own for own in values]
        if len(set(map(len, columns))) > 1:
            raise LocalpathError("its columns are not equally long")
        return [dict(zip(content, row)) for row in zip(*columns)]
    if all(isinstance(value, dict) and _has_ends(value.get("data", value)) for value in values):
        return values

    links = []
    for node, neighbours in content.items():
        if isinstance(neighbours, list) and any(isinstance(own, list | dict) for own in neighbours):
            return None
        for neighbour in neighbours:
            data = neighbours[neighbour] if isinstance(neighbours, dict) else {}
            attributes = data if isinstance(data, dict) else {"weight": data}
            links.append(attributes | {"source": node, "target": neighbour})
    if any(str(link["target"]) in content for link in links):
        return links
    if all(isinstance(value, list) and len(value) == 2 for value in values):
        return values  # No key is a node, and each has the two ends of a link.
    return links if len(content) >= _FEW_KEYS else None


def _has_ends(entry: Any) -> bool:
    return isinstance(entry, dict) and any(x in entry and y in entry for x, y in KEYS_OF_ENDS)


def _from_cx(fragments: list[Entry]) -> Entry:
    """Cytoscape's CX and CX2 are lists of *aspects*, each in one or more fragments."""

    def aspect(name: str) -> list[Entry]:
        return [entry for fragment in fragments for entry in fragment.get(name, ())]

    try:
        nodes = _cx_elements(aspect("nodes"), aspect("nodeAttributes"))
        edges = _cx_elements(aspect("edges"), aspect("edgeAttributes"))
        for key, node in nodes.items():
            node.update(id=key, name=node.pop("n", node.get("name")))
        for edge in edges.values():
            edge.update(source=edge.pop("s"), target=edge.pop("t"))
    except (TypeError, AttributeError, KeyError):
        raise LocalpathError("it is CX, but a node lacks its id, or an edge its s or t") from None
    return {"nodes": list(nodes.values()), "links": list(edges.values())}


def _cx_elements(entries: list[Entry], attributes: list[Entry]) -> dict[Any, Entry]:
    """By their ids. CX2 keeps the attributes under v, and CX in an aspect of their own."""
    elements = {}
    for entry in entries:
        key = entry["@id"] if "@id" in entry else entry["id"]
        own = {name: entry[name] for name in ("n", "s", "t") if name in entry}
        elements[key] = entry.get("v", {}) | own
    for attribute in attributes:
        owners = attribute["po"] if isinstance(attribute["po"], list) else [attribute["po"]]
        for owner in owners:
            elements[owner].setdefault(attribute["n"], attribute["v"])
    return elements
