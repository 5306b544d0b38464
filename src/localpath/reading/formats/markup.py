"""GraphML and GEXF of any version, through a parser that expands no entities."""

import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from localpath.errors import LocalpathError
from localpath.options.reading import ReadOptions
from localpath.reading.edge_list import EdgeList, Link, from_declared_nodes
from localpath.support.wording import count_of

#: The outermost tag of each format.
_DESCRIPTIONS = {"graphml": "GraphML", "gexf": "GEXF", "graph": "an XML graph"}
_DIRECTED = ("directed", "true", "1")
_UNDIRECTED = ("undirected", "mutual", "false", "0")
#: GEXF keeps these in an edge's own tag.
_BUILT_IN_ATTRIBUTES = ("weight", "start", "timestamp")
#: An id that a program made up, such as 7, n7 or n0::n7.
_GENERATED_ID = re.compile(r"(n?\d+:*)+")


def read_markup(data: bytes, options: ReadOptions) -> EdgeList:
    graph = _Graph()
    tag = ""
    for event, tag, element in _parse(data):
        if event == "start":
            graph.start(tag, element)
        else:
            graph.end(tag, element)

    outermost_tag = tag  # It is the last to end.
    if outermost_tag not in _DESCRIPTIONS:
        raise LocalpathError(f"it is XML about <{outermost_tag}>, and neither GraphML nor GEXF")
    links = graph.links
    if outermost_tag == "gexf" and any("weight" in attributes for _, _, attributes in links):
        # In GEXF, an edge with no weight has the weight 1.
        links = [(x, y, {"weight": 1, **attributes}) for x, y, attributes in links]
    description = _DESCRIPTIONS[outermost_tag]
    edge_list = from_declared_nodes(description, graph.nodes, links, any(graph.is_directed))
    edge_list = replace(
        edge_list,
        is_undirected=~np.array(graph.is_directed, bool),
        node_data=dict(zip(edge_list.labels, graph.node_data.values())),
    )
    return _without_predicted_links(edge_list)


def _without_predicted_links(edge_list: EdgeList) -> EdgeList:
    """`predict --out` writes its list among the links, and those pairs are only guesses."""
    kinds = edge_list.data.get("kind", ())
    if set(kinds) != {"observed", "predicted"} or "score" not in edge_list.data:
        return edge_list
    is_observed = np.array(kinds) == "observed"
    return edge_list.select(is_observed).add_notes(
        f"left out {count_of(int((~is_observed).sum()), 'link')} whose kind is 'predicted'. "
        "To keep one, change its kind to 'observed'."
    )


