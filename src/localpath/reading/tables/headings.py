"""The words that people put at the top of an edge list's columns."""

import re
from collections.abc import Sequence
from itertools import permutations

#: Headings are sought in so many columns. Those that name both ends are sought further.
WIDEST_HEADER = 60
_WIDEST_HEADER_OF_ENDS = 100
_LONGEST_HEADING = 40

_OPPOSITES = [
    tuple(pair.split("/"))
    for pair in """source/target from/to src/dst src/dest src/tgt src/trg source/dest start/end
    source/destination origin/destination origin/dest sender/receiver sender/recipient
    parent/child citing/cited bait/prey ego/alter follower/followee left/right first/second
    subject/object regulator/target tf/target source/sink orig/dest exporter/importer caller/callee
    init/term winner/loser home/away pre/post send/receive resource/consumer seller/buyer
    quelle/ziel von/nach origen/destino source/cible node/neighbor
    node/neighbour node/parent id/parent id/parentid id/managerid employee/manager
    """.split()  # noqa: SIM905
]
#: An arc goes from its tail to its head, but a triple of a knowledge graph from head to tail.
_IN_THE_FILES_ORDER = [("head", "tail"), ("tail", "head")]
#: Endings that tell two ends apart, as in node1 and node2.
_ENDINGS = [("1", "2"), ("a", "b"), ("i", "j"), ("u", "v"), ("u", "i"), ("x", "y")]
#: Words that pair two headings. 0 and 1 are too weak to make a header sure, but do for that.
_PAIRING_WORDS = {*_OPPOSITES, *_IN_THE_FILES_ORDER, *_ENDINGS, ("0", "1")}
_NODE = "node|vertex|id|name|protein|gene|interactor|user|person|author|actor|character|airport"
_FILLER = f"(?:{_NODE}|label|s)*"
#: For each way to head the two ends: the first heading, with what stands before and after its
#: telling word, and the word that the second heading has in that place.
_END_PATTERNS = [
    *((f"({_FILLER}){first}({_FILLER})", second) for first, second in _OPPOSITES),
    *((f"({_FILLER}){first}({_FILLER})", second) for first, second in _IN_THE_FILES_ORDER),
    *((f"((?:{_NODE})+){first}()", second) for first, second in _ENDINGS),
]

_ROW_NUMBER = re.compile(r"|#|(edge|link|row)?(id|index|idx|no|nr|num|number)?|unnamed0")
_WEIGHT = "w|wt|weights?|strength|count|freq(uency)?"
_TIME = "t|ts|time(stamp|step)?|when|date|datetime|year|day|month|week|period|step|round|tick"
_KIND = "type|layer|relation(ship)?|rel|predicate|interaction|edge|link"
_OTHER_VALUE = "value|score|label|sign|rating|duration|quantity|amount"
_ATTRIBUTE = re.compile(f"(edge|link)?({_WEIGHT}|{_TIME}|{_KIND}|{_OTHER_VALUE})(id|type)?")
_IS_LINKED = re.compile(
    r"\b(ties?|(is |has )?(link|edge|friend)(ed|s|ship)?|connect\w+|exists?|present|knows"
    r"|interact(s|ion)|adjacent|relation(ship)?|contact)\b"
)
_LABEL_WORDS = {"label", "class", "value", "y"}
_WORDS_ABOUT_THE_LINK = {
    *("edge", "link", "tie", "pair", "interaction", "relation"),
    *("true", "gold", "ground", "truth", "binary", "test", "train", "is", "target"),
}
_THINGS = re.compile(
    "user|item|movie|product|artist|song|track|book|customer|tag|author|paper|actor|film|drug"
    "|disease|protein|gene|plant|pollinator|person|event|group|company|student|course|business"
    "|host|parasite"
)


def find_end_columns(cells: Sequence[str]) -> tuple[int, int] | None:
    """The columns of a link's two ends, if these cells are surely a header that names them.

    >>> find_end_columns(["id", "Target ID", "Source ID"]), find_end_columns(["Ann", "Bob"])
    ((2, 1), None)
    """
    names = [_normalise(cell) for cell in cells[:_WIDEST_HEADER_OF_ENDS]]
    for pattern, second_word in _END_PATTERNS:
        for column, name in enumerate(names):
            match = len(name) < _LONGEST_HEADING and re.fullmatch(pattern, name)
            if not match:
                continue
            counterpart = match[1] + second_word + match[2]
            if counterpart not in names:
                continue
            if second_word not in ("head", "tail") or column < names.index(counterpart):
                return column, names.index(counterpart)
    if names[:2] in (["u", "v"], ["i", "j"]):
        return 0, 1
    return None


