"""How each column of attributes is taken: as categories, numbers or counts, or not at all."""

import re
import unicodedata
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from localpath.errors import LocalpathError
from localpath.network.attributes import (
    CATEGORIES,
    COUNTS,
    FEW_COLUMNS,
    NUMBERS,
    Attributes,
    Column,
)
from localpath.reading.checks.misreadings import find_near_duplicates
from localpath.reading.numbers import close_thousands_gaps, remove_thousands_marks, to_floats
from localpath.reading.tables.table import is_missing, is_number
from localpath.support.arrays import Array
from localpath.support.wording import suggest

#: A larger number would not fit the single-precision floats of `auto`'s features.
_LARGEST = 1e37
#: A code, such as a postcode, and no amount.
_LEADING_ZERO = re.compile(r"0\d")
#: Text that differs in this share of its cells is a name, though two people may share one.
_NAME_SHARE = 0.9
#: A column of text may have been meant as numbers if this share of its different cells are.
_NUMBER_SHARE = 0.7
#: It takes so many columns to be counts. Among few columns, a count is no larger than this.
_FEWEST_COUNTS = 3
_LARGEST_COUNT = 20


class NodeTable(NamedTuple):
    """Cells as text, with the column of ids taken out."""

    labels: list[str]
    #: The cells of each column, by its name, and the names by their position in the source.
    cells: dict[str, list[str]]
    names: list[str]
    description: str
    has_semicolons: bool = False


class Encoded(NamedTuple):
    attributes: Attributes
    description: str
    #: Why each column that was left out was so.
    left_out: dict[str, str]
    warnings: Sequence[str] = ()


def choose_columns(names: Sequence[str], chosen: list[str]) -> list[str]:
    """The names that the user means, in the source's order. A name goes before a position."""
    meant = set()
    for word in chosen:
        if word in names:
            meant.add(word)
        elif word.isdecimal() and 1 <= int(word[:18]) <= len(names):
            meant.add(names[int(word) - 1])
        else:
            raise LocalpathError(
                f"it has no column {word!r}; {suggest(word, names[:50], 'columns')}"
            )
    return [name for name in names if name in meant]


def encode_table(table: NodeTable, chosen: list[str] | None, decimal: str | None) -> Encoded:
    from scipy.sparse import csc_array, hstack

    names = list(table.cells)
    if chosen is not None:
        names = [name for name in choose_columns(table.names, chosen) if name in table.cells]
    # In the order of the labels, so that the order of the rows changes no result.
    order = np.argsort(np.array(table.labels, object), kind="stable")
    columns = []
    blocks = []
    left_out = {}
    warnings = []
    for name in names:
        texts, codes = _factorise(table.cells[name])
        codes = codes[order]
        numbers = _as_numbers(texts, decimal, table.has_semicolons)
        reason = _why_useless(texts, codes, numbers, is_chosen=chosen is not None)
        if reason:
            left_out[name] = reason
        elif numbers is None:
            columns.append(Column(name, CATEGORIES, tuple(texts)))
            blocks.append(_to_flags(codes, len(texts)))
            warnings += _category_warnings(name, texts)
        else:
            blocks.append(csc_array(np.append(numbers, np.nan)[codes, None]))
            columns.append(Column(name, NUMBERS))
    if not columns:
        reasons = "".join(f"; {name} {reason}" for name, reason in list(left_out.items())[:5])
        raise LocalpathError(f"it has no column that could tell which nodes are alike{reasons}")
    labels = [table.labels[row] for row in order]
    attributes = _to_attributes(labels, _mark_counts(columns, blocks), hstack(blocks))
    return Encoded(attributes, table.description, left_out, warnings)


def encode_matrix(matrix: Any, first_label: int, chosen: list[str] | None) -> Attributes:
    from scipy.sparse import csr_array

    matrix = csr_array(matrix.astype(float))
    matrix.sum_duplicates()
    matrix.eliminate_zeros()
    names = [name_by_position(position) for position in range(matrix.shape[1])]
    if chosen is not None:
        kept = choose_columns(names, chosen)
        matrix = matrix[:, np.isin(names, kept)]
        names = kept
    if np.isnan(matrix.data).all():
        raise LocalpathError("it holds nothing but zeros and missing values")
    columns = [Column(name, kind) for name, kind in zip(names, _kinds_of_numbers(matrix))]
    labels = [str(first_label + row) for row in range(matrix.shape[0])]
    return _to_attributes(labels, columns, matrix)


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
    texts: list[str], codes: Array, numbers: Array | None, *, is_chosen: bool
) -> str | None:
    n_filled = np.count_nonzero(codes >= 0)
    if not n_filled:
        return "is empty"
    is_constant = len(texts) == 1 and n_filled == len(codes)
    if is_constant or (numbers is not None and not numbers.any()):
        return "is the same for every node"
    # Measurements differ for every node too, but they have fractions, as no name or id has.
    has_fractions = numbers is not None and (numbers != numbers.round()).any()
    if has_fractions or is_chosen:
        return None
    if len(texts) == n_filled:
        return "differs for every node"
    if numbers is None and len(texts) > _NAME_SHARE * n_filled:
        return "differs for nearly every node"
    return None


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


def _to_attributes(labels: list[str], columns: list[Column], matrix: Any) -> Attributes:
    """With the last row, for a node that has none: its numbers are missing."""
    from scipy.sparse import csr_array, vstack

    gaps = [np.nan if column.kind == NUMBERS else 0.0 for column in columns]
    blank_row = np.repeat(gaps, [column.width for column in columns])
    values = csr_array(vstack([csr_array(matrix), csr_array(blank_row[None])], format="csr"))
    attributes = Attributes(labels, columns, values)
    too_large = np.flatnonzero(np.abs(values.data) > _LARGEST)
    if len(too_large):
        entry = too_large[0]
        label = labels[values.indptr.searchsorted(entry, "right") - 1]
        name = attributes.entry_name(values.indices[entry])
        raise LocalpathError(f"node {label!r} has {values.data[entry]:g} as its {name}: too large")
    return attributes
