"""Sweep SimRank, LHN2 and ACT on the splits of a dataset's Table II."""

from typing import TYPE_CHECKING

from localpath.experiments.equivalence.run import GLOBAL_INDICES
from localpath.experiments.paper.run import sweep_aucs, tuned_rows
from localpath.options.budget import Budget
from localpath.options.protocol import Protocol
from localpath.splits.realisations import Splits
from localpath.study.jobs.harness import job
from localpath.study.jobs.storage import open_stored
from localpath.study.jobs.summaries import TUNED_COLUMNS
from localpath.support.files import write_csv

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake, summarised=True):
    params = snakemake.params
    network, predefined = open_stored(snakemake.input.network)
    splits = Splits(network, Protocol(**params.protocol), predefined)
    sweeps = sweep_aucs(splits, GLOBAL_INDICES, Budget(**params.budget))
    write_csv(snakemake.output[0], tuned_rows(sweeps), TUNED_COLUMNS)
