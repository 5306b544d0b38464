"""What every reader takes and returns, and the limits that all of them keep."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from localpath.arrays import Array
from localpath.errors import LocalpathError

MAX_FILE_BYTES = 4 * 2**30
MAX_UNPACKED_BYTES = 4 * 2**30
MAX_NODES = 50_000_000
#: A file may declare this many nodes that it never mentions again. More are left out.
MAX_UNMENTIONED = 1_000_000

FORMATS = (
    *("edgelist", "adjacency", "adjlist", "xlsx", "parquet", "gml", "pajek", "graphml", "gexf"),
    *("json", "sif", "tgf", "dl", "metis", "mtx", "mat", "npy", "npz"),
)
_TRUTHS = {"true": 1, "yes": 1, "false": 0, "no": 0}

#: Two ends, and the attributes of the link between them.
Link = tuple[Any, Any, Mapping[str, Any]]


@dataclass(frozen=True, eq=False)
class Listing:
    """A source's links as it lists them: `pairs` holds positions in `labels`.

    Labels that come as an array are in their final order already.
    """

    labels: Sequence[str] | Array
    pairs: Array
    #: Completes the sentence "It was read as …".
    how: str
    directed: bool = False
    #: The rows, or all of them, that the source declares to have no direction.
    two_way: Array | bool = False
    #: Values of the links, by the name of their column or attribute.
    data: Mapping[str, Sequence[Any] | Array] = field(default_factory=dict)
    #: How many links carry a weight or other data.
    weighted: int = 0
    #: The rows that name a pair only to say that it is no link.
    absent: Array | None = None
    #: Where the source declares two modes: which labels are on the second side.
    second: Array | None = None
    #: Whether the format lists each link in both directions, as a symmetric matrix does.
    mirrored: bool = False
    is_matrix: bool = False
    has_semicolons: bool = False
    #: The rows that take their link away, if the times are kept.
    removals: Array | None = None
    header: tuple[str, ...] = ()
    #: The headings of the two ends.
    headings: tuple[str, ...] = ()
    #: Whether the layout was worked out, and not laid down by a format.
    guessed: bool = False
    notes: tuple[str, ...] = ()
    #: For a source in memory: the caller's own node for each label.
    objects: Any = None
    #: Where a row stands, for a message.
    place: Callable[[int], str] = lambda row: f"link {row + 1}"

    def only(self, wanted: Array) -> "Listing":
        """The rows that a mask keeps."""
        rows = np.flatnonzero(wanted)
        data = {name: _taken(values, rows) for name, values in self.data.items()}
        return replace(
            self, pairs=self.pairs[rows], data=data, weighted=min(self.weighted, len(rows)),
            two_way=self.two_way if isinstance(self.two_way, bool) else self.two_way[rows],
            removals=None if self.removals is None else self.removals[rows],
            absent=None if self.absent is None else self.absent[rows],
            place=lambda row: self.place(int(rows[row])),
        )  # fmt: skip


def _taken(values: Sequence[Any] | Array, rows: Array) -> Sequence[Any] | Array:
    return values[rows] if isinstance(values, np.ndarray) else [values[row] for row in rows]


def numbers(values: Sequence[Any] | Array) -> Array:
    """Floats, with NaN for whatever is no number. Durations count in seconds.

    >>> numbers(["1", "0,5", "no", "", None]).tolist()
    [1.0, 0.5, 0.0, nan, nan]
    """
    if isinstance(values, np.ndarray) and values.dtype.kind in "mM":
        is_duration = values.dtype.kind == "m"
        return values / np.timedelta64(1, "s") if is_duration else np.full(len(values), np.nan)
    try:
        return np.asarray(values, float).reshape(len(values))
    except (TypeError, ValueError, OverflowError):
        return np.array([_number(str(value)) for value in values], float)


def _number(text: str) -> float:
    try:
        return float(text.replace(",", ".").replace("−", "-"))
    except ValueError:
        return _TRUTHS.get(text.strip().casefold(), np.nan)


def check_node_count(count: int) -> None:
    if count > MAX_NODES:
        raise LocalpathError(f"it declares {count:,} nodes, and the limit is {MAX_NODES:,}")


def declared_listing(
    how: str,
    nodes: Mapping[Any, Mapping[str, Any]],
    links: Sequence[Link],
    directed: bool | None = None,
) -> Listing:
    """For formats that declare each node's id and attributes, and then link the ids.

    The attribute `label` becomes the label if it tells the nodes apart. Otherwise the id does.
    """
    number = {key: node for node, key in enumerate(nodes)}
    ends = []
    for count, (*pair, _) in enumerate(links, 1):
        for key in pair:
            if key not in number:
                raise LocalpathError(f"link {count} ends at node {key!r}, which is not declared")
            ends.append(number[key])
    labels = [str(fields.get("label") or key) for key, fields in nodes.items()]
    notes: tuple[str, ...] = ()
    if len(set(labels)) < len(labels):
        labels = [str(key) for key in nodes]
        notes = ("several nodes share a name, so their ids are the labels",)
    if len(set(labels)) < len(labels):
        raise LocalpathError("labels are text, and two nodes have the same text, like 1 and '1'")
    names = list(dict.fromkeys(name for *_, fields in links for name in fields))[:100]
    modes = [str(fields.get("bipartite")) for fields in nodes.values()]
    kinds = sorted(set(modes))
    return Listing(
        labels,
        np.array(ends, np.int32).reshape(-1, 2),
        how,
        bool(directed),
        directed is False,
        {str(name): [fields.get(name) for *_, fields in links] for name in names},
        sum(bool(fields) for *_, fields in links),
        second=np.array(modes) == kinds[1] if len(kinds) == 2 and "None" not in kinds else None,
        notes=notes,
    )


def kept_numbers(count: int, mentioned: Array) -> tuple[Array, tuple[str, ...]]:
    """Which of the nodes 0 … count − 1 to keep, so that the work follows the size of the file."""
    check_node_count(count)
    if count - mentioned.size <= MAX_UNMENTIONED:
        return np.arange(count), ()
    kept = np.unique(mentioned)
    return kept, (f"left out {count - len(kept):,} declared nodes that have no link and no name",)


def undeclared_listing(how: str, nodes: list[str], links: list[Link]) -> Listing:
    """For formats in which a link may bring in a new node."""
    ends = (end for link in links for end in link[:2])
    return declared_listing(how, {node: {} for node in (*nodes, *ends)}, links)
