"""Join the datasets' files of one kind."""

from typing import TYPE_CHECKING

from localpath.study.jobs.harness import job
from localpath.study.jobs.summaries import gather_rows
from localpath.support.files import write_csv

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    params = snakemake.params
    rows = gather_rows(params.cases, snakemake.input.parts, params.missing, params.indices)
    write_csv(snakemake.output[0], rows, params.columns)
