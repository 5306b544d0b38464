"""A regular text table, split by PyArrow. Anything irregular is left to `row_cells`.

The text is cut into pieces of whole lines, and each core splits one piece at a time.
"""

import re
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from localpath.network.graph import TEXT
from localpath.reading.tables.arrow_labels import as_arrow, as_numpy, number_labels
from localpath.reading.tables.table import MAX_DIGITS, Cells, Layout, Table, number_integers
from localpath.support.arrays import Array
from localpath.support.runtime import parallel_map

_PIECE_BYTES = 2**22
#: A quote that is not where Arrow expects one: beside a space, or inside a cell.
_LOOSE_QUOTE = rb'[^"] "|" +[,;|\t]|[^,;|\t\n"]"[^,;|\t\n"]'
#: A comment, a label in single quotes or brackets, or a dictionary of attributes.
_SPECIAL_ROW = rb"(?m)^[ \t]*+(#|%|//|['(])|\s# |\{['}]"
#: Each of those holds one of these, which are much faster to search for.
_SPECIAL_BYTES = (b"#", b"%", b"/", b"{", b"'", b"(")


class _IrregularError(Exception):
    """Arrow would not split this text as `row_cells` does."""


class _Piece(NamedTuple):
    #: A NumPy array of pairs if the nodes are integers, and otherwise two Arrow arrays of text.
    ends: Any
    #: The further columns that were asked for.
    values: list[Array]


def arrow_cells(table: Table, layout: Layout, positions: Sequence[int]) -> Cells | None:
    """The nodes and the columns at these positions, or None if the table is irregular."""
    import pyarrow as pa

    split = partial(_split_piece, table, layout, positions)
    try:
        ends = []
        values = []
        for piece in parallel_map(split, _cut_into_pieces(table.data, layout.first_line), "rows"):
            ends.append(piece.ends)
            values.append(piece.values)
        nodes, pairs = _number_nodes(ends)
    except (pa.ArrowException, _IrregularError):
        return None
    finally:
        pa.default_memory_pool().release_unused()
    columns = {position: np.concatenate(parts) for position, parts in zip(positions, zip(*values))}
    return Cells(nodes, pairs, columns, n_with_data=len(pairs) if layout.width > 2 else 0)


def _cut_into_pieces(data: bytes, first_line: int) -> list[tuple[int, int]]:
    start = 0
    for _ in range(first_line - 1):
        start = data.index(b"\n", start) + 1
    cuts = {start, len(data)}
    for offset in range(start + _PIECE_BYTES, len(data), _PIECE_BYTES):
        line_feed = data.find(b"\n", offset)
        if line_feed >= 0:
            cuts.add(line_feed + 1)
    return list(pairwise(sorted(cuts)))


def _split_piece(
    table: Table, layout: Layout, positions: Sequence[int], span: tuple[int, int]
) -> _Piece:
    separator = str(table.separator)
    start, stop = span
    text = table.data[start:stop]
    _check_regular(text, separator)
    if separator == " ":
        text = _single_spaces(text)

    # A row may end with separators, which are no cells.
    first_row = text.partition(b"\n")[0].decode()
    width = layout.width + len(first_row) - len(first_row.rstrip(separator))
    padding = range(layout.width, width)
    needed = [*layout.ends, *positions, *padding]

    # Converting text to integers afterwards would load Arrow's slowest module.
    if not padding and _has_only_integers(text, separator):
        columns = _read_columns(text, separator, width, needed, "int64")
        return _piece_of_integers(columns, layout, positions)

    columns = _read_columns(text, separator, width, needed, "string")
    for position in padding:
        if layout.needs_equal_widths and _cell_lengths(columns[position]).any():
            raise _IrregularError
    ends = [columns[end] for end in layout.ends]
    may_be_cut_off = not text.endswith(b"\n")
    if may_be_cut_off and not all(_cell_lengths(end)[-1:].all() for end in ends):
        raise _IrregularError
    values = [_to_values(columns[position], separator) for position in positions]
    if all(map(_are_integers, ends)):
        return _Piece(_to_pairs([end.cast("int64") for end in ends]), values)
    return _Piece(ends, values)


def _check_regular(text: bytes, separator: str) -> None:
    if b'"' in text and (separator == " " or text.count(b'"') % 2 or re.search(_LOOSE_QUOTE, text)):
        raise _IrregularError
    if any(mark in text for mark in _SPECIAL_BYTES) and re.search(_SPECIAL_ROW, text):
        raise _IrregularError


