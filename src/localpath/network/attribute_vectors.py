"""From the nodes' attributes to vectors that can be compared. No link plays a part in it."""

from typing import TYPE_CHECKING

import numpy as np

from localpath.support.arrays import Array, cut_into_batches

if TYPE_CHECKING:
    from scipy.sparse import csr_array

DIMENSIONS = 128
#: So many rows are enough to find the main directions.
_MAX_ROWS_FITTED = 10_000
_NEAREST = 10
#: To find the nearest, a large table is compared with a sample of its rows, in so many cosines.
_MAX_COSINES = 12_000_000
_LEAST_SAMPLE = 50
_COSINES_A_BLOCK = 2**20


def to_unit_vectors(values: "csr_array", is_number: Array) -> "csr_array":
    """Counts and categories get tf-idf, and numbers are standardised.

    A number then weighs about as much as one category, or one word. The last row stands for the
    nodes that have none, so nothing is fitted to it.
    """
    from scipy.sparse import csr_array, hstack
    from sklearn.feature_extraction.text import TfidfTransformer
    from sklearn.preprocessing import StandardScaler, normalize

    parts = []
    if not is_number.all():
        counts = fill_gaps(values, is_number)[:, ~is_number]
        unit_rows = TfidfTransformer().fit(counts[:-1]).transform(counts)
        mean_filled = counts.nnz / (counts.shape[0] - 1)
        parts.append(np.sqrt(mean_filled) * unit_rows)
    if is_number.any():
        numbers = StandardScaler().fit_transform(values[:, is_number].toarray())
        parts.append(csr_array(np.nan_to_num(numbers)))

    vectors = csr_array(normalize(hstack(parts, format="csr")))
    if len(parts) > 1:  # The columns go back to their first order.
        vectors = vectors[:, np.argsort(np.argsort(is_number, kind="stable"))]
    vectors.sort_indices()
    return vectors


def fill_gaps(values: "csr_array", is_number: Array) -> "csr_array":
    fillers = np.zeros(len(is_number))
    fillers[is_number] = np.nanmean(values[:, is_number].toarray(), axis=0)
    filled = values.copy()
    is_gap = np.isnan(filled.data)
    filled.data[is_gap] = fillers[filled.indices[is_gap]]
    filled.eliminate_zeros()
    return filled


def embed(vectors: "csr_array") -> Array:
    """The centred, truncated SVD. Its seed is fixed, since it only describes the table."""
    from sklearn.decomposition import TruncatedSVD

    is_known = np.diff(vectors.indptr) > 0
    if vectors.shape[1] <= DIMENSIONS:
        embedding = vectors.toarray().astype(np.float32)
    else:
        rows = np.random.default_rng(0).permutation(np.flatnonzero(is_known))[:_MAX_ROWS_FITTED]
        vectors = vectors.astype(np.float32)
        svd = TruncatedSVD(min(DIMENSIONS, len(rows)), n_iter=3, random_state=0)
        with np.errstate(invalid="ignore", divide="ignore"):  # Equal rows have no variance.
            embedding = svd.fit(vectors[rows]).transform(vectors)
    embedding[is_known] -= embedding[is_known].mean(axis=0)
    return np.ascontiguousarray(embedding)


def cosine_to_nearest(vectors: "csr_array") -> Array:
    """In a sample, fewer of the nearest count, in proportion to its size. Its seed is fixed."""
    n_rows = vectors.shape[0]
    n_sampled = min(n_rows, max(_MAX_COSINES // n_rows, _LEAST_SAMPLE))
    sample = np.sort(np.random.default_rng(0).permutation(n_rows)[:n_sampled])
    n_nearest = int(np.clip(round(_NEAREST * n_sampled / n_rows), 1, n_sampled))
    columns = vectors[sample].T.tocsr()
    means = []
    for rows in cut_into_batches(np.arange(n_rows), max(_COSINES_A_BLOCK // n_sampled, 1)):
        cosines = (vectors[rows] @ columns).toarray()
        cosines[rows[:, None] == sample] = 0  # A row is not among its own nearest.
        means.append(np.partition(cosines, -n_nearest, axis=1)[:, -n_nearest:].mean(axis=1))
    return np.concatenate(means)


def to_unit_rows(matrix: Array) -> Array:
    """A row of zeros stays so."""
    lengths = np.linalg.norm(matrix, axis=1, keepdims=True)
    return np.ascontiguousarray(matrix / np.where(lengths > 0, lengths, 1), np.float32)
