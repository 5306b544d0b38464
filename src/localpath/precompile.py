"""`python -m localpath.precompile` compiles the kernels ahead of their first use."""

import numpy as np

from localpath.budget import Budget
from localpath.evaluation.protocol import Protocol
from localpath.evaluation.ranking import rankings
from localpath.evaluation.timing import timings
from localpath.indices.registry import parse_spec
from localpath.network.model import model_network
from localpath.network.topology import topology


def precompile() -> None:
    network = model_network(30, 4, 0.5, np.random.default_rng(0))
    topology(network)
    timings(network, 0, Budget())
    split = Protocol().draw(network, 1)
    for spec in map(parse_spec, ("lp:0.01", "ra", "katz:0.01")):
        rankings(spec.index, spec.parameters(network), split)


if __name__ == "__main__":
    precompile()
