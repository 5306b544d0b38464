"""Write the report."""

from typing import TYPE_CHECKING

from localpath.files import write_text
from localpath.paper.report import report_page
from localpath.pipeline.jobs.harness import job
from localpath.reporting.results import Results

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    params = snakemake.params
    page = report_page(Results(snakemake.input), params.config, params.left_out)
    write_text(snakemake.output[0], page)
