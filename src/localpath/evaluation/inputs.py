"""The network as each command needs it. The user is told how it was read."""

import logging
from typing import Any

from localpath.errors import error_context
from localpath.evaluation.conditions import split_each_way
from localpath.evaluation.predefined import read_predefined
from localpath.evaluation.realisations import Splits
from localpath.network.graph import Network
from localpath.options.command import Options
from localpath.options.protocol import Condition
from localpath.reading.attributes.matching import add_attributes
from localpath.reading.attributes.unlinked import add_unlinked_nodes
from localpath.reading.load import Loaded, load, source_name

log = logging.getLogger(__name__)


def load_to_describe(source: Any, options: Options) -> Network:
    loaded = _load(source, options, giant=options.reading.component != "all")
    return _with_attributes(loaded.network, loaded, options)


def load_to_predict(source: Any, options: Options) -> Loaded:
    """Every node is kept, even one that only the attributes have, unless the giant is asked for."""
    giant = options.reading.component == "giant"
    loaded = _load(source, options, giant=giant)
    network = _with_attributes(loaded.network, loaded, options)
    return loaded._replace(network=network if giant else add_unlinked_nodes(network))


def load_splits(
    source: Any, options: Options, *, validated: bool
) -> list[tuple[Condition, Splits]]:
    loaded = _load(source, options, giant=options.splits_the_giant)
    network, predefined = read_predefined(loaded, options)
    network = _with_attributes(network, loaded, options)
    with error_context(source_name(source)):
        return split_each_way(network, options.protocol, predefined, validated=validated)


def _load(source: Any, options: Options, *, giant: bool) -> Loaded:
    loaded = load(source, options.reading, giant)
    if loaded.is_table:  # A graph in memory leaves no doubt about that.
        log.warning("%s: %s", source_name(source), loaded.summary)
    for note in loaded.notes:
        log.warning("%s: %s", source_name(source), note)
    return loaded


def _with_attributes(network: Network, loaded: Loaded, options: Options) -> Network:
    network, notes = add_attributes(network, loaded, options)
    for note in notes:
        log.warning(note)
    return network
