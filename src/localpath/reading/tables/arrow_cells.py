"""A regular text table, split by PyArrow. Anything irregular is left to `row_cells`."""

import re
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np

from localpath.arrays import Array
from localpath.network.graph import TEXT
from localpath.reading.tables.arrow_labels import as_arrow, numbered_labels, view
from localpath.reading.tables.table import Cells, Layout, Table, numbered
from localpath.runtime import parallel_map

_PIECE_BYTES = 2**22
#: A quote that is not where Arrow expects one: beside a space, or inside a cell.
_LOOSE_QUOTE = rb'[^"] "|" +[,;|\t]|[^,;|\t\n"]"[^,;|\t\n"]'


class _IrregularError(Exception):
    pass


def _start(table: Table, layout: Layout) -> int:
    start = 0
    for _ in range(layout.first_line - 1):
        start = table.data.index(b"\n", start) + 1
    return start


def arrow_cells(table: Table, layout: Layout, wanted: Sequence[int]) -> Cells | None:
    import pyarrow as pa

    pa.set_memory_pool(pa.system_memory_pool())  # Arrow's own keeps the memory to itself.
    data, start = table.data, _start(table, layout)
    cuts = [data.find(b"\n", at) + 1 or len(data) for at in range(start, len(data), _PIECE_BYTES)]
    spans = list(pairwise(sorted({start, *cuts[1:], len(data)})))
    try:
        pieces = parallel_map(partial(_piece, table, layout, wanted), spans, "rows")
        ends, values = map(list, zip(*pieces))
        whole = all(isinstance(piece, np.ndarray) for piece in ends)
        nodes, pairs = numbered(np.concatenate(ends)) if whole else _text_nodes(ends)
    except (pa.ArrowException, _IrregularError):
        return None
    columns: Any = {at: np.concatenate([own[i] for own in values]) for i, at in enumerate(wanted)}
    return Cells(nodes, pairs, columns, len(pairs) * (layout.width > 2))


def _piece(
    table: Table, layout: Layout, wanted: Sequence[int], span: tuple[int, int]
) -> tuple[Any, list[Array]]:
    """The ends, as an array of integers if they are, and the wanted columns."""
    import pyarrow as pa
    from pyarrow import csv

    text = table.data[span[0] : span[1]]
    spaced = table.separator == " "
    if b'"' in text and (spaced or text.count(b'"') % 2 or re.search(_LOOSE_QUOTE, text)):
        raise _IrregularError
    marked = any(mark in text for mark in (b"#", b"%", b"/", b"{", b"'", b"("))
    if marked and re.search(rb"(?m)^[ \t]*+(#|%|//|['(])|\s# |\{['}]", text):
        raise _IrregularError
    if spaced:
        text = _single_spaces(text)
    first = text.partition(b"\n")[0].decode()
    # A row may end with separators, which are no cells.
    padding = len(first) - len(first.rstrip(table.separator))
    names = [str(position) for position in range(layout.width + padding)]
    chosen = list(
        dict.fromkeys(str(at) for at in (*layout.ends, *wanted, *range(layout.width, len(names))))
    )
    # Converting afterwards would load Arrow's slowest module.
    kind = pa.int64() if not padding and _has_only_integers(text, table) else pa.string()
    rows = csv.read_csv(
        pa.BufferReader(text),
        csv.ReadOptions(column_names=names, use_threads=False, block_size=len(text) + 1),
        csv.ParseOptions(delimiter=table.separator, newlines_in_values=True),
        csv.ConvertOptions(column_types=dict.fromkeys(chosen, kind), include_columns=chosen),
    )
    # A stray quote swallows rows.
    if b'"' in text and len(rows) != len(re.findall(rb"(?m)^.", text)):
        raise _IrregularError
    cells = {int(name): rows[name].combine_chunks() for name in chosen}
    if kind == pa.int64():
        if any(own.null_count for own in cells.values()):
            raise _IrregularError
        whole = {at: view(own, np.int64) for at, own in cells.items()}
        return _narrowed([whole[end] for end in layout.ends]), [whole[at] * 1.0 for at in wanted]
    if layout.even and any(_offsets(cells[at])[-1] for at in range(layout.width, len(names))):
        raise _IrregularError
    ends = [cells[end] for end in layout.ends]
    if not text.endswith(b"\n") and not all(np.diff(_offsets(end))[-1:].all() for end in ends):
        raise _IrregularError
    values = [_values(cells[at], table.separator) for at in wanted]
    if not all(map(_are_integers, ends)):
        return ends, values
    return _narrowed([view(end.cast(pa.int64()), np.int64) for end in ends]), values


