"""A table as a list of links."""

import re
import unicodedata
from array import array
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from localpath.errors import LocalpathError, option
from localpath.reading.listing import Listing, ReadOptions
from localpath.reading.tables.integers import integer_listing
from localpath.reading.tables.layout import Layout, find_layout
from localpath.reading.tables.table import Row, Table, is_number
from localpath.runtime import progress

#: Below this size, loading the compiled parser takes longer than it saves.
FAST_PATH_BYTES = 200_000


def read_edgelist(table: Table, options: ReadOptions) -> Listing:
    layout = find_layout(table, options)
    listing = None
    if table.separator and len(table.data) > FAST_PATH_BYTES and layout.ends == (0, 1):
        listing = integer_listing(table.data, table.separator, layout)
    listing = listing or _general_listing(table, layout)
    _check_declared_links(table, len(listing.pairs))
    kind = table.comments[0].casefold() if table.comments else ""
    if kind.startswith("bip "):
        listing = _two_sided(listing)
    directed = kind.startswith(("asym", "directed"))
    return replace(listing, directed=directed, notes=layout.notes + listing.notes)


def link_rows(table: Table, layout: Layout) -> Iterator[Row]:
    """The rows that are links, each checked to have both ends."""
    source, target = layout.ends
    header, last = list(layout.header), max(layout.ends)
    widest = max(len(header), layout.width) if header else None
    row = None
    for row in table.rows():
        line, cells = row
        if line < layout.first_line or cells == header:
            continue
        if len(cells) <= last or not cells[source] or not cells[target]:
            raise LocalpathError(
                f"line {line}: {cells[:5]} lacks a node in column {source + 1} or {target + 1}. "
                f"Is the file cut off? If its cells are split wrongly, set "
                f"{option('separator', 'NAME')} (tab, semicolon, comma, pipe or space)."
            )
        if len(cells) != layout.width:
            _check_width(row, layout, widest, table.separator)
        yield row
    unfinished = table.data and not table.data.endswith(b"\n")
    if unfinished and row and table.separator and len(row.cells) < layout.width:
        last_line = table.data.rpartition(b"\n")[2]
        if table.separator == " " or last_line.count(table.separator.encode()) < layout.width - 1:
            raise LocalpathError(f"line {row.line}: the file is cut off within {row.cells[:5]}")


def _check_width(row: Row, layout: Layout, widest: int | None, separator: str | None) -> None:
    """Extra words may be parts of a label or more neighbours. A weight is neither."""
    rest = row.cells[max(layout.ends) + 1 :]
    weights = all(cell == "{…}" or (is_number(cell) and not cell.isdecimal()) for cell in rest)
    short = len(row.cells) < layout.width and (separator != " " or layout.width == 3)
    if layout.even and not weights and not short:
        raise LocalpathError(
            f"line {row.line}: {row.cells[:6]} has {len(row.cells)} cells, and most rows have "
            f"{layout.width}. Quote any label that holds the separator or, to ignore the other "
            f"cells, set {option('columns', '1,2')}."
        )
    if widest and len(row.cells) > widest and separator not in (" ", None) and not weights:
        raise LocalpathError(
            f"line {row.line}: {row.cells[:6]} has more cells than the header. Quote any label "
            "that holds the separator."
        )


def _general_listing(table: Table, layout: Layout) -> Listing:
    source, target = layout.ends
    numbers: dict[str, int] = {}
    ends, weighted = array("i"), 0
    for _, cells in progress(link_rows(table, layout), "rows"):
        ends.append(numbers.setdefault(cells[source], len(numbers)))
        ends.append(numbers.setdefault(cells[target], len(numbers)))
        weighted += len(cells) - cells.count("") > 2
    labels = list(numbers)
    pairs = np.frombuffer(ends, np.int32).reshape(-1, 2)
    return Listing(labels, pairs, weighted=weighted, notes=tuple(_doubts(labels)))


def _doubts(labels: list[str]) -> Iterator[str]:
    """Labels are text and stay as they are, but some look like a slip."""
    seen: dict[str, str] = {}
    for label in labels:
        plain = re.sub(r"^0+(?=\d)|\.0+$", "", label) if label[0].isdecimal() else label
        twin = seen.setdefault(unicodedata.normalize("NFKC", plain).casefold().rstrip(".,;"), label)
        if twin != label:
            yield f"labels are text, so {twin!r} and {label!r} are different nodes"
            break
    words = [label for label in labels if not is_number(label)]
    if 0 < len(words) <= min(3, len(labels) // 5):
        yield f"all labels are numbers except {words}, which were kept as nodes"


def _check_declared_links(table: Table, rows: int) -> None:
    """SNAP and KONECT files say how many links follow. Some count both directions."""
    comments = "\n".join(table.comments)
    found = re.search(r"^Nodes: \d+ Edges: (\d+)$", comments, re.MULTILINE)
    found = found or re.match(r"(?:a?sym|bip) .*\n(\d+) \d+ \d+$", comments, re.MULTILINE)
    if found and rows < int(found[1]) != 2 * rows:
        raise LocalpathError(
            f"its comment declares {int(found[1]):,} links and it has {rows:,}, so it is cut off. "
            "If you shortened it, delete that comment."
        )


def _two_sided(listing: Listing) -> Listing:
    """KONECT numbers each side of a bipartite network from 1."""
    sides = [np.unique(column, return_inverse=True) for column in listing.pairs.T]
    labels = [str(listing.labels[node]) for node in sides[0][0]]
    pairs = np.column_stack([sides[0][1], sides[1][1] + len(labels)])
    labels += [f"right:{listing.labels[node]}" for node in sides[1][0]]
    note = "it is bipartite, so the second column's nodes are labelled right:1, right:2, …"
    return replace(listing, labels=labels, pairs=pairs, notes=(*listing.notes, note))
