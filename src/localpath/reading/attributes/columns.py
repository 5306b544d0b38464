"""How each column of attributes is taken: as categories, numbers or counts, or not at all."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from localpath.errors import LocalpathError
from localpath.network.attributes import (
    CATEGORIES,
    COUNTS,
    DATES,
    FEW_COLUMNS,
    NUMBERS,
    SECONDS_A_DAY,
    TAGS,
    Attributes,
    Column,
)
from localpath.reading.attributes.cell_lists import are_vectors, split_cells
from localpath.reading.checks.misreadings import find_near_duplicates
from localpath.reading.dates import times_to_seconds
from localpath.reading.numbers import close_thousands_gaps, remove_thousands_marks, to_floats
from localpath.reading.tables.table import cell_text, is_missing, is_number
from localpath.support.arrays import Array
from localpath.support.wording import suggest

#: A larger number would not fit the single-precision floats of `auto`'s features.
_LARGEST = 1e37
#: A code, such as a postcode, and no amount.
_LEADING_ZERO = re.compile(r"0\d")
#: The headings of numbers that name a node, and measure nothing.
_HEADING_OF_A_CODE = re.compile(
    r"(?i)column \d+|unnamed.*|.*((?<!pa)(?<!val)(?<!gr)id|index|idx|code|key|phone|zip|isbn|ssn"
    r"|fips|entrez)|(.*[\W_])?(no|nr|num|number)\.?"
)
_DATE = re.compile(r"\d{4}[-/.]\d\d?[-/.]\d|\d\d?/\d\d?/\d\d|\w+[-. /]+\w+[-., /]+\d{4}")
#: Text that differs in this share of its cells is a name, though two people may share one.
_NAME_SHARE = 0.9
#: A column of text may have been meant as numbers if this share of its different cells are.
_NUMBER_SHARE = 0.7
#: It takes so many columns to be counts. Among few columns, a count is no larger than this.
_FEWEST_COUNTS = 3
_LARGEST_COUNT = 20
_IS_CONSTANT = "is the same for every node"


class NodeTable(NamedTuple):
    """Cells as text, with the column of ids taken out."""

    labels: list[str]
    #: The cells of each column, by its name, and the names by their position in the source.
    cells: dict[str, list[str]]
    names: list[str]
    description: str
    id_heading: str = ""
    has_semicolons: bool = False
    #: The columns that the source declares to be categories.
    categories: Sequence[str] = ()
    warnings: Sequence[str] = ()


class NodeMatrix(NamedTuple):
    """Numbers alone, with a row for each label."""

    labels: list[str]
    values: Any
    names: list[str]
    description: str
    id_heading: str = ""

    @classmethod
    def by_position(cls, values: Any, first_label: int = 0, description: str = "") -> "NodeMatrix":
        height, width = values.shape
        labels = [str(first_label + row) for row in range(height)]
        names = [name_by_position(position) for position in range(width)]
        return cls(labels, values, names, description)


class Choices(NamedTuple):
    """What the user has said of the columns. With no `columns`, all are wanted."""

    columns: Sequence[str] = ()
    categories: Sequence[str] = ()
    decimal: str | None = None
    date_order: str | None = None


class Encoded(NamedTuple):
    attributes: Attributes
    #: Why each column that was left out was so.
    left_out: Mapping[str, str]
    warnings: Sequence[str] = ()


def encode(table: NodeTable | NodeMatrix, choices: Choices) -> Encoded:
    if isinstance(table, NodeTable):
        return _encode_table(table, choices)
    if not choices.categories:
        return _encode_matrix(table, choices)
    dense = table.values.toarray() if hasattr(table.values, "toarray") else table.values
    cells = {name: list(map(cell_text, row)) for name, row in zip(table.names, dense.T.tolist())}
    return _encode_table(NodeTable(table.labels, cells, table.names, table.description), choices)


def matrix_attributes(values: Any) -> Attributes:
    """With a row for each node, from node 0 on."""
    return _encode_matrix(NodeMatrix.by_position(values), Choices()).attributes


def has_column(names: Sequence[str], word: str) -> bool:
    """By its name, by its position, or as one number of a vector, such as "words 3"."""
    is_position = word.isdecimal() and 1 <= int(word[:18]) <= len(names)
    whole, _, number = word.rpartition(" ")
    return word in names or is_position or (whole in names and number.isdecimal())


def _find_columns(names: Sequence[str], words: Sequence[str]) -> set[str]:
    """The names that the user means. A name goes before a position."""
    meant = set()
    for word in words:
        if not has_column(names, word):
            advice = suggest(word, names[:FEW_COLUMNS], "columns")
            raise LocalpathError(f"it has no column {word!r}; {advice}")
        meant.add(names[int(word) - 1] if word.isdecimal() and word not in names else word)
    return meant


def _encode_table(table: NodeTable, choices: Choices) -> Encoded:
    from scipy.sparse import csr_array, hstack

    categories = _find_columns(table.names, choices.categories)
    chosen = _find_columns(table.names, choices.columns)
    encoder = _Encoder(table, choices)
    for name, cells in table.cells.items():
        wanted_parts = {word for word in chosen if word.rpartition(" ")[0] == name}
        if chosen and name not in chosen and not wanted_parts:
            encoder.left_out[name] = "was not chosen"
        elif cells == table.labels and name not in chosen:
            encoder.left_out[name] = "repeats the ids"
        else:
            is_category = name in categories or name in table.categories
            encoder.add(name, cells, is_category, is_chosen=bool(chosen) or name in categories)
    if not encoder.columns:
        reasons = [f"; {name} {reason}" for name, reason in encoder.left_out.items()]
        raise LocalpathError(
            f"it has no column that could tell which nodes are alike{''.join(reasons[:5])}"
        )

    # In the order of the labels, so that the order of the rows changes no result.
    order = np.argsort(np.array(table.labels, object), kind="stable")
    values = csr_array(hstack(encoder.blocks))[order]
    columns = _mark_counts(encoder.columns, encoder.blocks)
    attributes = to_attributes([table.labels[row] for row in order], columns, values)
    return Encoded(attributes, encoder.left_out, [*table.warnings, *encoder.warnings])


class _Encoder:
    """The columns so far, each with its block of the matrix."""

    def __init__(self, table: NodeTable, choices: Choices) -> None:
        self.has_semicolons = table.has_semicolons
        self.choices = choices
        self.columns: list[Column] = []
        self.blocks: list[Any] = []
        self.left_out: dict[str, str] = {}
        self.warnings: list[str] = []

    def add(self, name: str, cells: list[str], is_category: bool, *, is_chosen: bool) -> None:
        texts, codes = _factorise(cells)
        if not texts:
            self.left_out[name] = "is empty"
            return
        if not is_category and all(map(_DATE.match, texts)) and self._add_dates(name, texts, codes):
            return
        lists = split_cells(texts, brackets_only=is_category)
        if lists is not None:
            if not is_category and are_vectors(texts, lists):
                self._add_vectors(name, lists, codes)
            else:
                self._add_tags(name, lists, codes)
            return

        numbers = None
        if not is_category:
            numbers = _as_numbers(texts, self.choices.decimal, self.has_semicolons)
        reason = _why_useless(name, texts, codes, numbers, is_chosen=is_chosen)
        if reason:
            self.left_out[name] = reason
        elif numbers is None:
            self._append(Column(name, CATEGORIES, tuple(texts)), _to_flags(codes, len(texts)))
            self.warnings += [] if is_category else _category_warnings(name, texts)
        else:
            self._append(Column(name, NUMBERS), np.append(numbers, np.nan)[codes, None])

    def _append(self, column: Column, block: Any) -> None:
        from scipy.sparse import csc_array

        self.columns.append(column)
        self.blocks.append(csc_array(block))

    def _add_dates(self, name: str, texts: list[str], codes: Array) -> bool:
        """Say whether they were dates."""
        try:
            seconds = times_to_seconds(texts, self.choices.date_order)
        except LocalpathError as error:
            self.left_out[name] = "has dates that can be read in two ways"
            self.warnings.append(f"in {name}, {error}")
            return True
        if np.isnan(seconds).any():
            return False
        if len(texts) == 1 and codes.min() >= 0:
            self.left_out[name] = _IS_CONSTANT
        else:
            self._append(
                Column(name, DATES), np.append(seconds / SECONDS_A_DAY, np.nan)[codes, None]
            )
        return True

    def _add_vectors(self, name: str, lists: list[list[str]], codes: Array) -> None:
        """Each place of the vectors is a column. The extra last row serves the missing cells."""
        vectors = np.full((len(lists) + 1, max(map(len, lists))), np.nan)
        for row, parts in zip(vectors, lists):
            row[: len(parts)] = to_floats(parts)
        names = [f"{name} {place}" for place in range(1, vectors.shape[1] + 1)]
        wanted = set(names).intersection(self.choices.columns) or set(names)
        for part, values in zip(names, vectors[codes].T):
            if part in wanted and (values == values[0]).all():
                self.left_out[part] = _IS_CONSTANT
            elif part in wanted:
                self._append(Column(part, NUMBERS), values[:, None])

    def _add_tags(self, name: str, lists: list[list[str]], codes: Array) -> None:
        from scipy.sparse import csr_array

        tags = sorted({tag for parts in lists for tag in parts})
        if not tags:
            self.left_out[name] = "is empty"
            return
        position_of = dict(zip(tags, range(len(tags))))
        rows = [sorted(map(position_of.__getitem__, set(parts))) for parts in lists] + [[]]
        starts = np.cumsum([0, *map(len, rows)])
        positions = np.array([position for row in rows for position in row])
        flags = csr_array((np.ones(len(positions)), positions, starts), (len(rows), len(tags)))
        self._append(Column(name, TAGS, tuple(tags)), flags[codes])


def _encode_matrix(table: NodeMatrix, choices: Choices) -> Encoded:
    from scipy.sparse import csr_array

    matrix = csr_array(table.values.astype(float))
    matrix.sum_duplicates()
    matrix.eliminate_zeros()
    names = table.names
    left_out = {}
    if choices.columns:
        chosen = _find_columns(names, choices.columns)
        matrix = matrix[:, [name in chosen for name in names]]
        left_out = {name: "was not chosen" for name in names if name not in chosen}
        names = [name for name in names if name in chosen]
    if np.isnan(matrix.data).all():
        raise LocalpathError("it holds nothing but zeros and missing values")
    columns = [Column(name, kind) for name, kind in zip(names, _kinds_of_numbers(matrix))]
    return Encoded(to_attributes(table.labels, columns, matrix), left_out)


def name_by_position(position: int) -> str:
    return f"column {position + 1}"


def _factorise(cells: list[str]) -> tuple[list[str], Array]:
    """The different cells in order, and each cell's position among them, or −1 if it is missing."""
    texts = sorted(cell for cell in set(cells) if not is_missing(cell))
    position_of = dict.fromkeys(cells, -1) | dict(zip(texts, range(len(texts))))
    return texts, np.fromiter(map(position_of.__getitem__, cells), np.int64, len(cells))


