"""The array types that every layer shares."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


class CSR(NamedTuple):
    """A sparse matrix by rows, as in SciPy. Row x is `indices[indptr[x]:indptr[x + 1]]`, ascending.

    Both are unsigned, which spares the kernels a test for negative indices. `data` holds the
    weights, and is empty if every weight is 1.
    """

    indptr: Array
    indices: Array
    data: Array

    @classmethod
    def from_scipy(cls, matrix: Any) -> "CSR":
        """With the same types whatever SciPy chose, so that a kernel is compiled once."""
        indptr = matrix.indptr.astype(np.uint64)
        return cls(indptr, matrix.indices.astype(np.uint32), np.asarray(matrix.data, float))


#: The targets of a source node are the nodes above its *floor*. In an undirected network, each pair
#: is taken from its lower end, so each source is its own floor. This value stands for that.
SOURCE_AS_FLOOR = -2


def cut_into_batches(array: Array, size: int) -> list[Array]:
    """Consecutive pieces with this many rows, and a last one with the rest."""
    return [array[start : start + size] for start in range(0, len(array), size)]


#: A table, as its columns by name.
Columns = dict[str, Array]
