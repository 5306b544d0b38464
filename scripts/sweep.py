"""Sweep the paper's indices on a dataset."""

from typing import TYPE_CHECKING

from localpath.budget import Budget
from localpath.evaluation.protocol import Protocol
from localpath.files import write_csv
from localpath.pipeline.experiments import paper_sweeps, signed
from localpath.pipeline.jobs import job
from localpath.pipeline.storage import open_stored
from localpath.pipeline.summaries import TUNED_COLUMNS

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake, summarised=True):
    params = snakemake.params
    network, given = open_stored(snakemake.input.network)
    splits = Protocol(**params.protocol).splits(network, given=given)
    everything, best = paper_sweeps(
        splits, signed(params.epsilon), params.beta, params.fixed, Budget(**params.budget)
    )
    write_csv(snakemake.output.sweep, everything, TUNED_COLUMNS)
    write_csv(snakemake.output.tuned, best, TUNED_COLUMNS)
