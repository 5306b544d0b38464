"""Generate the model's networks at one point."""

from typing import TYPE_CHECKING

from localpath.network.model import model_network
from localpath.pipeline.jobs import job
from localpath.pipeline.storage import save_models
from localpath.seeds import generator

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    params = snakemake.params
    nodes, degree, noise = params.point
    streams = (
        generator(params.seed, snakemake.wildcards.point, realisation, "model")
        for realisation in range(1, params.realisations + 1)
    )
    networks = [model_network(nodes, degree, noise, rng, params.dimensions) for rng in streams]
    save_models(snakemake.output[0], networks)
