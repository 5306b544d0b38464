"""The order of the nodes.

It follows from their labels, so no result depends on the order of rows.
"""

import math
import re
import unicodedata
from collections.abc import Sequence

import numpy as np

from localpath.arrays import Array
from localpath.errors import warn_once
from localpath.network.graph import TEXT, Network
from localpath.reading.doubts import about_twins


def label_order(labels: Sequence[str], second: Array | None) -> Array:
    """The first side comes first. Within a side, whole numbers go by value, and then other text."""
    if _are_whole(labels):
        order = np.argsort(np.array([*map(int, labels)]), kind="stable")
    else:
        keys = [_sort_key(label) for label in labels]
        order = np.array(sorted(range(len(labels)), key=keys.__getitem__))
    return order if second is None else order[np.argsort(second[order], kind="stable")]


def _are_whole(labels: Sequence[str]) -> bool:
    text = " " + " ".join(labels)
    is_numeric = re.fullmatch(r"(?: (?:0|[1-9][0-9]{0,17}+))*+", text)
    return bool(is_numeric) and text.count(" ") == len(labels)


def _sort_key(label: str) -> tuple[float, str, str]:
    """The place of 7 is also that of 7.0, and an accent's spelling in Unicode does not matter."""
    whole = label.removesuffix(".0")
    if whole.isdecimal() and len(whole) < 100:
        return int(whole), "", label
    return math.inf, unicodedata.normalize("NFC", label), label


def object_array(objects: Sequence[object]) -> Array:
    """NumPy would take nodes that are tuples for rows."""
    if isinstance(objects, np.ndarray):
        return objects.astype(object)
    return np.fromiter(objects, object, len(objects))


def with_nodes(network: Network, new: dict[tuple[str, bool], object]) -> Network:
    """Add isolated nodes, given by their label and whether they are on the second side."""
    if not new:
        return network
    new_labels = [label for label, _ in new]
    if network.ids is not None and network.ids[0] >= 0 and _are_whole(new_labels):
        ids = np.append(network.ids, [*map(int, new_labels)])
        return _inserted(network, new, np.argsort(ids, kind="stable"), 0, np.sort(ids))
    labels = network.labels.tolist() + new_labels
    for doubt in about_twins(labels, network.size):
        warn_once(doubt)
    second = np.append(
        np.arange(network.size) >= (network.left_size or network.size), [side for _, side in new]
    )
    left = int((~second).sum()) if network.left_size else 0
    return _inserted(network, new, label_order(labels, second), left, None)


def _inserted(
    network: Network,
    new: dict[tuple[str, bool], object],
    order: Array,
    left: int,
    ids: Array | None,
) -> Network:
    """`order` sorts the old nodes, followed by the new ones."""
    number = np.argsort(order, kind="stable")
    labels = np.concatenate([network.labels, np.array([label for label, _ in new], TEXT)])
    larger = network.renumber(number[: network.size], labels[order], left, ids)
    if larger.objects is not None:
        larger.objects[number[network.size :]] = object_array(list(new.values()))
    return larger
