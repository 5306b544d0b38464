"""Rows that are a table once their wrapping is taken off."""

import re
from typing import NamedTuple

from localpath.errors import LocalpathError


class _Wrapping(NamedTuple):
    #: What every line looks like.
    line: bytes
    #: What to replace, and with what.
    pattern: bytes
    replacement: bytes


_IN_BRACKETS = rb"[ \t]*[\[(]+([^][()\n]+,[^][()\n]+)[])]+[,;]?[ \t]*"
_WRAPPINGS = [
    # (1, 2), as Python prints a pair.
    _Wrapping(_IN_BRACKETS, rb"(?m)^" + _IN_BRACKETS + rb"$", rb"\1"),
    # 1 -- 2;
    _Wrapping(rb"[^;,|]*[^\s;,|][ \t]+[^\s;,|]+;[ \t]*", rb"(?m);[ \t]*$", b""),
    # 1::2::5, as in MovieLens.
    _Wrapping(rb"\w+(::[\w.-]+)+", rb"::", b"\t"),
]
#: DIMACS and gSpan files tag each line with a letter, and `e` or `a` marks a link.
_TAGGED = rb"(c\b.*\n|\n)*+(p \w+ \d+ \d+|t (# )?\d+( \d+)?) *\n(c\b.*\n|\n)*+[vnea] \d+ "
_BYTES_SAMPLED = 2**16
_LINES_SAMPLED = 200
#: Two rows are the two ends of links if they are this long, and have so many different values.
#: Shorter ones may be two links with their data, and fewer values may be a matrix.
_MIN_LINKS_IN_ROWS = 8
_MIN_NODES_IN_ROWS = 5


def unwrap_rows(data: bytes) -> bytes:
    if re.match(_TAGGED, data):
        return _remove_tags(data)
    lines = [line for line in data[:_BYTES_SAMPLED].split(b"\n")[:_LINES_SAMPLED] if line.strip()]
    if len(lines) <= 2:
        return _transpose_two_rows(data)
    # The first line may be a header, and the last may be cut short.
    body = [line for line in lines[1:-1] if not line.startswith((b"#", b"%"))]
    for wrapping in _WRAPPINGS:
        if body and all(re.fullmatch(wrapping.line, line) for line in body):
            return re.sub(wrapping.pattern, wrapping.replacement, data)
    return data


def _remove_tags(data: bytes) -> bytes:
    if len(re.findall(rb"(?m)^t (?:# )?\d", data)) > 1:
        raise LocalpathError("it holds several graphs, each after a line `t`. Give it only one.")
    return re.sub(rb"(?m)^(?:[ea] |[cptvn]\b.*)", b"", data)


def _transpose_two_rows(data: bytes) -> bytes:
    """Two long rows of numbers are the links' first ends and their second ends."""
    if data.strip().count(b"\n") != 1 or re.search(rb"[^\d\s,.e+]", data):
        return data
    sources, targets = (line.replace(b",", b" ").split() for line in data.strip().split(b"\n"))
    if len(sources) != len(targets) or len(sources) < _MIN_LINKS_IN_ROWS:
        return data
    if len({*sources[:999], *targets[:999]}) < _MIN_NODES_IN_ROWS:
        return data
    return b"".join(b"%s %s\n" % pair for pair in zip(sources, targets))
