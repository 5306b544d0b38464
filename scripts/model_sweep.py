"""Sweep the paper's indices at some points of the model."""

from typing import TYPE_CHECKING

from localpath.experiments.paper.model_networks import open_networks
from localpath.experiments.paper.run import model_indices, sweep_aucs, swept_rows, tuned_rows
from localpath.experiments.why.run import MODEL_CONTROL_COLUMNS, run_model_controls
from localpath.options.budget import Budget
from localpath.options.protocol import Protocol
from localpath.splits.realisations import Splits
from localpath.study.config.points import Point
from localpath.study.jobs.harness import job
from localpath.support.files import write_csv

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    params = snakemake.params
    budget = Budget(**params.budget)
    indices = model_indices(params.epsilon, params.beta)
    swept = []
    tuned = []
    controls = []
    for point, path in zip(map(Point._make, params.points), snakemake.input.networks):
        networks = open_networks(point, path)
        protocol = Protocol(
            split="random",
            probe_fraction=params.probe_fraction,
            realisations=len(networks),
            seed=params.seed,
            name=point.name,
        )
        splits = Splits(networks, protocol)
        sweeps = sweep_aucs(splits, indices, budget)
        swept += [point._asdict() | row for row in swept_rows(sweeps)]
        tuned += [point._asdict() | row for row in tuned_rows(sweeps)]
        if point.noise == 1:
            rows = run_model_controls(splits, sweeps, budget)
            controls += [point._asdict() | row for row in rows]
    write_csv(snakemake.output.controls, controls, MODEL_CONTROL_COLUMNS)
    write_csv(snakemake.output.sweep, swept)
    write_csv(snakemake.output.tuned, tuned)
