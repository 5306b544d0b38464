"""JSON with a list of nodes and one of links, as NetworkX, D3 and Cytoscape write it."""

import json
from typing import Any

from localpath.errors import LocalpathError
from localpath.options.reading import ReadOptions
from localpath.reading.listing import Link, Listing, declared_listing

_ENDS = (("source", "target"), ("from", "to"), ("src", "dst"))


def read_json_graph(data: bytes, options: ReadOptions) -> Listing:
    graph = _parsed(data)
    for wrapper in ("elements", "graph"):
        if isinstance(graph, dict) and "nodes" not in graph and graph.get(wrapper):
            graph = graph[wrapper]
    graph = {"links": graph} if isinstance(graph, list) else graph
    keys = [
        key for key in ("links", "edges", "adjacency") if isinstance(graph, dict) and key in graph
    ]
    if not keys:
        raise LocalpathError('it is JSON, but has no list of "links" or "edges"')
    try:
        nodes = _nodes(graph.get("nodes", []))
        links = _links(graph[keys[0]], list(nodes) if keys[0] == "adjacency" else None)
    except (TypeError, AttributeError, KeyError, ValueError):
        raise LocalpathError(
            "its nodes must each have an id, and its links a source and a target"
        ) from None
    if keys[0] == "adjacency" and not graph.get("directed"):  # Each link stands at both ends.
        listed = {link[:2] for link in links}
        links = [link for link in links if link[0] <= link[1] or (link[1], link[0]) not in listed]
    ends = dict.fromkeys(end for link in links for end in link[:2])
    places = {str(place): key for place, key in enumerate(nodes)}
    if not ends.keys() <= nodes.keys() and ends.keys() <= places.keys() - nodes.keys():
        links = [(places[x], places[y], fields) for x, y, fields in links]  # As in older D3.
    nodes = nodes or {end: {} for end in ends}
    return declared_listing("node-link JSON", nodes, links, graph.get("directed"))


def _parsed(data: bytes) -> Any:
    try:
        return json.loads(data)
    except json.JSONDecodeError as error:
        ended = not data.rstrip().endswith((b"}", b"]")) or error.pos >= len(error.doc.rstrip())
        cause = "cut off" if ended else f"not valid JSON: {error.msg}"
        raise LocalpathError(f"line {error.lineno}: it is {cause}") from None
    except (RecursionError, ValueError):
        raise LocalpathError("its JSON is nested too deeply, or has too long a number") from None


def _text(key: Any) -> str:
    """JSON turns NetworkX's tuples into lists."""
    return str(tuple(key) if isinstance(key, list) else key)


def _fields(entry: dict[str, Any]) -> dict[str, Any]:
    """Cytoscape keeps everything under `data`."""
    return entry | entry["data"] if isinstance(entry.get("data"), dict) else dict(entry)


def _nodes(entries: Any) -> dict[str, dict[str, Any]]:
    if isinstance(entries, dict):
        entries = [{**fields, "id": key} for key, fields in entries.items()]
    nodes = {}
    for place, entry in enumerate(entries):
        fields = _fields(entry) if isinstance(entry, dict) else {"id": entry}
        key = _text(fields.get("id", fields.get("key", fields.get("name", place))))
        # An id that is a word is already the name that the user gave.
        name = fields.get("label", fields.get("name")) if key.isdecimal() else None
        nodes[key] = fields | {"label": name if isinstance(name, str) else None}
    if len(nodes) < len(entries):
        return {str(place): {} for place in range(len(entries))}
    return nodes


def _links(entries: Any, sources: list[str] | None) -> list[Link]:
    if sources is not None:
        rows = zip(sources, entries, strict=True)
        entries = [{"source": x, "target": own.pop("id"), **own} for x, row in rows for own in row]
    links: list[Link] = []
    for entry in entries:
        if isinstance(entry, list):
            entry = dict(zip(("source", "target", "weight"), entry, strict=len(entry) > 2))
        fields = _fields(entry)
        names = next((pair for pair in _ENDS if pair[0] in fields), _ENDS[0])
        source, target = (fields.pop(name) for name in names)
        ends = [_text(end["id"] if isinstance(end, dict) else end) for end in (source, target)]
        links.append(
            (ends[0], ends[1], {k: v for k, v in fields.items() if k not in ("data", "key")})
        )
    return links