def _to_flags(codes: Array, n_categories: int) -> Any:
    """A column for each category. A missing cell has no flag."""
    from scipy.sparse import csc_array

    rows = np.flatnonzero(codes >= 0)
    return csc_array((np.ones(len(rows)), (rows, codes[rows])), (len(codes), n_categories))


def _category_warnings(name: str, texts: list[str]) -> list[str]:
    words = [text for text in texts if not is_number(text)]
    if words and len(texts) - len(words) >= _NUMBER_SHARE * len(texts):
        return [f"{name} has numbers, but {words[0]!r} is none, so they all count as categories"]
    near_duplicates = find_near_duplicates(texts)
    if near_duplicates:
        first, second = near_duplicates
        return [f"in {name}, {first!r} and {second!r} are different categories"]
    return []


def _mark_counts(columns: list[Column], blocks: list[Any]) -> list[Column]:
    """The columns of numbers are judged together, as those of a matrix are."""
    from scipy.sparse import hstack

    numeric = [position for position, column in enumerate(columns) if column.kind == NUMBERS]
    marked = list(columns)
    if numeric:
        kinds = _kinds_of_numbers(hstack([blocks[position] for position in numeric]))
        for position, kind in zip(numeric, kinds):
            marked[position] = columns[position]._replace(kind=kind)
    return marked


