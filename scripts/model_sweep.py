"""Sweep the paper's indices at some points of the model."""

from typing import TYPE_CHECKING

from localpath.budget import Budget
from localpath.evaluation.realisations import Splits
from localpath.files import write_csv
from localpath.options.protocol import Protocol
from localpath.pipeline.config.points import Point
from localpath.pipeline.jobs.harness import job
from localpath.pipeline.jobs.model_networks import model_networks
from localpath.pipeline.jobs.paper_experiments import (
    model_indices,
    sweep_aucs,
    swept_rows,
    tuned_rows,
)

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    params = snakemake.params
    indices = model_indices(params.epsilon, params.beta)
    swept = []
    tuned = []
    for point in map(Point._make, params.points):
        networks = model_networks(point, **params.model)
        protocol = Protocol(
            split="random",
            probe_fraction=params.probe_fraction,
            realisations=len(networks),
            seed=params.model["seed"],
            name=point.name,
        )
        sweeps = sweep_aucs(Splits(networks, protocol), indices, Budget(**params.budget))
        swept += [point._asdict() | row for row in swept_rows(sweeps)]
        tuned += [point._asdict() | row for row in tuned_rows(sweeps)]
    write_csv(snakemake.output.sweep, swept)
    write_csv(snakemake.output.tuned, tuned)
