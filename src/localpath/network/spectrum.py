"""λ_max, the largest eigenvalue of A, which limits Katz's β."""

from dataclasses import replace
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from localpath.network.graph import Network
from localpath.support.runtime import serial_blas

#: Up to this many nodes, finding every eigenvalue is quicker than iterating.
_MAX_DENSE_NODES = 100
_POWER_ITERATIONS = 2000
_CACHE: WeakKeyDictionary[Network, float] = WeakKeyDictionary()


def largest_eigenvalue(network: Network) -> float:
    if network not in _CACHE:
        unit, scaled = _scale_weights(network)
        with serial_blas():
            if network.directed:
                _CACHE[network] = unit * _spectral_radius(scaled)
            else:
                _CACHE[network] = unit * _largest_symmetric(scaled)
    return _CACHE[network]


def _scale_weights(network: Network) -> tuple[float, Network]:
    """Make the largest weight 1, since ARPACK's test of convergence fails for tiny values."""
    if network.weights is None:
        return 1.0, network
    unit = float(network.weights.max())
    loops = None if network.loops is None else network.loops / unit
    return unit, replace(network, weights=network.weights / unit, loops=loops)


def _largest_symmetric(network: Network) -> float:
    from scipy.sparse.linalg import eigsh

    strengths = network.strengths[0]
    if strengths.min() == strengths.max():  # In a regular network, it is the degree.
        return float(strengths[0])
    values, _ = eigsh(network.adjacency(), 1, which="LA", v0=np.ones(network.size), tol=1e-12)
    return float(values[0])


def _spectral_radius(network: Network) -> float:
    """Only links that lie on a cycle count. Without any, it is zero."""
    from scipy.sparse.csgraph import connected_components
    from scipy.sparse.linalg import ArpackError, eigs

    matrix = network.adjacency().tocoo()
    _, component = connected_components(matrix, connection="strong")
    matrix.data[component[matrix.row] != component[matrix.col]] = 0
    nodes = np.unique(matrix.row[matrix.data > 0])
    matrix = matrix.tocsr()[nodes][:, nodes]
    if len(nodes) <= _MAX_DENSE_NODES:
        return float(np.abs(np.linalg.eigvals(matrix.toarray())).max(initial=0))
    try:
        values, _ = eigs(matrix, 1, which="LR", v0=np.ones(len(nodes)), tol=1e-12, maxiter=300)
    except ArpackError:
        return _upper_bound(matrix)
    return float(values[0].real)


def _upper_bound(matrix: Any) -> float:
    """Collatz and Wielandt's bound, for long cycles, on which ARPACK does not settle."""
    vector = np.ones(matrix.shape[0])
    shift = matrix.data.mean()  # Without a shift, the vector would go round the cycle for ever.
    for _ in range(_POWER_ITERATIONS):
        vector = matrix @ vector + shift * vector
        vector = np.maximum(vector / vector.max(), 1e-200)
    return float((matrix @ vector / vector).max())