def _read_columns(
    text: bytes, separator: str, width: int, positions: list[int], arrow_type: str
) -> dict[int, Any]:
    import pyarrow as pa
    from pyarrow import csv

    every_name = [str(position) for position in range(width)]
    types = {str(position): pa.type_for_alias(arrow_type) for position in positions}
    rows = csv.read_csv(
        pa.BufferReader(text),
        csv.ReadOptions(column_names=every_name, use_threads=False, block_size=len(text) + 1),
        csv.ParseOptions(delimiter=separator, newlines_in_values=True),
        csv.ConvertOptions(column_types=types, include_columns=list(types)),
    )
    if b'"' in text and len(rows) != len(re.findall(rb"(?m)^.", text)):
        raise _IrregularError  # A stray quote has swallowed rows.
    return {int(name): rows[name].combine_chunks() for name in types}


def _piece_of_integers(columns: dict[int, Any], layout: Layout, positions: Sequence[int]) -> _Piece:
    if any(column.null_count for column in columns.values()):
        raise _IrregularError
    values = [as_numpy(columns[position], np.int64).astype(float) for position in positions]
    return _Piece(_to_pairs([columns[end] for end in layout.ends]), values)


def _to_pairs(ends: list[Any]) -> Array:
    pairs = np.column_stack([as_numpy(end, np.int64) for end in ends])
    return pairs.astype(np.int32) if pairs.max() < 2**31 else pairs


def _has_only_integers(text: bytes, separator: str) -> bool:
    """A label such as 007 is not an integer's own spelling, and nor is one of 19 digits."""
    if text.translate(None, b"0123456789\n" + separator.encode()):
        return False
    codes = np.frombuffer(b"\n" + text, np.uint8)
    is_digit = codes - ord("0") < 10  # Lower codes wrap around to large ones.
    is_leading_zero = (codes[1:-1] == ord("0")) & ~is_digit[:-2] & is_digit[2:]
    too_many_digits = b"\1" * (MAX_DIGITS + 1)
    return not is_leading_zero.any() and too_many_digits not in is_digit.tobytes()


def _single_spaces(text: bytes) -> bytes:
    """Arrow splits at one character, and would take two spaces for an empty cell."""
    if not text.isascii() and re.search(r"[^\S \t\n]", text.decode()):
        raise _IrregularError
    text = text.replace(b"\t", b" ")
    is_blank = np.frombuffer(text, np.uint8) <= ord(" ")
    if (is_blank[1:] & is_blank[:-1]).any() or text.startswith(b" "):
        while b"  " in text:
            text = text.replace(b"  ", b" ")
        text = text.replace(b"\n ", b"\n").replace(b" \n", b"\n")
    return text.strip(b" ")


def _cell_starts(cells: Any) -> Array:
    """Arrow keeps a column's text in one buffer. This is where each cell begins, and the end."""
    return as_numpy(cells, np.int32, n_extra=1)


def _cell_lengths(cells: Any) -> Array:
    return np.diff(_cell_starts(cells))


def _are_integers(cells: Any) -> bool:
    lengths = _cell_lengths(cells)
    if not len(cells) or lengths.min() < 1 or lengths.max() > MAX_DIGITS:
        return False
    starts = _cell_starts(cells)
    codes = np.frombuffer(cells.buffers()[2], np.uint8)[: starts[-1]]
    has_leading_zero = (codes[starts[:-1]] == ord("0")) & (lengths > 1)
    return bool(codes.min() >= ord("0") and codes.max() <= ord("9") and not has_leading_zero.any())


def _to_values(cells: Any, separator: str) -> Array:
    """Floats, if they plainly are. Between semicolons, a point may stand between thousands."""
    import pyarrow as pa

    if separator != ";" or _are_integers(cells):
        with suppress(pa.ArrowInvalid):
            return as_numpy(cells.cast("float64"), np.float64).copy()
    return np.array(cells.to_pylist(), object)


def _number_nodes(pieces: list[Any]) -> tuple[Sequence[str] | Array, Array]:
    """The labels and the pairs. The list gives up its pieces, so that no cell is held twice."""
    if all(isinstance(piece, np.ndarray) for piece in pieces):
        return number_integers(np.concatenate(pieces))
    import pyarrow.compute as pc

    arrays = []
    while pieces:
        arrays += _as_text(pieces.pop(0))
    labels, numbers = number_labels(arrays)
    pairs = np.concatenate([np.column_stack(ends) for ends in zip(numbers[0::2], numbers[1::2])])
    # Plain words sort as their bytes do. Numbers and accents are left to the general order.
    if pc.match_substring_regex(labels, r"^\d+(\.0)?$|[^ -~]").true_count:
        return labels.to_pylist(), pairs
    return np.array(labels.to_pylist(), TEXT), pairs


def _as_text(ends: Any) -> list[Any]:
    if isinstance(ends, np.ndarray):
        return [as_arrow(column).cast("string") for column in ends.T]
    return list(ends)
