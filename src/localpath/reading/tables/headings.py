"""The words that people put at the top of an edge list's columns."""

import re
from collections.abc import Sequence

_OPPOSITES = [
    pair.split("/")
    for pair in """source/target from/to src/dst src/dest src/tgt src/trg source/dest start/end
    source/destination origin/destination origin/dest head/tail sender/receiver sender/recipient
    parent/child citing/cited bait/prey ego/alter follower/followee left/right first/second
    quelle/ziel von/nach origen/destino source/cible""".split()  # noqa: SIM905
]
_NODE = "node|vertex|id|name|protein|gene|interactor|user|person|author|actor|character|airport"
_ROW_NUMBER = re.compile(r"|#|(edge|link|row)?(id|index|idx|no|nr|num|number)?|unnamed0")
_ATTRIBUTE = re.compile(r"w|weights?|value|score|count|time(stamp)?|date|year|type|label|sign")


def _plain(cell: str) -> str:
    return re.sub(r"[\W_]+", "", cell).casefold()


def end_columns(cells: Sequence[str]) -> tuple[int, int] | None:
    """The columns of a link's two ends, if these cells are a header that names them.

    >>> end_columns(["id", "Target ID", "Source ID"]), end_columns(["Ann", "Bob"])
    ((2, 1), None)
    """
    names = [_plain(cell) for cell in cells]
    extra = f"(?:{_NODE}|label|s)*"
    patterns = [(f"({extra}){one}({extra})", other) for one, other in _OPPOSITES]
    patterns += [(f"((?:{_NODE})+){one}()", other) for one, other in ("12", "ab", "ij", "uv", "xy")]
    for pattern, other in patterns:
        for column, name in enumerate(names):
            found = re.fullmatch(pattern, name) if len(name) < 40 else None
            if found and (twin := found[1] + other + found[2]) in names:
                return column, names.index(twin)
    return (0, 1) if names[:2] in (["u", "v"], ["i", "j"]) else None


def is_row_number(cell: str) -> bool:
    return _ROW_NUMBER.fullmatch(_plain(cell)) is not None


def is_attribute(cell: str) -> bool:
    return _ATTRIBUTE.fullmatch(_plain(cell)) is not None
