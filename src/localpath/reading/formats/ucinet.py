"""UCINET's DL language: full and half matrices, edge lists and node lists, with one mode or two."""

import re
from dataclasses import dataclass, field

import numpy as np

from localpath.errors import LocalpathError, spell_option
from localpath.options.reading import ReadOptions
from localpath.reading.edge_list import EdgeList
from localpath.reading.formats.matrices import from_matrix
from localpath.reading.limits import MAX_UNMENTIONED, check_node_count
from localpath.reading.member_choice import choose_member
from localpath.reading.numbers import to_floats

_WORD = re.compile(r'"([^"\n]*)"|([^\s,]+)')
#: The start of a list of labels, such as "LABELS:" or "COLUMN LABELS:".
_LABELS = re.compile(r"(?i)(?:\b(row|col\w*|matrix|level)\s+)?\blabels\s*:")
_SHORT_LAYOUTS = {
    "fm": "fullmatrix",
    "uh": "upperhalf",
    "lh": "lowerhalf",
    "el": "edgelist",
    "nl": "nodelist",
}
#: The entries of one matrix, each a row, a column and a value.
Entries = list[tuple[int, int, float]]


@dataclass
class _Axis:
    """The rows or the columns."""

    size: int
    labels: list[str]
    #: Whether the labels stand among the data. They are then numbered as they come.
    is_embedded: bool
    positions: dict[str, int] = field(default_factory=dict)

    def __post_init__(self) -> None:
        check_node_count(self.size)
        self.positions = {label.casefold(): position for position, label in enumerate(self.labels)}

    @property
    def n_used(self) -> int:
        return len(self.labels) if self.is_embedded else self.size

    def find(self, word: str) -> int:
        if not self.is_embedded and word.isdecimal() and 0 < int(word[:18]) <= self.size:
            return int(word) - 1
        key = word.casefold()
        if key not in self.positions:
            if not self.is_embedded or len(self.labels) >= self.size:
                raise LocalpathError(
                    f"{word[:40]!r} is none of the {self.size} nodes that it declares"
                )
            self.positions[key] = len(self.labels)
            self.labels.append(word)
        return self.positions[key]


@dataclass
class _Header:
    """What stands above DATA:."""

    layout: str
    rows: _Axis
    columns: _Axis
    has_diagonal: bool
    n_matrices: int
    matrix_names: list[str]


def read_dl(data: bytes, options: ReadOptions) -> EdgeList:
    header_text, *body = re.split(r"(?i)\bdata\s*:", data.decode(), maxsplit=1)
    sizes = _parse_sizes(header_text)
    if not body or not ("n" in sizes or {"nr", "nc"} <= sizes.keys()):
        raise LocalpathError("a DL file must give N, or NR and NC, and then a line DATA:")
    header = _parse_header(header_text, sizes)

    has_two_modes = header.rows.size != header.columns.size or header.layout.endswith("2")
    if re.fullmatch("(edge|node)list[12]?", header.layout):
        if not has_two_modes:
            header.columns = header.rows
        sections = re.split(r"(?m)^ *!", body[0].rstrip("! \n"))  # A ! divides the matrices.
        matrices = [_read_list(section, header) for section in sections]
    elif header.layout in ("fullmatrix", "upperhalf", "lowerhalf"):
        matrices = _read_matrices(_split_words(body[0]), header)
        if header.rows.labels and header.columns.labels:
            has_two_modes |= set(header.rows.labels).isdisjoint(header.columns.labels)
    else:
        raise LocalpathError(
            f"it has the DL format {header.layout!r}, which localpath does not read"
        )

    names = header.matrix_names
    if len(names) != len(matrices):
        names = _count_from_one(len(matrices))
    name = choose_member(names, names[:1], options.member, "matrix")
    edge_list = _to_edge_list(matrices[names.index(name)], header, has_two_modes)
    if len(matrices) > 1 and options.member is None:
        return edge_list.add_notes(
            f"took the first of {', '.join(names[:9])}; "
            f"choose with {spell_option('member', names[-1])}"
        )
    return edge_list


def _split_words(text: str) -> list[str]:
    return [quoted or bare for quoted, bare in _WORD.findall(text)]


def _count_from_one(count: int) -> list[str]:
    return [str(number) for number in range(1, count + 1)]


def _parse_sizes(text: str) -> dict[str, int]:
    """N, NR, NC and NM: the numbers of nodes, rows, columns and matrices."""
    # Among the labels, a word is a keyword only if = follows it.
    keywords = [_LABELS.split(text)[0], *re.findall(r"\w+\s*=\s*\d+", text)]
    sizes = re.findall(r"(?i)\b(n[rcm]?)[\s=,]+(\d{1,9})", " ".join(keywords))
    return {key.lower(): int(size) for key, size in sizes}


