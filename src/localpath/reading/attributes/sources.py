"""A file or an object of attributes, as a table of cells, a matrix, or a dictionary of nodes."""

import io
import json
import re
from collections.abc import Mapping, Set
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from localpath.errors import LocalpathError
from localpath.options.reading import ReadOptions
from localpath.reading.archives import list_archive, read_bytes, unpack, zip_based_format
from localpath.reading.attributes.cell_lists import to_cell
from localpath.reading.attributes.id_column import ROW_NUMBERS
from localpath.reading.formats.foreign import refuse_foreign_binary
from localpath.reading.formats.matlab import load_variables
from localpath.reading.formats.matrix_market import parse_matrix_market
from localpath.reading.formats.node_link import is_node_link, parse_json
from localpath.reading.formats.numpy_files import check_sparse, explain_numpy_faults, sparse_parts
from localpath.reading.member_choice import is_clutter
from localpath.reading.recognition import read_file, text_format_by_content
from localpath.reading.tables.delimited import text_table
from localpath.reading.tables.frames import array_table, frame_table, parquet_frame
from localpath.reading.tables.sheets import node_sheet_table
from localpath.reading.tables.table import Table
from localpath.support.encoding import to_utf8

_FORMATS_WITH_ATTRIBUTES = ("gml", "graphml", "gexf")
#: What benchmarks call the arrays that they keep beside each other in one file.
_NAME_OF_ATTRIBUTES = re.compile(r"(?i)(node_?)?(attr|feat).*|x|local_info")
_NAME_OF_LINKS = re.compile(r"(?i)adj.*|edge.*|links|network|net|a")
#: The first line of word2vec's text gives the number of vectors, and their length.
_WORD2VEC = re.compile(rb"(\d+) (\d+) *\n(.*)")


class Matrix(NamedTuple):
    values: Any
    description: str


Opened = Table | Matrix | Mapping[Any, Any]


def open_file(
    path: Path, labels: Set[str], encoding: str | None, member: str | None = None
) -> tuple[Opened, tuple[str, ...]]:
    """With any notes on its encoding. `labels` are the network's."""
    data = read_bytes(path)
    files = [name for name in list_archive(data) or () if not is_clutter(name)]
    if len(files) > 1 and not zip_based_format(data) and member is None:
        raise LocalpathError("it holds several files; unpack the one with the attributes")
    data, name, _ = unpack(data, path.name, member)
    if not data.strip():
        raise LocalpathError("it is empty")
    if zip_based_format(data) == "xlsx":
        return node_sheet_table(data), ()
    if zip_based_format(data) == "npz" or data.startswith(b"\x93NUMPY"):
        return _open_numpy(data), ()
    if data.startswith(b"MATLAB "):
        return _choose_array(load_variables(data), "the variable"), ()
    if data.startswith(b"PAR1"):
        return open_object(parquet_frame(data)), ()

    refuse_foreign_binary(data, Path(name).suffix[1:].casefold())
    data, notes = to_utf8(data, encoding)
    return _open_text(data, name, labels), notes


def _open_text(data: bytes, name: str, labels: Set[str]) -> Opened:
    if re.match(rb"(?i)\s*%+\s*MatrixMarket", data):
        return _as_matrix(parse_matrix_market(data), "Matrix Market")
    text_format = text_format_by_content(data)
    if text_format in _FORMATS_WITH_ATTRIBUTES:
        return read_file(data, name, ReadOptions()).node_data
    if text_format == "json":
        return _open_json(data, name, labels)
    sizes = _WORD2VEC.match(data)
    if sizes and int(sizes[2]) > 1 and len(sizes[3].split()) == int(sizes[2]) + 1:
        return _read_word2vec(data, n_vectors=int(sizes[1]), length=int(sizes[2]))
    return text_table(data, ReadOptions())


