"""GML as Gephi, yEd, igraph and NetworkX write it. NetworkX's reader refuses much of that."""

import html
import re
from contextlib import suppress
from typing import Any

from localpath.errors import LocalpathError
from localpath.options.reading import ReadOptions
from localpath.reading.edge_list import EdgeList, Link, from_declared_nodes

_TOKEN = re.compile(
    r"""
    (?:\s|\#.*)*+                               # Spaces and comments, and then
    (?:
        (?P<close>\])                           # the end of a block,
      | (?P<end>\Z)                             # the end of the file,
      | (?P<key>[^\s\[\]"]++) (?:\s|\#.*)*+     # or a key, with
        (?:
            (?P<open>\[)                        # a block,
          | "(?P<text>(?:[^"\\]|\\"(?![ \t]*(?:\n|\]|\w+\ ))|\\)*+)"  # a quoted text,
          | (?P<bare>[^\s\[\]"]+)               # or a bare value.
        )
    )
    """,
    re.VERBOSE,
)
_BY_GEPHI = re.compile(r'Creator\s+"Gephi')
#: Gephi puts no quotes around an id, even if it has spaces. It gives each a line of its own.
_BARE_ID = re.compile(
    r'(?m)^([ \t]*(?:id|source|target) )(?!\S+ (?:source|target) )([^"\n]*[^"\s\[\]])[ \t]*$'
)
_ENTITY = re.compile(r"&#?\w{1,10};")
#: Keys with their values. A value is a text or another block.
Block = list[tuple[str, Any]]


def read_gml(data: bytes, options: ReadOptions) -> EdgeList:
    text = data.decode()
    if not _BY_GEPHI.search(text[:1000]):
        with suppress(LocalpathError):
            return _read_graph(text)
    return _read_graph(_BARE_ID.sub(r'\1"\2"', text))


def _read_graph(text: str) -> EdgeList:
    graphs = _blocks_named(_parse(text), "graph")
    if len(graphs) != 1:
        raise LocalpathError(f"it holds {len(graphs)} GML graphs, and must hold one")
    graph = graphs[0]

    nodes: dict[str, dict[str, str]] = {}
    for count, block in enumerate(_blocks_named(graph, "node"), 1):
        attributes = _attributes(block)
        key = _pop_required(attributes, "id", f"node {count}")
        if key in nodes:
            raise LocalpathError(f"node {count} has the id {key!r} of an earlier one")
        attributes.setdefault("label", attributes.get("name", ""))
        nodes[key] = attributes

    links: list[Link] = []
    for count, block in enumerate(_blocks_named(graph, "edge"), 1):
        attributes = _attributes(block)
        attributes.pop("id", None)
        source = _pop_required(attributes, "source", f"edge {count}")
        target = _pop_required(attributes, "target", f"edge {count}")
        links.append((source, target, attributes))

    directed = _attributes(graph).get("directed") == "1"
    return from_declared_nodes("GML", nodes, links, directed)


def _parse(text: str) -> Block:
    open_blocks: list[Block] = [[]]
    position = 0
    while token := _TOKEN.match(text, position):
        is_outermost = len(open_blocks) == 1
        if token["end"] is not None:
            if is_outermost:
                return open_blocks[0]
            break
        if token["close"]:
            if is_outermost:
                break
            open_blocks.pop()
        elif token["open"]:
            block: Block = []
            open_blocks[-1].append((token["key"], block))
            open_blocks.append(block)
        else:
            value = token["bare"] or _ENTITY.sub(_unescape, token["text"])
            open_blocks[-1].append((token["key"], value))
        position = token.end()

    rest = text[position:].lstrip()
    line = text.count("\n", 0, len(text) - len(rest)) + 1
    if "]" not in rest and len(open_blocks) > 1:
        raise LocalpathError(f"line {line}: the file is cut off before its brackets are closed")
    raise LocalpathError(f"line {line}: {rest[:40]!r} is not valid GML")


def _unescape(entity: re.Match[str]) -> str:
    return html.unescape(entity[0])


def _blocks_named(block: Block, name: str) -> list[Block]:
    return [value for key, value in block if key == name and isinstance(value, list)]


def _attributes(block: Block) -> dict[str, str]:
    return {key: value for key, value in block if isinstance(value, str)}


def _pop_required(attributes: dict[str, str], key: str, place: str) -> str:
    if key not in attributes:
        raise LocalpathError(f"{place} has no {key}")
    return attributes.pop(key)
