"""The adjacency matrix in CSR form: building it, searching it, and multiplying by it.

Large arrays are made by NumPy, outside the kernels, because it asks for huge pages.
"""

import numpy as np

from localpath.kernels.compiling import kernel
from localpath.kernels.prefetch import prefetch
from localpath.support.arrays import CSR, Array


def build_csr(pairs: Array, weights: Array, size: int, out: bool, into: bool) -> CSR:
    """From sorted pairs, list each under its first end (`out`), its second (`into`), or both."""
    indptr = np.zeros(size + 1, np.uint32)
    _count(pairs, out, into, indptr)
    total = int(indptr[-1])
    csr = CSR(indptr, np.empty(total, np.uint32), np.empty(total if len(weights) else 0))
    # A read-only array, as pandas gives, is another type to Numba, and would be compiled for.
    weights = np.require(weights, requirements=["C", "W"])
    _fill(pairs, weights, out, into, indptr.copy(), csr)
    return csr


@kernel
def _count(pairs: Array, out: bool, into: bool, indptr: Array) -> None:
    for link in range(len(pairs)):
        x = pairs[link, 0]
        y = pairs[link, 1]
        indptr[x + 1] += out
        indptr[y + 1] += into and not (out and x == y)
    for node in range(1, len(indptr)):
        indptr[node] += indptr[node - 1]


@kernel
def _fill(pairs: Array, weights: Array, out: bool, into: bool, next_entry: Array, csr: CSR) -> None:
    for link in range(len(pairs)):
        prefetch(next_entry, pairs[min(link + 32, len(pairs) - 1), 1])
        prefetch(csr.indices, next_entry[pairs[min(link + 16, len(pairs) - 1), 1]])
        x = pairs[link, 0]
        y = pairs[link, 1]
        # Side 0 lists y under x, and side 1 lists x under y. A self-loop is listed once.
        first_side = 0 if out else 1
        last_side = 1 if into and not (out and x == y) else 0
        for side in range(first_side, last_side + 1):
            node, other = (y, x) if side else (x, y)
            csr.indices[next_entry[node]] = other
            if len(weights):
                csr.data[next_entry[node]] = weights[link]
            next_entry[node] += 1


def spans_above(csr: CSR, floor: int) -> Array:
    """For each node, the start and the stop of the part of its list that lies above the floor."""
    spans = np.empty((len(csr.indptr) - 1, 2), np.uint32)
    _skip(csr, floor, spans)
    return spans


@kernel
def _skip(csr: CSR, floor: int, spans: Array) -> None:
    indptr, indices, _ = csr
    for node in range(len(spans)):
        first = indptr[node]
        if floor >= 0:
            for entry in range(indptr[node], indptr[node + 1]):
                first += np.uint32(indices[entry] <= floor)
        spans[node, 0] = first
        spans[node, 1] = indptr[node + 1]


@kernel
def neighbour_sums(csr: CSR, values: Array, weighted: bool) -> Array:
    """The matrix times a vector of floats, with its weights or with ones."""
    indptr, indices, weights = csr
    sums = np.zeros(len(values))
    for node in range(len(values)):
        for entry in range(indptr[node], indptr[node + 1]):
            weight = weights[entry] if weighted and len(weights) else 1.0
            sums[node] += values[indices[entry]] * weight
    return sums


@kernel
def are_linked(csr: CSR, pairs: Array) -> Array:
    """Bisect each first end's row, while the rows of later pairs are being loaded."""
    indptr, indices, _ = csr
    linked = np.zeros(len(pairs), np.bool_)
    for pair in range(len(pairs)):
        prefetch(indptr, pairs[min(pair + 16, len(pairs) - 1), 0])
        ahead = pairs[min(pair + 8, len(pairs) - 1), 0]
        for quarter in range(1, 4):
            prefetch(indices, indptr[ahead] + (indptr[ahead + 1] - indptr[ahead]) // 4 * quarter)
        low = np.int64(indptr[pairs[pair, 0]])
        high = np.int64(indptr[pairs[pair, 0] + 1])
        while low < high:
            middle = (low + high) // 2
            linked[pair] |= indices[middle] == pairs[pair, 1]
            if indices[middle] < pairs[pair, 1]:
                low = middle + 1
            else:
                high = middle
    return linked


@kernel
def are_simple(pairs: Array, directed: bool) -> bool:
    """Whether the pairs ascend, with no repeat and no self-loop, and their lower end first."""
    previous = np.int64(-1)
    for row in range(len(pairs)):
        x = np.int64(pairs[row, 0])
        y = np.int64(pairs[row, 1])
        if x << 32 | y <= previous or x == y or (x > y and not directed):
            return False
        previous = x << 32 | y
    return True
