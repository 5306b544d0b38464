"""The order of the nodes.

It follows from their labels, so no result depends on the order of rows.
"""

import math
import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from localpath.errors import warn_once
from localpath.network.graph import TEXT, Network
from localpath.reading.checks.misreadings import near_duplicate_warnings
from localpath.support.arrays import Array

#: Longer runs of digits are sorted as text, since Python refuses to convert very long ones.
_MAX_DIGITS = 100


class NewNode(NamedTuple):
    label: str
    is_second_side: bool


def label_order(labels: Sequence[str], is_second_side: Array | None) -> Array:
    """The first side comes first. Within a side, integers go by value, and then other text.

    >>> label_order(["b", "10", "a", "9"], None).tolist()
    [3, 1, 2, 0]
    """
    if _are_integers(labels):
        order = np.argsort(np.array(list(map(int, labels))), kind="stable")
    else:
        keys = [_sort_key(label) for label in labels]
        order = np.array(sorted(range(len(labels)), key=keys.__getitem__))
    if is_second_side is None:
        return order
    return order[np.argsort(is_second_side[order], kind="stable")]


def object_array(objects: Sequence[object]) -> Array:
    """An array with one object in each place. `np.array` would take tuples for rows."""
    if isinstance(objects, np.ndarray):
        return objects.astype(object)
    return np.fromiter(objects, object, len(objects))


def add_isolated_nodes(network: Network, objects: dict[NewNode, object]) -> Network:
    """Add nodes with no links, each in its place in the order. `objects` are the caller's own."""
    if not objects:
        return network
    new_labels = [node.label for node in objects]
    ids = None
    left_size = 0
    if network.ids is not None and network.ids[0] >= 0 and _are_integers(new_labels):
        ids = np.append(network.ids, list(map(int, new_labels)))
        order = np.argsort(ids, kind="stable")
        ids = ids[order]
    else:
        every_label = network.labels.tolist() + new_labels
        for warning in near_duplicate_warnings(every_label, network.size):
            warn_once(warning)
        old_sides = np.arange(network.size) >= (network.left_size or network.size)
        is_second_side = np.append(old_sides, [node.is_second_side for node in objects])
        order = label_order(every_label, is_second_side)
        if network.left_size:
            left_size = int((~is_second_side).sum())

    # `order` sorts the old nodes followed by the new ones, so its inverse gives their numbers.
    numbers = np.argsort(order, kind="stable")
    labels = np.concatenate([network.labels, np.array(new_labels, TEXT)])
    larger = network.renumber(numbers[: network.size], labels[order], left_size, ids)
    if larger.objects is not None:
        larger.objects[numbers[network.size :]] = object_array(list(objects.values()))
    return larger


def _are_integers(labels: Sequence[str]) -> bool:
    """Whether each label is the usual spelling of an integer that fits 64 bits: 7, but not 007."""
    text = " " + " ".join(labels)  # One search is far faster than one for each label.
    if text.count(" ") != len(labels):
        return False
    return re.fullmatch(r"(?: (?:0|[1-9][0-9]{0,17}+))*+", text) is not None


def _sort_key(label: str) -> tuple[float, str, str]:
    """The place of 7 is also that of 7.0, and an accent's spelling in Unicode does not matter."""
    digits = label.removesuffix(".0")
    if digits.isdecimal() and len(digits) < _MAX_DIGITS:
        return int(digits), "", label
    return math.inf, unicodedata.normalize("NFC", label), label
