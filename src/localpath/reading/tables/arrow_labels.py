"""Numbering millions of text cells, which PyArrow holds, in the order of their bytes.

One dictionary of a million labels is far larger than the caches. So the cells are first divided
into ranges of the alphabet, each of which is numbered and sorted on its own, on any core.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from localpath.support.arrays import Array
from localpath.support.runtime import parallel_map

_N_RANGES = 8
#: So many cells of each array are looked at to choose the ranges.
_CELLS_SAMPLED = 50


def as_numpy(array: Any, dtype: Any, n_extra: int = 0) -> Array:
    """A view of an Arrow array's first buffer. Arrow's own conversion would load pandas."""
    length = len(array) + n_extra
    if not length:
        return np.empty(0, dtype)
    return np.frombuffer(array.buffers()[1], dtype)[array.offset : array.offset + length]


def as_arrow(integers: Array) -> Any:
    """The conversion in this direction would load pandas too."""
    import pyarrow as pa

    buffer = pa.py_buffer(np.ascontiguousarray(integers, np.int64))
    return pa.Array.from_buffers(pa.int64(), len(integers), [None, buffer])


def number_labels(arrays: list[Any]) -> tuple[Any, list[Array]]:
    """The different texts in order, and for each array its cells' positions among them.

    The list gives up its arrays, so that no cell is held twice.
    """
    import pyarrow as pa

    bounds = _choose_bounds(arrays)

    def divide(which: int) -> tuple[Array, list[Any]]:
        cells = arrays[which]
        arrays[which] = None
        return _divide_into_ranges(cells, bounds)

    orders, parts_by_array = zip(*parallel_map(divide, range(len(arrays))))
    parts_by_range = list(zip(*parts_by_array))
    labels_by_range, numbers_by_range = zip(*parallel_map(_number_range, parts_by_range))
    del parts_by_array, parts_by_range
    first_numbers = np.cumsum([0, *map(len, labels_by_range)]).tolist()

    def reassemble(which: int) -> Array:
        parts = [part[which] + first for part, first in zip(numbers_by_range, first_numbers)]
        numbers = np.empty(len(orders[which]), np.int32)
        numbers[orders[which]] = np.concatenate(parts)
        return numbers

    return pa.concat_arrays(labels_by_range), list(parallel_map(reassemble, range(len(arrays))))


def _choose_bounds(arrays: Sequence[Any]) -> Any:
    """Texts that divide the cells about evenly."""
    import pyarrow as pa

    sample = pa.concat_arrays([_evenly_spaced(cells, _CELLS_SAMPLED) for cells in arrays])
    return _evenly_spaced(sample.sort(), _N_RANGES - 1)


def _evenly_spaced(cells: Any, count: int) -> Any:
    if not len(cells):
        return cells
    return cells.take(as_arrow(np.arange(1, count + 1) * len(cells) // (count + 1)))


def _divide_into_ranges(cells: Any, bounds: Any) -> tuple[Array, list[Any]]:
    """Where the cells stood, and those of each range."""
    import pyarrow.compute as pc

    range_of_cell = np.zeros(len(cells), np.uint8)
    for bound in bounds:
        bits = np.frombuffer(pc.greater(cells, bound).buffers()[1], np.uint8)
        range_of_cell += np.unpackbits(bits, count=len(cells), bitorder="little")
    order = np.argsort(range_of_cell, kind="stable")
    cells = cells.take(as_arrow(order))
    stops = np.bincount(range_of_cell, minlength=_N_RANGES).cumsum().tolist()
    return order.astype(np.int32), [cells[start:stop] for start, stop in pairwise([0, *stops])]


def _number_range(arrays: Sequence[Any]) -> tuple[Any, list[Array]]:
    import pyarrow as pa
    import pyarrow.compute as pc

    encoded = pa.concat_arrays(arrays).dictionary_encode()
    order = pc.sort_indices(encoded.dictionary)
    rank = np.empty(len(order), np.int32)
    rank[as_numpy(order, np.int64)] = np.arange(len(order))
    numbers = rank.take(as_numpy(encoded.indices, np.int32))
    stops = np.cumsum([len(array) for array in arrays])
    return encoded.dictionary.take(order), np.split(numbers, stops[:-1])
