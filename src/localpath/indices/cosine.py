"""The index that looks at the nodes' attributes alone."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from localpath.errors import warn_once
from localpath.kernels.row_products import sparse_products
from localpath.network.graph import Network
from localpath.options.budget import Budget, Cost, Grid
from localpath.scoring.index import Index, Scope
from localpath.scoring.rows import BLOCK_ENTRIES, row_tasks
from localpath.scoring.scores import Scorer, Scores
from localpath.support.arrays import CSR, Array

#: Vectors with more than this share of their entries filled are multiplied as dense ones.
_DENSE_SHARE = 0.2


def cosine(network: Network) -> Scorer:
    """s = the cosine of the angle between the two nodes' attribute vectors.

    Reference: Salton and McGill, Introduction to Modern Information Retrieval (1983).

    >>> from localpath import score
    >>> from localpath.indices import KITE
    >>> teams = {0: "red", 1: "blue", 2: "blue", 3: "red"}
    >>> score(KITE, [(0, 3)], "cosine", attributes=teams)
      source target  cosine
    0      0      3     1.0
    """
    vectors = node_vectors(network)
    is_dense = vectors.nnz > _DENSE_SHARE * np.prod(vectors.shape)
    left = vectors.toarray() if is_dense else vectors
    right = left.T if is_dense else vectors.T.tocsr()

    def score_rows(sources: Array) -> Array:
        rows = left[sources] @ right
        return np.asarray(rows if is_dense else rows.toarray())

    scores = Scores(
        of_pairs=pair_cosines(vectors),
        blocks=partial(row_tasks, score_rows),
        of_node=lambda node: score_rows(np.array([node]))[0],
    )
    return lambda parameter: scores


def _cosine_with_warning(network: Network) -> Scorer:
    vectors = node_vectors(network)
    if network.is_two_mode:
        left, right = vectors[: network.left_size], vectors[network.left_size :]
        if not np.intersect1d(left.indices[left.data != 0], right.indices[right.data != 0]).size:
            warn_once(
                "cosine scores every candidate zero, since the two sides have no attribute in "
                "common. auto can still use them, through the attributes of a node's neighbours."
            )
    elif np.bincount(vectors.indices).max(initial=0) < 2:
        warn_once("cosine scores every pair zero, since no two nodes have an attribute in common")
    return cosine(network)


def pair_cosines(vectors: Any) -> Callable[[Array], Array]:
    rows = CSR.from_scipy(vectors)

    def of_pairs(pairs: Array) -> Array:
        return sparse_products(rows, vectors.shape[1], np.array(pairs, np.int32, order="C"))

    return of_pairs


def node_vectors(network: Network) -> Any:
    return network.require_attributes("Cosine").vectors[network.attribute_rows]


def _cost(network: Network, grid: Grid, budget: Budget, n_pairs: int | None) -> Cost:
    """Each column joins every two nodes that have it."""
    vectors = node_vectors(network)
    memory = 60 * vectors.nnz + 30 * min(BLOCK_ENTRIES, network.size**2)
    if n_pairs:
        return Cost(vectors.nnz + n_pairs * (1 + 3 * vectors.nnz / network.size), memory)
    holders = np.bincount(vectors.indices).astype(float)
    return Cost(2 * network.size**2 + holders @ holders / 2, memory)


COSINE = Index(
    "cosine",
    "Cosine",
    _cosine_with_warning,
    _cost,
    description="how alike the nodes' attributes are",
    scope=Scope(needs_attributes=True),
)
INDICES = [COSINE]
