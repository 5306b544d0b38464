"""Adjacency matrices: Matrix Market, MATLAB, and a square table. Rows count from 1."""

import io
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from localpath.arrays import Array
from localpath.errors import LocalpathError
from localpath.reading.archives import choose
from localpath.reading.listing import (
    MAX_UNPACKED_BYTES,
    Listing,
    ReadOptions,
    check_node_count,
)
from localpath.reading.tables.table import Row, Table, is_number

_NOT_NUMBERS = ("cell", "struct", "char", "object", "function", "opaque")


def matrix_listing(matrix: Any, labels: Sequence[str] | None = None, first: int = 1) -> Listing:
    """Each entry that is not zero is a link."""
    from scipy.sparse import coo_array

    _check_shape(matrix.shape)
    entries = coo_array(matrix, copy=True)
    entries.sum_duplicates()
    entries.eliminate_zeros()
    if np.isnan(entries.data).any():
        at = np.isnan(entries.data).argmax()
        raise LocalpathError(f"row {entries.row[at] + first} of the matrix holds NaN")
    pattern = entries.astype(bool).tocsr()
    directed = bool((pattern != pattern.T).nnz)
    kept = directed | (entries.row <= entries.col)
    return Listing(
        labels or np.arange(matrix.shape[0]) + first,
        np.column_stack([entries.row, entries.col])[kept],
        directed,
        int(kept.sum()) * bool((entries.data != 1).any()),
    )


def _check_shape(shape: tuple[int, ...]) -> None:
    if len(shape) != 2 or shape[0] != shape[1]:
        raise LocalpathError(f"the matrix is {' × '.join(map(str, shape))}, which is not square")
    check_node_count(shape[0])


def read_matrix_market(data: bytes, options: ReadOptions) -> Listing:
    from scipy.io import mminfo, mmread

    # Network Repository writes the banner with one percent sign.
    data = re.sub(rb"(?i)\A\s*%+MatrixMarket", b"%%MatrixMarket", data).rstrip() + b"\n"
    try:
        rows, columns, entries, *_ = mminfo(io.BytesIO(data))
        _check_shape((rows, columns))
        if entries > 2 * len(data):
            raise LocalpathError(f"it declares {entries:,} entries, so it is cut off")
        return matrix_listing(mmread(io.BytesIO(data), spmatrix=False))
    except LocalpathError:
        raise
    except (ValueError, OverflowError, RuntimeError) as error:
        raise LocalpathError(f"it is cut off, or not valid Matrix Market: {error}") from None


def read_matlab(data: bytes, options: ReadOptions) -> Listing:
    from scipy.io import loadmat, whosmat

    try:
        found = {name: (shape, kind) for name, shape, kind in whosmat(io.BytesIO(data))}
        square = [
            name
            for name, (shape, kind) in found.items()
            if len(shape) == 2 and shape[0] == shape[1] > 1 and kind not in _NOT_NUMBERS
        ]
        # The SuiteSparse collection keeps the matrix in Problem.A.
        likely = square or [name for name in found if name == "Problem"]
        name = choose(list(found), likely, options.member, "matrix")
        shape, kind = found[name]
        check_node_count(max(shape))
        if kind not in ("sparse", "logical") and 8 * shape[0] * shape[1] > MAX_UNPACKED_BYTES:
            raise LocalpathError(f"{name} unpacks to over the limit, {MAX_UNPACKED_BYTES:,} bytes")
        matrix = loadmat(io.BytesIO(data), variable_names=[name], spmatrix=False)[name]
        matrix = matrix["A"][0, 0] if kind == "struct" else matrix
        if hasattr(matrix, "check_format"):
            matrix.check_format()
        return matrix_listing(matrix)
    except LocalpathError:
        raise
    except NotImplementedError:
        raise LocalpathError("it is a MATLAB 7.3 file; save it again with `-v7`") from None
    except Exception as error:  # SciPy raises many kinds for a damaged file.
        raise LocalpathError(f"it is cut off, or not a valid MATLAB file ({error})") from None


def read_adjacency(table: Table, options: ReadOptions) -> Listing:
    """A square table, which may have labels along its top, down its side, or both."""
    rows = list(table.rows())
    while rows and len(rows[0].cells) < 2 and not is_number(rows[0].cells[0]):
        rows.pop(0)
    if len(rows) < 2:
        raise LocalpathError("it holds no matrix")
    width = max(len(row.cells) for row in rows)
    top, side = rows[0].cells, [row.cells[0] for row in rows[1:]]
    if len(set(side)) == len(side) and top[-len(side) :] == side and options.header is not False:
        return matrix_listing(_grid(rows[1:], 1, len(side)), side)
    if len(rows) == width + 1 and len(set(top)) == width:
        return matrix_listing(_grid(rows[1:], 0, width), top)
    if len(rows) == width - 1 and len({top[0], *side}) == len(rows):
        return matrix_listing(_grid(rows, 1, len(rows)), [top[0], *side])
    if len(rows) != width:
        raise LocalpathError(f"the matrix has {len(rows)} rows and {width} columns; is it cut off?")
    return matrix_listing(_grid(rows, 0, width))


def _grid(rows: list[Row], skipped: int, size: int) -> Array:
    grid = np.zeros((size, size))
    for values, (line, cells) in zip(grid, rows):
        try:
            numbers = [float(cell.replace(",", ".") or 0) for cell in cells[skipped:]]
            values[: len(numbers)] = numbers
        except ValueError:
            raise LocalpathError(
                f"line {line}: expected {size} numbers. If the matrix has labels, they must be "
                "the same along the top and down the side."
            ) from None
    return grid
