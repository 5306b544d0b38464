"""The array types that every layer shares."""

from typing import Any, NamedTuple

from numpy.typing import NDArray

Array = NDArray[Any]


class Lists(NamedTuple):
    """Sorted neighbour lists: node x has `neighbours[starts[x]:starts[x + 1]]`.

    Both are unsigned, which spares the kernels a test for negative indices. `weights` runs beside
    `neighbours`, and is empty if every weight is 1.
    """

    starts: Array
    neighbours: Array
    weights: Array


#: A node's candidates are the nodes above a floor. This value says that it is its own floor.
OWN_FLOOR = -2
