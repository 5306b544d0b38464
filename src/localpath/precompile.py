"""`python -m localpath.precompile` compiles the kernels ahead of their first use."""

import numpy as np

from localpath import runtime
from localpath.budget import Budget
from localpath.evaluation.prediction import Wanted, predictions
from localpath.evaluation.protocol import Protocol
from localpath.evaluation.ranking import rankings
from localpath.evaluation.realisations import Splits
from localpath.evaluation.runner import run
from localpath.evaluation.split import hiding
from localpath.evaluation.timing import timings
from localpath.indices.global_walks import KATZ
from localpath.kernels.union_find import has_odd_cycle
from localpath.network.graph import network_from_pairs
from localpath.network.model import Model
from localpath.network.topology import measure_topology
from localpath.registry import parse_spec


def precompile() -> None:
    # A first `evaluate` runs this beside itself. It begins with the walks, so here Katz is first.
    ring = network_from_pairs(
        30, np.array([(x, (x + step) % 30) for x in range(30) for step in (1, 2)])
    )
    rankings(KATZ, [0.01], hiding(ring, np.arange(3)))
    network = Model(30, 4, 0.5).network()
    measure_topology(network)
    has_odd_cycle(network.size, network.links)
    timings(network, 0, Budget())
    specs = {text: parse_spec(text) for text in ("lp:0.01", "ra", "katz:0.01", "auto")}
    run(Splits(network, Protocol(realisations=1)), specs, ["ap", "ndcg"], Budget())
    predictions(network, specs["lp:0.01"].index, 0.01, Wanted(50, per_node=True), Budget())


if __name__ == "__main__":
    runtime.tune_process()
    precompile()
