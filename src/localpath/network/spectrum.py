"""λ_max, the largest eigenvalue of A, which limits Katz's β."""

from contextlib import suppress
from dataclasses import replace
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from localpath.network.graph import Network
from localpath.runtime import serial_blas

_KNOWN: WeakKeyDictionary[Network, float] = WeakKeyDictionary()


def largest_eigenvalue(network: Network) -> float:
    if network not in _KNOWN:
        # ARPACK's test of convergence is not relative for tiny values.
        unit, scaled = 1.0, network
        if network.weights is not None:
            unit = float(network.weights.max())
            loops = None if network.loops is None else network.loops / unit
            scaled = replace(network, weights=network.weights / unit, loops=loops)
        with serial_blas():
            _KNOWN[network] = unit * (_radius if network.directed else _symmetric)(scaled)
    return _KNOWN[network]


def _symmetric(network: Network) -> float:
    from scipy.sparse.linalg import eigsh

    if (sums := network.strengths[0]).min() == sums.max():
        return float(sums[0])
    matrix, start = network.adjacency(), np.ones(network.size)
    return float(eigsh(matrix, 1, which="LA", v0=start, tol=1e-12)[0][0])


def _radius(network: Network) -> float:
    """Only links that lie on a cycle count. Without any, it is zero."""
    from scipy.sparse.csgraph import connected_components
    from scipy.sparse.linalg import ArpackError, eigs

    matrix = network.adjacency().tocoo()
    component = connected_components(matrix, connection="strong")[1]
    matrix.data[component[matrix.row] != component[matrix.col]] = 0
    nodes = np.unique(matrix.row[matrix.data > 0])
    matrix = matrix.tocsr()[nodes][:, nodes]
    if len(nodes) <= 100:
        return float(np.abs(np.linalg.eigvals(matrix.toarray())).max(initial=0))
    with suppress(ArpackError):
        return float(
            eigs(matrix, 1, which="LR", v0=np.ones(len(nodes)), tol=1e-12, maxiter=300)[0][0].real
        )
    return _upper_bound(matrix)


def _upper_bound(matrix: Any) -> float:
    """Collatz and Wielandt's bound, for long cycles, on which ARPACK does not settle."""
    vector, shift = np.ones(matrix.shape[0]), matrix.data.mean()
    for _ in range(2000):
        vector = matrix @ vector + shift * vector
        vector = np.maximum(vector / vector.max(), 1e-200)
    return float((matrix @ vector / vector).max())