def _as_numbers(texts: list[str], decimal: str | None, has_semicolons: bool) -> Array | None:
    plain_texts = []
    for text in texts:
        text = close_thousands_gaps(unicodedata.normalize("NFKC", text))  # Full-width digits too.
        if not is_number(text) or _LEADING_ZERO.match(text):
            return None
        plain_texts.append(text)
    numbers = to_floats(remove_thousands_marks(plain_texts, decimal, has_semicolons))
    return None if np.isnan(numbers).any() else numbers


def _why_useless(
    name: str, texts: list[str], codes: Array, numbers: Array | None, *, is_chosen: bool
) -> str | None:
    n_filled = np.count_nonzero(codes >= 0)
    is_constant = len(texts) == 1 and n_filled == len(codes)
    if is_constant or (numbers is not None and not numbers.any()):
        return _IS_CONSTANT
    if is_chosen or (numbers is not None and _are_amounts(name, numbers)):
        return None
    if len(texts) == n_filled:
        return "differs for every node"
    if numbers is None and len(texts) > _NAME_SHARE * n_filled:
        return "differs for nearly every node"
    return None


def _are_amounts(name: str, numbers: Array) -> bool:
    """Amounts may all differ, as ids do. But ids are whole, and are headed so or leave no gap."""
    if (numbers != numbers.round()).any():
        return True
    return not _HEADING_OF_A_CODE.fullmatch(name) and np.ptp(numbers) >= len(numbers)


