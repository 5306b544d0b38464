"""GraphML and GEXF of any version, through a parser that expands no entities."""

import io
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from localpath.errors import LocalpathError
from localpath.options.reading import ReadOptions
from localpath.reading.listing import Link, Listing, declared_listing

_DIRECTIONS = dict.fromkeys(["directed", "true", "1"], True)
_DIRECTIONS |= dict.fromkeys(["undirected", "mutual", "false", "0"], False)


def read_markup(data: bytes, options: ReadOptions) -> Listing:
    nodes: dict[str, dict[str, str]] = {}
    links: list[Link] = []
    titles: dict[tuple[str, str], str] = {}
    defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
    #: Whether the graphs that are open are directed, and whether each edge is.
    graphs, arrows, tag = [False], [], ""
    for event, tag, element in _elements(data):
        if event == "start":
            if tag == "graph":
                graphs.append(
                    element.get("edgedefault", element.get("defaultedgetype")) == "directed"
                )
        elif tag == "key":
            kinds = defaults.keys() if element.get("for", "all") == "all" else [element.get("for")]
            title = element.get("attr.name", "")
            titles["node", element.get("id")] = titles["edge", element.get("id")] = title
            for kind in defaults.keys() & kinds:
                defaults[kind] |= _default(element, title)
        elif tag == "attributes" and (kind := element.get("class", "node")) in defaults:
            for child in element:
                titles[kind, child.get("id")] = child.get("title", "")
                defaults[kind] |= _default(child, child.get("title", ""))
        elif tag == "node":
            key = _attribute(element, "id", f"node {len(nodes) + 1}")
            fields = _fields(element, titles)
            names = (text for title, text in fields.items() if title.lower() in ("name", "label"))
            # In GraphML an id that is a word is already the name that the user gave.
            name = next(names, "") if re.fullmatch(r"(n?\d+:*)+", key[:40]) else ""
            nodes[key] = defaults["node"] | fields | {"label": element.get("label", name)}
            element.clear()
        elif tag == "edge":
            place = f"edge {len(links) + 1}"
            source, target = (_attribute(element, end, place) for end in ("source", "target"))
            own = {k: v for k, v in element.items() if k in ("weight", "start", "timestamp")}
            links.append((source, target, defaults["edge"] | own | _fields(element, titles)))
            said = element.get("directed", element.get("type"))
            arrows.append(_DIRECTIONS.get(said, graphs[-1]))
            element.clear()
        elif tag == "graph":
            graphs.pop()
        elif tag == "hyperedge":
            raise LocalpathError("it has hyperedges, which are not links between two nodes")
        elif tag == "graphml" and sum(_tag(child) == "graph" for child in element) > 1:
            raise LocalpathError("it holds several graphs; keep one in the file")
    if tag not in ("graphml", "gexf", "graph"):
        raise LocalpathError(f"it is XML about <{tag}>, and neither GraphML nor GEXF")
    if tag == "gexf" and any("weight" in fields for *_, fields in links):
        links = [(x, y, {"weight": 1, **fields}) for x, y, fields in links]  # GEXF's default.
    how = {"graphml": "GraphML", "gexf": "GEXF"}.get(tag, "an XML graph")
    return replace(
        declared_listing(how, nodes, links, any(arrows)), two_way=~np.array(arrows, bool)
    )


def _default(attribute: Any, title: str) -> dict[str, str]:
    for child in attribute:
        if title and _tag(child) == "default":
            return {title: (child.text or "").strip()}
    return {}


def _tag(element: Any) -> str:
    return str(element.tag.rpartition("}")[2])


def _fields(element: Any, titles: dict[tuple[str, str], str]) -> dict[str, str]:
    """The attributes of a node or an edge. yEd keeps a node's label within its drawing."""
    fields, kind = {}, _tag(element)
    for child in element.iter():
        text = (child.text or "").strip()
        if _tag(child) == "data" and (title := titles.get((kind, child.get("key")))):
            fields[title] = text
        elif _tag(child) == "attvalue" and (title := titles.get((kind, child.get("for")))):
            fields[title] = child.get("value")
        elif _tag(child) in ("NodeLabel", "Label.Text") and text:
            fields.setdefault("label", text)
    return fields


def _attribute(element: Any, name: str, place: str) -> str:
    if name not in element.attrib:
        raise LocalpathError(f"{place} has no {name}")
    return str(element.get(name))


def _elements(data: bytes) -> Iterator[tuple[str, str, Any]]:
    from defusedxml import DefusedXmlException, ElementTree

    # The text is UTF-8 by now, whatever it declares.
    data = re.sub(rb"\A\s*<\?xml[^>]*\?>", b"", data)
    try:
        for event, element in ElementTree.iterparse(io.BytesIO(data), ("start", "end")):
            yield event, _tag(element), element
    except DefusedXmlException:
        raise LocalpathError("it declares XML entities, which are never expanded") from None
    except ElementTree.ParseError as error:
        ended = re.match("no element found|unclosed|partial character", str(error))
        raise LocalpathError(f"it is {'cut off' if ended else 'not valid XML'}: {error}") from None