def _narrowed(ends: list[Array]) -> Array:
    pairs = np.column_stack(ends)
    return pairs.astype(np.int32) if pairs.max() < 2**31 else pairs


def _has_only_integers(text: bytes, table: Table) -> bool:
    """A label such as 007 is not an integer's own spelling, and nor is one of 19 digits."""
    if text.translate(None, b"0123456789\n" + str(table.separator).encode()):
        return False
    codes = np.frombuffer(b"\n" + text, np.uint8)
    digits = codes - ord("0") < 10
    padded = (codes[1:-1] == ord("0")) & ~digits[:-2] & digits[2:]
    return not padded.any() and b"\1" * 19 not in digits.tobytes()


def _single_spaces(text: bytes) -> bytes:
    if not text.isascii() and re.search(r"[^\S \t\n]", text.decode()):
        raise _IrregularError
    text = text.replace(b"\t", b" ")
    codes = np.frombuffer(text, np.uint8)
    if ((codes[1:] <= 32) & (codes[:-1] <= 32)).any() or text[:1] == b" ":
        while b"  " in text:
            text = text.replace(b"  ", b" ")
        text = text.replace(b"\n ", b"\n").replace(b" \n", b"\n")
    return text.strip(b" ")


def _offsets(cells: Any) -> Array:
    return view(cells, np.int32, 1)


def _are_integers(cells: Any) -> bool:
    offsets = _offsets(cells)
    lengths = np.diff(offsets)
    if not len(cells) or lengths.min() < 1 or lengths.max() > 18:
        return False
    text = np.frombuffer(cells.buffers()[2], np.uint8)[: offsets[-1]]
    padded = (text[offsets[:-1]] == ord("0")) & (lengths > 1)
    return bool(text.min() >= ord("0") and text.max() <= ord("9") and not padded.any())


def _values(cells: Any, separator: str | None) -> Array:
    """Floats, if they plainly are. Between semicolons, a point may stand between thousands."""
    import pyarrow as pa

    with suppress(pa.ArrowInvalid):
        if separator != ";" or _are_integers(cells):
            return view(cells.cast(pa.float64()), np.float64).copy()
    return np.array(cells.to_pylist(), object)


def _text_nodes(pieces: list[Any]) -> tuple[Sequence[str] | Array, Array]:
    import pyarrow as pa
    import pyarrow.compute as pc

    def texts_of(piece: Any, side: int) -> Any:
        if isinstance(piece, np.ndarray):
            return as_arrow(piece[:, side]).cast(pa.string())
        return piece[side]

    arrays = [texts_of(piece, side) for piece in pieces for side in (0, 1)]
    pieces.clear()  # Or they would keep the cells in memory.
    labels, numbers = numbered_labels(arrays)
    pairs = np.concatenate([np.column_stack(ends) for ends in zip(numbers[::2], numbers[1::2])])
    # Plain words sort as their bytes do. Numbers and accents are left to the general order.
    plain = not pc.match_substring_regex(labels, r"^\d+(\.0)?$|[^ -~]").true_count
    texts = labels.to_pylist()
    return np.array(texts, TEXT) if plain else texts, pairs
