"""Arrays: NumPy's .npy and .npz files, which are never unpickled, and SciPy's sparse .npz."""

import io
import re
from collections.abc import Container, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np

from localpath.errors import Caution, LocalpathError
from localpath.options.reading import ReadOptions
from localpath.reading.edge_list import EdgeList
from localpath.reading.formats.matrices import from_matrix
from localpath.reading.member_choice import choose_member
from localpath.reading.tables.any_table import read_table
from localpath.reading.tables.frames import array_table
from localpath.support.arrays import Array

_NAME_OF_NETWORK = re.compile("(?i)adj|edge(s|_?index|_?list)$|links")
_COLUMNS_SAMPLED = 99


def read_numpy(data: bytes, options: ReadOptions, known_nodes: Container[str] = ()) -> EdgeList:
    with explain_numpy_faults():
        contents = np.load(io.BytesIO(data), allow_pickle=False)
        if isinstance(contents, np.ndarray):
            return read_array(contents, "a NumPy array", options, known_nodes)
        return _read_npz(data, contents, options, known_nodes)


@contextmanager
def explain_numpy_faults() -> Iterator[None]:
    try:
        yield
    except LocalpathError:
        raise
    except Exception as error:  # NumPy, SciPy and zipfile each have their own.
        if "pickle" in str(error):
            raise LocalpathError("it holds pickled objects, which are never loaded") from None
        state = "cut off" if re.search("EOF|read all data", str(error)) else "not valid"
        raise LocalpathError(f"this NumPy file is {state} ({error})") from None


def _read_npz(
    data: bytes, arrays: Any, options: ReadOptions, known_nodes: Container[str]
) -> EdgeList:
    from scipy.sparse import load_npz

    if "format" in arrays:
        matrix = load_npz(io.BytesIO(data))
        check_sparse(matrix)
        return from_matrix(matrix, "SciPy's .npz", first_label=0)

    for name in arrays:
        if re.fullmatch("adj.*indptr", name):
            title, matrix = sparse_parts(arrays, name)
            edge_list = from_matrix(matrix, f"the sparse matrix {title}", first_label=0)
            return replace(edge_list, has_other_arrays=True)

    likely = [name for name in arrays if _NAME_OF_NETWORK.match(name)] or list(arrays)
    name = choose_member(list(arrays), likely, options.member, "array")
    edge_list = read_array(arrays[name], f"the NumPy array {name}", options, known_nodes)
    return replace(edge_list, has_other_arrays=len(arrays) > 1)


def sparse_parts(arrays: Any, name_of_indptr: str) -> tuple[str, Any]:
    """Benchmarks of graph learning keep a sparse matrix as its parts. Return its name too."""
    from scipy.sparse import csr_array

    prefix = name_of_indptr.removesuffix("indptr")
    parts = (arrays[prefix + "data"], arrays[prefix + "indices"], arrays[name_of_indptr])
    matrix = csr_array(parts, tuple(arrays[prefix + "shape"]))
    check_sparse(matrix)
    return prefix.strip("_."), matrix


def check_sparse(matrix: Any) -> None:
    """SciPy trusts the positions in a stored matrix unless it is asked to check them."""
    try:
        if hasattr(matrix, "check_format"):
            matrix.check_format()
    except ValueError as error:
        raise LocalpathError(f"its sparse matrix is damaged ({error})") from None


def read_array(
    array: Array,
    description: str,
    options: ReadOptions,
    known_nodes: Container[str],
    first_label: int = 0,
) -> EdgeList:
    """A dense array is a matrix, or else has a link in each row or in each column."""
    if array.ndim != 2 or not array.size or array.dtype.kind == "V":
        raise LocalpathError(
            f"its array has the shape {array.shape}, not that of a matrix or a list"
        )
    if array.dtype.kind == "c":
        return from_matrix(array, f"{description}, as a matrix", first_label=first_label)
    if _has_links_as_columns(array, options):
        array = array.T
    table = array_table(array, description)
    edge_list = read_table(table, replace(options, header=False), known_nodes, first_label)
    is_settled = options.columns or options.format
    if array.shape == (2, 2) and array[0, 1] != array[1, 0] and not is_settled:
        warning = Caution(
            f"a 2 × 2 array was read with a pair in each row, so the first is "
            f"{edge_list.format_pair(0)}. If each column is a pair, transpose it."
        )
        return edge_list.add_notes(warning)
    return edge_list


def _has_links_as_columns(array: Array, options: ReadOptions) -> bool:
    """Two long rows, as in PyTorch Geometric's `edge_index`, that are not just zeros and ones."""
    height, width = array.shape
    if height != 2 or width <= 2 or options.columns or options.format == "adjacency":
        return False
    return not np.isin(array[:, :_COLUMNS_SAMPLED], (0, 1)).all()
