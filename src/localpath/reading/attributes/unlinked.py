"""Nodes that only the attributes have, and that join the network with no link."""

from collections.abc import Iterable
from numbers import Integral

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
    keys = _keys(network) if attributes.sides_share_labels else set()
    unlinked = []
    for label, is_second_side in nodes:
        is_second_side |= label.startswith(SECOND_SIDE)
        label = label.removeprefix(SECOND_SIDE)
        if not attributes.sides_share_labels:
            is_new = label in attributes.row_of_label and label not in network
        else:
            # A label that only the second side's rows have tells its side itself.
            is_second_side |= label not in attributes.row_of_label and label not in network
            key = SECOND_SIDE + label if is_second_side else label
            is_new = key in attributes.row_of_label and key not in keys
        if is_new:
            unlinked.append(NewNode(label, is_second_side))
    return _add(network, unlinked)


def _keys(network: Network) -> set[str]:
    """The nodes' labels, with the prefix on all those of the second side."""
    labels = network.labels.tolist()
    return {
        *labels[: network.left_size],
        *(SECOND_SIDE + own for own in labels[network.left_size :]),
    }


def _add(network: Network, nodes: list[NewNode]) -> Network:
    """Where the caller's own nodes are integers, the new ones are too."""
    has_integers = network.objects is not None and isinstance(network.objects[0], Integral)
    objects: dict[NewNode, object] = {}
    for node in nodes:
        is_integer = has_integers and WHOLE_NUMBER.fullmatch(node.label)
        objects[node] = int(node.label) if is_integer else node.label
    return add_isolated_nodes(network, objects)
