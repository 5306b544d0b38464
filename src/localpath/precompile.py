"""`python -m localpath.precompile` compiles the kernels ahead of their first use."""

from dataclasses import replace

import numpy as np

from localpath.evaluation.ranking import rank_probe_links
from localpath.evaluation.runner import Plan, run_experiment
from localpath.experiments.paper.timing import time_algorithms
from localpath.indices.global_walks import KATZ
from localpath.kernels.inverses import invert_unpivoted
from localpath.kernels.sifting import sift_walk_counts
from localpath.kernels.union_find import has_odd_cycle
from localpath.learning.attribute_features import ATTRIBUTES
from localpath.network.graph import network_from_pairs
from localpath.network.model import grow_network
from localpath.network.topology import measure_topology
from localpath.options.budget import Budget
from localpath.options.model import Model
from localpath.options.protocol import Protocol
from localpath.prediction.query import Query
from localpath.prediction.search import predict_links
from localpath.reading.attributes.columns import matrix_attributes
from localpath.registry import parse_spec
from localpath.scoring.iteration import iterated_resolvent
from localpath.splits.realisations import Splits
from localpath.splits.split import Split
from localpath.support import runtime


def precompile() -> None:
    """Call every kernel once, on a tiny network."""
    # A first `evaluate` runs this beside itself. It begins with the walks, so here Katz is first.
    ring_links = []
    for node in range(30):
        ring_links += [(node, (node + 1) % 30), (node, (node + 2) % 30)]
    ring = network_from_pairs(30, np.array(ring_links))
    rank_probe_links(KATZ, [0.01], Split.from_held_out(ring, np.arange(3)))

    network = grow_network(Model(30, 4, 0.5))
    measure_topology(network)
    has_odd_cycle(network.size, network.links)
    time_algorithms(network, 0, Budget())
    texts = ("lp:0.01", "ra", "katz:0.01", "rwr:0.5", "simrank", "auto")
    specs = {text: parse_spec(text) for text in texts}
    metrics = ["ap", "ndcg", "node_recall@3"]
    run_experiment(Splits(network, Protocol(realisations=1)), Plan(specs, metrics))
    predict_links(network, specs["lp:0.01"].index, 0.01, Query(50, per_node=True), Budget())
    iterated_resolvent(network, np.ones(network.size), 0.01).of_pairs(network.links)

    # Only a directed network, and a large one, reach these.
    invert_unpivoted(np.eye(2))
    sift_walk_counts(network.outgoing, network.outgoing, np.arange(network.size))

    # And only one with attributes reaches these.
    with_attributes = replace(network, attributes=matrix_attributes(np.eye(network.size)))
    ATTRIBUTES.prepare(with_attributes, network, 0)(network.links)


if __name__ == "__main__":
    runtime.tune_process()
    precompile()
