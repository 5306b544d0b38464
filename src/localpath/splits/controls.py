"""The networks and protocols of the controls, which show what an index owes to the protocol."""

from dataclasses import replace

from localpath.network.components import giant_component
from localpath.network.graph import Network
from localpath.network.rewiring import rewire
from localpath.options.protocol import Protocol
from localpath.splits.drawing import protocol_rng


def without_times(network: Network, protocol: Protocol) -> Protocol:
    """The protocol for a control, whose splits are drawn and whose weights do not fade."""
    protocol = replace(protocol, half_life=None, repeats=None)
    if protocol.split in ("time", "nodes"):
        protocol = replace(protocol, split="connected")
    if not network.is_weighted:  # Its only weights came from the fading.
        protocol = replace(protocol, weight_power=None)
    return protocol


def rewired_control(network: Network, protocol: Protocol) -> tuple[Network, Protocol]:
    """The giant component after rewiring, and its protocol."""
    rewired = rewire(network, protocol_rng(protocol, 0, "rewiring"))
    giant, _ = giant_component(rewired)
    return giant, replace(without_times(giant, protocol), fallback="random")
