"""A file or an object of attributes, as a table of cells, a matrix, or a dictionary of nodes."""

import io
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from localpath.errors import LocalpathError
from localpath.options.reading import ReadOptions
from localpath.reading.archives import list_archive, read_bytes, unpack, zip_based_format
from localpath.reading.attributes.id_column import ROW_NUMBERS
from localpath.reading.formats.foreign import refuse_foreign_binary
from localpath.reading.formats.matrix_market import parse_matrix_market
from localpath.reading.formats.numpy_files import check_sparse, explain_numpy_faults
from localpath.reading.member_choice import is_clutter
from localpath.reading.recognition import read_file, text_format_by_content
from localpath.reading.tables.delimited import text_table
from localpath.reading.tables.frames import array_table, frame_table, parquet_frame
from localpath.reading.tables.sheets import node_sheet_table
from localpath.reading.tables.table import Table
from localpath.support.encoding import to_utf8

_FORMATS_WITH_ATTRIBUTES = ("gml", "graphml", "gexf")


class Matrix(NamedTuple):
    values: Any
    description: str


Opened = Table | Matrix | Mapping[Any, Any]


def open_file(path: Path, encoding: str | None) -> tuple[Opened, tuple[str, ...]]:
    """With any notes on its encoding."""
    data = read_bytes(path)
    files = [name for name in list_archive(data) or () if not is_clutter(name)]
    if len(files) > 1 and not zip_based_format(data):
        raise LocalpathError("it holds several files; unpack the one with the attributes")
    data, name, _ = unpack(data, path.name, None)
    if not data.strip():
        raise LocalpathError("it is empty")
    if zip_based_format(data) == "xlsx":
        return node_sheet_table(data), ()
    if zip_based_format(data) == "npz" or data.startswith(b"\x93NUMPY"):
        return open_object(_load_numpy(data)), ()
    if data.startswith(b"PAR1"):
        return open_object(parquet_frame(data)), ()

    refuse_foreign_binary(data, Path(name).suffix[1:].casefold())
    data, notes = to_utf8(data, encoding)
    if re.match(rb"(?i)\s*%+\s*MatrixMarket", data):
        return _as_matrix(parse_matrix_market(data), "Matrix Market"), notes
    if text_format_by_content(data) in _FORMATS_WITH_ATTRIBUTES:
        return read_file(data, name, ReadOptions()).node_data, notes
    return text_table(data, ReadOptions()), notes


def open_object(source: Any) -> Opened:
    if isinstance(source, Mapping):
        return source
    if hasattr(source, "tocoo"):
        return _as_matrix(source, "a sparse matrix")
    if hasattr(source, "iloc"):
        return _frame_table(source if source.ndim == 2 else source.to_frame(source.name or "value"))
    try:
        array = np.asarray(source)
    except ValueError:
        raise LocalpathError("its rows are not equally long") from None
    if array.ndim == 1:
        array = array[:, None]
    if array.ndim == 2 and array.dtype.kind in "OUT":
        return array_table(array, "an array of text")
    if not array.ndim:
        raise LocalpathError(
            f"expected a path, a data frame, a matrix, a dict or True, not {type(source).__name__}"
        )
    return _as_matrix(array, "an array")


def _as_matrix(values: Any, description: str) -> Matrix:
    if values.ndim != 2 or 0 in values.shape or values.dtype.kind not in "biuf":
        raise LocalpathError(
            f"it has the shape {values.shape} and the type {values.dtype}, so it is no matrix of "
            "real numbers with a row for each node"
        )
    return Matrix(values, description)


def _frame_table(frame: Any) -> Table:
    """The index may hold the ids, so it becomes a column: the last, to keep the others' numbers."""
    heading = frame.index.name
    if heading is None:
        heading = ROW_NUMBERS if frame.index.dtype.kind in "iu" else "index"
    labels = frame.index.to_flat_index().tolist()
    frame = frame.reset_index(drop=True)
    frame.insert(frame.shape[1], str(heading), labels, allow_duplicates=True)
    return frame_table(frame, ReadOptions())


def _load_numpy(data: bytes) -> Any:
    from scipy.sparse import load_npz

    with explain_numpy_faults():
        contents = np.load(io.BytesIO(data), allow_pickle=False)
        if isinstance(contents, np.ndarray):
            return contents
        if "format" in contents:
            matrix = load_npz(io.BytesIO(data))
            check_sparse(matrix)
            return matrix
        if len(contents) != 1:
            raise LocalpathError(f"it holds the arrays {', '.join(contents)}; save just one")
        return contents[contents.files[0]]
