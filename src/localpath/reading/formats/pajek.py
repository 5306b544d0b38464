"""Pajek networks and projects. NetworkX's reader misreads those with several sections of links."""

import re
from dataclasses import dataclass, field, replace

import numpy as np

from localpath.errors import LocalpathError
from localpath.options.reading import ReadOptions
from localpath.reading.edge_list import EdgeList, Link, from_declared_nodes
from localpath.reading.limits import check_node_count, nodes_to_keep
from localpath.reading.member_choice import choose_member
from localpath.reading.numbers import to_floats
from localpath.support.arrays import Array

_WORD = re.compile(r'"((?:\\"|[^"])*+)"|(\S+)')
_COMMENT_MARKS = ("%", "#", "/*")
_LINK_SECTIONS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")
#: Infomap adds these. For each, the places of a link's two ends, between any numbers of layers.
_INFOMAP_SECTIONS = {
    "*links": (0, 1),
    "*bipartite": (0, 1),
    "*intra": (1, 2),
    "*multilayer": (1, 3),
    "*multiplex": (1, 3),
}
#: The parts of a project that are no network.
_OTHER_PARTS = ("*partition", "*vector", "*cluster", "*permutation", "*hierarchy")
#: The number of each line, and its words.
Lines = list[tuple[int, list[str]]]


def read_pajek(data: bytes, options: ReadOptions) -> EdgeList:
    networks = _split_project(data)
    name = choose_member(list(networks), list(networks), options.member, "network")
    reader = _Reader()
    for number, words in networks[name]:
        try:
            reader.read_line(words)
        except LocalpathError as error:
            message = f"line {number}: {error}"
            if number == data.count(b"\n") + 1:  # The line has no line feed.
                message += "; it is cut off"
            raise LocalpathError(message) from None
    if len(networks) > 1:
        return reader.finish(f"Pajek, the network {name!r}")
    return reader.finish("Pajek")


def _split_project(data: bytes) -> dict[str, Lines]:
    """The lines of each network from its *Vertices on, without the partitions and vectors."""
    networks: dict[str, Lines] = {"1": []}
    current: Lines | None = networks["1"]
    for number, line in enumerate(data.decode().split("\n"), 1):
        words = [bare or quoted.replace('\\"', '"') for quoted, bare in _WORD.findall(line)]
        if not words or words[0].startswith(_COMMENT_MARKS):
            continue
        keyword = words[0].casefold()
        if keyword == "*network":
            name = " ".join(words[1:]) or str(len(networks))
            if networks.get(name):  # The name is taken.
                name = f"{name} {number}"
            current = []
            networks[name] = current
        elif keyword in _OTHER_PARTS:
            current = None
        elif current is not None and (current or keyword == "*vertices"):
            current.append((number, words))
    return {name: lines for name, lines in networks.items() if lines}


