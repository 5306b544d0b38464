"""A network as plain arrays and a description that JSON can hold, and back."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from localpath.errors import LocalpathError
from localpath.network.attributes import Attributes, Column
from localpath.network.graph import TEXT, Network
from localpath.network.pairs import simplify_pairs
from localpath.network.rows import LinkRows
from localpath.options.weighting import Weighting
from localpath.support.arrays import Array

_FACTS = ("directed", "left_size", "dated", "cut")
_ARRAYS = ("links", "weights", "loops", "ids")
_ROW_VALUES = ("row_weights", "row_times", "row_removals")
_PARTS_OF_A_MATRIX = ("data", "indices", "indptr")


def pack_network(network: Network) -> tuple[dict[str, Any], dict[str, Any]]:
    description = {name: getattr(network, name) for name in _FACTS}
    description |= {"labels": network.labels.tolist(), "weighting": network.weighting}
    if network.objects is not None:
        description["objects"] = [_pack_node(node, node) for node in network.objects]
    arrays = {name: getattr(network, name) for name in _ARRAYS}
    if network.rows is not None:
        arrays |= {f"row_{name}": values for name, values in network.rows._asdict().items()}
    attributes = network.attributes
    if attributes is not None:
        description["attributes"] = {
            "labels": attributes.labels,
            "columns": attributes.columns,
            "sides_share_labels": attributes.sides_share_labels,
        }
        for name in _PARTS_OF_A_MATRIX:
            arrays[f"attribute_{name}"] = getattr(attributes.values, name)
    return description, {name: values for name, values in arrays.items() if values is not None}


def unpack_network(description: Mapping[str, Any], arrays: Mapping[str, Any]) -> Network:
    """It raises ValueError where the parts do not fit together."""
    rows = None
    if "row_pairs" in arrays:
        rows = LinkRows(arrays["row_pairs"], *map(arrays.get, _ROW_VALUES))
    objects = None
    if "objects" in description:
        objects = np.fromiter(map(_unpack_node, description["objects"]), object)
    network = Network(
        np.array(description["labels"], TEXT),
        rows=rows,
        weighting=Weighting(*description["weighting"]),
        objects=objects,
        attributes=_unpack_attributes(description.get("attributes"), arrays),
        **{name: description[name] for name in _FACTS},
        **{name: arrays[name] for name in _ARRAYS if name in arrays},
    )
    if not _is_sound(network):
        raise ValueError
    return network


def _pack_node(part: object, node: object) -> Any:
    if isinstance(part, np.generic):
        part = part.item()
    if type(part) is tuple:
        return [_pack_node(item, node) for item in part]
    if part is None or type(part) in (str, int, float, bool):
        return part
    raise LocalpathError(
        f"the node {node!r:.60} cannot be saved, since it holds a {type(part).__name__}. Nodes "
        "must be text, numbers, or tuples of those."
    )


def _unpack_node(packed: Any) -> object:
    return tuple(map(_unpack_node, packed)) if isinstance(packed, list) else packed


def _unpack_attributes(description: Any, arrays: Mapping[str, Array]) -> Attributes | None:
    from scipy.sparse import csr_array

    if description is None:
        return None
    columns = [Column(name, kind, tuple(values)) for name, kind, values in description["columns"]]
    labels = description["labels"]
    shape = (len(labels) + 1, sum(column.width for column in columns))
    values = csr_array(tuple(arrays[f"attribute_{name}"] for name in _PARTS_OF_A_MATRIX), shape)
    values.check_format(full_check=True)
    return Attributes(labels, columns, values, description["sides_share_labels"])


def _is_sound(network: Network) -> bool:
    """The kernels check no bounds, so every array must be as long as they take it to be."""
    rows = network.link_rows() if network.rows else LinkRows(network.links)
    for pairs in (network.links, rows.pairs):
        if pairs.dtype != np.int32 or pairs.shape[1:] != (2,):
            return False
        if not 0 <= pairs.min() <= pairs.max() < network.size:
            return False
    lengths = [(network.weights, len(network.links))]
    lengths += [(values, network.size) for values in (network.loops, network.ids, network.objects)]
    lengths += [(values, len(rows.pairs)) for values in rows[1:]]
    if any(values is not None and values.shape != (length,) for values, length in lengths):
        return False
    is_simplified = np.array_equal(simplify_pairs(network.links, network.directed), network.links)
    return is_simplified and 0 <= network.left_size < network.size
