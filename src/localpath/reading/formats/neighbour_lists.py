"""Small formats with a line for each node: SIF, TGF and NetworkX's multiline adjacency list."""

import re
from collections.abc import Iterator

from localpath.errors import LocalpathError, spell_option
from localpath.options.reading import ReadOptions
from localpath.reading.edge_list import EdgeList, Link, from_declared_nodes, from_links
from localpath.reading.tables.delimited import text_table
from localpath.reading.tables.headings import find_end_columns
from localpath.reading.tables.link_tables import read_link_table
from localpath.reading.tables.splitting import parse_attributes, split_off_attributes


def numbered_lines(data: bytes, comment: str | None) -> Iterator[tuple[int, str]]:
    """Each line that is no comment, stripped, after its number."""
    for number, line in enumerate(data.decode().split("\n"), 1):
        line = line.strip()
        if comment is None or not line.startswith(comment):
            yield number, line


def read_sif(data: bytes, options: ReadOptions) -> EdgeList:
    """A line is a node, a relation, and the nodes that it has that relation to."""
    separator = "\t" if b"\t" in data else None  # With tabs, labels may hold spaces.
    nodes: list[str] = []
    links: list[Link] = []
    for number, line in numbered_lines(data, comment="#"):
        cells = [cell.strip() for cell in line.split(separator) if cell.strip()]
        if not cells:
            continue
        if len(cells) == 2:
            raise LocalpathError(
                f"line {number}: {cells} is not a node, a relation and a node, as in SIF. For a "
                f"plain list of links, set {spell_option('format', 'edgelist')}."
            )
        if not nodes and len(cells) > 2 and find_end_columns(cells):  # SIF has no header.
            return read_link_table(text_table(data, options), options)
        nodes.append(cells[0])
        links += [(cells[0], target, {}) for target in cells[2:]]
    return from_links("Cytoscape SIF", nodes, links)


def read_multiline_adjlist(data: bytes, options: ReadOptions) -> EdgeList:
    """A node and its number of neighbours, and then a line for each of them."""
    nodes: list[str] = []
    links: list[Link] = []
    n_to_come = 0
    for number, line in numbered_lines(data, comment="#"):
        if not line:
            continue
        if n_to_come:
            target, attributes = split_off_attributes(line)
            links.append((nodes[-1], target, parse_attributes(attributes)))
            n_to_come -= 1
            continue
        match = re.fullmatch(r"(?P<node>.+)[\s,;|](?P<degree>\d{1,9})", line)
        if not match:
            raise LocalpathError(f"line {number}: expected a node and its number of neighbours")
        nodes.append(match["node"].strip())
        n_to_come = int(match["degree"])
    if n_to_come:
        raise LocalpathError(f"it is cut off within the neighbours of {nodes[-1]!r}")
    return from_links("a multiline adjacency list", nodes, links)


def has_tgf_divider(data: bytes) -> bool:
    # The search for one byte is the faster, and most files end the test there.
    return data[:1].isalnum() and b"#" in data and data.count(b"\n#\n") == 1


def read_tgf(data: bytes, options: ReadOptions) -> EdgeList:
    """The nodes with their labels, a line with a #, and the links."""
    nodes: dict[str, dict[str, str]] = {}
    links: list[Link] = []
    is_below_divider = False
    for number, line in numbered_lines(data, comment=None):
        if line == "#":
            is_below_divider = True
        elif line and is_below_divider:
            links.append(_parse_tgf_link(number, line))
        elif line:
            key, *label = line.split(maxsplit=1)
            if key in nodes:
                raise LocalpathError(
                    f"line {number}: this node was declared before, so it is not valid TGF"
                )
            nodes[key] = {"label": "".join(label)}
    return from_declared_nodes("TGF", nodes, links)


def _parse_tgf_link(number: int, line: str) -> Link:
    words = line.split(maxsplit=2)
    if len(words) < 2:
        raise LocalpathError(f"line {number}: a link has only one end, so it is not valid TGF")
    if len(words) == 2:
        return words[0], words[1], {}
    return words[0], words[1], {"weight": words[2]}
