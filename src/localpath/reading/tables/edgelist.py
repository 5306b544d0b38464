"""A table as a list of links."""

import re
from collections.abc import Container, Sequence
from dataclasses import replace
from itertools import islice

import numpy as np

from localpath.arrays import Array
from localpath.errors import LocalpathError, spell_option
from localpath.network.pairs import encode_pairs
from localpath.network.rows import survives_removals
from localpath.options.reading import ReadOptions
from localpath.reading.listing import Listing, numbers
from localpath.reading.sides import by_columns
from localpath.reading.tables import headings
from localpath.reading.tables.arrow_cells import arrow_cells
from localpath.reading.tables.checked_cells import checked
from localpath.reading.tables.delimited import attributes
from localpath.reading.tables.frames import stored_cells
from localpath.reading.tables.layout import find_column, find_layout, konect_kind, listed_columns
from localpath.reading.tables.row_cells import link_rows, row_cells
from localpath.reading.tables.table import Cells, Layout, Table, column, is_missing, without_total

#: Below this size, loading PyArrow takes longer than it saves.
LARGE_BYTES = 200_000


def read_edgelist(table: Table, options: ReadOptions, known: Container[str] = ()) -> Listing:
    layout = find_layout(table, options, known)
    kind = konect_kind(table)
    ties, plain = _tie_column(table, layout)
    events = [2, 3] if "dynamic" in kind and layout.width > 2 else []
    dictionaries = any(row.cells[2:3] and row.cells[2][:2] == "{'" for row in table.sample[:100])
    named = _named_columns(layout, options, bool(known), dictionaries)
    wanted = sorted(
        {*named.values(), *events[: layout.width - 2], *([] if ties is None else [ties])}
    )
    nodes, pairs, values, weighted = _cells(table, layout, wanted)
    _check_declared_links(table, len(pairs))

    def place(row: int) -> str:
        if table.stored:
            return f"row {row + 1}"
        return f"line {next(islice(link_rows(table, layout), row, None)).line}"

    titles = tuple(layout.header[end] for end in layout.ends if end < len(layout.header))
    listing = Listing(
        nodes,
        pairs,
        _how(table, layout),
        directed=kind[:1] == ["asym"] or "".join(table.comments[:1]).lower().startswith("directed"),
        two_way=kind[:1] == ["sym"],
        data={str(position): own for position, own in values.items()},
        weighted=weighted,
        header=layout.header,
        headings=titles,
        has_semicolons=table.separator == ";",
        guessed=not kind,
        notes=layout.notes,
        place=place,
        objects=nodes if table.stored else None,
    )
    listing = checked(listing, layout, known)
    if len(listing.labels) <= 2 and len(listing.pairs) > 10 and not (options.columns or known):
        raise LocalpathError(
            f"columns {layout.ends[0] + 1} and {layout.ends[1] + 1} give only two nodes in "
            f"{len(listing.pairs):,} rows. Name the nodes' {spell_option('columns', 'A,B')}."
            + listed_columns(table.sample[bool(layout.header) :], layout.header)
        )
    values = {position: listing.data[str(position)] for position in wanted}
    data = {name: values[position] for name, position in named.items()}
    if dictionaries:
        data = {
            name: [attributes(str(cell)).get(name) for cell in own] for name, own in data.items()
        }
    listing = replace(listing, data=data)
    if events and options.time:
        listing = replace(listing, removals=numbers(values[2]) < 0)
    elif events:
        listing = _without_removed(listing, numbers(values[2]), values.get(3))
    elif ties is not None and named.get(options.weight or "") != ties and len(listing.pairs):
        signs = numbers(values[ties])
        # A file of pairs may label those that are no links with 0 or with −1.
        labelled = bool(known) and signs.max() == 1 and set(np.unique(signs)) <= {-1, 0, 1}
        signs = np.maximum(signs, 0) if labelled else signs
        listing = _with_zeros(listing, signs, ties, (plain or labelled) and not kind, options)
    return by_columns(listing) if kind[:1] == ["bip"] else listing


