"""The similarity by which the paper's model links its nodes: the ceiling for any other index."""

import numpy as np
from scipy.sparse import csr_array


def similarity(adjacency: csr_array, sources: np.ndarray, attributes: csr_array) -> csr_array:
    """The dot product of the two nodes' vectors."""
    return attributes[sources] @ attributes.T
