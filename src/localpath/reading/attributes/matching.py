"""Giving a network its attributes: which node each row belongs to."""

import re
from collections.abc import Mapping, Sequence, Set
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from localpath.errors import LocalpathError, cautions, error_context
from localpath.network.graph import SECOND_SIDE, Network
from localpath.options.attributes import list_columns
from localpath.options.command import Options
from localpath.reading.attributes import notes
from localpath.reading.attributes.columns import (
    Choices,
    Encoded,
    NodeMatrix,
    NodeTable,
    encode,
    has_column,
)
from localpath.reading.attributes.id_column import Nodes
from localpath.reading.attributes.joining import join_tables
from localpath.reading.attributes.node_tables import read_node_table, table_of_dictionaries
from localpath.reading.attributes.sources import Matrix, Opened, open_file, open_object
from localpath.reading.load import Loaded, is_path, source_name
from localpath.support.wording import count_of

WHOLE_NUMBER = re.compile("0|[1-9][0-9]{0,17}")
_LEFT, _RIGHT = 0, 1


class _Labels(NamedTuple):
    """The network's labels. Those outside its giant component, or only in a test set, count too."""

    #: With the prefix of the second side, where the sides share labels.
    unique: Set[str]
    #: Those of each side, with no prefix. With one mode there are none.
    sides: tuple[Set[str], Set[str]]
    are_shared: bool

    @classmethod
    def from_network(cls, network: Network, loaded: Loaded) -> "_Labels":
        unique = {*loaded.every_label.tolist(), *network.unique_labels.tolist()}
        if not network.is_two_mode:
            return cls(unique, (set(), set()), are_shared=False)
        prefixed = {label for label in unique if label.startswith(SECOND_SIDE)}
        if prefixed:
            right = {label.removeprefix(SECOND_SIDE) for label in prefixed}
            return cls(unique, (unique - prefixed, right), are_shared=True)
        labels = network.labels.tolist()
        sides = (set(labels[: network.left_size]), set(labels[network.left_size :]))
        return cls(unique, sides, are_shared=False)


class _Source(NamedTuple):
    """One table as it was read."""

    place: str
    table: NodeTable | NodeMatrix
    notes: Sequence[str] = ()
    #: In a two-mode network: the side of its nodes, if they all have one, and any doubt of that.
    side: int | None = None
    warnings: Sequence[str] = ()


def add_attributes(network: Network, loaded: Loaded, options: Options) -> tuple[Network, list[str]]:
    """The network with any attributes, and the notes on them. It is `loaded`, or made from that."""
    if not options.nodes.sources:
        return network, []
    labels = _Labels.from_network(network, loaded)
    sources: list[_Source] = []
    for number, origin in enumerate(options.nodes.sources, 1):
        unnamed = f"attributes {number}" if len(options.nodes.sources) > 1 else "attributes"
        place = source_name(origin, unnamed)
        with error_context(place):
            sources.append(_read(origin, place, loaded, labels, options, sources))

    has_prefixes = _needs_prefixes(sources, labels, options)
    said = []
    tables = []
    for source in sources:
        if has_prefixes:
            source = _with_prefixes(source, labels)
        with error_context(source.place):
            encoded = encode(source.table, _choices(source, sources, options))
            attributes = replace(encoded.attributes, sides_share_labels=has_prefixes)
            said += _describe(source, encoded, replace(network, attributes=attributes), labels)
        tables.append(attributes)
    attributes = replace(join_tables(tables), sides_share_labels=has_prefixes)
    return replace(network, attributes=attributes), said


