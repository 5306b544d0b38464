"""A dataset's network, read from its file."""

from collections.abc import Sequence
from typing import Any

from localpath.errors import LocalpathError
from localpath.files import sha256
from localpath.network.components import giant_component
from localpath.network.graph import Network
from localpath.pipeline.failures import sound
from localpath.reading.listing import ReadOptions
from localpath.reading.load import load


def open_dataset(
    source: dict[str, Any], downloads: Sequence[str]
) -> tuple[Network, dict[str, Any]]:
    """The whole network, and a record of its origin."""
    files = [source["path"]] if "path" in source else [*map(sound, downloads)]
    checksum = sha256(files[0]) if files else ""
    if files and source.get("sha256", checksum).lower() != checksum:
        raise LocalpathError(
            f"wrong checksum: {files[0]} has SHA-256 {checksum}, not {source['sha256']}"
        )
    options = ReadOptions(**{key: source[key] for key in vars(ReadOptions()) if key in source})
    network, notes = load(files[0] if files else _shipped(source["networkx"]), options)
    components = giant_component(network)[1] + 1
    return network, {"sha256": checksum, "components": components, "notes": notes}


def _shipped(name: str) -> Any:
    import networkx

    return getattr(networkx, f"{name}_graph")()
