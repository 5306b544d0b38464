"""The limits that keep a damaged or hostile file from filling the memory."""

import numpy as np

from localpath.errors import LocalpathError
from localpath.support.arrays import Array

MAX_FILE_BYTES = 4 * 2**30
MAX_UNPACKED_BYTES = 4 * 2**30
MAX_NODES = 50_000_000
#: A file may declare this many nodes that it never mentions again. More are left out.
MAX_UNMENTIONED = 1_000_000


def check_node_count(count: int) -> None:
    if count > MAX_NODES:
        raise LocalpathError(f"it declares {count:,} nodes, and the limit is {MAX_NODES:,}")


def nodes_to_keep(count: int, mentioned: Array) -> tuple[Array, tuple[str, ...]]:
    """Which of the nodes 0 … count − 1 to keep, and a note if that is not all of them.

    A file of three lines may declare millions of nodes. The work should follow the file's size.
    """
    check_node_count(count)
    if count - mentioned.size <= MAX_UNMENTIONED:
        return np.arange(count), ()
    kept = np.unique(mentioned)
    return kept, (f"left out {count - len(kept):,} declared nodes that have no link and no name",)
