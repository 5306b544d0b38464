"""The words that people put at the top of an edge list's columns."""

import re
from collections.abc import Sequence
from itertools import count, permutations, takewhile

_OPPOSITES = [
    tuple(pair.split("/"))
    for pair in """source/target from/to src/dst src/dest src/tgt src/trg source/dest start/end
    source/destination origin/destination origin/dest head/tail sender/receiver sender/recipient
    parent/child citing/cited bait/prey ego/alter follower/followee left/right first/second
    subject/object regulator/target tf/target source/sink orig/dest exporter/importer caller/callee
    winner/loser home/away pre/post send/receive resource/consumer seller/buyer
    quelle/ziel von/nach origen/destino source/cible node/neighbor
    node/neighbour node/parent id/parent id/parentid id/managerid employee/manager
    """.split()  # noqa: SIM905
]
_MARKS = [tuple(pair) for pair in ("12", "ab", "ij", "uv", "ui", "xy", "01")]
_NODE = "node|vertex|id|name|protein|gene|interactor|user|person|author|actor|character|airport"
_ROW_NUMBER = re.compile(r"|#|(edge|link|row)?(id|index|idx|no|nr|num|number)?|unnamed0")
_WEIGHT = "w|wt|weights?|strength|count|freq(uency)?"
_TIME = "t|ts|time(stamp|step)?|when|date|datetime|year|day|month|week|period|step|round|tick"
_KIND = "type|layer|relation(ship)?|rel|predicate|interaction|edge|link"
_ATTRIBUTE = re.compile(
    f"(edge|link)?({_WEIGHT}|{_TIME}|{_KIND}|value|score|label|sign|rating|duration|quantity|amount)(id|type)?"
)
_TIE = re.compile(
    r"\b(ties?|(is |has )?(link|edge|friend)(ed|s|ship)?|connect\w+|exists?|present|knows"
    r"|interact(s|ion)|adjacent|relation(ship)?|contact)\b"
)
_ABOUT_THE_LINK = {
    *("label", "class", "value", "y", "edge", "link", "tie", "pair", "interaction", "relation"),
    *("true", "gold", "ground", "truth", "binary", "test", "train", "is", "target"),
}
_THINGS = re.compile(
    "user|item|movie|product|artist|song|track|book|customer|tag|author|paper|actor|film|drug"
    "|disease|protein|gene|plant|pollinator|person|event|group|company|student|course|business|host|parasite"
)


def _words(cell: str) -> list[str]:
    return [
        word.casefold() for word in re.findall(r"[A-Z]+(?![a-z])|[^\W\d_][a-zà-ÿ]*|\d+", cell[:80])
    ]


def _plain(cell: str) -> str:
    return re.sub(r"[\W_]+", "", cell).casefold()


def end_columns(cells: Sequence[str]) -> tuple[int, int] | None:
    """The columns of a link's two ends, if these cells are surely a header that names them.

    >>> end_columns(["id", "Target ID", "Source ID"]), end_columns(["Ann", "Bob"])
    ((2, 1), None)
    """
    names = [_plain(cell) for cell in cells[:100]]
    extra = f"(?:{_NODE}|label|s)*"
    patterns = [(f"({extra}){one}({extra})", other) for one, other in _OPPOSITES]
    patterns += [(f"((?:{_NODE})+){one}()", other) for one, other in _MARKS[:-1]]
    for pattern, other in patterns:
        for column, name in enumerate(names):
            found = re.fullmatch(pattern, name) if len(name) < 40 else None
            if found and (twin := found[1] + other + found[2]) in names:
                return column, names.index(twin)
    return (0, 1) if names[:2] in (["u", "v"], ["i", "j"]) else None


def paired_columns(cells: Sequence[str]) -> list[tuple[int, int]]:
    """All columns whose headings are the same, or the same but for a word such as A and B.

    >>> paired_columns(["Row", "Symbol (A)", "Symbol (B)", "city", "city"])
    [(1, 2), (3, 4)]
    """
    pairs = []
    for (i, one), (j, other) in permutations(enumerate(map(_words, cells[:60])), 2):
        differing = [pair for pair in zip(one, other) if pair[0] != pair[1]]
        if not one or len(one) != len(other) or len(differing) > 1:
            # pandas renames the second of two equal headings.
            paired = bool(one) and cells[j] == f"{cells[i]}.1"
        else:
            paired = differing[0] in _OPPOSITES + _MARKS if differing else i < j
        shared = "".join(word for word in one if word in other)
        if paired and not _ATTRIBUTE.fullmatch(shared):
            pairs.append((i, j))
    return pairs


def numbered_series(cells: Sequence[str]) -> list[int]:
    """The columns that are headed by one word and 1, 2, 3, …, as friend1 and friend2 are."""
    for first in cells[:60]:
        if stem := re.fullmatch(r"(.*\D)1", first):
            titles = takewhile(cells.__contains__, (f"{stem[1]}{n}" for n in count(1)))
            return [cells.index(title) for title in titles]
    return []


def name_two_things(one: str, other: str) -> bool:
    """Whether two headings name different kinds of thing, as user_id and item_id do."""
    things = [_THINGS.match(_plain(cell)) for cell in (one, other)]
    return things[0] is not None and things[1] is not None and things[0][0] != things[1][0]


def is_row_number(cell: str) -> bool:
    return _ROW_NUMBER.fullmatch(_plain(cell)) is not None


def is_attribute(cell: str) -> bool:
    return _ATTRIBUTE.fullmatch(_plain(cell)) is not None


def is_weight(cell: str) -> bool:
    return re.fullmatch(f"(edge|link|tie)?({_WEIGHT})", _plain(cell)) is not None


def is_time(cell: str) -> bool:
    return re.fullmatch(_TIME, _plain(cell)) is not None


def is_tie(cell: str) -> bool:
    """Whether a column of zeros and ones under this heading says if there is a link."""
    words = _words(cell)
    if {"label", "class", "value", "y"}.intersection(words):
        return _ABOUT_THE_LINK.issuperset(words)  # A state label or a fraud class is no such thing.
    return _TIE.search(" ".join(words)) is not None and "type" not in words