def _parse_header(text: str, sizes: dict[str, int]) -> _Header:
    # Labels are for "row", "col", "mat" or "lev", or with "" for both rows and columns.
    parts = _LABELS.split(re.sub(r"(?i)\b(format\W+\w+|labels\s+embedded:?)", "", text))
    labels = {}
    for owner, words in zip(parts[1::2], parts[2::2]):
        labels[(owner or "")[:3].lower()] = _split_words(words)
    embedded = {
        owner[:3].lower() for owner in re.findall(r"(?i)(row|col\w*|)\s*labels\s+embed", text)
    }

    def make_axis(owner: str, size_key: str) -> _Axis:
        return _Axis(
            size=sizes.get(size_key, sizes.get("n", 0)),
            labels=list(labels.get(owner, labels.get("", []))),
            is_embedded=owner in embedded or "" in embedded,
        )

    return _Header(
        layout=_parse_layout(text),
        rows=make_axis("row", "nr"),
        columns=make_axis("col", "nc"),
        has_diagonal=not re.search(r"(?i)\bdiagonal\W+absent", text),
        n_matrices=sizes.get("nm", 1),
        matrix_names=labels.get("lev", labels.get("mat", [])),
    )


def _parse_layout(text: str) -> str:
    """The FORMAT, spelled out: EL1 is edgelist1."""
    match = re.search(r"(?i)\bformat\W+(\w+)", text)
    if not match:
        return "fullmatrix"
    layout = match[1].lower()
    if layout[:2] in _SHORT_LAYOUTS and re.fullmatch(r"\d?b?", layout[2:]):
        return _SHORT_LAYOUTS[layout[:2]] + layout[2:]
    return layout


def _read_list(text: str, header: _Header) -> Entries:
    entries: Entries = []
    for line in text.split("\n"):
        words = _split_words(line)
        if not words:
            continue
        source = header.rows.find(words[0])
        if header.layout.startswith("nodelist"):
            entries += [(source, header.columns.find(word), 1) for word in words[1:]]
        elif len(words) > 1:
            value = to_floats(words[2:3])[0] if len(words) > 2 else 1
            entries.append((source, header.columns.find(words[1]), value))
    return entries


class _Words:
    """Line breaks mean nothing in a matrix, so its words are taken in turn."""

    def __init__(self, words: list[str]) -> None:
        self.words = words
        self.n_taken = 0

    def take(self, count: int) -> list[str]:
        start = self.n_taken
        self.n_taken += count
        if self.n_taken > len(self.words):
            raise _cut_off()
        return self.words[start : self.n_taken]


def _cut_off() -> LocalpathError:
    return LocalpathError("it has fewer numbers than it declares, so it is cut off")


def _read_matrices(words: list[str], header: _Header) -> list[Entries]:
    rows = header.rows
    columns = header.columns
    # Even a half matrix with no diagonal lists a quarter of its cells. This spares a long loop.
    if not 0 < header.n_matrices * rows.size * columns.size <= 4 * len(words) + 4:
        raise _cut_off()
    stream = _Words(words)
    matrices = [_read_matrix(stream, header) for _ in range(header.n_matrices)]
    if stream.n_taken < len(words):
        raise LocalpathError("it has more numbers than it declares")

    if len(rows.labels) == columns.size and set(rows.labels) == set(columns.labels):
        # The same nodes stand on both axes, but perhaps in another order.
        node_of_column = [rows.positions[label.casefold()] for label in columns.labels]
        for entries in matrices:
            entries[:] = [(row, node_of_column[column], value) for row, column, value in entries]
    return matrices


def _read_matrix(stream: _Words, header: _Header) -> Entries:
    column_at = list(range(header.columns.size))
    if header.columns.is_embedded:
        column_at = [header.columns.find(word) for word in stream.take(header.columns.size)]
    entries: Entries = []
    for line in range(header.rows.size):
        row = line
        if header.rows.is_embedded:
            row = header.rows.find(stream.take(1)[0])
        positions = _listed_positions(line, header)
        for position, value in zip(positions, to_floats(stream.take(len(positions)))):
            if value:
                entries.append((row, column_at[position], value))
    if header.layout != "fullmatrix":
        entries += [(column, row, value) for row, column, value in entries if row != column]
    return entries


def _listed_positions(line: int, header: _Header) -> list[int]:
    """The cells of a matrix's line that the file has a number for."""
    positions = range(header.columns.size)
    if header.layout == "upperhalf":
        positions = positions[line:]
    elif header.layout == "lowerhalf":
        positions = positions[: line + 1]
    return [position for position in positions if header.has_diagonal or position != line]


def _to_edge_list(entries: Entries, header: _Header, has_two_modes: bool) -> EdgeList:
    from scipy.sparse import coo_array

    for axis in (header.rows, header.columns):
        if len(axis.labels) not in (0, axis.n_used):
            raise LocalpathError(
                "the number of its labels is not the number of nodes that it declares"
            )
    height = header.rows.n_used
    width = header.columns.n_used
    column_labels = []
    if has_two_modes:
        column_labels = header.columns.labels
        # A square matrix shows its two modes only by having labels for its columns.
        if not column_labels and height == width < MAX_UNMENTIONED:
            column_labels = _count_from_one(width)
    rows, columns, values = np.array(entries).reshape(-1, 3).T
    matrix = coo_array((values, (rows.astype(int), columns.astype(int))), (height, width))
    return from_matrix(matrix, "UCINET DL", header.rows.labels, column_labels)