def _read(
    origin: Any,
    place: str,
    loaded: Loaded,
    labels: _Labels,
    options: Options,
    earlier: list[_Source],
) -> _Source:
    reading = options.reading
    file_notes: tuple[str, ...] = ()
    opened: Opened
    known = {*labels.unique, *labels.sides[_RIGHT]} if labels.are_shared else labels.unique
    if origin is True and loaded.file_of_arrays:
        opened, _ = open_file(loaded.file_of_arrays.expanduser(), known, None, reading.member)
    elif origin is True:
        return _Source(place, table_of_dictionaries(loaded.node_data))
    elif is_path(origin):
        keys = {*known, *loaded.label_of_id} if loaded.label_of_id else known
        opened, file_notes = open_file(Path(origin).expanduser(), keys, reading.encoding)
    else:
        opened = open_object(origin)

    if isinstance(opened, Matrix):
        return _number_rows(opened, place, labels, earlier)._replace(notes=file_notes)
    nodes = Nodes(known, loaded.end_headings)
    table = _read_by_label_or_id(opened, nodes, loaded.label_of_id, options)
    source = _Source(place, table, file_notes)
    return _with_side(source, nodes, labels, earlier) if labels.sides[_LEFT] else source


def _read_by_label_or_id(
    opened: Any, nodes: Nodes, label_of_id: Mapping[str, str], options: Options
) -> NodeTable | NodeMatrix:
    """Where the network's file gives its nodes ids as well as labels, a table may go by either."""

    def read(known: Nodes) -> NodeTable | NodeMatrix:
        if isinstance(opened, Mapping):
            return table_of_dictionaries(opened)
        return read_node_table(opened, known, list_columns(options.nodes.attribute_columns))

    if not label_of_id:
        return read(nodes)
    try:
        by_id = read(nodes._replace(labels=label_of_id.keys()))
    except LocalpathError:
        return read(nodes)
    n_matched = len(label_of_id.keys() & by_id.labels)
    with suppress(LocalpathError):
        by_label = read(nodes)
        if len(nodes.labels & set(by_label.labels)) >= n_matched:
            return by_label
    renamed = [label_of_id.get(key, key) for key in by_id.labels]
    if len(set(renamed)) < len(renamed):
        raise LocalpathError("some of its ids are ids in the network's file, and some are labels")
    description = f"{by_id.description}, which are the ids in the network's file"
    return by_id._replace(labels=renamed, description=description)


def _number_rows(matrix: Matrix, place: str, labels: _Labels, earlier: list[_Source]) -> _Source:
    n_rows = matrix.values.shape[0]
    side = None
    warnings = []
    if labels.are_shared:
        fitting = [side for side in (_LEFT, _RIGHT) if len(labels.sides[side]) == n_rows]
        side = fitting[0] if len(fitting) == 1 else _side_by_order(earlier)
        if len(fitting) != 1:
            warnings.append(_doubt_of_side(side))
    first_label = _find_first_label(n_rows, labels.unique if side is None else labels.sides[side])
    description = f"{matrix.description}, whose first row is node {first_label}"
    table = NodeMatrix.by_position(matrix.values, first_label, description)
    return _Source(place, table, side=side, warnings=warnings)


def _find_first_label(n_rows: int, nodes: Set[str]) -> int:
    """A matrix's rows have no ids, so they count from 0 or from 1."""
    others = [node for node in nodes if not WHOLE_NUMBER.fullmatch(node)]
    if others:
        raise LocalpathError(
            f"a matrix's rows go by number, and the node {min(others)!r} has none. Give a table "
            "with a column of ids."
        )
    highest = max(map(int, nodes))
    first_label = 0 if "0" in nodes else 1
    if n_rows < highest + 1 - first_label:
        raise LocalpathError(
            f"it has {count_of(n_rows, 'row')}, too few for nodes from {first_label} to {highest}"
        )
    if first_label == 1 and n_rows > highest:
        raise LocalpathError(
            f"it has {n_rows} rows, the highest node is {highest} and none is 0, so its rows may "
            "count from 0 or from 1. Give a table with a column of ids."
        )
    return first_label


