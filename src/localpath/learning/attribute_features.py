"""What `auto` knows of a pair from its ends' attributes, and from those of their neighbours."""

import numpy as np

from localpath.arrays import Array
from localpath.budget import Cost
from localpath.indices.cosine import pair_cosines
from localpath.kernels.row_products import dense_products
from localpath.learning.pair_features import Columns, Group, OfPairs
from localpath.network.attribute_vectors import DIMENSIONS, to_unit_rows
from localpath.network.attributes import CATEGORIES, FEW_COLUMNS, Attributes
from localpath.network.graph import Network

#: The gap between two values, if one of them is missing.
_UNKNOWN = -1


def _attribute_features(network: Network, simple: Network, seed: int) -> OfPairs:
    attributes = network.require_attributes("auto")
    cosines = pair_cosines(network)
    gaps = _gaps(attributes, network.attribute_rows)
    own = attributes.embedding[network.attribute_rows]
    one_step = _blend_with_neighbours(simple, own)
    two_steps = _blend_with_neighbours(simple, one_step)
    own, one_step, two_steps = map(to_unit_rows, (own, one_step, two_steps))

    def of_pairs(pairs: Array) -> Columns:
        pairs = np.array(pairs, np.int32, order="C")
        forwards = dense_products(own, one_step, pairs)
        backwards = dense_products(one_step, own, pairs)
        return gaps(pairs) | {
            "cosine of the attributes": cosines(pairs),
            "cosine of the attributes' main directions": dense_products(own, own, pairs),
            "cosine of the attributes within 1 step": dense_products(one_step, one_step, pairs),
            "cosine of the attributes within 2 steps": dense_products(two_steps, two_steps, pairs),
            "attributes against the other's neighbours, higher": np.maximum(forwards, backwards),
            "attributes against the other's neighbours, lower": np.minimum(forwards, backwards),
        }

    return of_pairs


def _blend_with_neighbours(network: Network, rows: Array) -> Array:
    """One step of (K + I)^−½ (A + I)(K + I)^−½, as in a graph convolution."""
    scale = ((network.degrees + 1) ** -0.5).astype(np.float32)[:, None]
    scaled = scale * rows
    return np.asarray(scale * (network.adjacency().astype(np.float32) @ scaled + scaled))


def _gaps(attributes: Attributes, rows: Array) -> OfPairs:
    """A cosine says little about one number, such as an age. So each of few columns gets this."""
    if len(attributes.columns) > FEW_COLUMNS:
        return lambda pairs: {}
    node_values = [values[rows] for values in attributes.column_values()]

    def of_pairs(pairs: Array) -> Columns:
        features = {}
        for column, values in zip(attributes.columns, node_values):
            gaps = np.abs(values[pairs[:, 0]] - values[pairs[:, 1]])
            if column.kind == CATEGORIES:
                features[f"same {column.name}"] = np.where(np.isnan(gaps), _UNKNOWN, gaps == 0)
            else:
                features[f"gap in {column.name}"] = np.where(np.isnan(gaps), _UNKNOWN, gaps)
        return features

    return of_pairs


def _cost(network: Network, n_pairs: int) -> Cost:
    rows_added = 4 * len(network.links) + 10 * network.size + 5 * n_pairs
    return Cost(DIMENSIONS * rows_added / 4, 30 * DIMENSIONS * network.size)


ATTRIBUTES = Group(
    "attributes", _attribute_features, _cost, suits=lambda network: network.attributes is not None
)
