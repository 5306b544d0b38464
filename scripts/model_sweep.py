"""Sweep the paper's indices at one point of the model."""

from typing import TYPE_CHECKING

from localpath.budget import Budget
from localpath.evaluation.splits import Protocol
from localpath.files import write_csv
from localpath.pipeline.experiments import model_sweeps
from localpath.pipeline.jobs import job
from localpath.pipeline.storage import open_models
from localpath.pipeline.summaries import TUNED_COLUMNS

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    params, networks = snakemake.params, open_models(snakemake.input[0])
    name = snakemake.wildcards.point
    protocol = Protocol("random", params.probe_fraction, len(networks), params.seed, name)
    everything, best = model_sweeps(
        networks, protocol, params.epsilon, params.beta, Budget(**params.budget)
    )
    write_csv(snakemake.output.sweep, everything, TUNED_COLUMNS)
    write_csv(snakemake.output.tuned, best, TUNED_COLUMNS)
