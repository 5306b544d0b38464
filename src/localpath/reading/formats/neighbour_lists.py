"""Formats with a line for each node: NetworkX's two adjacency lists, SIF, METIS and TGF."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from localpath.errors import LocalpathError, spell_option
from localpath.options.reading import ReadOptions
from localpath.reading.listing import Link, Listing, declared_listing, undeclared_listing
from localpath.reading.tables.delimited import attributes, split_attributes, text_table
from localpath.reading.tables.edgelist import read_edgelist
from localpath.reading.tables.headings import end_columns


def _lines(data: bytes, marks: tuple[str, ...] = ("#",)) -> Iterator[tuple[int, str]]:
    lines = enumerate(data.decode().split("\n"), 1)
    return ((n, line.strip()) for n, line in lines if not line.lstrip().startswith(marks))


def read_sif(data: bytes, options: ReadOptions) -> Listing:
    """A line is a node, a relation, and the nodes that it has that relation to."""
    tabs = b"\t" in data
    nodes: list[str] = []
    links: list[Link] = []
    for number, line in _lines(data):
        cells = [cell.strip() for cell in line.split("\t" if tabs else None) if cell.strip()]
        if len(cells) == 2:
            raise LocalpathError(
                f"line {number}: {cells} is not a node, a relation and a node, as in SIF. For a "
                f"plain list of links, set {spell_option('format', 'edgelist')}."
            )
        if not nodes and len(cells) > 2 and end_columns(cells):
            return read_edgelist(text_table(data, options), options)
        nodes += cells[:1]
        links += [(cells[0], target, {}) for target in cells[2:]]
    return undeclared_listing("Cytoscape SIF", nodes, links)


def read_multiline_adjlist(data: bytes, options: ReadOptions) -> Listing:
    """A node and its number of neighbours, and then a line for each of them."""
    nodes: list[str] = []
    links: list[Link] = []
    waiting = 0
    for number, line in (entry for entry in _lines(data) if entry[1]):
        if waiting:
            target, fields = split_attributes(line)
            links.append((nodes[-1], target, attributes(fields)))
            waiting -= 1
        elif found := re.fullmatch(r"(.+)[\s,;|](\d{1,9})", line):
            nodes.append(found[1].strip())
            waiting = int(found[2])
        else:
            raise LocalpathError(f"line {number}: expected a node and its number of neighbours")
    if waiting:
        raise LocalpathError(f"it is cut off within the neighbours of {nodes[-1]!r}")
    return undeclared_listing("a multiline adjacency list", nodes, links)


def read_tgf(data: bytes, options: ReadOptions) -> Listing:
    """The nodes with their labels, a line with a #, and the links."""
    nodes: dict[str, dict[str, str]] = {}
    links: list[Link] = []
    below = False
    for number, line in (entry for entry in _lines(data, ()) if entry[1]):
        words = line.split(None, 1 + below)
        if line == "#":
            below = True
        elif len(words) < 2 if below else words[0] in nodes:
            cause = "a link has only one end" if below else "this node was declared before"
            raise LocalpathError(f"line {number}: {cause}, so it is not valid TGF")
        elif below:
            links.append((words[0], words[1], {"weight": words[2]} if words[2:] else {}))
        else:
            nodes[words[0]] = {"label": "".join(words[1:])}
    return declared_listing("TGF", nodes, links)


def has_metis_header(data: bytes) -> bool:
    """Whether the first line that is no comment counts nodes, for which as many lines follow."""
    found = re.match(rb"(?:%.*\n)*+ *(\d{1,9})(?:[ \t]+\d+){1,3}[ \t]*\n", data)
    if found is None or int(found[1]) < 3:
        return False
    return 0 <= data.count(b"\n", found.end()) + 1 - int(found[1]) <= 3 + data.count(b"\n%")


def read_metis(data: bytes, options: ReadOptions) -> Listing:
    """The sizes, and then on line i the neighbours of node i. An empty line is a node too."""
    lines = list(_lines(data.lstrip(b"\n"), ("%",)))
    rows = []
    for number, line in lines:
        if not re.fullmatch(r"[\d\s]*", line, re.ASCII) or re.search(r"\d{18}", line):
            raise LocalpathError(f"line {number}: METIS holds only whole numbers")
        rows.append([int(word) for word in line.split()])
    if not rows or not 2 <= len(rows[0]) <= 4:
        raise LocalpathError("METIS must begin with the numbers of nodes and of links")
    (count, declared, *extra), rows = rows[0], rows[1:]
    # Three digits say whether nodes have sizes, nodes have weights, and links have weights.
    sized, heavy, weighted = (digit == "1" for digit in f"{sum(extra[:1]):03d}"[-3:])
    skipped = sized + heavy * (extra[1] if extra[1:] else 1)
    if len(rows) < count or any(rows[count:]):
        cut = ", so it is cut off" * (len(rows) < count)
        raise LocalpathError(f"it declares {count:,} nodes, and has {len(rows):,} lines{cut}")
    targets = [row[skipped :: 1 + weighted] for row in rows[:count]]
    weights = [weight for row in rows for weight in row[skipped + 1 :: 2]] if weighted else []
    pairs = np.array([(x, y - 1) for x, own in enumerate(targets) for y in own]).reshape(-1, 2)
    inside = pairs.size and pairs.min() >= 0 and pairs.max() < count
    both_ways = inside and (np.sort(pairs @ [count, 1]) == np.sort(pairs @ [1, count])).all()
    loops = int((pairs[:, 0] == pairs[:, 1]).sum())
    whole = 2 * declared in (len(pairs), len(pairs) + loops) and len(weights) in (0, len(pairs))
    if not (both_ways and whole):
        raise LocalpathError(
            f"it declares {declared:,} links, but its lines do not list each of them at both ends, "
            "as METIS must"
        )
    listing = Listing(np.arange(count) + 1, pairs, "METIS", mirrored=True)
    return replace(listing, data={"weight": weights}, weighted=len(pairs)) if weights else listing
