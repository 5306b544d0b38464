"""A data frame, an array or a Parquet file as a table."""

import io
from collections.abc import Iterator, Sequence
from functools import cache, partial
from typing import Any

import numpy as np

from localpath.errors import LocalpathError
from localpath.options.reading import ReadOptions
from localpath.reading.tables.headings import find_end_columns, find_paired_columns
from localpath.reading.tables.table import (
    Cells,
    Layout,
    MemoryColumns,
    Row,
    Table,
    cell_text,
    number_integers,
    trim,
)
from localpath.support.arrays import Array
from localpath.support.wording import count_of

#: Cells are slow to turn into text, so the samples are smaller than those of a file.
_SAMPLE_ROWS = 1000
_ROWS_THROUGHOUT = 2000
#: As for archives, a Parquet file may not unpack to far more than its size.
_MAX_ROWS_PER_BYTE = 20
_ROWS_ALWAYS_ALLOWED = 2**23


def array_table(array: Array, name: str) -> Table:
    height, width = array.shape
    return _to_table(MemoryColumns(lambda position: array[:, position], height, width), name)


def frame_table(frame: Any, options: ReadOptions, name: str = "a data frame") -> Table:
    if _has_ends_in_its_index(frame, options):
        frame = frame.reset_index(allow_duplicates=True)

    @cache
    def column(position: int) -> Array:
        series = frame.iloc[:, position]
        # Integers with gaps would otherwise become floats, which lose the digits of long ids.
        if series.dtype.kind in "iu" and series.hasnans:
            return np.asarray(series.to_numpy(object))
        return np.asarray(series.to_numpy())

    height, width = frame.shape
    columns = MemoryColumns(column, height, width, frame.columns.tolist(), _row_labels(frame))
    categories = [str(heading) for heading, kind in frame.dtypes.items() if kind == "category"]
    return _to_table(columns._replace(categories=categories), name)


def parquet_table(data: bytes, options: ReadOptions) -> Table:
    return frame_table(parquet_frame(data), options, "a Parquet table")


def parquet_frame(data: bytes) -> Any:
    import pyarrow.parquet

    if not data.endswith(b"PAR1"):
        raise LocalpathError("it lacks the end of a Parquet file, so it is cut off")
    try:
        file = pyarrow.parquet.ParquetFile(io.BytesIO(data))
        n_rows = file.metadata.num_rows
        if n_rows > max(_ROWS_ALWAYS_ALLOWED, _MAX_ROWS_PER_BYTE * len(data)):
            raise ValueError(f"{n_rows:,} rows in so few bytes must be repeats")
        rows = file.read(use_threads=False)
        rows.validate(full=True)
        return rows.to_pandas()
    except Exception as error:  # Arrow has many kinds.
        raise LocalpathError(f"it is not a readable Parquet file ({error})") from None


def rows_as_text(columns: MemoryColumns, rows: slice, width: int | None = None) -> list[list[str]]:
    """The cells of these rows, or only the first `width` of each."""
    parts = []
    for position in range(columns.width)[:width]:
        part = columns.column(position)[rows]
        if part.dtype.kind in "mM":  # Nanoseconds would come out as integers, and not as dates.
            part = part.astype(f"{part.dtype.kind}8[us]")
        parts.append(part.tolist())
    return [trim(map(cell_text, row)) for row in zip(*parts)]


def memory_cells(columns: MemoryColumns, layout: Layout, positions: Sequence[int]) -> Cells:
    """The nodes, and the columns at these positions."""
    if max(*layout.ends, *positions) >= columns.width:
        raise LocalpathError(f"it has only {count_of(columns.width, 'column')}")
    sources = columns.column(layout.ends[0])
    targets = columns.column(layout.ends[1])
    nodes: Any
    if _fit_one_integer_type(sources, targets):
        nodes, pairs = number_integers(np.column_stack([sources, targets]))
    else:
        nodes, pairs = _number_objects(sources, targets)
    values = {position: columns.column(position) for position in positions}
    return Cells(nodes, pairs, values, n_with_data=columns.height if columns.width > 2 else 0)


def _fit_one_integer_type(sources: Array, targets: Array) -> bool:
    if sources.dtype.kind not in "iu" or targets.dtype.kind not in "iu":
        return False
    return np.result_type(sources, targets).kind in "iu"  # int64 with uint64 gives floats.


def _number_objects(sources: Array, targets: Array) -> tuple[list[Any], Array]:
    from pandas import Series, concat

    dtype = None if sources.dtype == targets.dtype else object
    both = concat([Series(sources, dtype=dtype), Series(targets, dtype=dtype)])
    try:
        codes, nodes = both.factorize(use_na_sentinel=False)
    except TypeError:
        raise LocalpathError("its cells hold lists or the like, which cannot be nodes") from None
    return nodes.tolist(), np.ascontiguousarray(codes.reshape(2, -1).T, np.int32)


def _to_table(columns: MemoryColumns, name: str) -> Table:
    return Table(
        rows=partial(_read_rows, columns),
        sample_throughout=partial(_sample_throughout, columns),
        in_memory=columns,
        name=name,
        sample_size=_SAMPLE_ROWS,
    )


def _read_rows(columns: MemoryColumns) -> Iterator[Row]:
    """The rows count from 1, and any headings are row 0."""
    if columns.has_header:
        yield Row(0, [str(heading).strip() for heading in columns.headings or ()])
    for start in range(0, columns.height, _SAMPLE_ROWS):
        batch = rows_as_text(columns, slice(start, start + _SAMPLE_ROWS))
        for line, cells in enumerate(batch, start + 1):
            if cells:
                yield Row(line, cells)


def _sample_throughout(columns: MemoryColumns) -> list[Row]:
    step = 1 + columns.height // _ROWS_THROUGHOUT
    return [Row(0, cells) for cells in rows_as_text(columns, slice(0, None, step))]


def _row_labels(frame: Any) -> list[Any] | None:
    """The index, if it may label the rows of a matrix."""
    from pandas import RangeIndex

    height, width = frame.shape
    headings = frame.columns.tolist()
    is_bare_array = headings == list(range(width)) and frame.index.equals(RangeIndex(height))
    if width <= 2 or is_bare_array:
        return None
    # Under named columns, unnamed integers are only the row numbers that a filter has left.
    has_named_columns = any(isinstance(heading, str) for heading in headings)
    if has_named_columns and frame.index.dtype.kind == "i" and not frame.index.name:
        return None
    return list(frame.index.tolist())


def _has_ends_in_its_index(frame: Any, options: ReadOptions) -> bool:
    """As after `groupby` or `set_index`."""
    levels = [str(name) for name in frame.index.names if name is not None]
    headings = [str(heading) for heading in frame.columns]
    has_several_levels = bool(frame.index.nlevels > 1)
    if len(headings) < 2:
        return has_several_levels or bool(levels)
    if options.columns:
        return any(str(column) in levels for column in options.columns)
    if find_end_columns(headings):
        return False
    if has_several_levels or not levels:
        return has_several_levels

    # The one level has a name. It is an end if that name pairs up with a heading.
    names = levels + headings
    ends = find_end_columns(names)
    if ends:
        return 0 in ends
    paired = find_paired_columns(names)
    return bool(paired) and 0 in paired[0]
