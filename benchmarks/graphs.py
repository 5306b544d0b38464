"""The networks that the benchmarks run on."""

import subprocess
import sys
from functools import cache
from pathlib import Path

import networkx as nx
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import yaml
from pyarrow import csv

from benchmarks.measure import command
from localpath.experiments.paper.published import published
from localpath.network.components import giant_component
from localpath.network.graph import Network, network_from_pairs
from localpath.reading.load import load
from localpath.splits.drawing import sample_absent_pairs
from localpath.study.config.datasets import Dataset
from localpath.study.config.loading import load_config
from localpath.study.downloads.fetching import fetch
from localpath.support.arrays import Array

RELEASE = "b8e9068"
OUTPUT = Path("benchmarks/output")


def paper_file(name: str) -> Path:
    dataset, path = Dataset(name, load_config()), OUTPUT / "data" / name
    fetch(dataset.entry["url"], dataset.entry["sha256"], dataset.mirror_paths, path, 30, 3)
    return path


def paper_networks() -> dict[str, Network]:
    return {name: load(paper_file(name), giant=True)[0] for name in published()["datasets"]}


def icon550() -> Path:
    if (copy := Path("../shared/collections/icon550.zip")).exists():
        return copy
    entry = yaml.safe_load(Path("examples/icon550.yaml").read_text())["collections"]["ICON"]
    fetch(entry["url"], entry["sha256"], [], path := OUTPUT / "data" / "icon550.zip", 30, 3)
    return path


def random_graph(nodes: int) -> Network:
    """Five links for each node, between uniformly random ends."""
    return network_from_pairs(nodes, np.random.default_rng(0).integers(nodes, size=(5 * nodes, 2)))


def heavy_tailed_graph(nodes: int, links_a_node: int = 5) -> Network:
    """The same, with ends drawn so that the degrees have a tail of exponent 2.5."""
    weights = np.arange(1, nodes + 1) ** (-1 / 1.5)
    ends = np.random.default_rng(0).choice(
        nodes, (links_a_node * nodes, 2), p=weights / weights.sum()
    )
    return network_from_pairs(nodes, ends)


def clustered_graph(nodes: int) -> Network:
    """Holme and Kim's graph, which has hubs and triangles as real networks do."""
    return load(nx.powerlaw_cluster_graph(nodes, 3, 0.5, seed=0))[0]


def published_split(nodes: int, links: int) -> tuple[Array, Array, Array]:
    """Training links, a tenth as test links, and as many negatives, each in random order.

    The degrees are uneven, and four links in five stay within a community of 200 nodes.
    """
    rng = np.random.default_rng(0)
    sums = np.cumsum(rng.lognormal(0, 0.8, nodes))
    x = sums.searchsorted(rng.random(2 * links) * sums[-1])
    borders = np.append(0, sums[199::200])
    inside = rng.uniform(borders[x // 200], borders[x // 200 + 1])
    y = sums.searchsorted(np.where(rng.random(len(x)) < 0.8, inside, rng.random(len(x)) * sums[-1]))
    network = network_from_pairs(nodes, rng.permutation(nodes)[np.column_stack([x, y])])
    pairs = rng.permuted(rng.permutation(network.links)[:links], axis=1).astype(np.int64)
    negatives = sample_absent_pairs(network, links // 10, rng).astype(np.int64)
    return pairs[links // 10 :], pairs[: links // 10], negatives


def giant(network: Network) -> Network:
    return giant_component(network)[0]


def as_text(
    links: Array, name: str, separator: str = " ", prefix: str = "", values: Array | None = None
) -> Path:
    """Write the links in random order, as a user's file might have them."""
    path = OUTPUT / "data" / f"{name}.txt"
    path.parent.mkdir(parents=True, exist_ok=True)
    ends = np.random.default_rng(0).permutation(links).T
    columns = [
        pc.binary_join_element_wise(prefix, pa.array(end).cast(pa.string()), "") for end in ends
    ]
    columns += [] if values is None else [pa.array(values)]
    options = csv.WriteOptions(include_header=False, delimiter=separator, quoting_style="none")
    csv.write_csv(pa.table(columns, ["a", "b", "c"][: len(columns)]), path, options)
    return path


@cache
def released() -> dict[str, str]:
    """The environment in which `python -m localpath` is the release that the targets speak of."""
    folder = (OUTPUT / RELEASE).resolve()
    if not folder.exists():
        folder.mkdir(parents=True)
        archive = subprocess.check_output(["git", "archive", RELEASE])
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
    variables = {"PYTHONPATH": str(folder / "src")}
    command([sys.executable, "-m", "localpath.precompile"], None, **variables)
    return variables
