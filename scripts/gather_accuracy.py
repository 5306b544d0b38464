"""Join the sweeps, and average over the realisations."""

from typing import TYPE_CHECKING

from localpath.files import write_csv
from localpath.pipeline.jobs import job
from localpath.pipeline.summaries import PAPER_INDICES, TUNED_COLUMNS, accuracy, gathered

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    keys, missing = snakemake.params.cases, snakemake.params.missing
    present = [key for key in keys if key.get("dataset") not in missing]
    columns = [*keys[0], *TUNED_COLUMNS]
    write_csv(snakemake.output.sweeps, gathered(present, snakemake.input.sweep), columns)
    tuned = gathered(keys, snakemake.input.tuned, missing, PAPER_INDICES)
    write_csv(snakemake.output.realisations, tuned, columns)
    write_csv(snakemake.output.accuracy, accuracy(tuned, list(keys[0])))
