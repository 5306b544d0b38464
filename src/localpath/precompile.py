"""`python -m localpath.precompile` compiles the kernels ahead of their first use."""

from localpath.budget import Budget
from localpath.evaluation.prediction import Wanted, predictions
from localpath.evaluation.protocol import Protocol
from localpath.evaluation.realisations import Splits
from localpath.evaluation.runner import run
from localpath.evaluation.timing import timings
from localpath.network.components import has_odd_cycle
from localpath.network.model import Model
from localpath.network.topology import topology
from localpath.registry import parse_spec


def precompile() -> None:
    network = Model(30, 4, 0.5).network()
    topology(network)
    has_odd_cycle(network.size, network.links)
    timings(network, 0, Budget())
    specs = {text: parse_spec(text) for text in ("lp:0.01", "ra", "katz:0.01", "auto")}
    run(Splits(network, Protocol(realisations=1)), specs, ["ap"], Budget())
    predictions(network, specs["lp:0.01"].index, 0.01, Wanted(50, per_node=True), Budget())


if __name__ == "__main__":
    precompile()