@dataclass
class _Reader:
    n_nodes: int = 0
    #: In a two-mode network, the number of nodes on the first side.
    left_size: int = 0
    section: str = ""
    n_matrix_rows: int = 0
    nodes: dict[int, dict[str, str]] = field(default_factory=dict)
    links: list[Link] = field(default_factory=list)
    #: For each link, whether it is one of Pajek's edges, and not one of its arcs.
    is_undirected: list[bool] = field(default_factory=list)

    def read_line(self, words: list[str]) -> None:
        if words[0].startswith("*"):
            self._begin_section(words)
        elif self.section == "*vertices":
            self._read_vertex(words)
        elif self.section == "*matrix":
            self._read_matrix_row(to_floats(words))
        elif self.section in _INFOMAP_SECTIONS:
            source, target = _INFOMAP_SECTIONS[self.section]
            self._read_link(words[source : source + 1] + words[target:])
        elif self.section != "*inter":  # That joins a node to itself, in another layer.
            if words[0].endswith(":"):  # `2:` names the link's relation.
                words = words[1:]
            if self.section.endswith("list"):
                self._read_neighbours(words)
            else:
                self._read_link(words)

    def finish(self, description: str) -> EdgeList:
        self._check_matrix_is_whole()
        if self.section == "*vertices":
            raise LocalpathError("it ends among the vertices, so it is cut off or has no links")
        mentioned = list(self.nodes)
        for source, target, _ in self.links:
            mentioned += (source, target)
        kept, notes = nodes_to_keep(self.n_nodes, np.array(mentioned, np.int64) - 1)
        nodes = {node: self.nodes.get(node, {}) for node in (kept + 1).tolist()}

        links = self.links
        if any(attributes for _, _, attributes in links):  # A link with no weight has the weight 1.
            links = [(x, y, {"weight": 1, **attributes}) for x, y, attributes in links]
        edge_list = from_declared_nodes(description, nodes, links, not all(self.is_undirected))
        edge_list = replace(edge_list, is_undirected=np.array(self.is_undirected, bool))
        if 0 < self.left_size < self.n_nodes:
            edge_list = replace(edge_list, is_second_side=kept >= self.left_size)
        return edge_list.add_notes(*notes)

    def _begin_section(self, words: list[str]) -> None:
        self._check_matrix_is_whole()
        self.section = words[0].casefold().partition(":")[0]
        self.n_matrix_rows = 0
        if self.section == "*vertices":
            self._read_sizes(words[1:3])
        elif self.section == "*bipartite":
            if len(words) < 2:
                raise LocalpathError(
                    "*Bipartite must be followed by the second side's first vertex"
                )
            self.left_size = self._parse_vertex(words[1]) - 1
        elif self.section not in (*_LINK_SECTIONS, *_INFOMAP_SECTIONS, "*inter"):
            raise LocalpathError(f"unknown Pajek section {words[0]}")

    def _read_sizes(self, words: list[str]) -> None:
        if self.n_nodes:
            raise LocalpathError("a second network begins with no *Network line above it")
        sizes = [int(word[:30]) for word in words if word.isdecimal()]
        if not sizes:
            raise LocalpathError("*Vertices must be followed by their number")
        check_node_count(sizes[0])
        self.n_nodes = sizes[0]
        self.left_size = sizes[1] if len(sizes) > 1 else 0

    def _read_vertex(self, words: list[str]) -> None:
        attributes = {"label": words[1] if len(words) > 1 else ""}
        for name, value in zip(words[2:], words[3:]):
            if name == "bipartite":  # As NetworkX writes it.
                attributes[name] = value
        self.nodes[self._parse_vertex(words[0])] = attributes

    def _read_link(self, words: list[str]) -> None:
        """Two ends, perhaps a weight, and then names and values in turn."""
        if len(words) < 2:
            raise LocalpathError("a link has only one end")
        source = self._parse_vertex(words[0])
        target = self._parse_vertex(words[1])
        attributes = dict(zip(words[3::2], words[4::2]))
        if len(words) > 2 and not words[2][:1].isalpha():
            attributes["weight"] = words[2]
        self._add_link((source, target, attributes))

    def _read_neighbours(self, words: list[str]) -> None:
        if not words:
            raise LocalpathError("a link has only one end")
        source = self._parse_vertex(words[0])
        for word in words[1:]:
            self._add_link((source, self._parse_vertex(word), {}))

    def _read_matrix_row(self, values: Array) -> None:
        self.n_matrix_rows += 1
        width = self.n_nodes - self.left_size
        if len(values) != width or np.isnan(values).any():
            raise LocalpathError(f"a row of the matrix must be {width} numbers")
        for column in np.flatnonzero(values).tolist():
            attributes = {} if values[column] == 1 else {"weight": values[column]}
            self._add_link((self.n_matrix_rows, self.left_size + column + 1, attributes))

    def _add_link(self, link: Link) -> None:
        self.links.append(link)
        self.is_undirected.append(self.section.startswith("*edges"))

    def _check_matrix_is_whole(self) -> None:
        height = self.left_size or self.n_nodes
        if self.section == "*matrix" and self.n_matrix_rows < height:
            raise LocalpathError(
                f"the matrix ends after {self.n_matrix_rows} rows, so it is cut off"
            )

    def _parse_vertex(self, word: str) -> int:
        if re.fullmatch(r"[-+]?\d{1,18}", word):
            vertex = abs(int(word))  # A minus sign marks a negative tie.
            if 1 <= vertex <= self.n_nodes:
                return vertex
        raise LocalpathError(f"{word[:40]!r} is no vertex number from 1 to {self.n_nodes}")
