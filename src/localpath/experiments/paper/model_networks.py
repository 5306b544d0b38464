"""The realisations of the model at a point of a figure. They are cheap, so no file keeps them."""

from functools import partial

from localpath.network.graph import Network
from localpath.network.model import grow_network
from localpath.options.model import Model
from localpath.study.config.points import Point
from localpath.support.runtime import parallel_map


def model_networks(point: Point, seed: int, dimensions: int, realisations: int) -> list[Network]:
    grow = partial(grow_network, Model(*point, seed=seed), dimensions=dimensions)
    return list(parallel_map(grow, range(1, realisations + 1)))
