"""A method that is fitted: each node becomes a point, and a pair scores by its two points."""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.linalg import eigsh


class Spectral:
    def __init__(self, dimensions: int = 8) -> None:
        self.dimensions = dimensions

    def fit(self, adjacency: csr_array, seed: int) -> None:
        start = np.random.default_rng(seed).random(adjacency.shape[0])
        self.values, self.points = eigsh(adjacency, self.dimensions, v0=start)

    def score(self, pairs: np.ndarray) -> np.ndarray:
        x, y = self.points[pairs[:, 0]], self.points[pairs[:, 1]]
        return np.asarray((x * y) @ self.values)
