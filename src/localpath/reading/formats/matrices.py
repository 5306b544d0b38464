"""A matrix as a list of links, whatever file it came from."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from localpath.errors import LocalpathError
from localpath.reading.listing import Listing, kept_numbers


def matrix_listing(
    matrix: Any, how: str, labels: Sequence[str] = (), columns: Sequence[str] = (), first: int = 1
) -> Listing:
    """Each entry that is not zero is a link. Without labels, the rows count from `first`.

    A matrix that is not square, or whose `columns` have labels of their own, has two modes.
    """
    from scipy.sparse import coo_array

    if len(matrix.shape) != 2 or matrix.dtype.kind not in "biufc":
        raise LocalpathError(f"a matrix must hold numbers in two dimensions, not {matrix.shape}")
    entries = coo_array(matrix.astype(complex if matrix.dtype.kind == "c" else float))
    entries.sum_duplicates()
    entries.eliminate_zeros()
    values = np.abs(entries.data) if matrix.dtype.kind == "c" else entries.data
    if np.isnan(values).any():
        at = np.isnan(values).argmax()
        raise LocalpathError(f"row {entries.row[at] + first} of the matrix holds NaN")
    height, width = matrix.shape
    if len(labels) not in (0, height) or len(columns) not in (0, width):
        raise LocalpathError(f"its labels do not fit its {height} rows and {width} columns")
    shift = height if height != width or columns else 0
    pairs = np.column_stack([entries.row, entries.col.astype(np.int64) + shift])
    kept, notes = kept_numbers(shift + width, np.arange(width) if labels and not shift else pairs)
    mirrored = np.lexsort(pairs.T)
    symmetric = (pairs == pairs[mirrored, ::-1]).all() and (values == values[mirrored]).all()
    names: Any = list(labels) or kept + first
    if shift:
        left = [labels[at] if labels else str(at + first) for at in kept[kept < shift]]
        right = [columns[at] if columns else str(at + first) for at in kept[kept >= shift] - shift]
        names = left + right
    if any(len(set(own)) < len(own) for own in (labels, columns)):
        raise LocalpathError("two rows or two columns of the matrix have the same label")
    weighted = bool((values != 1).any())
    return Listing(
        names,
        np.searchsorted(kept, pairs) if notes else pairs,
        how,
        directed=not (symmetric or shift),
        data={"weight": values},
        weighted=len(pairs) * weighted,
        second=kept >= shift if shift else None,
        is_matrix=True,
        objects=None if labels or first else (kept - (kept >= shift) * shift).tolist(),
        mirrored=bool(symmetric),
        notes=notes,
        place=lambda at: f"row {entries.row[at] + first}, column {entries.col[at] + first}",
    )
