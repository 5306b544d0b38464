"""GML as Gephi, yEd, igraph and NetworkX write it. NetworkX's reader refuses much of that."""

import html
import re
from typing import Any

from localpath.errors import LocalpathError
from localpath.options.reading import ReadOptions
from localpath.reading.listing import Link, Listing, declared_listing

_ENTRY = re.compile(
    r"""(?:\s|\#.*)*+(?:(?P<close>\])|(?P<end>\Z)|(?P<key>[^\s\[\]"]++)(?:\s|\#.*)*+
    (?:(?P<open>\[)|"(?P<text>(?:[^"\\]|\\"(?![ \t]*(?:\n|\]|\w+\ ))|\\)*+)"|(?P<bare>[^\s\[\]"]+)))
    """,
    re.VERBOSE,
)
_ENTITY = re.compile(r"&#?\w{1,10};")
Entries = list[tuple[str, Any]]


def read_gml(data: bytes, options: ReadOptions) -> Listing:
    graphs = _blocks(_parse(data.decode()), "graph")
    if len(graphs) != 1:
        raise LocalpathError(f"it holds {len(graphs)} GML graphs, and must hold one")
    nodes: dict[str, dict[str, str]] = {}
    for count, fields in enumerate(map(_plain, _blocks(graphs[0], "node")), 1):
        if (key := _id(fields, "id", f"node {count}")) in nodes:
            raise LocalpathError(f"node {count} has the id {key!r} of an earlier one")
        nodes[key] = {"label": fields.get("name", "")} | fields
    links: list[Link] = []
    for count, fields in enumerate(map(_plain, _blocks(graphs[0], "edge")), 1):
        fields.pop("id", None)
        source, target = (_id(fields, end, f"edge {count}") for end in ("source", "target"))
        links.append((source, target, fields))
    return declared_listing("GML", nodes, links, _plain(graphs[0]).get("directed") == "1")


def _parse(text: str) -> Entries:
    stack: list[Entries] = [[]]
    at = 0
    while (found := _ENTRY.match(text, at)) and found["end"] is None:
        if found["close"] and len(stack) == 1:
            break
        if found["close"]:
            stack.pop()
        elif found["open"]:
            stack.append([])
            stack[-2].append((found["key"], stack[-1]))
        else:
            value = found["bare"] or _ENTITY.sub(_character, found["text"])
            stack[-1].append((found["key"], value))
        at = found.end()
    if found and found["end"] is not None and len(stack) == 1:
        return stack[0]
    rest = text[at:].lstrip()
    line = text.count("\n", 0, len(text) - len(rest)) + 1
    if "]" not in rest and len(stack) > 1:
        raise LocalpathError(f"line {line}: the file is cut off before its brackets are closed")
    raise LocalpathError(f"line {line}: {rest[:40]!r} is not valid GML")


def _character(entity: re.Match[str]) -> str:
    return html.unescape(entity[0])


def _blocks(entries: Entries, name: str) -> list[Entries]:
    return [value for key, value in entries if key == name and isinstance(value, list)]


def _plain(entries: Entries) -> dict[str, str]:
    return {key: value for key, value in entries if isinstance(value, str)}


def _id(fields: dict[str, str], key: str, place: str) -> str:
    if key not in fields:
        raise LocalpathError(f"{place} has no {key}")
    return fields.pop(key)
