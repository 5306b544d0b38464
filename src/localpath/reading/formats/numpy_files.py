"""Arrays: NumPy's .npy and .npz files, which are never unpickled, and SciPy's sparse .npz."""

import io
import re
from collections.abc import Container
from dataclasses import replace
from typing import Any

import numpy as np

from localpath.arrays import Array
from localpath.errors import LocalpathError
from localpath.options.reading import ReadOptions
from localpath.reading.archives import choose
from localpath.reading.formats.matrices import matrix_listing
from localpath.reading.listing import Listing
from localpath.reading.tables.any_table import read_table
from localpath.reading.tables.frames import array_table


def read_numpy(data: bytes, options: ReadOptions, known: Container[str] = ()) -> Listing:
    try:
        stored = np.load(io.BytesIO(data), allow_pickle=False)
        if isinstance(stored, np.ndarray):
            return array_listing(stored, "a NumPy array", options, known=known)
        from scipy.sparse import csr_array, load_npz

        if "format" in stored:
            return matrix_listing(
                checked_sparse(load_npz(io.BytesIO(data))), "SciPy's .npz", first=0
            )
        # Benchmarks of graph learning keep the parts of a sparse matrix side by side.
        if stem := next((name[:-6] for name in stored if re.fullmatch("adj.*indptr", name)), ""):
            *parts, shape = (stored[stem + key] for key in ("data", "indices", "indptr", "shape"))
            matrix = checked_sparse(csr_array(tuple(parts), tuple(shape)))
            return matrix_listing(matrix, f"the sparse matrix {stem.strip('_.')}", first=0)
        named = [name for name in stored if re.match("(?i)adj|edge(s|_?index|_?list)$|links", name)]
        name = choose(list(stored), named or list(stored), options.member, "array")
        return array_listing(stored[name], f"the NumPy array {name}", options, known=known)
    except LocalpathError:
        raise
    except Exception as error:  # NumPy, SciPy and zipfile each have their own.
        if "pickle" in str(error):
            raise LocalpathError("it holds pickled objects, which are never loaded") from None
        cause = "cut off" if re.search("EOF|read all data", str(error)) else "not valid"
        raise LocalpathError(f"this NumPy file is {cause} ({error})") from None


def checked_sparse(matrix: Any) -> Any:
    """SciPy trusts the positions in a stored matrix unless it is asked to check them."""
    try:
        if hasattr(matrix, "check_format"):
            matrix.check_format()
    except ValueError as error:
        raise LocalpathError(f"its sparse matrix is damaged ({error})") from None
    return matrix


def array_listing(
    array: Array, how: str, options: ReadOptions, first: int = 0, known: Container[str] = ()
) -> Listing:
    """A dense array is a matrix, or else has a link in each row or in each column."""
    if array.ndim != 2 or not array.size or array.dtype.kind == "V":
        raise LocalpathError(
            f"its array has the shape {array.shape}, not that of a matrix or a list"
        )
    if array.dtype.kind == "c":
        return matrix_listing(array, f"{how}, as a matrix", first=first)
    as_columns = len(array) == 2 < array.shape[1] and not options.columns
    if as_columns and options.format != "adjacency" and not np.isin(array[:, :99], (0, 1)).all():
        array = array.T
    return read_table(array_table(array, how), replace(options, header=False), known, first)
