"""Rows of (D − cA)⁻¹ by successive over-relaxation, for a bundle of sources at once."""

import numpy as np

from localpath.kernels.compiling import kernel
from localpath.kernels.prefetch import prefetch
from localpath.support.arrays import CSR, Array

#: So many sources go together, which makes the inner loop a few vector instructions.
BUNDLE = 16
#: A smaller change is lost in underflow.
_LEAST_CHANGE = 1e-300
_ENTRIES_AHEAD = 12


def new_rows(size: int) -> Array:
    """Zeros that begin at a cache line, so that a node's entries fill two lines and not three."""
    buffer = np.zeros(size * BUNDLE + 8)
    start = -buffer.ctypes.data % 64 // 8
    return buffer[start : start + size * BUNDLE].reshape(size, BUNDLE)


@kernel
def relax(
    incoming: CSR, diagonal: Array, coupling: float, sources: Array, overshoot: float,
    accuracy: float, rows: Array,
) -> bool:  # fmt: skip
    """One sweep over the nodes. `rows` has a column for each source, and the sources ascend.

    Return whether any entry still changed by more than `accuracy` of itself. So the tiny entries
    of far nodes get as many digits as the large ones.
    """
    indptr, indices, weights = incoming
    n_lanes = rows.shape[1]  # A constant would be unrolled, and then not made into vectors.
    totals = np.empty(n_lanes)
    last_entry = len(indices) - 1
    next_source = n_changed = 0
    for node in range(len(diagonal)):
        for lane in range(n_lanes):
            totals[lane] = 0
        for entry in range(np.int64(indptr[node]), np.int64(indptr[node + 1])):
            ahead = BUNDLE * np.int64(indices[min(entry + _ENTRIES_AHEAD, last_entry)])
            prefetch(rows, ahead)
            prefetch(rows, ahead + BUNDLE // 2)
            other = indices[entry]
            factor = coupling * weights[entry] if len(weights) else coupling
            for lane in range(n_lanes):
                totals[lane] += factor * rows[other, lane]
        if next_source < len(sources) and sources[next_source] == node:
            totals[next_source] += 1
            next_source += 1
        reciprocal = 1 / diagonal[node]
        for lane in range(n_lanes):
            change = overshoot * (totals[lane] * reciprocal - rows[node, lane])
            rows[node, lane] += change
            n_changed += abs(change) > accuracy * abs(rows[node, lane]) + _LEAST_CHANGE
    return n_changed > 0