def _open_json(data: bytes, name: str, labels: Set[str]) -> Opened:
    from pandas import DataFrame

    with suppress(ValueError, RecursionError):
        if data.count(b"}\n{"):  # A record on each line.
            return _frame_table(DataFrame(map(json.loads, data.splitlines()), dtype=object))
    content = parse_json(data)
    if is_node_link(content):
        return read_file(data, name, ReadOptions()).node_data
    if isinstance(content, dict) and labels.isdisjoint(content):
        content = content.get("nodes", content)
    if isinstance(content, dict) and not labels.isdisjoint(content):
        return content
    if isinstance(content, list) and not all(isinstance(row, dict) for row in content):
        return open_object(content)
    try:  # A list of records, or a dictionary of columns.
        frame = DataFrame(content, dtype=object)
    except (ValueError, TypeError):
        raise LocalpathError(
            f"it is JSON, but none of its keys is a node, such as {min(labels)!r}"
        ) from None
    return _frame_table(frame)


def _read_word2vec(data: bytes, n_vectors: int, length: int) -> dict[str, Any]:
    vectors = {}
    for number, line in enumerate(data.decode().split("\n")[1:], 2):
        if not line.strip():
            continue
        label, *numbers = line.rsplit(maxsplit=length)
        if len(numbers) < length or label in vectors:
            raise LocalpathError(f"line {number}: expected a new node and {length} numbers")
        vectors[label] = {"vector": f"[{', '.join(numbers)}]"}
    if len(vectors) != n_vectors:
        raise LocalpathError(
            f"its first line promises {n_vectors} vectors, and it has {len(vectors)}"
        )
    return vectors


def open_object(source: Any) -> Opened:
    if hasattr(source, "tocoo"):  # One kind of sparse matrix is a dictionary too.
        return _as_matrix(source.tocsr(), "a sparse matrix")
    if isinstance(source, Mapping):
        return source
    if hasattr(source, "to_pandas"):
        source = source.to_pandas()
    if hasattr(source, "iloc"):
        return _frame_table(source if source.ndim == 2 else source.to_frame(source.name or "value"))
    if np.ma.isMaskedArray(source) and source.dtype.kind in "biuf":
        source = np.ma.filled(source.astype(float), np.nan)
    elif np.ma.isMaskedArray(source):
        source = np.ma.filled(source.astype(object), "")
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
    for position, kind in enumerate(frame.dtypes):
        if kind == np.dtype(object):
            frame.isetitem(position, frame.iloc[:, position].map(to_cell))
    frame.insert(frame.shape[1], str(heading), labels, allow_duplicates=True)
    return frame_table(frame, ReadOptions())


def _open_numpy(data: bytes) -> Opened:
    from scipy.sparse import load_npz

    with explain_numpy_faults():
        contents = np.load(io.BytesIO(data), allow_pickle=False)
        if isinstance(contents, np.ndarray):
            return open_object(contents)
        if "format" in contents:
            matrix = load_npz(io.BytesIO(data))
            check_sparse(matrix)
            return open_object(matrix)
        if len(contents) == 1:
            return open_object(contents[contents.files[0]])
        for name in contents:
            if _NAME_OF_ATTRIBUTES.fullmatch(name) and name.endswith("indptr"):
                title, matrix = sparse_parts(contents, name)
                return _as_matrix(matrix, f"the sparse matrix {title}")
        return _choose_array(contents, "the array")


def _choose_array(arrays: Mapping[str, Any], noun: str) -> Matrix:
    """The one that is named as attributes are, or else the only one beside the links."""
    names = [name for name in arrays if not name.startswith("__")]
    others = [name for name in names if not _NAME_OF_LINKS.fullmatch(name)]
    named = [name for name in others if _NAME_OF_ATTRIBUTES.fullmatch(name)]
    likely = [name for name in named if not name.endswith("names")] or others
    if len(likely) != 1:
        raise LocalpathError(
            f"it holds {', '.join(names[:9])}. Call the one with the attributes 'attributes', or "
            "save it alone."
        )
    values = arrays[likely[0]]
    check_sparse(values)
    return _as_matrix(values[:, None] if values.ndim == 1 else values, f"{noun} {likely[0]}")
