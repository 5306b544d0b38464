"""A matrix as an edge list, whatever file it came from."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np

from localpath.errors import LocalpathError
from localpath.reading.edge_list import EdgeList
from localpath.reading.limits import nodes_to_keep
from localpath.support.arrays import Array


def from_matrix(
    matrix: Any,
    description: str,
    row_labels: Sequence[str] = (),
    column_labels: Sequence[str] = (),
    first_label: int = 1,
) -> EdgeList:
    """Each entry that is not zero is a link. Without labels, the nodes count from `first_label`.

    A matrix that is not square, or whose columns have labels of their own, has two modes.
    """
    rows, columns, values = _nonzero_entries(matrix, first_label)
    height, width = matrix.shape
    if len(row_labels) not in (0, height) or len(column_labels) not in (0, width):
        raise LocalpathError(f"its labels do not fit its {height} rows and {width} columns")

    # With two modes, the columns are further nodes, which are numbered after the rows.
    has_two_modes = height != width or bool(column_labels)
    first_column = height if has_two_modes else 0
    pairs = np.column_stack([rows, columns.astype(np.int64) + first_column])
    mentioned = np.arange(width) if row_labels and not has_two_modes else pairs
    nodes, notes = nodes_to_keep(first_column + width, mentioned)
    for kind, side in (("rows", row_labels), ("columns", column_labels)):
        if len(set(side)) < len(side):
            label, count = Counter(side).most_common(1)[0]
            raise LocalpathError(
                f"{count} {kind} of the matrix have the same label, {label!r}. Merge them, or "
                "give each its own."
            )

    labels: Any
    if has_two_modes:
        is_second_side = nodes >= first_column
        positions = np.where(is_second_side, nodes - first_column, nodes)
        labels = _label(positions[~is_second_side], row_labels, first_label)
        labels += _label(positions[is_second_side], column_labels, first_label)
    else:
        is_second_side = None
        positions = nodes
        labels = list(row_labels) or nodes + first_label

    is_symmetric = _is_symmetric(pairs, values)
    is_python_array = first_label == 0 and not row_labels  # Its user knows the nodes as integers.
    return EdgeList(
        labels,
        np.searchsorted(nodes, pairs) if notes else pairs,
        description,
        directed=not (is_symmetric or has_two_modes),
        data={"weight": values},
        n_with_data=len(pairs) if (values != 1).any() else 0,
        is_second_side=is_second_side,
        is_matrix=True,
        objects=positions.tolist() if is_python_array else None,
        is_mirrored=is_symmetric,
        notes=notes,
        locate=lambda link: f"row {rows[link] + first_label}, column {columns[link] + first_label}",
    )


def _nonzero_entries(matrix: Any, first_label: int) -> tuple[Array, Array, Array]:
    """Their rows, columns and values, row by row. A complex entry counts by its size."""
    from scipy.sparse import coo_array

    if len(matrix.shape) != 2 or matrix.dtype.kind not in "biufc":
        raise LocalpathError(f"a matrix must hold numbers in two dimensions, not {matrix.shape}")
    is_complex = matrix.dtype.kind == "c"
    entries = coo_array(matrix.astype(complex if is_complex else float))
    entries.sum_duplicates()
    entries.eliminate_zeros()
    values = np.abs(entries.data) if is_complex else entries.data
    if np.isnan(values).any():
        row = entries.row[np.isnan(values).argmax()]
        raise LocalpathError(f"row {row + first_label} of the matrix holds NaN")
    return entries.row, entries.col, values


def _label(positions: Array, labels: Sequence[str], first_label: int) -> list[str]:
    if labels:
        return [labels[position] for position in positions]
    return [str(position + first_label) for position in positions]


def _is_symmetric(pairs: Array, values: Array) -> bool:
    """The entries come row by row. Column by column, they are those of the transpose."""
    by_column = np.lexsort(pairs.T)
    return bool((pairs == pairs[by_column, ::-1]).all() and (values == values[by_column]).all())
