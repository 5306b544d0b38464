"""An experiment under several conditions: shares of hidden links, and of spurious ones."""

import logging
from dataclasses import replace

from localpath.errors import LocalpathError, error_context
from localpath.evaluation.drawing import has_connected_split
from localpath.evaluation.predefined import Predefined
from localpath.evaluation.realisations import Splits
from localpath.network.graph import Network
from localpath.options.protocol import Condition, Protocol

log = logging.getLogger(__name__)


def split_each_way(
    network: Network, protocol: Protocol, predefined: Predefined, *, validated: bool
) -> list[tuple[Condition, Splits]]:
    """The splits of each condition. One that cannot be met is refused now, before any work."""
    conditions = protocol.conditions()
    if len(conditions) == 1:
        return [(conditions[0], Splits(network, protocol.at(conditions[0]), predefined, validated))]

    is_given = predefined.probe is not None or predefined.test is not None
    if is_given and "probe_fraction" in conditions[0]:
        raise LocalpathError("your own split has its probe set, so probe_fraction takes no list")
    if not is_given:
        protocol = _with_one_kind_of_split(network, protocol)
    experiments = []
    for condition in conditions:
        with error_context(describe_condition(condition)):
            splits = Splits(network, protocol.at(condition), predefined, validated)
            splits.draw(1)
        experiments.append((condition, splits))
    return experiments


def describe_condition(condition: Condition) -> str:
    return " and ".join(f"{name} {value:g}" for name, value in condition.items())


def _with_one_kind_of_split(network: Network, protocol: Protocol) -> Protocol:
    """A curve would jump where its split fell back to a random one, so all fall back or none."""
    if protocol.split != "connected" or not protocol.fallback:
        return protocol
    for condition in protocol.conditions():
        if not has_connected_split(network, protocol.at(condition)):
            place = describe_condition(condition)
            log.warning("%s has no connected split, so all the splits are random", place)
            return replace(protocol, split="random")
    return protocol
