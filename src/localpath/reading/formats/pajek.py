"""Pajek networks and projects. NetworkX's reader misreads those with several sections of links."""

import re
from dataclasses import dataclass, field, replace

import numpy as np

from localpath.errors import LocalpathError
from localpath.options.reading import ReadOptions
from localpath.reading.archives import choose
from localpath.reading.listing import (
    Link,
    Listing,
    check_node_count,
    declared_listing,
    kept_numbers,
    numbers,
)

_WORDS = re.compile(r'"((?:\\"|[^"])*+)"|(\S+)')
_LINK_SECTIONS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")
_OTHER_PARTS = ("*partition", "*vector", "*cluster", "*permutation", "*hierarchy")
#: The number of a line, and its words.
Lines = list[tuple[int, list[str]]]


def read_pajek(data: bytes, options: ReadOptions) -> Listing:
    networks = _networks(data)
    name = choose(list(networks), list(networks), options.member, "network")
    reader = _Reader()
    for number, words in networks[name]:
        try:
            reader.take(words)
        except LocalpathError as error:
            unfinished = number == data.count(b"\n") + 1
            raise LocalpathError(
                f"line {number}: {error}{'; it is cut off' * unfinished}"
            ) from None
    return reader.listing("Pajek" + f", the network {name!r}" * (len(networks) > 1))


def _networks(data: bytes) -> dict[str, Lines]:
    """The lines of each network, without the partitions and vectors of a project."""
    networks: dict[str, Lines] = {}
    lines: Lines | None = networks.setdefault("1", [])
    for number, line in enumerate(data.decode().split("\n"), 1):
        words = [bare or quoted.replace('\\"', '"') for quoted, bare in _WORDS.findall(line)]
        if not words or words[0].startswith(("%", "#", "/*")):
            continue
        if words[0].casefold() == "*network":
            name = " ".join(words[1:]) or str(len(networks))
            lines = networks[f"{name} {number}" if networks.get(name) else name] = []
        elif words[0].casefold() in _OTHER_PARTS:
            lines = None
        elif lines is not None and (lines or words[0].casefold() == "*vertices"):
            lines.append((number, words))
    return {name: lines for name, lines in networks.items() if lines}


@dataclass
class _Reader:
    count: int = 0
    #: In a two-mode network, the number of nodes on the first side.
    left: int = 0
    section: str = ""
    row: int = 0
    two_way: list[bool] = field(default_factory=list)
    nodes: dict[int, dict[str, str]] = field(default_factory=dict)
    links: list[Link] = field(default_factory=list)

    def take(self, words: list[str]) -> None:
        if words[0].startswith("*"):
            self._begin(words)
        elif self.section == "*vertices":
            modes = {key: own for key, own in zip(words[2:], words[3:]) if key == "bipartite"}
            self.nodes[self._vertex(words[0])] = {"label": "".join(words[1:2])} | modes
        elif self.section == "*matrix":
            self._matrix_row(numbers(words))
        else:
            self._link(words[words[0].endswith(":") :])  # `2:` names the link's relation.

    def listing(self, how: str) -> Listing:
        self._check_matrix()
        if self.section == "*vertices":
            raise LocalpathError("it ends among the vertices, so it is cut off or has no links")
        mentioned = [*self.nodes, *(end for link in self.links for end in link[:2])]
        kept, notes = kept_numbers(self.count, np.array(mentioned, np.int64) - 1)
        nodes = {node: self.nodes.get(node, {}) for node in (kept + 1).tolist()}
        if any(fields for *_, fields in self.links):
            self.links = [(x, y, {"weight": 1, **fields}) for x, y, fields in self.links]
        listing = declared_listing(how, nodes, self.links, not all(self.two_way))
        second = kept >= self.left_size if 0 < self.left_size < self.count else listing.second
        return replace(
            listing,
            two_way=np.array(self.two_way, bool),
            second=second,
            notes=listing.notes + notes,
        )

    def _begin(self, words: list[str]) -> None:
        self._check_matrix()
        self.section, self.row = words[0].casefold().partition(":")[0], 0
        if self.section == "*vertices":
            if self.count:
                raise LocalpathError("a second network begins with no *Network line above it")
            sizes = [int(word[:30]) for word in words[1:3] if word.isdecimal()]
            if not sizes:
                raise LocalpathError("*Vertices must be followed by their number")
            check_node_count(sizes[0])
            self.count, self.left_size = sizes[0], sum(sizes[1:])
        elif self.section not in _LINK_SECTIONS:
            raise LocalpathError(f"unknown Pajek section {words[0]}")

    def _link(self, words: list[str]) -> None:
        listed = self.section.endswith("list")
        if len(words) < 2 - listed:
            raise LocalpathError("a link has only one end")
        source, *targets = map(self._vertex, words if listed else words[:2])
        fields = {} if listed else dict(zip(words[3::2], words[4::2]))
        if not listed and words[2:] and not words[2][:1].isalpha():
            fields["weight"] = words[2]
        self.links += [(source, target, fields) for target in targets]
        self.two_way += [self.section.startswith("*edges")] * len(targets)

    def _matrix_row(self, values: np.ndarray) -> None:
        self.row += 1
        if len(values) != self.count - self.left_size or np.isnan(values).any():
            raise LocalpathError(
                f"a row of the matrix must be {self.count - self.left_size} numbers"
            )
        for column in np.flatnonzero(values).tolist():
            fields = {} if values[column] == 1 else {"weight": values[column]}
            self.links.append((self.row, self.left_size + column + 1, fields))
            self.two_way.append(False)

    def _check_matrix(self) -> None:
        if self.section == "*matrix" and self.row < (self.left_size or self.count):
            raise LocalpathError(f"the matrix ends after {self.row} rows, so it is cut off")

    def _vertex(self, word: str) -> int:
        """A minus sign marks a negative tie."""
        if not (re.fullmatch(r"[-+]?\d{1,18}", word) and 1 <= abs(int(word)) <= self.count):
            raise LocalpathError(f"{word[:40]!r} is no vertex number from 1 to {self.count}")
        return abs(int(word))
