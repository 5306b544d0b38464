"""The array types that every layer shares."""

from typing import Any, NamedTuple

from numpy.typing import NDArray

Array = NDArray[Any]


class Lists(NamedTuple):
    """Sorted neighbour lists: node x has `neighbours[starts[x]:starts[x + 1]]`.

    Both are unsigned, which spares the kernels a test for negative indices.
    """

    starts: Array
    neighbours: Array
