"""Count the ties that the paper's text speaks of."""

from typing import TYPE_CHECKING

from localpath.evaluation.protocol import Protocol
from localpath.evaluation.ties import small_epsilon_rankings, tie_shares
from localpath.files import write_json
from localpath.pipeline.config.points import Point
from localpath.pipeline.failures import reason_in
from localpath.pipeline.jobs.harness import job
from localpath.pipeline.jobs.model_networks import model_networks
from localpath.pipeline.jobs.storage import open_network

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    params, datasets = snakemake.params, {}
    for name, path in zip(params.names, snakemake.input.networks):
        if reason_in(path) is None:
            network = open_network(path)
            split = Protocol("random", seed=params.model["seed"], name=name).draw(network, 1)
            datasets[name] = {"whole": tie_shares(network), "training": tie_shares(split.training)}
            datasets[name] |= small_epsilon_rankings(network)  # type: ignore[arg-type]
    grown = (model_networks(Point._make(point), **params.model) for point in params.points)
    model = [tie_shares(network) for networks in grown for network in networks]
    write_json(snakemake.output[0], {"datasets": datasets, "model": model})
