"""Time the paper's algorithms along one axis of the model."""

from typing import TYPE_CHECKING

from localpath.budget import Budget
from localpath.evaluation.timing import timings
from localpath.files import write_csv
from localpath.pipeline.jobs import job
from localpath.pipeline.provenance import hardware
from localpath.pipeline.storage import open_models

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    params, machine = snakemake.params, hardware()
    # The points take turns, so a slow spell of the machine falls on all and bends no slope.
    rows = [
        key | {"realisation": realisation} | row | {"hardware": machine}
        for realisation, networks in enumerate(zip(*map(open_models, snakemake.input)), 1)
        for key, network in zip(params.cases, networks)
        for row in timings(network, params.seconds, Budget(**params.budget))
    ]
    write_csv(snakemake.output[0], rows)
