"""A worked example of your own index: common neighbours, each damped by its degree."""

import numpy as np
from scipy.sparse import csr_array, diags_array


def damped_neighbours(adjacency: csr_array, sources: np.ndarray, alpha: float = 1) -> csr_array:
    """s = Σ k^−α over the common neighbours. α = 0 is CN, and α = 1 is resource allocation."""
    degrees = np.maximum(adjacency.sum(axis=1), 1)
    return adjacency[sources] @ diags_array(degrees**-alpha) @ adjacency
