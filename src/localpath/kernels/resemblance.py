"""How much a node resembles the neighbours of another, which tells whether it would join them.

With c common neighbours, x and z have an *open* likeness of c / √(kx kz). The *closed* likeness
counts each node among its own neighbours: it is (c + 2 if they are linked) / √((kx + 1)(kz + 1)).
"""

import numpy as np

from localpath.kernels.compiling import kernel, subroutine
from localpath.support.arrays import CSR, Array

#: For a pair (x, y), each is over the neighbours z of y, other than x. A *close* likeness is a sum
#: of fourth powers, in which only the nodes that are very like x count.
MEASURES = (
    "mean likeness",
    "close likeness",
    "best likeness",
    "close likeness with links",
    "best likeness with links",
    "share of close likeness",
    "share of close likeness with links",
    "cover of the neighbours",
    "likeness of the common neighbours",
)
_N_MEASURES = len(MEASURES)
#: The same for the ratio of kz to the degree that x would have with the link, the lower over the
#: higher. They are not zero for a far pair.
DEGREE_MEASURES = ("likeness in degree", "close likeness in degree", "neighbours of that degree")
#: It keeps a share small where x resembles no node at all.
_LEAST_TOTAL = 0.01


@kernel
def resemblances(csr: CSR, pairs: Array) -> Array:
    """A row for each of the `MEASURES`. Pairs with one first end must follow one another."""
    indptr, indices, _ = csr
    size = len(indptr) - 1
    degrees = (indptr[1:] - indptr[:-1]).astype(np.float64)
    common = np.zeros(size)
    is_linked = np.zeros(size, np.bool_)
    open_likeness = np.zeros(size)
    closed_likeness = np.zeros(size)
    reached = np.empty(size, np.int64)
    n_reached = 0
    open_total = closed_total = 0.0
    measures = np.zeros((_N_MEASURES, len(pairs)))

    for pair in range(len(pairs)):
        x = pairs[pair, 0]
        y = pairs[pair, 1]
        kx = degrees[x]
        if pair == 0 or x != pairs[pair - 1, 0]:
            # One search of two steps serves all the pairs of this x.
            for z in reached[:n_reached]:
                common[z] = open_likeness[z] = closed_likeness[z] = 0
                is_linked[z] = False
            n_reached = 0
            for middle in indices[indptr[x] : indptr[x + 1]]:
                is_linked[middle] = True
                reached[n_reached] = middle
                n_reached += 1
            for middle in indices[indptr[x] : indptr[x + 1]]:
                for z in indices[indptr[middle] : indptr[middle + 1]]:
                    if z == x:
                        continue
                    if common[z] == 0 and not is_linked[z]:
                        reached[n_reached] = z
                        n_reached += 1
                    common[z] += 1
            open_total = closed_total = 0.0
            for z in reached[:n_reached]:
                open_likeness[z] = common[z] / np.sqrt(kx * degrees[z])
                closed_common = common[z] + 2 * is_linked[z]
                closed_likeness[z] = closed_common / np.sqrt((kx + 1) * (degrees[z] + 1))
                open_total += _to_the_fourth(open_likeness[z])
                closed_total += _to_the_fourth(closed_likeness[z])

        count = 0
        open_sum = open_close = open_best = closed_close = closed_best = 0.0
        cover = of_common = 0.0
        for z in indices[indptr[y] : indptr[y + 1]]:
            if z == x:
                continue
            count += 1
            open_sum += open_likeness[z]
            open_close += _to_the_fourth(open_likeness[z])
            open_best = max(open_best, open_likeness[z])
            closed_close += _to_the_fourth(closed_likeness[z])
            closed_best = max(closed_best, closed_likeness[z])
            cover += common[z] ** 2
            of_common += closed_likeness[z] * is_linked[z]
        count = max(count, 1)
        measures[0, pair] = open_sum / count
        measures[1, pair] = open_close
        measures[2, pair] = open_best
        measures[3, pair] = closed_close
        measures[4, pair] = closed_best
        measures[5, pair] = open_close / (
            _LEAST_TOTAL + open_total - _to_the_fourth(open_likeness[y])
        )
        measures[6, pair] = closed_close / (
            _LEAST_TOTAL + closed_total - _to_the_fourth(closed_likeness[y])
        )
        measures[7, pair] = cover / max(kx, 1) ** 2 / count
        measures[8, pair] = of_common
    return measures


@kernel
def degree_resemblances(csr: CSR, with_link: Array, nodes: Array) -> Array:
    """A row for each of the `DEGREE_MEASURES`. `nodes` has each y, and `with_link` its kx + 1."""
    indptr, indices, _ = csr
    degrees = (indptr[1:] - indptr[:-1]).astype(np.float64)
    measures = np.zeros((3, len(nodes)))
    for position, y in enumerate(nodes):
        degree = with_link[position]
        n_equal = 0
        total = close = 0.0
        for z in indices[indptr[y] : indptr[y + 1]]:
            ratio = min(degrees[z], degree) / max(degrees[z], degree)
            total += ratio
            close += _to_the_fourth(ratio)
            n_equal += degrees[z] == degree
        measures[0, position] = total / max(degrees[y], 1)
        measures[1, position] = close
        measures[2, position] = n_equal
    return measures


@subroutine
def _to_the_fourth(value: float) -> float:
    """Spelled out, since Python and Numba round a power differently."""
    square = value * value
    return square * square