def _cells(table: Table, layout: Layout, wanted: Sequence[int]) -> Cells:
    if table.stored:
        return stored_cells(table.stored, layout, wanted)
    regular = arrow_cells(table, layout, wanted) if len(table.data) > LARGE_BYTES else None
    return regular or row_cells(table, layout, wanted)


def _named_columns(
    layout: Layout, options: ReadOptions, of_pairs: bool, dictionaries: bool
) -> dict[str, int]:
    """The columns that the caller may ask for."""
    named = {}
    for name in filter(None, (options.weight, options.time)):
        named[name] = 2 if dictionaries else find_column(name, layout.header)
        if named[name] in layout.ends or named[name] >= max(layout.width, len(layout.header)):
            raise LocalpathError(
                f"column {name} holds {'nodes' if named[name] in layout.ends else 'nothing'}, so "
                "it cannot hold weights or times"
            )
    if of_pairs and layout.width > max(layout.ends) + 1:
        titled = "score" in map(str.casefold, layout.header)
        named["score"] = find_column("score", layout.header) if titled else max(layout.ends) + 1
    return named


def _how(table: Table, layout: Layout) -> str:
    ends = (
        f"{end + 1}" + "".join(f" ({name})" for name in layout.header[end : end + 1])
        for end in layout.ends
    )
    header = "a header" if layout.header else "no header"
    return f"{table.name}, with {header} and the nodes in columns {' and '.join(ends)}"


def _tie_column(table: Table, layout: Layout) -> tuple[int | None, bool]:
    """The column in which a zero may mean that there is no link, and whether it plainly does."""
    body = without_total([row for row in table.sample[:2000] if row.line >= layout.first_line])
    titles = [*layout.header, *[""] * layout.width]
    others = [at for at in range(min(layout.width, 60)) if at not in layout.ends]
    given = {at: numbers([c for c in set(column(body, at)) if not is_missing(c)]) for at in others}
    numeric = [at for at in others if len(given[at]) and not np.isnan(given[at]).any()]
    events = any(map(headings.is_time, titles))
    for at in numeric:
        binary = set(given[at].tolist()) <= {0, 1}
        # In a log of events, a label that is seldom 1 marks something else, such as a ban.
        rare = events and (numbers(column(body, at)) == 1).mean() < 0.15
        if headings.is_weight(titles[at]) or (binary and headings.is_tie(titles[at]) and not rare):
            return at, True
    later = [at for at in numeric if at > max(layout.ends) and not headings.is_time(titles[at])]
    return (later[0] if later else None), False


def _with_zeros(
    listing: Listing, values: Array, position: int, plain: bool, options: ReadOptions
) -> Listing:
    if not (zeros := values == 0).any() or options.zeros == "keep":
        return listing
    size = len(listing.labels)
    # A list of nearly every pair says nothing, unless its zeros are no links.
    survey = len(values) >= 0.4 * size * (size - 1) and size > 3 and not zeros.all()
    survey = survey and len(np.unique(encode_pairs(listing.pairs))) >= 0.45 * size * (size - 1)
    count = f"{zeros.sum():,} rows have a zero in column {position + 1}"
    if (plain and not zeros.all()) or survey or options.zeros == "drop":
        note = f"{count}, and are no links. To take them as links, set {spell_option('zeros', 'keep')}."
        return replace(listing, absent=zeros, notes=(*listing.notes, note))
    note = (
        f"{count}, and were kept as links. If they are none, set {spell_option('zeros', 'drop')}."
    )
    return replace(listing, notes=(*listing.notes, note))


def _without_removed(
    listing: Listing, signs: Array, times: Sequence[str] | Array | None
) -> Listing:
    """In KONECT's dynamic networks, −1 removes a link. Its last event decides."""
    codes = encode_pairs(listing.pairs, listing.directed)
    stays = survives_removals(
        codes, np.zeros(len(codes)) if times is None else numbers(times), signs < 0
    )
    listing = listing.only(stays)
    if gone := len(np.unique(codes)) - len(np.unique(codes[stays])):
        note = f"dropped {gone:,} links that a later −1 removes"
        return replace(listing, notes=(*listing.notes, note))
    return listing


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
