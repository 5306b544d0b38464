"""A dataset's network, read from its file. A `source` is what `Dataset.source` gives."""

import hashlib
import logging
from collections.abc import Sequence
from pathlib import Path, PurePosixPath
from typing import Any

from localpath.errors import LocalpathError, error_context
from localpath.network.components import giant_nodes
from localpath.network.graph import Network
from localpath.network.model import grow_network
from localpath.options.command import Options
from localpath.options.declarations import from_mapping
from localpath.options.model import Model
from localpath.options.reading import ReadOptions
from localpath.reading.attributes.matching import add_attributes
from localpath.reading.edge_list import EdgeList
from localpath.reading.given.predefined import read_predefined
from localpath.reading.load import load
from localpath.reading.recognition import read_file
from localpath.splits.split import Predefined
from localpath.study.cases import Case
from localpath.study.collections import list_files
from localpath.study.config.datasets import local_files, no_such_file
from localpath.study.jobs.failures import require_success
from localpath.support.files import Row, sha256
from localpath.support.usage import note_file

log = logging.getLogger(__name__)


def find_origin(source: Row, downloads: Sequence[str]) -> tuple[Any, str]:
    """What to read, and its checksum if it is a file."""
    _note_files(source)
    if "model" in source:
        network = grow_network(Model(**source["model"]))
        return EdgeList(
            network.labels, network.links, "a network of the model", is_undirected=True
        ), ""
    if "networkx" in source:
        import networkx

        return getattr(networkx, f"{source['networkx']}_graph")(), ""
    path = source["path"] if "path" in source else require_success(downloads[0])
    checksum = sha256(path)
    if source.get("sha256", checksum).lower() != checksum:
        raise LocalpathError(
            f"wrong checksum: {path} has SHA-256 {checksum}, not {source['sha256']}"
        )
    return path, checksum


def open_dataset(origin: Any, source: Row) -> tuple[Network, Predefined, Row]:
    """The network of the experiments, its predefined split, and a record of how it was read."""
    options = Options.from_mapping(source)
    loaded = load(origin, options.reading, options.splits_the_giant)
    n_components = loaded.components
    if n_components is None:
        _, n_others = giant_nodes(loaded.network)
        n_components = n_others + 1
    network, predefined = read_predefined(loaded, options)
    network, notes = add_attributes(network, loaded, options)
    record = {"components": n_components, "notes": [loaded.summary, *loaded.notes, *notes]}
    return network, predefined, record


def open_case(case: Case) -> tuple[Network, Predefined, Row]:
    """The same for a network of `compare`, with the start of its row in networks.csv."""
    source = case["source"]
    if "file" in case:
        _note_files(source)
        origin, checksum = _read_member(case)
    else:
        origin, checksum = find_origin(source, case["downloads"])
    network, predefined, record = open_dataset(origin, source)
    for note in record["notes"]:
        log.info("%s: %s", case["name"], note)
    row = {"sha256": checksum, "notes": "; ".join(record["notes"])}
    for key, value in source.get("model", {}).items():
        row[f"model_{key}"] = value
    return network, predefined, row


def _note_files(source: Row) -> None:
    """With --keep-going, the job is the one to say that a file is not there."""
    for path in local_files(source):
        note_file(path)
        if not Path(path).is_file():
            raise no_such_file(path)


def _read_member(case: Case) -> tuple[EdgeList, str]:
    path = case["file"]
    with error_context(path):
        read = list_files(case["location"])[path]
        data = read()
        options = from_mapping(ReadOptions, case["source"])
        return read_file(data, PurePosixPath(path).name, options), hashlib.sha256(data).hexdigest()
