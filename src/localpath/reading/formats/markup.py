"""GraphML and GEXF of any version, through a parser that expands no entities."""

import io
import re
from collections.abc import Iterator
from typing import Any

from localpath.errors import LocalpathError
from localpath.reading.listing import Listing, ReadOptions, declared_listing


def read_markup(data: bytes, options: ReadOptions) -> Listing:
    names: dict[str, str | None] = {}
    links: list[tuple[str, str]] = []
    name_keys: list[str] = []
    directed, weighted, graphs = False, 0, 0
    for tag, element in _elements(data):
        if tag == "key" and element.get("attr.name", "").casefold() in ("name", "label"):
            name_keys.append(element.get("id"))
        elif tag == "node":
            key = _attribute(element, "id", f"node {len(names) + 1}")
            texts = (child.text for child in element if child.get("key") in name_keys)
            # In GraphML an id that is a word is already the name that the user gave.
            name = next(texts, None) if re.fullmatch(r"n?\d+", key) else None
            names[key] = element.get("label", name and name.strip())
            element.clear()
        elif tag == "edge":
            place = f"edge {len(links) + 1}"
            links.append(
                (_attribute(element, "source", place), _attribute(element, "target", place))
            )
            weighted += len(element) > 0 or "weight" in element.attrib
            element.clear()
        elif tag == "graph":
            directed |= element.get("edgedefault", element.get("defaultedgetype")) == "directed"
        elif tag == "hyperedge":
            raise LocalpathError("it has hyperedges, which are not links between two nodes")
        elif tag == "graphml":
            graphs = sum(child.tag.rpartition("}")[2] == "graph" for child in element)
    if graphs > 1:
        raise LocalpathError(f"it holds {graphs} graphs; keep one in the file")
    return declared_listing(names, links, directed, weighted)


def _attribute(element: Any, name: str, place: str) -> str:
    if name not in element.attrib:
        raise LocalpathError(f"{place} has no {name}")
    return str(element.get(name))


def _elements(data: bytes) -> Iterator[tuple[str, Any]]:
    from defusedxml import DefusedXmlException, ElementTree

    # The text is UTF-8 by now, whatever it declares.
    data = re.sub(rb"\A\s*<\?xml[^>]*\?>", b"", data)
    try:
        for _, element in ElementTree.iterparse(io.BytesIO(data)):
            yield element.tag.rpartition("}")[2], element
    except DefusedXmlException:
        raise LocalpathError("it declares XML entities, which are never expanded") from None
    except ElementTree.ParseError as error:
        raise LocalpathError(f"it is cut off, or not valid XML: {error}") from None
