"""Sweep SimRank, LHN2 and ACT on the splits of a dataset's Table II."""

from typing import TYPE_CHECKING

from localpath.budget import Budget
from localpath.evaluation.realisations import Splits
from localpath.files import write_csv
from localpath.options.protocol import Protocol
from localpath.pipeline.jobs.equivalence import INDICES
from localpath.pipeline.jobs.harness import job
from localpath.pipeline.jobs.paper_experiments import sweep_aucs, tuned_rows
from localpath.pipeline.jobs.storage import open_stored
from localpath.pipeline.jobs.summaries import TUNED_COLUMNS

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake, summarised=True):
    params = snakemake.params
    network, predefined = open_stored(snakemake.input.network)
    splits = Splits(network, Protocol(**params.protocol), predefined)
    sweeps = sweep_aucs(splits, INDICES, Budget(**params.budget))
    write_csv(snakemake.output[0], tuned_rows(sweeps), TUNED_COLUMNS)
