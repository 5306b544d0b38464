"""Count the ties that the paper's text speaks of."""

from typing import TYPE_CHECKING

from localpath.evaluation.splits import Protocol
from localpath.evaluation.ties import small_epsilon_rankings, tie_shares
from localpath.files import write_json
from localpath.network.store import open_network
from localpath.pipeline.jobs import job
from localpath.pipeline.storage import open_models

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    datasets = {}
    for name, path in zip(snakemake.params.names, snakemake.input.networks):
        network = open_network(path)
        split = Protocol("random", seed=snakemake.params.seed, name=name).draw(network, 1)
        datasets[name] = {"whole": tie_shares(network), "training": tie_shares(split.training)}
        datasets[name] |= small_epsilon_rankings(network)  # type: ignore[arg-type]
    model = [tie_shares(network) for path in snakemake.input.model for network in open_models(path)]
    write_json(snakemake.output[0], {"datasets": datasets, "model": model})
