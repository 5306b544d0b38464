"""The realisations of the model at a point of a figure, and the file that keeps them."""

from functools import partial

import numpy as np

from localpath.network.graph import Network, network_from_pairs
from localpath.network.model import grow_network
from localpath.options.model import Model
from localpath.study.config.points import Point
from localpath.support.files import atomic_write
from localpath.support.runtime import parallel_map


def grow_and_save(point: Point, path: str, seed: int, dimensions: int, realisations: int) -> None:
    """They all have the same number of links, so one array holds them."""
    grow = partial(grow_network, Model(*point, seed=seed), dimensions=dimensions)
    links = [network.links for network in parallel_map(grow, range(1, realisations + 1))]
    with atomic_write(path) as temporary:
        np.save(temporary, np.array(links))


def open_networks(point: Point, path: str) -> list[Network]:
    return [network_from_pairs(point.nodes, links) for links in np.load(path)]
