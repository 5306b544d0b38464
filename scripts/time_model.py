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
    rows = [
        key | {"realisation": realisation} | row | {"hardware": machine}
        for key, path in zip(params.cases, snakemake.input)
        for realisation, network in enumerate(open_models(path), 1)
        for row in timings(network, params.seconds, Budget(**params.budget))
    ]
    write_csv(snakemake.output[0], rows)
