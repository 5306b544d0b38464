"""Sweep the paper's indices at some points of the model."""

from typing import TYPE_CHECKING

from localpath.budget import Budget
from localpath.evaluation.protocol import Protocol
from localpath.evaluation.realisations import Splits
from localpath.files import write_csv
from localpath.pipeline.config.points import Point
from localpath.pipeline.jobs.harness import job
from localpath.pipeline.jobs.model_networks import model_networks
from localpath.pipeline.jobs.paper_experiments import aucs, model_indices, swept_rows, tuned_rows

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    params, everything, best = snakemake.params, [], []
    for point in map(Point._make, params.points):
        networks = model_networks(point, **params.model)
        protocol = Protocol(
            "random", params.probe_fraction, len(networks), params.model["seed"], point.name
        )
        indices = model_indices(params.epsilon, params.beta)
        sweeps = aucs(Splits(networks, protocol), indices, Budget(**params.budget))
        everything += [point._asdict() | row for row in swept_rows(sweeps)]
        best += [point._asdict() | row for row in tuned_rows(sweeps)]
    write_csv(snakemake.output.sweep, everything)
    write_csv(snakemake.output.tuned, best)