def _with_side(source: _Source, nodes: Nodes, labels: _Labels, earlier: list[_Source]) -> _Source:
    """The heading of its ids tells first. Where labels are shared, the ids or the order do next."""
    ids = set(source.table.labels)
    if any(label.startswith(SECOND_SIDE) for label in ids):
        return source
    side = nodes.side_of(source.table.id_heading)
    if not labels.are_shared:  # A heading such as "user" may stand above the nodes of both sides.
        is_of_one_side = side is not None and 2 * len(ids & labels.sides[1 - side]) < len(
            labels.sides[1 - side]
        )
        return source._replace(side=side) if is_of_one_side else source
    if side is not None:
        return source._replace(side=side)

    fitting = [side for side in (_LEFT, _RIGHT) if labels.sides[side] == ids]
    if len(fitting) == 1:
        return source._replace(side=fitting[0])
    side = _side_by_order(earlier)
    return source._replace(side=side, warnings=[_doubt_of_side(side)])


def _side_by_order(earlier: list[_Source]) -> int:
    return _RIGHT if [source.side for source in earlier] == [_LEFT] else _LEFT


def _doubt_of_side(side: int) -> str:
    return (
        "check the reading: the sides share labels, and its rows were given to the nodes of the "
        f"network's {('first', 'second')[side]} column. To settle it, head its ids as the network "
        f"heads their column, or write the second side's as {SECOND_SIDE}7."
    )


def _needs_prefixes(sources: list[_Source], labels: _Labels, options: Options) -> bool:
    """Whether a label alone would not tell a row's side. A table may add such a label."""
    if labels.are_shared:
        return not all(origin is True for origin in options.nodes.sources)
    ids = [set(side) for side in labels.sides]
    for source in sources:
        if source.side is not None:
            ids[source.side].update(source.table.labels)
    return not ids[_LEFT].isdisjoint(ids[_RIGHT])


def _with_prefixes(source: _Source, labels: _Labels) -> _Source:
    def is_on_the_right(label: str) -> bool:
        if source.side is not None:
            return source.side == _RIGHT
        return not labels.are_shared and label in labels.sides[_RIGHT]

    ids = [
        SECOND_SIDE + label if is_on_the_right(label) else label for label in source.table.labels
    ]
    return source._replace(table=source.table._replace(labels=ids))


def _choices(source: _Source, sources: list[_Source], options: Options) -> Choices:
    """A column that the user names need only be in one of the tables."""

    def of_this_table(value: Any) -> list[str]:
        words = list_columns(value)
        elsewhere = [
            word
            for word in words
            if any(has_column(other.table.names, word) for other in sources)
            and not has_column(source.table.names, word)
        ]
        return [word for word in words if word not in elsewhere]

    columns = of_this_table(options.nodes.attribute_columns)
    if options.nodes.attribute_columns and not columns:
        raise LocalpathError("it has none of the attribute_columns. List one, or leave it out.")
    reading = options.reading
    categories = of_this_table(options.nodes.categories)
    return Choices(columns, categories, reading.decimal, reading.date_order)


def _describe(source: _Source, encoded: Encoded, network: Network, labels: _Labels) -> list[str]:
    """The network has just this table as its attributes."""
    attributes = encoded.attributes
    n_matched = int(network.has_attributes.sum())
    if not n_matched:
        raise LocalpathError(f"it matches no node, such as {str(network.labels[0])!r}")
    nodes = labels.unique
    if network.require_attributes("").sides_share_labels and not labels.are_shared:
        nodes = {*labels.sides[_LEFT], *(SECOND_SIDE + label for label in labels.sides[_RIGHT])}
    unlinked = [label for label in attributes.labels if label not in nodes]

    matched = f"{n_matched} of the {network.size} nodes matched"
    if source.side is not None:
        matched += f", on the {('left', 'right')[source.side]} side"
    summary = [f"read as {source.table.description}", matched]
    if unlinked:
        summary.append(f"{count_of(len(unlinked), 'further node')} with no link")
    summary += notes.describe_columns(encoded)
    warnings = [
        *source.warnings,
        *encoded.warnings,
        *notes.id_warnings(attributes, nodes, unlinked),
    ]
    warnings += notes.code_warnings(attributes) + notes.leak_warnings(attributes)
    account = [f"{source.place}: {note}" for note in (*source.notes, "; ".join(summary))]
    return account + cautions(f"{source.place}: {warning}" for warning in warnings)
