"""UCINET's DL language: full and half matrices, edge lists and node lists, with one mode or two."""

import re
from dataclasses import dataclass, field, replace

import numpy as np

from localpath.errors import LocalpathError, spell_option
from localpath.options.reading import ReadOptions
from localpath.reading.archives import choose
from localpath.reading.formats.matrices import matrix_listing
from localpath.reading.listing import Listing, check_node_count, numbers

_WORDS = re.compile(r'"([^"\n]*)"|([^\s,]+)')
_LABELS = re.compile(r"(?i)(?:\b(row|col\w*|matrix|level)\s+)?\blabels\s*:")
_FORMS = {
    "fm": "fullmatrix",
    "uh": "upperhalf",
    "lh": "lowerhalf",
    "el": "edgelist",
    "nl": "nodelist",
}


def _words(text: str) -> list[str]:
    return [quoted or bare for quoted, bare in _WORDS.findall(text)]


@dataclass
class _Side:
    """The rows or the columns. Labels that stand among the data are numbered as they come."""

    size: int
    labels: list[str]
    embedded: bool
    places: dict[str, int] = field(default_factory=dict)

    def __post_init__(self) -> None:
        check_node_count(self.size)
        self.places = {label.casefold(): place for place, label in enumerate(self.labels)}

    def place(self, word: str) -> int:
        if not self.embedded and word.isdecimal() and 0 < int(word[:18]) <= self.size:
            return int(word) - 1
        if self.embedded and word.casefold() not in self.places and len(self.labels) < self.size:
            self.places[word.casefold()] = len(self.labels)
            self.labels.append(word)
        if word.casefold() not in self.places:
            raise LocalpathError(f"{word[:40]!r} is none of the {self.size} nodes that it declares")
        return self.places[word.casefold()]


def read_dl(data: bytes, options: ReadOptions) -> Listing:
    from scipy.sparse import coo_array

    head, *body = re.split(r"(?i)\bdata\s*:", data.decode(), maxsplit=1)
    # Among the labels, a word is a keyword only if = follows it.
    keywords = _LABELS.split(head)[0] + " " + " ".join(re.findall(r"\w+\s*=\s*\d+", head))
    found = re.findall(r"(?i)\b(n[rcm]?)[\s=,]+(\d{1,9})", keywords)
    sizes = {key.lower(): int(size) for key, size in found}
    if not body or not ("n" in sizes or {"nr", "nc"} <= sizes.keys()):
        raise LocalpathError("a DL file must give N, or NR and NC, and then a line DATA:")
    parts = _LABELS.split(re.sub(r"(?i)\b(format\W+\w+|labels\s+embedded:?)", "", head))
    labels = {
        (kind or "")[:3].lower(): _words(text) for kind, text in zip(parts[1::2], parts[2::2])
    }
    named = re.search(r"(?i)\bformat\W+(\w+)", head)
    form = re.sub(
        "^..(?=\\d?b?$)", lambda s: _FORMS.get(s[0], s[0]), named[1].lower() if named else "fm"
    )
    embedded = {
        kind[:3].lower() for kind in re.findall(r"(?i)(row|col\w*|)\s*labels\s+embed", head)
    }
    rows, columns = (
        _Side(
            sizes.get(key, sizes.get("n", 0)),
            [*labels.get(kind, labels.get("", []))],
            bool(embedded & {"", kind}),
        )
        for key, kind in (("nr", "row"), ("nc", "col"))
    )
    two_modes = rows.size != columns.size or form.endswith("2")
    if re.fullmatch("(edge|node)list[12]?", form):
        columns = columns if two_modes else rows
        levels = [
            _listed(text, rows, columns, form)
            for text in re.split(r"(?m)^ *!", body[0].rstrip("! \n"))
        ]
    elif form in ("fullmatrix", "upperhalf", "lowerhalf"):
        diagonal = not re.search(r"(?i)\bdiagonal\W+absent", head)
        levels = _matrices(_words(body[0]), rows, columns, form, diagonal, sizes.get("nm", 1))
        two_modes |= bool(rows.labels and columns.labels) and set(rows.labels).isdisjoint(
            columns.labels
        )
    else:
        raise LocalpathError(f"it has the DL format {form!r}, which localpath does not read")
    names = labels.get("lev", labels.get("mat", []))
    names = names if len(names) == len(levels) else [str(n + 1) for n in range(len(levels))]
    chosen = choose(names, names[:1], options.member, "matrix")
    x, y, values = np.array(levels[names.index(chosen)]).reshape(-1, 3).T
    shape = [len(side.labels) if side.embedded else side.size for side in (rows, columns)]
    if any(len(side.labels) not in (0, size) for side, size in zip((rows, columns), shape)):
        raise LocalpathError("the number of its labels is not the number of nodes that it declares")
    second = columns.labels or [str(n + 1) for n in range(shape[1] * (shape[0] == shape[1] < 1e6))]
    matrix = coo_array((values, (x.astype(int), y.astype(int))), shape)
    listing = matrix_listing(matrix, "UCINET DL", rows.labels, second if two_modes else ())
    note = (
        f"took the first of {', '.join(names[:9])}; choose with {spell_option('member', names[-1])}"
    )
    several = len(levels) > 1 and options.member is None
    return replace(listing, notes=(*listing.notes, *[note] * several))


#: A row, a column and a value.
Entries = list[tuple[int, int, float]]


def _listed(text: str, rows: _Side, columns: _Side, form: str) -> Entries:
    entries: Entries = []
    for words in filter(None, map(_words, text.split("\n"))):
        source = rows.place(words[0])
        if form.startswith("node"):
            entries += [(source, columns.place(word), 1) for word in words[1:]]
        elif words[1:]:
            entries.append((source, columns.place(words[1]), numbers(words[2:3] or [1])[0]))
    return entries


def _matrices(
    words: list[str], rows: _Side, columns: _Side, form: str, diagonal: bool, count: int
) -> list[Entries]:
    """Line breaks mean nothing here, so the words are taken in turn."""
    at, levels = 0, []

    def take(wanted: int) -> list[str]:
        nonlocal at
        if (at := at + wanted) > len(words):
            raise LocalpathError("it has fewer numbers than it declares, so it is cut off")
        return words[at - wanted : at]

    if not 0 < count * rows.size * columns.size <= 4 * len(words) + 4:
        take(len(words) + 1)
    for _ in range(count):
        tops = (
            [*map(columns.place, take(columns.size))] if columns.embedded else range(columns.size)
        )
        entries: Entries = []
        for row in range(rows.size):
            source = rows.place(take(1)[0]) if rows.embedded else row
            first, stop = row * (form == "upperhalf"), row + 1 if form == "lowerhalf" else None
            own = [
                top for place, top in list(enumerate(tops))[first:stop] if diagonal or place != row
            ]
            entries += [(source, top, v) for top, v in zip(own, numbers(take(len(own)))) if v]
        mirror = [(y, x, value) for x, y, value in entries if x != y and form != "fullmatrix"]
        levels.append(entries + mirror)
    if at < len(words):
        raise LocalpathError("it has more numbers than it declares")
    if len(rows.labels) == columns.size and set(rows.labels) == set(columns.labels):
        order = [rows.places[label.casefold()] for label in columns.labels]
        levels = [[(x, order[y], value) for x, y, value in level] for level in levels]
    return levels
