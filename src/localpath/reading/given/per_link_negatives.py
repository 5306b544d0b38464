"""Arrays that give each of P links K negatives of its own: P × K × 2 pairs, or P × K targets."""

import io
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from localpath.errors import LocalpathError
from localpath.network.graph import TEXT, Network
from localpath.reading.archives import read_bytes
from localpath.reading.edge_list import EdgeList
from localpath.reading.given.pairs import Pairs
from localpath.reading.load import is_path
from localpath.support.arrays import Array


def read_per_link_negatives(source: Any, links: Pairs | None, network: Network) -> Pairs | None:
    """None if the source is a plain list of pairs. A target's source is its link's first end."""
    array = _as_array(source)
    n_links = 0 if links is None else len(links.edge_list.pairs)
    if array is None or not (array.ndim == 3 or _holds_targets(array, n_links)):
        return None
    array = _check_nodes(array)
    if links is None or len(array) != n_links:
        raise LocalpathError(
            f"it holds negatives for {len(array):,} links, and {n_links:,} are given"
        )

    per_link = array.shape[1]
    labels, ends = np.unique(array, return_inverse=True)
    if array.ndim == 2:
        # The links' labels go behind the array's, so their positions move by as many.
        sources = links.edge_list.pairs[:, 0].repeat(per_link) + len(labels)
        ends = np.column_stack([sources, ends.ravel()])
        labels = np.concatenate([labels.astype(TEXT), np.asarray(links.edge_list.labels, TEXT)])

    def locate(row: int) -> str:
        return f"entry [{row // per_link}, {row % per_link}]"

    edge_list = EdgeList(labels, ends.reshape(-1, 2), "an array", locate=locate)
    return replace(Pairs.from_edge_list(edge_list, network), per_link=per_link)


def _check_nodes(array: Array) -> Array:
    """The array as integers or as text, if it has one of the two shapes."""
    if array.dtype.kind == "f" and not (array % 1).any():
        array = array.astype(np.int64)
    if array.shape[2:] not in ((), (2,)) or not array.size or array.dtype.kind not in "iuUTO":
        raise LocalpathError(f"expected nodes in the shape P × K or P × K × 2, not {array.shape}")
    if array.dtype.kind in "UO":
        return array.astype(TEXT)
    return array


def _holds_targets(array: Array, n_links: int) -> bool:
    """Whether it is P × K targets, and none of the other things that such an array may be."""
    if array.ndim != 2 or array.shape[1] < 3:
        return False
    height, width = array.shape
    if height == 2 and n_links != 2:  # Pairs as columns.
        return False
    if height == width != n_links:  # A matrix.
        return False
    further = array[:, 2:]
    if array.dtype.kind == "f" and (further % 1).any():  # Pairs with scores.
        return False
    are_labelled_pairs = width == 3 and np.isin(further.astype(TEXT), ["0", "0.0", "-1"]).all()
    return not are_labelled_pairs


def _as_array(source: Any) -> Array | None:
    """The source as an array, if it is one, a file of one, or nested lists of one shape."""
    try:
        if is_path(source):
            data = read_bytes(Path(source).expanduser())
            return np.load(io.BytesIO(data)) if data.startswith(b"\x93NUMPY") else None
        if isinstance(source, list) and source and isinstance(source[0], list | np.ndarray):
            return np.array(source)
    except (ValueError, SyntaxError, MemoryError):
        return None  # The reader of pairs will say what is wrong.
    if hasattr(source, "__array__") and not hasattr(source, "iloc"):
        return np.asarray(source)
    return None
