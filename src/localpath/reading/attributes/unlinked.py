"""The nodes that have attributes and no link. A prediction may ask for them."""

from collections.abc import Iterable

from localpath.network.graph import SECOND_SIDE, Network
from localpath.reading.attributes.matching import WHOLE_NUMBER
from localpath.reading.labels import NewNode, add_isolated_nodes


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
