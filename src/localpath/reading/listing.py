"""What every reader takes and returns, and the limits that all of them keep."""

import codecs
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from localpath.arrays import Array
from localpath.errors import LocalpathError

MAX_FILE_BYTES = 4 * 2**30
MAX_UNPACKED_BYTES = 4 * 2**30
MAX_NODES = 50_000_000

FORMATS = ("edgelist", "adjacency", "xlsx", "gml", "pajek", "graphml", "gexf", "mtx", "mat")
SEPARATORS = {"tab": "\t", "semicolon": ";", "comma": ",", "pipe": "|", "space": " "}


@dataclass(frozen=True)
class ReadOptions:
    """The settings that settle an ambiguous file. None means to find out from the file."""

    format: str | None = None
    columns: Sequence[str | int] | None = None
    header: bool | int | None = None
    separator: str | None = None
    comments: bool | None = None
    encoding: str | None = None
    member: str | None = None

    def __post_init__(self) -> None:
        for key, allowed in (("format", FORMATS), ("separator", SEPARATORS)):
            if (value := getattr(self, key)) is not None and value not in allowed:
                raise LocalpathError(f"{key} must be one of {', '.join(allowed)}, not {value!r}")
        if isinstance(self.columns, str):
            object.__setattr__(self, "columns", [part.strip() for part in self.columns.split(",")])
        if self.columns is not None and not len(self.columns) == len(set(self.columns)) == 2:
            raise LocalpathError("columns must name two different columns, such as 2,3 or from,to")
        try:
            codecs.lookup(self.encoding or "utf-8")
            "".encode(self.encoding or "utf-8")
        except LookupError:
            raise LocalpathError(f"unknown encoding {self.encoding!r}; try cp1252") from None


@dataclass(frozen=True, eq=False)
class Listing:
    """A file's links as it lists them: `pairs` holds positions in `labels`.

    The labels are text, or an ascending array of integers.
    """

    labels: Sequence[str] | Array
    pairs: Array
    directed: bool = False
    #: How many links carry a weight or other data.
    weighted: int = 0
    notes: tuple[str, ...] = ()


def check_node_count(count: int) -> None:
    if count > MAX_NODES:
        raise LocalpathError(f"it declares {count:,} nodes, and the limit is {MAX_NODES:,}")


def declared_listing(
    names: dict[str, str | None], links: Iterable[tuple[str, str]], directed: bool, weighted: int
) -> Listing:
    """For formats that declare each node's id and name, and then link the ids.

    Names become the labels if they tell the nodes apart. A node without one goes by its id.
    """
    number = {key: node for node, key in enumerate(names)}
    ends = []
    for count, link in enumerate(links, 1):
        for key in link:
            if key not in number:
                raise LocalpathError(f"link {count} ends at node {key!r}, which is not declared")
            ends.append(number[key])
    labels = [name or key for key, name in names.items()]
    notes: tuple[str, ...] = ()
    if len(set(labels)) < len(labels):
        labels, notes = list(names), ("several nodes share a name, so their ids are the labels",)
    return Listing(labels, np.array(ends, np.int32).reshape(-1, 2), directed, weighted, notes)
