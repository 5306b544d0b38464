"""A dataset's network, read from its file."""

from collections.abc import Sequence
from typing import Any

from localpath.errors import LocalpathError
from localpath.evaluation.given import Given, PairSources, read_given
from localpath.files import sha256
from localpath.keywords import picked
from localpath.network.components import giant_nodes
from localpath.network.graph import Network
from localpath.pipeline.failures import sound
from localpath.reading.listing import ReadOptions
from localpath.reading.load import load, with_giant


def origin_of(source: dict[str, Any], downloads: Sequence[str]) -> tuple[Any, str]:
    """What to read, and its checksum."""
    files = [source["path"]] if "path" in source else [*map(sound, downloads)]
    checksum = sha256(files[0]) if files else ""
    if files and source.get("sha256", checksum).lower() != checksum:
        raise LocalpathError(
            f"wrong checksum: {files[0]} has SHA-256 {checksum}, not {source['sha256']}"
        )
    return files[0] if files else _shipped(source["networkx"]), checksum


def open_dataset(origin: Any, source: dict[str, Any]) -> tuple[Network, Given, dict[str, Any]]:
    """The network of the experiments, its given pairs, and a record of how it was read."""
    reading = picked(ReadOptions, source)
    whole, notes = load(origin, reading)
    network, pairs = whole, picked(PairSources, source)
    if pairs.want_giant(reading, source.get("timed", False)):
        network, notes = with_giant(whole, notes, not (reading.columns or "networkx" in source))
    network, given = read_given(network, pairs, reading)
    return network, given, {"components": giant_nodes(whole)[1] + 1, "notes": notes}


def _shipped(name: str) -> Any:
    import networkx

    return getattr(networkx, f"{name}_graph")()