def _kinds_of_numbers(matrix: Any) -> list[str]:
    """For each column of a sparse matrix that stores no zeros: whether it counts words or the like.

    Words come in several columns. A lone flag has two sides, and two nodes with a zero are alike.
    """
    height, width = matrix.shape
    entries = matrix.tocoo()
    n_stored = np.bincount(entries.col, minlength=width)
    n_missing = np.bincount(entries.col, np.isnan(entries.data), width)
    n_ones = np.bincount(entries.col, entries.data == 1, width)
    is_flag = n_ones + n_missing == n_stored
    is_mostly_zero = height - n_stored > n_stored - n_missing
    is_empty = n_missing == n_stored
    is_count = (is_flag | is_mostly_zero) & ~is_empty
    if is_count.sum() <= FEW_COLUMNS:  # A sum of money would drown the few others.
        is_count[entries.col[np.abs(entries.data) > _LARGEST_COUNT]] = False
    if is_count.sum() < _FEWEST_COUNTS:
        is_count[:] = False
    return np.where(is_count | is_empty, COUNTS, NUMBERS).tolist()


def to_attributes(labels: list[str], columns: list[Column], matrix: Any) -> Attributes:
    """With the last row, for a node that has none: its numbers are missing."""
    from scipy.sparse import csr_array, vstack

    gaps = [np.nan if column.is_measured else 0.0 for column in columns]
    blank_row = np.repeat(gaps, [column.width for column in columns])
    values = csr_array(vstack([csr_array(matrix), csr_array(blank_row[None])], format="csr"))
    values.sort_indices()
    attributes = Attributes(labels, columns, values)
    too_large = np.flatnonzero(np.abs(values.data) > _LARGEST)
    if len(too_large):
        entry = too_large[0]
        label = labels[values.indptr.searchsorted(entry, "right") - 1]
        name = attributes.entry_name(values.indices[entry])
        raise LocalpathError(f"node {label!r} has {values.data[entry]:g} as its {name}: too large")
    return attributes
