"""A data frame, an array of rows or a Parquet file as a table."""

import io
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from localpath.errors import LocalpathError
from localpath.reading.tables.table import Columns, Layout, Row, Table, cell_text, trimmed


def frame_table(frame: Any, name: str = "a data frame") -> Table:
    """Its rows count from 1, and the names of its columns are row 0."""

    def texts(part: Any) -> Iterator[list[str]]:
        cells = part.astype(object).where(part.notna(), None)
        return (trimmed(map(cell_text, row)) for row in cells.itertuples(index=False, name=None))

    def rows() -> Iterator[Row]:
        if not all(isinstance(heading, int) for heading in frame.columns):
            yield Row(0, [str(heading) for heading in frame.columns])
        for first in range(0, len(frame), 5000):
            yield from map(
                Row, range(first + 1, len(frame) + 1), texts(frame.iloc[first : first + 5000])
            )

    def spread() -> list[Row]:
        return [Row(0, cells) for cells in texts(frame.iloc[:: 1 + len(frame) // 3000])]

    return Table(rows, spread=spread, frame=frame, name=name)


def array_table(rows: Any, kind: Any = None) -> Table:
    from pandas import DataFrame

    return frame_table(DataFrame(rows, dtype=kind), "a table")


def parquet_table(data: bytes) -> Table:
    import pyarrow.parquet

    if not data.endswith(b"PAR1"):
        raise LocalpathError("it lacks the end of a Parquet file, so it is cut off")
    try:
        file = pyarrow.parquet.ParquetFile(io.BytesIO(data))
        if file.metadata.num_rows > max(2**23, 20 * len(data)):
            raise ValueError(f"{file.metadata.num_rows:,} rows in so few bytes must be repeats")
        (rows := file.read(use_threads=False)).validate(full=True)
        frame = rows.to_pandas(ignore_metadata=True)
    except Exception as error:  # Arrow has many kinds.
        raise LocalpathError(f"it is not a readable Parquet file ({error})") from None
    unnamed = [name for name in frame if str(name).startswith("__index_level_")]
    return frame_table(frame.drop(columns=unnamed), "a Parquet table")


def frame_columns(frame: Any, layout: Layout, wanted: Sequence[int]) -> tuple[Columns, list[Any]]:
    """The columns, and the frame's own object for each label."""
    import pandas as pd

    if max(*layout.ends, *wanted) >= frame.shape[1]:
        raise LocalpathError(f"it has only {frame.shape[1]} column{'s' * (frame.shape[1] != 1)}")
    ends = [frame.iloc[:, end] for end in layout.ends]
    if ends[0].dtype != ends[1].dtype:
        ends = [end.astype(object) for end in ends]
    try:
        codes, found = pd.factorize(pd.concat(ends))
    except TypeError:
        raise LocalpathError("its cells hold lists or the like, which cannot be nodes") from None
    if (codes < 0).any():
        raise LocalpathError(f"row {(codes < 0).argmax() % len(frame) + 1} lacks a node")
    objects = found.tolist()
    labels = [cell_text(node) for node in objects]
    if len(set(labels)) < len(labels):
        raise LocalpathError("labels are text, and two nodes have the same text, like 1 and '1'")
    values: Any = {position: frame.iloc[:, position].to_numpy() for position in wanted}
    pairs = np.ascontiguousarray(codes.reshape(2, -1).T, np.int32)
    return Columns(labels, pairs, values, len(frame) * (frame.shape[1] > 2)), objects
