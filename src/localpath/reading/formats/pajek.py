"""Pajek. NetworkX's reader misreads files with several sections of links, or with comments."""

import re

from localpath.errors import LocalpathError
from localpath.reading.listing import Listing, ReadOptions, check_node_count, declared_listing

_WORDS = re.compile(r'"((?:\\"|[^"])*)"|(\S+)')
_LINK_SECTIONS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")


def read_pajek(data: bytes, options: ReadOptions) -> Listing:
    names: dict[str, str | None] = {}
    links: list[tuple[str, str]] = []
    section, directed, weighted, matrix_row, columns_from = "", False, 0, 0, 0
    for number, line in enumerate(data.decode().split("\n"), 1):
        words = [bare or quoted.replace('\\"', '"') for quoted, bare in _WORDS.findall(line)]
        if not words or words[0].startswith(("%", "#")):
            continue
        if words[0].startswith("*"):
            section, matrix_row = words[0].casefold(), 0
            if section == "*vertices":
                names = _vertices(number, words, bool(names))
                columns_from = int(words[2]) if words[2:] and words[2].isdecimal() else 0
            elif section in ("*partition", "*vector", "*cluster", "*permutation"):
                break
            elif section not in (*_LINK_SECTIONS, "*network"):
                raise LocalpathError(f"line {number}: unknown Pajek section {words[0]}")
        elif section == "*vertices":
            names[_vertex(number, words[0], names)] = words[1] if len(words) > 1 else None
        elif section == "*matrix":
            matrix_row += 1
            if len(words) != len(names) - columns_from:
                raise LocalpathError(f"line {number}: this row of the matrix has the wrong length")
            ends = (i for i, word in enumerate(words, columns_from + 1) if word.strip("0."))
            links += [(str(matrix_row), str(end)) for end in ends]
        elif section in _LINK_SECTIONS:
            listed = section.endswith("list")
            if len(words) < 2 and not listed:
                raise LocalpathError(f"line {number}: a link with one end; is the file cut off?")
            source, *targets = (_vertex(number, w, names) for w in (words if listed else words[:2]))
            links += [(source, target) for target in targets]
            weighted += len(words) > 2 and not listed
            directed |= section.startswith("*arcs")
    if section == "*matrix" and matrix_row != (columns_from or len(names)):
        raise LocalpathError(f"the matrix ends after {matrix_row} rows, so the file is cut off")
    return declared_listing(names, links, directed, weighted)


def _vertices(number: int, words: list[str], repeated: bool) -> dict[str, str | None]:
    if repeated:
        raise LocalpathError(f"line {number}: a second network begins; keep one in the file")
    if len(words) < 2 or not words[1].isdecimal():
        raise LocalpathError(f"line {number}: *Vertices must be followed by their number")
    check_node_count(int(words[1][:30]))
    return dict.fromkeys(map(str, range(1, int(words[1]) + 1)))


def _vertex(number: int, word: str, names: dict[str, str | None]) -> str:
    if (key := word.lstrip("0")) not in names:
        raise LocalpathError(f"line {number}: {word!r} is no vertex number from 1 to {len(names)}")
    return key
