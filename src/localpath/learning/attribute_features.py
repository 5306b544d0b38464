"""What `auto` knows of a pair from its ends' attributes, and from those of their neighbours.

A node's *blend* is its vector mixed with its neighbours'. It stands for the node's surroundings.
"""

from typing import TYPE_CHECKING

import numpy as np

from localpath.indices.cosine import node_vectors, pair_cosines
from localpath.kernels.row_products import blend_lengths, blend_products, dense_products
from localpath.learning.pair_features import Columns, Group, OfPairs
from localpath.network.attribute_vectors import DIMENSIONS, to_unit_rows
from localpath.network.attributes import CATEGORIES, FEW_COLUMNS
from localpath.network.graph import Network
from localpath.network.pairs import order_by_source
from localpath.options.budget import Cost
from localpath.support.arrays import CSR, Array

if TYPE_CHECKING:
    from scipy.sparse import csr_array


def _attribute_features(network: Network, simple: Network, seed: int) -> OfPairs:
    blend = _blend_matrix(simple)
    vectors = node_vectors(network)
    parts = [_of_ends(network, vectors), _one_step(vectors, blend), _two_steps(network, blend)]
    if len(network.require_attributes("auto").columns) <= FEW_COLUMNS:
        parts.append(_gaps(network))

    def of_pairs(pairs: Array) -> Columns:
        pairs = np.array(pairs, np.int32, order="C")
        columns: Columns = {}
        for part in parts:
            columns |= part(pairs)
        return columns

    return of_pairs


def _blend_matrix(network: Network) -> "csr_array":
    """(K + I)^−½ (A + I)(K + I)^−½, as in a graph convolution."""
    from scipy.sparse import csr_array, diags_array, eye_array

    scale = diags_array((network.degrees + 1) ** -0.5)
    return csr_array(scale @ (network.adjacency() + eye_array(network.size)) @ scale)


def _of_ends(network: Network, vectors: "csr_array") -> OfPairs:
    """A cosine of 0.3 means more for a node that is like no other than for a common one."""
    cosines = pair_cosines(vectors)
    to_nearest = network.require_attributes("auto").cosine_to_nearest[network.attribute_rows]

    def of_pairs(pairs: Array) -> Columns:
        cosine = cosines(pairs)
        usual = to_nearest[pairs]
        return {
            "cosine of the attributes": cosine,
            "cosine of the attributes, above the usual": cosine - usual.mean(axis=1),
            "how common the attributes are, higher": usual.max(axis=1),
            "how common the attributes are, lower": usual.min(axis=1),
        }

    return of_pairs


def _one_step(vectors: "csr_array", blend_matrix: "csr_array") -> OfPairs:
    """On the whole vectors, since a rare word that two nodes share is lost in an embedding."""
    arguments = (CSR.from_scipy(vectors), vectors.shape[1], CSR.from_scipy(blend_matrix))
    lengths = blend_lengths(*arguments)
    lengths[lengths == 0] = 1
    blend_sizes = np.diff(blend_matrix.indptr)

    def of_pairs(pairs: Array) -> Columns:
        # The hub goes first, because the pairs with one first end share the work on it.
        is_reversed = blend_sizes[pairs[:, 0]] < blend_sizes[pairs[:, 1]]
        pairs = np.where(is_reversed[:, None], pairs[:, ::-1], pairs)
        order = order_by_source(pairs)
        products = np.empty((3, len(pairs)))
        products[:, order] = blend_products(*arguments, pairs[order])

        x_length, y_length = lengths[pairs].T
        forwards = products[0] / y_length
        backwards = products[1] / x_length
        return {
            "cosine of the attributes within 1 step": products[2] / (x_length * y_length),
            "attributes against the other's neighbours, higher": np.maximum(forwards, backwards),
            "attributes against the other's neighbours, lower": np.minimum(forwards, backwards),
        }

    return of_pairs


def _two_steps(network: Network, blend_matrix: "csr_array") -> OfPairs:
    """On the embedding, since whole vectors would be dense after two steps."""
    embedding = network.require_attributes("auto").embedding[network.attribute_rows]
    blend = blend_matrix.astype(np.float32)
    blends = to_unit_rows(blend @ (blend @ embedding))
    return lambda pairs: {"cosine of the attributes within 2 steps": dense_products(blends, pairs)}


def _gaps(network: Network) -> OfPairs:
    """A cosine says little about one number, such as an age. So each of few columns gets this."""
    attributes = network.require_attributes("auto")
    blocks = [block[network.attribute_rows] for block in attributes.blocks()]

    def of_pairs(pairs: Array) -> Columns:
        features = {}
        for column, block in zip(attributes.columns, blocks):
            x, y = block[pairs[:, 0]], block[pairs[:, 1]]
            if column.categories:
                title = "same" if column.kind == CATEGORIES else "shared"
                features[f"{title} {column.name}"] = (x * y).sum(axis=1)
                is_unknown = x.sum(axis=1) * y.sum(axis=1) == 0
            else:
                gaps = np.abs(x.toarray() - y.toarray()).ravel()
                is_unknown = np.isnan(gaps) | ~network.has_attributes[pairs].all(axis=1)
                features[f"gap in {column.name}"] = np.where(is_unknown, 0, gaps)
            features[f"unknown {column.name}"] = is_unknown
        return features

    return of_pairs


def _cost(network: Network, n_pairs: int) -> Cost:
    values = network.require_attributes("auto").values
    row_size = values.nnz / values.shape[0]
    blend_size = 1 + 2 * len(network.links) / network.size
    one_step = row_size * blend_size * (2 * network.size + 3 * n_pairs)
    two_steps = DIMENSIONS * (2 * blend_size * network.size + n_pairs) / 4
    return Cost(one_step + two_steps, (20 * DIMENSIONS + 40 * row_size) * network.size)


ATTRIBUTES = Group(
    "attributes",
    _attribute_features,
    _cost,
    suits=lambda network: network.attributes is not None,
    knows_unlinked_nodes=True,
)
