"""Time the paper's algorithms on a dataset's giant component."""

from typing import TYPE_CHECKING

from localpath.experiments.paper.timing import TIMING_COLUMNS, time_algorithms
from localpath.options.budget import Budget
from localpath.study.jobs.harness import job
from localpath.study.jobs.provenance import hardware
from localpath.study.jobs.storage import open_network
from localpath.support.files import write_csv

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

ROUNDS = 5

with job(snakemake, summarised=True):
    params = snakemake.params
    network = open_network(snakemake.input.network)
    rows = time_algorithms(network, params.seconds, Budget(**params.budget), rounds=ROUNDS)
    write_csv(snakemake.output[0], [row | {"hardware": hardware()} for row in rows], TIMING_COLUMNS)
