"""A data frame, an array or a Parquet file as a table."""

import io
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from localpath.arrays import Array
from localpath.errors import LocalpathError
from localpath.options.reading import ReadOptions
from localpath.reading.tables.headings import end_columns, paired_columns
from localpath.reading.tables.table import (
    Cells,
    Layout,
    Row,
    Stored,
    Table,
    cell_text,
    numbered,
    trimmed,
)

_SAMPLE_ROWS = 1000


def stored_table(stored: Stored, name: str) -> Table:
    """Its rows count from 1, and any headings are row 0."""

    def rows() -> Iterator[Row]:
        if stored.headings and not all(isinstance(own, int) for own in stored.headings):
            yield Row(0, [str(heading).strip() for heading in stored.headings])
        for first in range(0, stored.height, _SAMPLE_ROWS):
            part = texts(stored, slice(first, first + _SAMPLE_ROWS))
            yield from (Row(line, cells) for line, cells in enumerate(part, first + 1) if cells)

    def spread() -> list[Row]:
        return [Row(0, cells) for cells in texts(stored, slice(0, None, 1 + stored.height // 2000))]

    return Table(rows, spread=spread, stored=stored, name=name, sample_rows=_SAMPLE_ROWS)


def texts(stored: Stored, rows: slice, width: int | None = None) -> list[list[str]]:
    parts = (stored.column(at)[rows] for at in range(min(stored.width, width or stored.width)))
    columns = [
        (part.astype(f"{part.dtype.kind}8[us]") if part.dtype.kind in "mM" else part).tolist()
        for part in parts
    ]
    return [trimmed(map(cell_text, row)) for row in zip(*columns)]


def array_table(array: Array, name: str) -> Table:
    height, width = array.shape
    return stored_table(Stored(lambda at: array[:, at], height, width), name)


def frame_table(frame: Any, options: ReadOptions, name: str = "a data frame") -> Table:
    if _has_ends_in_its_index(frame, options):
        frame = frame.reset_index(allow_duplicates=True)
    columns: dict[int, Array] = {}

    def column(at: int) -> Array:
        if at not in columns:
            own = frame.iloc[:, at]
            # Integers with gaps would otherwise become floats, which lose the digits of long ids.
            exact = own.dtype.kind in "iu" and own.hasnans
            columns[at] = own.to_numpy(object if exact else None)
        return columns[at]

    headings, index = frame.columns.tolist(), None
    # Numbers that only a filter has left in the index are no labels.
    is_labelled = frame.index.dtype.kind != "i" or all(not isinstance(h, str) for h in headings)
    if (is_labelled or frame.index.name) and frame.shape[1] > 2:
        index = frame.index.tolist()
    if headings == list(range(len(headings))) and frame.index.equals(
        type(frame.columns)(range(len(frame)))
    ):
        index = None
    return stored_table(Stored(column, len(frame), len(headings), headings, index), name)


def _has_ends_in_its_index(frame: Any, options: ReadOptions) -> bool:
    """As after `groupby` or `set_index`."""
    levels = [str(name) for name in frame.index.names if name is not None]
    headings = [str(heading) for heading in frame.columns]
    if frame.shape[1] < 2:
        return frame.index.nlevels > 1 or bool(levels)
    if options.columns:
        return not set(levels).isdisjoint(map(str, options.columns))
    if end_columns(headings) or not (levels or frame.index.nlevels > 1):
        return False
    both = end_columns(levels + headings) or next(iter(paired_columns(levels + headings)), None)
    return frame.index.nlevels > 1 or (both is not None and min(both) == 0)


def parquet_table(data: bytes, options: ReadOptions) -> Table:
    import pyarrow.parquet

    if not data.endswith(b"PAR1"):
        raise LocalpathError("it lacks the end of a Parquet file, so it is cut off")
    try:
        file = pyarrow.parquet.ParquetFile(io.BytesIO(data))
        if file.metadata.num_rows > max(2**23, 20 * len(data)):
            raise ValueError(f"{file.metadata.num_rows:,} rows in so few bytes must be repeats")
        (rows := file.read(use_threads=False)).validate(full=True)
        frame = rows.to_pandas()
    except Exception as error:  # Arrow has many kinds.
        raise LocalpathError(f"it is not a readable Parquet file ({error})") from None
    return frame_table(frame, options, "a Parquet table")


def stored_cells(stored: Stored, layout: Layout, wanted: Sequence[int]) -> Cells:
    if max(*layout.ends, *wanted) >= stored.width:
        raise LocalpathError(f"it has only {stored.width} column{'s' * (stored.width != 1)}")
    ends = [stored.column(end) for end in layout.ends]
    nodes: Any
    if np.result_type(*ends).kind in "iu" if all(e.dtype.kind in "iu" for e in ends) else False:
        nodes, pairs = numbered(np.column_stack(ends))
    else:
        from pandas import Series, concat

        both = concat(
            [Series(end, dtype=None if ends[0].dtype == ends[1].dtype else object) for end in ends]
        )
        try:
            codes, found = both.factorize(use_na_sentinel=False)
        except TypeError:
            raise LocalpathError(
                "its cells hold lists or the like, which cannot be nodes"
            ) from None
        nodes, pairs = found.tolist(), np.ascontiguousarray(codes.reshape(2, -1).T, np.int32)
    values: Any = {position: stored.column(position) for position in wanted}
    return Cells(nodes, pairs, values, stored.height * (stored.width > 2))
