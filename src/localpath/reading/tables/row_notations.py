"""Rows that are a table once their wrapping is taken off."""

import re

from localpath.errors import LocalpathError

_BRACKETED = rb"[ \t]*[\[(]+([^][()\n]+,[^][()\n]+)[])]+[,;]?[ \t]*"
#: Each wrapping has the shape of a whole line, and a way to take it off.
_WRAPPINGS = [
    (_BRACKETED, rb"(?m)^" + _BRACKETED + rb"$", rb"\1"),  # (1, 2), as Python prints a pair
    (rb"[^;,|]*[^\s;,|][ \t]+[^\s;,|]+;[ \t]*", rb"(?m);[ \t]*$", b""),  # 1 -- 2;
    (rb"\w+(::[\w.-]+)+", rb"::", b"\t"),  # 1::2::5, as in MovieLens
]
#: DIMACS and gSpan files tag each line with a letter, and `e` or `a` marks a link.
_TAGGED = rb"(c\b.*\n|\n)*+(p \w+ \d+ \d+|t (# )?\d+( \d+)?) *\n(c\b.*\n|\n)*+[vnea] \d+ "


def unwrapped(data: bytes) -> bytes:
    if re.match(_TAGGED, data):
        if len(re.findall(rb"(?m)^t (?:# )?\d", data)) > 1:
            raise LocalpathError(
                "it holds several graphs, each after a line `t`. Give it only one."
            )
        return re.sub(rb"(?m)^(?:[ea] |[cptvn]\b.*)", b"", data)
    lines = [line for line in data[: 2**16].split(b"\n")[:200] if line.strip()]
    # The first line may be a header, and the last may be cut short.
    body = [line for line in lines[1:-1] if not line.startswith((b"#", b"%"))]
    for shape, wrapping, inside in _WRAPPINGS if body else ():
        if all(re.fullmatch(shape, line) for line in body):
            return re.sub(wrapping, inside, data)
    return _turned(data) if len(lines) <= 2 else data


def _turned(data: bytes) -> bytes:
    """Two long rows of numbers are the links' first ends and their second ends."""
    if data.strip().count(b"\n") != 1 or re.search(rb"[^\d\s,.e+]", data):
        return data
    first, second = (line.replace(b",", b" ").split() for line in data.strip().split(b"\n"))
    if not len(first) == len(second) > 7 or len({*first[:999], *second[:999]}) < 5:
        return data
    return b"".join(b"%s %s\n" % pair for pair in zip(first, second))