def find_paired_columns(cells: Sequence[str]) -> list[tuple[int, int]]:
    """All columns whose headings are the same, or the same but for a word such as A and B.

    >>> find_paired_columns(["Row", "Symbol (A)", "Symbol (B)", "city", "city"])
    [(1, 2), (3, 4)]
    """
    words = [_split_words(cell) for cell in cells[:WIDEST_HEADER]]
    pairs = []
    for first, second in permutations(range(len(words)), 2):
        if not words[first]:
            continue
        if words[first] == words[second]:
            is_pair = first < second
        else:
            is_renamed_copy = cells[second] == f"{cells[first]}.1"  # As pandas renames it.
            is_pair = is_renamed_copy or _differ_in_a_pairing_word(words[first], words[second])
            if {"head", "tail"} <= {*words[first], *words[second]}:
                is_pair = is_pair and first < second
        shared = "".join(word for word in words[first] if word in words[second])
        if is_pair and not _ATTRIBUTE.fullmatch(shared):  # Weight 1 and weight 2 are no ends.
            pairs.append((first, second))
    return pairs


def find_numbered_series(cells: Sequence[str]) -> list[int]:
    """The columns that are headed by one word and 1, 2, 3, …

    >>> find_numbered_series(["id", "friend1", "age", "friend2"])
    [1, 3]
    """
    for cell in cells[:WIDEST_HEADER]:
        match = re.fullmatch(r"(.*\D)1", cell)
        if match:
            columns: list[int] = []
            heading = cell
            while heading in cells:
                columns.append(cells.index(heading))
                heading = f"{match[1]}{len(columns) + 1}"
            return columns
    return []


def name_two_things(one: str, other: str) -> bool:
    """Whether two headings name different kinds of thing, as user_id and item_id do."""
    thing = _THINGS.match(_normalise(one))
    other_thing = _THINGS.match(_normalise(other))
    return thing is not None and other_thing is not None and thing[0] != other_thing[0]


def names_an_end(cell: str) -> bool:
    """Whether it is a word that heads one end of a link, and is hardly a node's own label."""
    return (
        re.fullmatch(f"{_FILLER}(source|target|from|to|src|dst){_FILLER}", _normalise(cell))
        is not None
    )


def is_row_number(cell: str) -> bool:
    return _ROW_NUMBER.fullmatch(_normalise(cell)) is not None


def is_attribute(cell: str) -> bool:
    """Whether it names something that a link has, such as a weight, a time or a type."""
    return _ATTRIBUTE.fullmatch(_normalise(cell)) is not None


def is_weight(cell: str) -> bool:
    return re.fullmatch(f"(edge|link|tie)?({_WEIGHT})", _normalise(cell)) is not None


def is_time(cell: str) -> bool:
    return re.fullmatch(_TIME, _normalise(cell)) is not None


def says_if_linked(cell: str) -> bool:
    """Whether a column of zeros and ones under this heading says if there is a link.

    >>> says_if_linked("is_friend"), says_if_linked("true label"), says_if_linked("fraud class")
    (True, True, False)
    """
    words = _split_words(cell)
    if _LABEL_WORDS.intersection(words):
        return (_LABEL_WORDS | _WORDS_ABOUT_THE_LINK).issuperset(words)
    return _IS_LINKED.search(" ".join(words)) is not None and "type" not in words


def _differ_in_a_pairing_word(words: list[str], other_words: list[str]) -> bool:
    if len(words) != len(other_words):
        return False
    differences = [(word, other) for word, other in zip(words, other_words) if word != other]
    return len(differences) == 1 and differences[0] in _PAIRING_WORDS


def _split_words(cell: str) -> list[str]:
    """In lower case: "SourceID_2" has source, id and 2."""
    words = re.findall(r"[A-Z]+(?![a-z])|[^\W\d_][a-zà-ÿ]*|\d+", cell[:80])
    return [word.casefold() for word in words]


def _normalise(cell: str) -> str:
    """Only the letters and digits, in lower case."""
    return re.sub(r"[\W_]+", "", cell).casefold()
