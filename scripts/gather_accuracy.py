"""Join the sweeps, and average over the realisations."""

from typing import TYPE_CHECKING

from localpath.experiments.paper.names import TABLE_INDICES
from localpath.study.jobs.harness import job
from localpath.study.jobs.summaries import (
    TUNED_COLUMNS,
    gather_rows,
    summarise_accuracy,
)
from localpath.support.files import write_csv

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    params = snakemake.params
    columns = [*params.key, *TUNED_COLUMNS]
    swept = gather_rows(params.cases, snakemake.input.sweep, params.missing)
    write_csv(snakemake.output.sweeps, [row for row in swept if "status" not in row], columns)

    tuned = gather_rows(params.cases, snakemake.input.tuned, params.missing, TABLE_INDICES)
    write_csv(snakemake.output.realisations, tuned, columns)
    write_csv(snakemake.output.accuracy, summarise_accuracy(tuned, params.key))

    for name, further_columns in params.further.items():
        rows = gather_rows(params.cases, snakemake.input[name], params.missing)
        write_csv(snakemake.output[name], rows, further_columns)
