"""Giving a network its attributes, and telling the user how they were read."""

import re
from collections.abc import Iterable, Mapping, Set
from dataclasses import replace
from pathlib import Path

from localpath.errors import LocalpathError, cautions, error_context, spell_option
from localpath.network.attributes import CATEGORIES, COUNTS, FEW_COLUMNS, NUMBERS, Attributes
from localpath.network.graph import SECOND_SIDE, Network
from localpath.options.command import Options
from localpath.reading.attributes.columns import Encoded, encode_matrix, encode_table
from localpath.reading.attributes.node_tables import read_node_table, table_of_dictionaries
from localpath.reading.attributes.sources import Matrix, Opened, open_file, open_object
from localpath.reading.checks.misreadings import near_duplicate_warnings
from localpath.reading.labels import NewNode, add_isolated_nodes
from localpath.reading.load import Loaded, is_path, source_name
from localpath.support.wording import count_of

WHOLE_NUMBER = re.compile("0|[1-9][0-9]{0,17}")
#: What Gephi and Cytoscape add to a table of nodes.
_FROM_THE_LINKS = re.compile(
    "(?i)degree$|pagerank|modularity|betweenness|closeness|centrality|clustering|eccentricity"
)


def add_attributes(network: Network, loaded: Loaded, options: Options) -> tuple[Network, list[str]]:
    """The network with any attributes, and the notes on them. It is `loaded`, or made from that."""
    if not options.nodes.are_given:
        return network, []
    place = source_name(options.nodes.attributes, "attributes")
    # The nodes outside the giant component, or only in a test set, also show what a row means.
    nodes = {*loaded.every_label.tolist(), *network.unique_labels.tolist()}
    has_prefixes = network.is_two_mode and any(node.startswith(SECOND_SIDE) for node in nodes)
    with error_context(place):
        encoded, file_notes = _read(loaded, nodes, options)
        shares_labels = has_prefixes and options.nodes.attributes is not True
        attributes = replace(encoded.attributes, sides_share_labels=shares_labels)
        network = replace(network, attributes=attributes)
        n_matched = int(network.has_attributes.sum())
        if not n_matched:
            raise LocalpathError(f"it matches no node, such as {str(network.labels[0])!r}")

    unlinked = [label for label in attributes.labels if label not in nodes]
    summary = [f"read as {encoded.description}", f"{n_matched} of the {network.size} nodes matched"]
    if unlinked:
        summary.append(f"{count_of(len(unlinked), 'further node')} with no link")
    if shares_labels:
        summary.append(
            f"the sides share labels, so the second side's rows begin with {SECOND_SIDE}"
        )
    summary += _describe_columns(encoded)
    notes = [f"{place}: {note}" for note in (*file_notes, "; ".join(summary))]
    warnings = [*encoded.warnings, *_id_warnings(attributes, nodes, unlinked)]
    warnings += _leak_warnings(attributes)
    return network, notes + cautions(f"{place}: {warning}" for warning in warnings)


def _read(loaded: Loaded, nodes: Set[str], options: Options) -> tuple[Encoded, tuple[str, ...]]:
    source = options.nodes.attributes
    chosen = options.nodes.chosen_columns
    decimal = options.reading.decimal
    notes: tuple[str, ...] = ()
    opened: Opened
    if source is True:
        opened = loaded.node_data
    elif is_path(source):
        opened, notes = open_file(Path(source).expanduser(), options.reading.encoding)
    else:
        opened = open_object(source)

    if isinstance(opened, Mapping):
        return encode_table(table_of_dictionaries(opened), chosen, decimal), notes
    if isinstance(opened, Matrix):
        first_label = _find_first_label(opened.values.shape[0], nodes)
        description = f"{opened.description}, whose first row is node {first_label}"
        return Encoded(encode_matrix(opened.values, first_label, chosen), description, {}), notes
    return encode_table(read_node_table(opened, nodes, chosen), chosen, decimal), notes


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


def _describe_columns(encoded: Encoded) -> list[str]:
    groups: dict[str, list[str]] = {f"as {kind}": [] for kind in (CATEGORIES, NUMBERS, COUNTS)}
    for column in encoded.attributes.columns:
        groups[f"as {column.kind}"].append(column.name)
    for name, reason in encoded.left_out.items():
        groups.setdefault(f"left out, since it {reason}", []).append(name)
    parts = []
    for title, names in groups.items():
        if len(names) > FEW_COLUMNS:
            parts.append(f"{title}: {len(names)} columns")
        elif names:
            parts.append(f"{title}: {', '.join(names)}")
    return parts


def _id_warnings(attributes: Attributes, nodes: Set[str], unlinked: list[str]) -> list[str]:
    """An id that is no node may be a node with no link, or one that is spelled another way."""
    without_a_row = sorted(nodes - attributes.row_of_label.keys())
    if not (without_a_row and unlinked):
        return []
    warnings = near_duplicate_warnings([*without_a_row, *unlinked], len(without_a_row))
    if 2 * len(without_a_row) > len(nodes) and 2 * len(unlinked) > len(attributes.labels):
        warnings.append(
            f"check the reading: few of the ids are nodes. {unlinked[0]!r} is none, and the node "
            f"{without_a_row[0]!r} has no row."
        )
    return warnings


def _leak_warnings(attributes: Attributes) -> list[str]:
    names = [column.name for column in attributes.columns if _FROM_THE_LINKS.search(column.name)]
    if not names:
        return []
    return [
        f"if {', '.join(names)} came from the links, an evaluation learns of the hidden ones "
        f"from that. Choose other columns with {spell_option('attribute_columns', 'A,B')}."
    ]


def add_unlinked_nodes(network: Network) -> Network:
    """Add them all. With two modes, nothing tells their side until they are asked for."""
    if network.attributes is None or network.is_two_mode:
        return network
    labels = [label for label in network.attributes.labels if label not in network.node_of_label]
    return _add(network, [NewNode(label, is_second_side=False) for label in labels])


def add_unlinked_to_sides(network: Network, nodes: Iterable[NewNode]) -> Network:
    """To a two-mode network, add those of these nodes that have attributes and are not in it."""
    attributes = network.attributes
    if attributes is None or not network.is_two_mode:
        return network
    unlinked = []
    for label, is_second_side in nodes:
        if is_second_side and attributes.sides_share_labels:
            label = SECOND_SIDE + label.removeprefix(SECOND_SIDE)
        if label in attributes.row_of_label and label not in network:
            is_second_side |= label.startswith(SECOND_SIDE)
            unlinked.append(NewNode(label.removeprefix(SECOND_SIDE), is_second_side))
    return _add(network, unlinked)


def _add(network: Network, nodes: list[NewNode]) -> Network:
    """Where the caller's own nodes are integers, the new ones are too."""
    has_integers = network.objects is not None and isinstance(network.objects[0], int)
    objects: dict[NewNode, object] = {}
    for node in nodes:
        is_integer = has_integers and WHOLE_NUMBER.fullmatch(node.label)
        objects[node] = int(node.label) if is_integer else node.label
    return add_isolated_nodes(network, objects)
