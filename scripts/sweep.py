"""Sweep the paper's indices on a dataset, and run the controls."""

from typing import TYPE_CHECKING

from localpath.budget import Budget
from localpath.evaluation.protocol import Protocol
from localpath.files import write_csv
from localpath.pipeline.controls import COLUMNS, controls
from localpath.pipeline.jobs.harness import job
from localpath.pipeline.jobs.paper_experiments import other_seeds, paper_sweeps, signed
from localpath.pipeline.jobs.storage import open_stored
from localpath.pipeline.jobs.summaries import TUNED_COLUMNS

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake, summarised=True):
    params, output = snakemake.params, snakemake.output
    protocol, budget, epsilons = (
        Protocol(**params.protocol),
        Budget(**params.budget),
        signed(params.epsilon),
    )
    network, given = open_stored(snakemake.input.network)
    splits = protocol.splits(network, given=given)
    everything, best = paper_sweeps(splits, epsilons, params.beta, params.fixed, budget)
    write_csv(output.sweep, everything, TUNED_COLUMNS)
    write_csv(output.tuned, best, TUNED_COLUMNS)
    write_csv(output.controls, controls(splits, protocol, best, budget), COLUMNS)
    repeats = other_seeds(network, protocol, params.seeds, epsilons, params.beta, budget)
    write_csv(output.seeds, repeats, ["seed", *TUNED_COLUMNS])
