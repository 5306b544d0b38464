"""Walks so long that they reach most of a network, from a bundle of sources at once."""

import numpy as np

from localpath.kernels.compiling import compiled_as, kernel
from localpath.support.arrays import CSR, Array

#: So many sources walk together, which makes the inner loop a few vector instructions.
BUNDLE = 64


def _step_by_lanes(
    csr: CSR, node: int, factor: float, now: Array, total: Array, later: Array
) -> None:
    indptr, indices, _ = csr
    for source in range(BUNDLE):
        total[source] = 0
    for entry in range(indptr[node], indptr[node + 1]):
        other = indices[entry]
        for source in range(BUNDLE):
            total[source] += now[other, source]
    for source in range(BUNDLE):
        later[node, source] = total[source] * factor


@compiled_as(_step_by_lanes)
def _step_to(csr: CSR, node: int, factor: float, now: Array, total: Array, later: Array) -> None:
    later[node] = now[csr.indices[csr.indptr[node] : csr.indptr[node + 1]]].sum(axis=0) * factor


@kernel
def long_walks(csr: CSR, scale: Array, length: int, pairs: Array) -> Array:
    """The entries of S, S², … at pairs sorted by source, where S_xy = scale_x A_xy scale_y.

    They are features, so single precision will do.
    """
    size = len(scale)
    terms = np.empty((length, len(pairs)), np.float32)
    now = np.empty((size, BUNDLE), np.float32)
    later = np.empty((size, BUNDLE), np.float32)
    total = np.empty(BUNDLE, np.float32)
    lanes = np.empty(len(pairs), np.int64)
    first = 0
    while first < len(pairs):
        now[:] = 0
        stop = first
        lane = -1
        while stop < len(pairs):
            if stop == first or pairs[stop, 0] != pairs[stop - 1, 0]:
                if lane == BUNDLE - 1:
                    break
                lane += 1
                now[pairs[stop, 0], lane] = scale[pairs[stop, 0]]
            lanes[stop] = lane
            stop += 1
        # A row of `now` holds the walks to a node, times its scale for the step that leaves it.
        for step in range(length):
            for node in range(size):
                _step_to(csr, node, scale[node] * scale[node], now, total, later)
            now, later = later, now
            for pair in range(first, stop):
                terms[step, pair] = now[pairs[pair, 1], lanes[pair]] / scale[pairs[pair, 1]]
        first = stop
    return terms
