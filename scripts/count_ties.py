"""Count the ties that the paper's text speaks of."""

from typing import TYPE_CHECKING

from localpath.experiments.paper.model_networks import open_networks
from localpath.experiments.paper.ties import small_epsilon_rankings, tie_shares
from localpath.options.protocol import Protocol
from localpath.splits.drawing import draw_split
from localpath.study.config.points import Point
from localpath.study.jobs.failures import read_failure
from localpath.study.jobs.harness import job
from localpath.study.jobs.storage import open_network
from localpath.support.files import write_json

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    params = snakemake.params
    datasets = {}
    for name, path in zip(params.names, snakemake.input.networks):
        if read_failure(path) is not None:
            continue
        network = open_network(path)
        split = draw_split(network, Protocol("random", seed=params.seed, name=name), 1)
        datasets[name] = {
            "whole": tie_shares(network),
            "training": tie_shares(split.training),
            **small_epsilon_rankings(network),
        }
    model = []
    for point, path in zip(params.points, snakemake.input.model):
        model += [tie_shares(network) for network in open_networks(Point(*point), path)]
    write_json(snakemake.output[0], {"datasets": datasets, "model": model})