@dataclass
class _Graph:
    """What has been read so far."""

    nodes: dict[str, dict[str, str]] = field(default_factory=dict)
    #: The same without our choice of a label, which may hide an attribute of that name.
    node_data: dict[str, dict[str, str]] = field(default_factory=dict)
    links: list[Link] = field(default_factory=list)
    #: For each link.
    is_directed: list[bool] = field(default_factory=list)
    #: For each graph that has begun and not ended, whether its edges are directed by default.
    open_graphs: list[bool] = field(default_factory=lambda: [False])
    #: The name of each declared attribute, by "node" or "edge" and its id.
    names: dict[tuple[str, str], str] = field(default_factory=dict)
    defaults: dict[str, dict[str, str]] = field(default_factory=lambda: {"node": {}, "edge": {}})

    def start(self, tag: str, element: Any) -> None:
        if tag == "graph":
            default = element.get("edgedefault", element.get("defaultedgetype"))
            self.open_graphs.append(default == "directed")

    def end(self, tag: str, element: Any) -> None:
        if tag == "node":
            self._add_node(element)
        elif tag == "edge":
            self._add_edge(element)
        elif tag == "key":
            self._declare_graphml_attribute(element)
        elif tag == "attributes":
            self._declare_gexf_attributes(element)
        elif tag == "graph":
            self.open_graphs.pop()
        elif tag == "hyperedge":
            raise LocalpathError("it has hyperedges, which are not links between two nodes")
        elif tag == "graphml" and sum(_tag(child) == "graph" for child in element) > 1:
            raise LocalpathError("it holds several graphs; keep one in the file")

    def _declare_graphml_attribute(self, element: Any) -> None:
        name = element.get("attr.name", "")
        for owner in ("node", "edge"):
            self.names[owner, element.get("id")] = name
            if element.get("for", "all") in ("all", owner):
                self.defaults[owner] |= _default_value(element, name)

    def _declare_gexf_attributes(self, element: Any) -> None:
        owner = element.get("class", "node")
        if owner not in ("node", "edge"):
            return
        for attribute in element:
            name = attribute.get("title", "")
            self.names[owner, attribute.get("id")] = name
            self.defaults[owner] |= _default_value(attribute, name)

    def _add_node(self, element: Any) -> None:
        key = _get_required(element, "id", f"node {len(self.nodes) + 1}")
        attributes = self._read_attributes(element)
        label = element.get("label", _name_of_node(key, attributes))
        self.node_data[key] = self.defaults["node"] | attributes
        self.nodes[key] = self.node_data[key] | {"label": label}
        element.clear()  # Or the whole file would stay in memory.

    def _add_edge(self, element: Any) -> None:
        place = f"edge {len(self.links) + 1}"
        source = _get_required(element, "source", place)
        target = _get_required(element, "target", place)
        built_in = {name: value for name, value in element.items() if name in _BUILT_IN_ATTRIBUTES}
        attributes = self.defaults["edge"] | built_in | self._read_attributes(element)
        self.links.append((source, target, attributes))

        direction = element.get("directed", element.get("type"))
        if direction in _DIRECTED or direction in _UNDIRECTED:
            self.is_directed.append(direction in _DIRECTED)
        else:
            self.is_directed.append(self.open_graphs[-1])
        element.clear()

    def _read_attributes(self, element: Any) -> dict[str, str]:
        owner = _tag(element)
        attributes = {}
        for child in element.iter():
            tag = _tag(child)
            if tag == "data":  # GraphML.
                name = self.names.get((owner, child.get("key")))
                if name:
                    attributes[name] = _text(child)
            elif tag == "attvalue":  # GEXF.
                name = self.names.get((owner, child.get("for")))
                if name:
                    attributes[name] = child.get("value")
            elif tag in ("NodeLabel", "Label.Text") and _text(child):  # Within yEd's drawing.
                attributes.setdefault("label", _text(child))
        return attributes


def _name_of_node(key: str, attributes: dict[str, str]) -> str:
    """Its attribute `name` or `label`. An id that is a word is already the user's name for it."""
    if _GENERATED_ID.fullmatch(key[:40]):
        for name, value in attributes.items():
            if name.lower() in ("name", "label"):
                return value
    return ""


def _default_value(declaration: Any, name: str) -> dict[str, str]:
    for child in declaration:
        if name and _tag(child) == "default":
            return {name: _text(child)}
    return {}


def _tag(element: Any) -> str:
    """The tag without its namespace, which differs between the versions."""
    return str(element.tag.rpartition("}")[2])


def _text(element: Any) -> str:
    return (element.text or "").strip()


def _get_required(element: Any, name: str, place: str) -> str:
    if name not in element.attrib:
        raise LocalpathError(f"{place} has no {name}")
    return str(element.get(name))


def _parse(data: bytes) -> Iterator[tuple[str, str, Any]]:
    """Each element with its tag, once with the event "start" and once with "end"."""
    from defusedxml import DefusedXmlException, ElementTree

    # The text is UTF-8 by now, whatever it declares.
    data = re.sub(rb"\A\s*<\?xml[^>]*\?>", b"", data)
    try:
        for event, element in ElementTree.iterparse(io.BytesIO(data), ("start", "end")):
            yield event, _tag(element), element
    except DefusedXmlException:
        raise LocalpathError("it declares XML entities, which are never expanded") from None
    except ElementTree.ParseError as error:
        ends_early = re.match("no element found|unclosed|partial character", str(error))
        state = "cut off" if ends_early else "not valid XML"
        raise LocalpathError(f"it is {state}: {error}") from None
