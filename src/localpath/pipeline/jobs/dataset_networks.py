"""A dataset's network, read from its file."""

from collections.abc import Sequence
from typing import Any

from localpath.errors import LocalpathError
from localpath.evaluation.given import Given
from localpath.files import sha256
from localpath.network.components import giant_nodes
from localpath.network.graph import Network
from localpath.network.model import Model
from localpath.options import Options
from localpath.pipeline.failures import sound
from localpath.reading.listing import Listing
from localpath.reading.load import load


def origin_of(source: dict[str, Any], downloads: Sequence[str]) -> tuple[Any, str]:
    """What to read, and its checksum."""
    if "model" in source:
        return model_listing(Model(**source["model"])), ""
    files = [source["path"]] if "path" in source else [*map(sound, downloads)]
    checksum = sha256(files[0]) if files else ""
    if files and source.get("sha256", checksum).lower() != checksum:
        raise LocalpathError(
            f"wrong checksum: {files[0]} has SHA-256 {checksum}, not {source['sha256']}"
        )
    return files[0] if files else _shipped(source["networkx"]), checksum


def open_dataset(origin: Any, source: dict[str, Any]) -> tuple[Network, Given, dict[str, Any]]:
    """The network of the experiments, its given pairs, and a record of how it was read."""
    options = Options.of(source)
    loaded = load(origin, options.reading, options.splits_the_giant)
    components = loaded.components or giant_nodes(loaded.network)[1] + 1
    record = {"components": components, "notes": [loaded.account, *loaded.notes]}
    return *options.read_given(loaded), record


def model_listing(model: Model) -> Listing:
    network = model.network()
    return Listing(network.labels, network.links, "a network of the model", two_way=True)


def _shipped(name: str) -> Any:
    import networkx

    return getattr(networkx, f"{name}_graph")()
