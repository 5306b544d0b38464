"""JSON with a list of nodes and one of links, as NetworkX, D3 and Cytoscape write it."""

import json
from typing import Any

from localpath.errors import LocalpathError
from localpath.options.reading import ReadOptions
from localpath.reading.edge_list import EdgeList, Link, from_declared_nodes
from localpath.reading.formats.json_shapes import KEYS_OF_ENDS, links_of_dictionary, to_node_link

_KEYS_OF_LINKS = ("links", "edges", "adjacency")
Nodes = dict[str, dict[str, Any]]


def read_node_link(data: bytes, options: ReadOptions) -> EdgeList:
    graph = to_node_link(parse_json(data))
    key = _key_of_links(graph)
    try:
        nodes = _read_nodes(graph.get("nodes", []))
        entries = graph[key]
        if isinstance(entries, dict):
            entries = links_of_dictionary(entries) or []
        if key == "adjacency":
            entries = _flatten_adjacency(list(nodes), entries)
        links = [_read_link(entry) for entry in entries]
    except LocalpathError:
        raise
    except (TypeError, AttributeError, KeyError, ValueError):
        raise LocalpathError(
            "its nodes must each have an id, and its links a source and a target"
        ) from None

    if key == "adjacency" and not graph.get("directed"):
        links = _drop_mirror_images(links)
    ends: Nodes = {}
    for source, target, _ in links:
        ends[source] = {}
        ends[target] = {}
    # Older D3 names a node by its position in the list.
    key_at = {str(position): node for position, node in enumerate(nodes)}
    if ends.keys() <= key_at.keys() - nodes.keys():
        links = [(key_at[x], key_at[y], attributes) for x, y, attributes in links]
    return from_declared_nodes("node-link JSON", nodes or ends, links, graph.get("directed"))


def is_node_link(content: Any) -> bool:
    """Whether this JSON has both nodes and links, under those names."""
    has_keys = isinstance(content, dict) and {"nodes", "elements", "graph"} & content.keys()
    graph = to_node_link(content) if has_keys or isinstance(content, list) else {}
    return (
        isinstance(graph, dict) and "nodes" in graph and not graph.keys().isdisjoint(_KEYS_OF_LINKS)
    )


def parse_json(data: bytes) -> Any:
    try:
        return json.loads(data)
    except json.JSONDecodeError as error:
        is_closed = data.rstrip().endswith((b"}", b"]"))
        if not is_closed or error.pos >= len(error.doc.rstrip()):
            raise LocalpathError(f"line {error.lineno}: it is cut off") from None
        raise LocalpathError(f"line {error.lineno}: it is not valid JSON: {error.msg}") from None
    except (RecursionError, ValueError):
        raise LocalpathError("its JSON is nested too deeply, or has too long a number") from None


def _key_of_links(graph: Any) -> str:
    for key in _KEYS_OF_LINKS:
        if isinstance(graph, dict) and key in graph:
            return key
    message = 'it is JSON, but has no list of "links" or "edges"'
    if isinstance(graph, dict):
        lists = [f'"{key}"' for key in graph if key != "nodes" and isinstance(graph[key], list)]
        if lists:
            message += (
                f'. If the links are in {" or ".join(lists[:3])}, rename that to "links", and '
                'the two ends of each link to "source" and "target".'
            )
    raise LocalpathError(message)


def _id_text(key: Any) -> str:
    if isinstance(key, list):  # JSON turns NetworkX's tuples into lists.
        key = tuple(key)
    return str(key)


def _attributes(entry: dict[str, Any]) -> dict[str, Any]:
    if isinstance(entry.get("data"), dict):  # Cytoscape keeps everything there.
        return dict(entry | entry["data"])
    return dict(entry)


def _read_nodes(entries: Any) -> Nodes:
    if isinstance(entries, dict):
        entries = [{**attributes, "id": key} for key, attributes in entries.items()]
    nodes = {}
    for position, entry in enumerate(entries):
        attributes = _attributes(entry) if isinstance(entry, dict) else {"id": entry}
        given_ids = [attributes[name] for name in ("id", "key", "name") if name in attributes]
        key = _id_text(given_ids[0] if given_ids else position)
        label = attributes.get("label", attributes.get("name"))
        # An id that is a word is already the name that the user gave.
        if not key.isdecimal() or not isinstance(label, str):
            label = None
        nodes[key] = attributes | {"label": label}
    if len(nodes) < len(entries):  # The ids repeat, so only the positions tell the nodes apart.
        return {str(position): {} for position in range(len(entries))}
    return nodes


def _flatten_adjacency(sources: list[str], neighbour_lists: Any) -> list[dict[str, Any]]:
    entries = []
    for source, neighbours in zip(sources, neighbour_lists, strict=True):
        for neighbour in neighbours:
            target = neighbour.pop("id")
            entries.append({"source": source, "target": target, **neighbour})
    return entries


def _read_link(entry: Any) -> Link:
    if isinstance(entry, list):  # The two ends, and perhaps a weight.
        if len(entry) > 2 and isinstance(entry[2], list):
            raise LocalpathError(
                "it holds several lists of pairs, such as one for each step of time. Join them "
                "into one list."
            )
        entry = dict(zip(("source", "target", "weight"), entry, strict=len(entry) > 2))
    attributes = _attributes(entry)
    attributes.pop("data", None)
    attributes.pop("key", None)
    for source_key, target_key in KEYS_OF_ENDS:
        if source_key in attributes:
            source = _id_of_end(attributes.pop(source_key))
            target = _id_of_end(attributes.pop(target_key))
            return source, target, attributes
    raise KeyError("source")


def _id_of_end(end: Any) -> str:
    if isinstance(end, dict):  # D3 puts the node itself in place of its id.
        end = end["id"]
    return _id_text(end)


def _drop_mirror_images(links: list[Link]) -> list[Link]:
    """An undirected adjacency list has each link at both of its ends."""
    listed = {(x, y) for x, y, _ in links}
    return [(x, y, attributes) for x, y, attributes in links if x <= y or (y, x) not in listed]
