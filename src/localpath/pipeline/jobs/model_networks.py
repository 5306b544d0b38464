"""The realisations of the model at a point of a figure. They are cheap, so no file keeps them."""

from localpath.network.graph import Network
from localpath.network.model import model_network
from localpath.pipeline.config.points import Point
from localpath.runtime import parallel_map
from localpath.seeds import generator


def model_networks(point: Point, seed: int, dimensions: int, realisations: int) -> list[Network]:
    def grow(realisation: int) -> Network:
        return model_network(*point, generator(seed, point.name, realisation, "model"), dimensions)

    return list(parallel_map(grow, range(1, realisations + 1)))
