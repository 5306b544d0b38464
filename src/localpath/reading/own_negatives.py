"""Arrays that give each link negatives of its own: P × K × 2 pairs, or P × K targets."""

import io
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from localpath.arrays import Array
from localpath.errors import LocalpathError
from localpath.network.graph import TEXT, Network
from localpath.reading.archives import read_bytes
from localpath.reading.listing import Listing
from localpath.reading.load import is_path
from localpath.reading.pairs import Pairs


def read_own_negatives(source: Any, links: Pairs | None, network: Network) -> Pairs | None:
    """None if the source is a plain list of pairs. A target's source is its link's first end."""
    array, count = array_in(source), 0 if links is None else len(links.listing.pairs)
    if array is None or not (array.ndim == 3 or _holds_targets(array, count)):
        return None
    if array.dtype.kind == "f" and not (array % 1).any():
        array = array.astype(np.int64)
    if array.shape[2:] not in ((), (2,)) or not array.size or array.dtype.kind not in "iuUTO":
        raise LocalpathError(f"expected nodes in the shape P × K or P × K × 2, not {array.shape}")
    if links is None or len(array) != count:
        raise LocalpathError(
            f"it holds negatives for {len(array):,} links, and {count:,} are given"
        )
    labels, ends = np.unique(array.astype(TEXT) if array.dtype.kind in "UO" else array, False, True)
    each = array.shape[1]
    if array.ndim == 2:
        sources = links.listing.pairs[:, 0].repeat(each) + len(labels)
        ends = np.column_stack([sources, ends.ravel()])
        labels = np.concatenate([labels.astype(TEXT), np.asarray(links.listing.labels, TEXT)])
    listing = Listing(
        labels,
        ends.reshape(-1, 2),
        "an array",
        place=lambda row: f"entry [{row // each}, {row % each}]",
    )
    return replace(Pairs.of(listing, network), each=each)


def _holds_targets(array: Array, links: int) -> bool:
    """Two rows may be pairs as columns. A third column may be a label or a score."""
    if array.ndim != 2 or array.shape[1] < 3 or (len(array) == 2 and links != 2):
        return False
    rest = array[:, 2:]
    has_fractions = array.dtype.kind == "f" and bool((rest % 1).any())
    is_matrix = len(array) == array.shape[1] != links
    is_labelled = array.shape[1] == 3 and bool(np.isin(rest.astype(TEXT), ["0", "0.0", "-1"]).all())
    return not (has_fractions or is_matrix or is_labelled)


def array_in(source: Any) -> Array | None:
    """The source as an array, if it is one, a file of one, or nested lists of one shape."""
    try:
        if is_path(source):
            data = read_bytes(Path(source).expanduser())
            return np.load(io.BytesIO(data)) if data.startswith(b"\x93NUMPY") else None
        if isinstance(source, list) and source and isinstance(source[0], list | np.ndarray):
            return np.array(source)
    except (ValueError, SyntaxError, MemoryError):
        return None  # The reader of pairs will say what is wrong.
    is_array = hasattr(source, "__array__") and not hasattr(source, "iloc")
    return np.asarray(source) if is_array else None
