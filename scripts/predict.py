"""List a dataset's likeliest missing links."""

from typing import TYPE_CHECKING

from localpath.files import write_csv
from localpath.pipeline.jobs.datasets import find_origin
from localpath.pipeline.jobs.harness import job
from localpath.pipeline.jobs.predictions import predicted_rows

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    params = snakemake.params
    origin, _ = find_origin(params.source, snakemake.input.downloads)
    settings = params.source | params.protocol | params.budget | params.options
    rows = predicted_rows(origin, params.options["index"], settings)
    write_csv(snakemake.output[0], rows, ["source", "target", "score"])
