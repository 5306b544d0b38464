"""METIS: the sizes, and then on line i the neighbours of node i. An empty line is a node too."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from localpath.errors import LocalpathError
from localpath.options.reading import ReadOptions
from localpath.reading.edge_list import EdgeList
from localpath.reading.formats.neighbour_lists import numbered_lines
from localpath.support.arrays import Array

_HEADER = re.compile(rb"(?:%.*\n)*+ *(?P<nodes>\d{1,9})(?:[ \t]+\d+){1,3}[ \t]*\n")
_MAX_TRAILING_LINES = 3


class _Header(NamedTuple):
    n_nodes: int
    n_links: int
    #: How many numbers of each line describe the node itself, before its neighbours.
    n_node_values: int
    is_weighted: bool


def has_metis_header(data: bytes) -> bool:
    """Whether the first line that is no comment counts nodes, for which as many lines follow."""
    header = _HEADER.match(data)
    if header is None or int(header["nodes"]) < 3:
        return False
    n_lines = data.count(b"\n", header.end()) + 1
    n_comments = data.count(b"\n%")
    return 0 <= n_lines - int(header["nodes"]) <= _MAX_TRAILING_LINES + n_comments


def read_metis(data: bytes, options: ReadOptions) -> EdgeList:
    rows = _read_integers(data)
    if not rows or not 2 <= len(rows[0]) <= 4:
        raise LocalpathError("METIS must begin with the numbers of nodes and of links")
    header = _parse_header(*rows[0])
    rows = rows[1:]
    mismatch = f"it declares {header.n_nodes:,} nodes, and has {len(rows):,} lines"
    if len(rows) < header.n_nodes:
        raise LocalpathError(f"{mismatch}, so it is cut off")
    if any(rows[header.n_nodes :]):
        raise LocalpathError(mismatch)

    links = []
    weights = []
    for node, row in enumerate(rows):
        neighbours = row[header.n_node_values :]
        if header.is_weighted:  # Each neighbour is followed by the weight.
            weights += neighbours[1::2]
            neighbours = neighbours[0::2]
        links += [(node, neighbour - 1) for neighbour in neighbours]
    pairs = np.array(links).reshape(-1, 2)
    if not _lists_each_link_twice(pairs, header) or len(weights) not in (0, len(pairs)):
        raise LocalpathError(
            f"it declares {header.n_links:,} links, but its lines do not list each of them at "
            "both ends, as METIS must"
        )

    edge_list = EdgeList(np.arange(header.n_nodes) + 1, pairs, "METIS", is_mirrored=True)
    if weights:
        return replace(edge_list, data={"weight": weights}, n_with_data=len(pairs))
    return edge_list


def _read_integers(data: bytes) -> list[list[int]]:
    rows = []
    for number, line in numbered_lines(data.lstrip(b"\n"), comment="%"):
        if not re.fullmatch(r"[\d\s]*", line, re.ASCII) or re.search(r"\d{18}", line):
            raise LocalpathError(f"line {number}: METIS holds only whole numbers")
        rows.append([int(word) for word in line.split()])
    return rows


def _parse_header(n_nodes: int, n_links: int, flags: int = 0, n_node_weights: int = 1) -> _Header:
    # Three digits say whether nodes have sizes, nodes have weights, and links have weights.
    has_sizes, has_node_weights, has_link_weights = (digit == "1" for digit in f"{flags:03d}"[-3:])
    n_node_values = 1 if has_sizes else 0
    if has_node_weights:
        n_node_values += n_node_weights
    return _Header(n_nodes, n_links, n_node_values, has_link_weights)


def _lists_each_link_twice(pairs: Array, header: _Header) -> bool:
    if not pairs.size or pairs.min() < 0 or pairs.max() >= header.n_nodes:
        return False
    sources, targets = pairs.T
    forwards = np.sort(sources * header.n_nodes + targets)
    backwards = np.sort(targets * header.n_nodes + sources)
    n_loops = int((sources == targets).sum())  # Writers list a self-loop once or twice.
    has_declared_count = 2 * header.n_links in (len(pairs), len(pairs) + n_loops)
    return has_declared_count and bool((forwards == backwards).all())
