"""Numbering millions of text cells, which PyArrow holds, in the order of their bytes.

One dictionary of a million labels is far larger than the caches. So the cells are first divided
into ranges of the alphabet, each of which is numbered and sorted on its own, on any core.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from localpath.arrays import Array
from localpath.runtime import parallel_map

_RANGES = 8
#: So many cells of each array are looked at to choose the ranges.
_SAMPLE = 50


def view(array: Any, kind: Any, extra: int = 0) -> Array:
    """Arrow's own conversion to NumPy would load pandas."""
    if not len(array) + extra:
        return np.empty(0, kind)
    return np.frombuffer(array.buffers()[1], kind)[array.offset : array.offset + len(array) + extra]


def as_arrow(integers: Array) -> Any:
    """And so would its conversion from NumPy."""
    import pyarrow as pa

    buffer = pa.py_buffer(np.ascontiguousarray(integers, np.int64))
    return pa.Array.from_buffers(pa.int64(), len(integers), [None, buffer])


def numbered_labels(arrays: list[Any]) -> tuple[Any, list[Array]]:
    """The different texts in order, and for each array its cells' positions among them.

    The list gives up its arrays, so that no cell is held twice.
    """
    import pyarrow as pa

    bounds = _bounds(arrays)

    def divided(at: int) -> tuple[Array, list[Any]]:
        cells, arrays[at] = arrays[at], None
        return _divided(cells, bounds)

    orders, parts = zip(*parallel_map(divided, range(len(arrays))))
    labels, by_range = zip(*parallel_map(_numbered_range, list(zip(*parts))))
    del parts
    firsts = np.cumsum([0, *map(len, labels)]).tolist()

    def numbers(at: int) -> Array:
        found = np.empty(len(orders[at]), np.int32)
        found[orders[at]] = np.concatenate([own[at] + n for own, n in zip(by_range, firsts)])
        return found

    return pa.concat_arrays(labels), list(parallel_map(numbers, range(len(arrays))))


def _bounds(arrays: Sequence[Any]) -> Any:
    """Texts that divide the cells about evenly."""
    import pyarrow as pa

    def spread(cells: Any, count: int) -> Any:
        count = count if len(cells) else 0
        return cells.take(as_arrow(np.arange(1, count + 1) * len(cells) // (count + 1)))

    sample = pa.concat_arrays([spread(cells, _SAMPLE) for cells in arrays])
    return spread(sample.sort(), _RANGES - 1)


def _divided(cells: Any, bounds: Any) -> tuple[Array, list[Any]]:
    """The cells of each range, and where they stood."""
    import pyarrow.compute as pc

    ranges = np.zeros(len(cells), np.uint8)
    for bound in bounds:
        bits = np.frombuffer(pc.greater(cells, bound).buffers()[1], np.uint8)
        ranges += np.unpackbits(bits, count=len(cells), bitorder="little")
    order = np.argsort(ranges, kind="stable")
    stops = np.bincount(ranges, minlength=_RANGES).cumsum().tolist()
    cells = cells.take(as_arrow(order))
    return order.astype(np.int32), [cells[a:b] for a, b in zip([0, *stops], stops)]


def _numbered_range(arrays: Sequence[Any]) -> tuple[Any, list[Array]]:
    import pyarrow as pa
    import pyarrow.compute as pc

    encoded = pa.concat_arrays(arrays).dictionary_encode()
    order = pc.sort_indices(encoded.dictionary)
    place = np.empty(len(order), np.int32)
    place[view(order, np.int64)] = np.arange(len(order))
    numbers = place.take(view(encoded.indices, np.int32))
    return encoded.dictionary.take(order), np.split(numbers, np.cumsum([*map(len, arrays)])[:-1])
